import { fstatSync, writeSync, type Stats } from 'node:fs';
import { causeOf, ShohinError } from '../support/errors.js';
import { Outflow, PATIENCE_MILLISECONDS, type Pacing } from '../transport/outflow.js';

const FLUSH_AT_LENGTH = 1 << 16;
const CLEAR_LINE = '\r\x1b[K';

/** Standard output or standard error. Node's own stream for it is made only if need be, since that is slow. */
class Stream {
  readonly outflow = new Outflow((bytes, offset) => writeSync(this.descriptor, bytes, offset));
  /** How many bytes were dropped, once its reader had stalled and the user would not wait. */
  dropped = 0;
  private knownStats: Stats | undefined;

  constructor(
    private readonly descriptor: number,
    private readonly name: 'stdout' | 'stderr',
  ) {}

  get stats(): Stats {
    return (this.knownStats ??= fstatSync(this.descriptor));
  }

  get isTerminal(): boolean {
    return this.stats.isCharacterDevice() && process[this.name].isTTY === true;
  }

  /** With no `pacing`, it blocks while the reader is slow, for as long as `patience` lasts. */
  write(text: string, pacing: Pacing | undefined, patience: number): void {
    // A Windows console takes text, not UTF-8 bytes.
    if (process.platform === 'win32' && this.isTerminal) return void process[this.name].write(text);
    const bytes = Buffer.from(text);
    if (this.dropped > 0) return void (this.dropped += bytes.length);
    // Making Node's stream is what sets a pipe not to block.
    if ((pacing !== undefined || patience < Infinity) && !this.stats.isFile()) void process[this.name];
    if (pacing !== undefined) this.outflow.write(bytes, pacing);
    else this.dropped = this.outflow.writeNow(bytes, patience);
  }
}

/** The process's two output streams: results on one, and messages and progress on the other. */
export class Terminal {
  /**
   * Set while a run goes on. A slow reader then holds the run up rather than the process, so that output never piles up
   * in memory and signals are still heard.
   */
  pacing: Pacing | undefined;
  private readonly stdout = new Stream(1, 'stdout');
  private readonly stderr = new Stream(2, 'stderr');
  private patience = Infinity;
  private pending = '';
  private flushIsDue = false;
  private showsProgress = false;
  private fault: ShohinError | undefined;

  readonly write = (text: string): void => {
    this.pending += text;
    if (this.pending.length >= FLUSH_AT_LENGTH) return this.flush();
    if (this.flushIsDue) return;
    this.flushIsDue = true;
    setImmediate(() => {
      this.flushIsDue = false;
      this.flushQuietly();
    });
  };

  readonly log = (message: string): void => {
    this.flushQuietly();
    this.progress('');
    this.toStderr(`${message}\n`);
  };

  readonly progress = (text: string): void => {
    if ((text === '' && !this.showsProgress) || !this.stderr.isTerminal) return;
    this.showsProgress = text !== '';
    this.toStderr(CLEAR_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
  };

  /** Throws if standard output has failed, now or earlier. */
  flush(): void {
    const { pending, pacing, stdout, stderr } = this;
    this.pending = '';
    try {
      if (this.fault === undefined && (pending !== '' || !stdout.outflow.isDrained)) {
        this.progress('');
        const fail = (cause: unknown): void => pacing?.fail(this.noteFault(cause));
        stdout.write(pending, pacing && { hold: pacing.hold, fail }, this.patience);
      }
    } catch (cause) {
      this.noteFault(cause);
    }
    if (!stderr.outflow.isDrained) this.toStderr('');
    if (this.fault !== undefined) throw this.fault;
  }

  /** After a signal: writes what is left, unless its reader has stalled. */
  hurry(): void {
    this.patience = PATIENCE_MILLISECONDS;
    this.flushQuietly();
    const { dropped } = this.stdout;
    if (dropped > 0) this.log(`warning: the last ${dropped} bytes of standard output are lost, as nothing reads them`);
  }

  private noteFault(cause: unknown): ShohinError {
    const message = `cannot write to standard output: ${causeOf(cause)}`;
    return (this.fault ??= new ShohinError('output-failed', message, { cause }));
  }

  private flushQuietly(): void {
    try {
      this.flush();
    } catch {
      this.pacing?.fail(this.fault);
    }
  }

  private toStderr(text: string): void {
    const { stdout, stderr, pacing } = this;
    // If that fails there is nowhere left to say so; the exit code still tells.
    const fail = (): void => undefined;
    try {
      // In one pipe, a message must not land in the middle of a line that is waiting.
      const isBehind = !stdout.outflow.isDrained || stdout.dropped > 0;
      const stream = isBehind && stdout.stats.ino === stderr.stats.ino && stderr.outflow.isDrained ? stdout : stderr;
      stream.write(text, pacing && { hold: pacing.hold, fail }, this.patience);
    } catch {
      fail();
    }
  }
}
