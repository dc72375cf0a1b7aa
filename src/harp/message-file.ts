import { closeSync, openSync, readSync } from 'node:fs';
import { causeOf, ShohinError } from '../support/errors.js';
import { shownPath } from '../support/paths.js';
import type { HarpMessage } from './message.js';
import { MessageScanner } from './scanner.js';

const CHUNK_BYTES = 1 << 16;

/** The messages of a file, read a chunk at a time. */
export class MessageFile {
  private readonly scanner: MessageScanner;
  private readonly chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  private descriptor: number | undefined;

  /** For `asBonsai`, see `MessageScanner`. */
  constructor(
    private readonly path: string,
    private readonly asBonsai = false,
  ) {
    this.scanner = new MessageScanner(asBonsai);
    this.descriptor = this.attempt(() => openSync(path, 'r'));
  }

  /** Bytes so far that were in no message. */
  get skippedBytes(): number {
    return this.scanner.skipped;
  }

  /** Once the file is read: the bytes of a last message that was cut short. */
  get cutBytes(): number {
    return this.scanner.pending;
  }

  next(): HarpMessage | undefined {
    const { scanner } = this;
    for (;;) {
      const message = scanner.next();
      if (message !== undefined) return message;
      if (this.descriptor !== undefined) this.readChunk();
      else if (this.asBonsai || !scanner.skipFalseStart()) return undefined;
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private readChunk(): void {
    const length = this.attempt(() => readSync(this.descriptor!, this.chunk));
    if (length === 0) this.close();
    else this.scanner.push(this.chunk.subarray(0, length));
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (cause) {
      this.close();
      throw new ShohinError('unreadable-file', `cannot read ${shownPath(this.path)}: ${causeOf(cause)}`, { cause });
    }
  }
}
