import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { causeOf, ShohinError } from '../support/errors.js';

const [STDOUT, STDERR] = [1, 2];
const FLUSH_AT_LENGTH = 1 << 16;
const CLEAR_LINE = '\r\x1b[K';

/** Blocks while the reader is slow, so that output never piles up in memory and none is lost at exit. */
function writeFully(descriptor: number, text: string): void {
  // A Windows console takes text, not UTF-8 bytes.
  if (process.platform === 'win32' && isatty(descriptor)) {
    return void (descriptor === STDOUT ? process.stdout : process.stderr).write(text);
  }
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** The process's two output streams: results on one, and messages and progress on the other. */
export class Terminal {
  private pending = '';
  private flushIsDue = false;
  private showsProgress = false;
  private fault: ShohinError | undefined;
  /** Told if standard output fails between writes. */
  onFault: ((fault: ShohinError) => void) | undefined;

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
    if ((text === '' && !this.showsProgress) || !isatty(STDERR)) return;
    this.showsProgress = text !== '';
    this.toStderr(CLEAR_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
  };

  /** Throws if standard output has failed, now or earlier. */
  flush(): void {
    const text = this.pending;
    this.pending = '';
    try {
      if (text !== '' && this.fault === undefined) {
        this.progress('');
        writeFully(STDOUT, text);
      }
    } catch (cause) {
      this.fault = new ShohinError('output-failed', `cannot write to standard output: ${causeOf(cause)}`, { cause });
    }
    if (this.fault !== undefined) throw this.fault;
  }

  private flushQuietly(): void {
    try {
      this.flush();
    } catch {
      this.onFault?.(this.fault!);
    }
  }

  private toStderr(text: string): void {
    try {
      writeFully(STDERR, text);
    } catch {
      // There is nowhere left to say so; the exit code still tells.
    }
  }
}
