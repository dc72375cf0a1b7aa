import { Queue } from '../support/queue.js';

/** A backlog past this holds the run up. */
const MOST_WAITING_BYTES = 1 << 18;
const LONGEST_RETRY_MILLISECONDS = 20;
/** How long a reader may take nothing, once the run has been told to stop. */
export const PATIENCE_MILLISECONDS = 500;
/** The pipe is full, or nobody has it open to read. */
const NOT_NOW = ['EAGAIN', 'ENXIO'];

export interface Pacing {
  /** Makes whatever is writing wait until the result is called. */
  hold(): () => void;
  /** Gets a fault that has no caller to be thrown to. */
  fail(error: unknown): void;
}

/** Writes to a pipe without blocking on a slow reader, so that signals are still heard. */
export class Outflow {
  backlog = 0;
  private readonly waiting = new Queue<Uint8Array>();
  private offset = 0;
  private lastProgress = 0;
  private retry: NodeJS.Timeout | undefined;
  private release: (() => void) | undefined;

  /** `send` writes some of the bytes from `offset` on, and says how many. */
  constructor(private readonly send: (bytes: Uint8Array, offset: number) => number) {}

  get isDrained(): boolean {
    return this.waiting.length === 0;
  }

  /** For how many milliseconds the reader has taken nothing. */
  get stalledFor(): number {
    return this.isDrained ? 0 : performance.now() - this.lastProgress;
  }

  /** What the reader does not take at once is sent later. */
  write(bytes: Uint8Array, pacing: Pacing): void {
    this.add(bytes);
    this.pump(pacing);
  }

  /** Blocks until the reader has all, or has taken nothing for `patience`. It gives the number of bytes left unsent. */
  writeNow(bytes: Uint8Array, patience: number): number {
    this.add(bytes);
    while (!this.sendAll()) {
      if (this.stalledFor > patience) return this.discard();
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
    return this.discard();
  }

  /** Gives the number of bytes that were still waiting. */
  discard(): number {
    const { backlog, release } = this;
    while (this.waiting.length > 0) this.waiting.shift();
    this.backlog = this.offset = 0;
    clearTimeout(this.retry);
    this.retry = this.release = undefined;
    release?.();
    return backlog;
  }

  private add(bytes: Uint8Array): void {
    if (this.isDrained) this.lastProgress = performance.now();
    this.waiting.push(bytes);
    this.backlog += bytes.length;
  }

  private pump(pacing: Pacing): void {
    if (this.sendAll()) return void this.discard();
    if (this.backlog > MOST_WAITING_BYTES) this.release ??= pacing.hold();
    const tryAgain = (): void => {
      this.retry = undefined;
      try {
        this.pump(pacing);
      } catch (error) {
        pacing.fail(error);
      }
    };
    this.retry ??= setTimeout(tryAgain, Math.min(this.stalledFor / 4, LONGEST_RETRY_MILLISECONDS));
  }

  private sendAll(): boolean {
    try {
      while (this.waiting.length > 0) {
        const count = this.send(this.waiting.peek(), this.offset);
        this.offset += count;
        this.backlog -= count;
        this.lastProgress = performance.now();
        if (this.offset < this.waiting.peek().length) continue;
        this.waiting.shift();
        this.offset = 0;
      }
      return true;
    } catch (error) {
      if (NOT_NOW.includes((error as NodeJS.ErrnoException).code ?? '')) return false;
      this.discard();
      throw error;
    }
  }
}
