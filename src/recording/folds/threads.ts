import type { Worker } from 'node:worker_threads';
import { causeOf, ShohinError } from '../../support/errors.js';
import { startWorker } from '../../support/workers.js';
import type { DecodedRows, FoldJob } from './decode-fold.js';

export interface FoldMessage {
  readonly rows?: DecodedRows;
  readonly warning?: string;
  readonly fault?: Pick<ShohinError, 'code' | 'message' | 'hint'>;
  readonly isDone?: true;
}

export interface FoldListener {
  rows(rows: DecodedRows): void;
  warn(message: string): void;
}

/** Threads that each take the next fold when they have finished one. */
export class FoldThreads {
  /** Settles when every fold is decoded, one has failed, or the threads are stopped. */
  readonly done: Promise<void>;
  private readonly workers: Worker[] = [];
  private isStopped = false;

  constructor(
    private readonly jobs: Iterator<FoldJob>,
    count: number,
    private readonly listener: FoldListener,
  ) {
    const lanes = Array.from({ length: count }, () => this.work());
    this.done = Promise.all(lanes)
      .then(() => undefined)
      .finally(() => this.stop());
  }

  stop(): void {
    this.isStopped = true;
    for (const worker of this.workers.splice(0)) void worker.terminate();
  }

  private work(): Promise<void> {
    const unread = new Int32Array(new SharedArrayBuffer(4));
    const worker = startWorker('fold', { data: unread });
    this.workers.push(worker);
    return new Promise((resolve, reject) => {
      const hear = ({ rows, warning, fault, isDone }: FoldMessage): void => {
        if (this.isStopped) return;
        try {
          if (fault) throw new ShohinError(fault.code, fault.message, { hint: fault.hint });
          if (warning !== undefined) this.listener.warn(warning);
          if (rows) {
            this.listener.rows(rows);
            Atomics.sub(unread, 0, 1);
            Atomics.notify(unread, 0);
          }
          const next = isDone && this.jobs.next();
          if (next?.done) resolve();
          else if (next) worker.postMessage(next.value);
        } catch (error) {
          reject(error as Error);
        }
      };
      worker.on('message', hear);
      worker.on('error', (cause) =>
        reject(new ShohinError('limit', `a fold's thread failed: ${causeOf(cause)}`, { cause })),
      );
      worker.on('exit', () => resolve());
      hear({ isDone: true });
    });
  }
}
