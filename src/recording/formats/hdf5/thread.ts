import type { Worker } from 'node:worker_threads';
import { causeOf } from '../../../support/errors.js';
import { startWorker } from '../../../support/workers.js';
import type { Answer, Hdf5Service } from './protocol.js';

/** No request is large, so one that keeps the thread busy this long is a loop in a damaged file. */
const MOST_SECONDS = 30;

/**
 * The HDF5 library, in a thread of its own. It is one global instance, it aborts or loops on some damaged files, and it
 * never gives memory back: none of that may reach the host.
 */
export class Hdf5Thread {
  private readonly worker: Worker = startWorker('hdf5', { isQuiet: true });
  private readonly waiting: ((answer: Answer) => void)[] = [];
  private fault?: string;

  constructor(private readonly opened?: (file: string) => void) {
    this.worker.on('message', (answer: Answer) => this.waiting.shift()?.(answer));
    this.worker.on('error', (error) => this.close(causeOf(error)));
    this.worker.on('exit', () => this.close('the library gave up'));
  }

  /** Rejects with a plain error whose message is the cause. */
  async ask<Method extends keyof Hdf5Service>(
    method: Method,
    ...parameters: Parameters<Hdf5Service[Method]>
  ): Promise<ReturnType<Hdf5Service[Method]>> {
    if (this.fault !== undefined) throw new Error(this.fault);
    const watch = setTimeout(() => this.close(`a part of it was not read in ${MOST_SECONDS} s`), 1000 * MOST_SECONDS);
    const { value, fault, opened } = await new Promise<Answer>((resolve) => {
      this.waiting.push(resolve);
      this.worker.postMessage({ method, parameters });
    });
    clearTimeout(watch);
    for (const file of opened) this.opened?.(file);
    if (fault !== undefined) throw new Error(fault);
    return value as ReturnType<Hdf5Service[Method]>;
  }

  close(fault = 'it was stopped'): void {
    this.fault ??= fault;
    for (const answer of this.waiting.splice(0)) answer({ fault: this.fault, opened: [] });
    void this.worker.terminate();
  }
}
