import { checksumOf, ERROR_BIT, HarpMessage, HEADER_BYTES, TIME_BYTES } from './message.js';
import { kindOf, TIMESTAMPED } from './payload.js';

const SHORTEST = HEADER_BYTES + 1;

const isKind = (byte: number): boolean => byte !== 0 && (byte & ~(3 | ERROR_BIT)) === 0;

function isPlausibleHeader(size: number, type: number): boolean {
  const kind = kindOf(type);
  const payload = size - SHORTEST - (type & TIMESTAMPED ? TIME_BYTES : 0);
  return kind !== undefined && payload >= 0 && payload % kind.size === 0;
}

/** Finds messages in a stream of bytes. Where there is none, it tries again one byte on. */
export class MessageScanner {
  /** How many bytes were in no message. */
  skipped = 0;
  private bytes: Uint8Array = new Uint8Array(0);
  private at = 0;

  /**
   * Bonsai waits for all of a supposed message before it judges it, so that junk holds back what follows, and at the
   * end of a file loses it. `asBonsai` keeps that; otherwise a header that cannot be right is dropped at once.
   */
  constructor(private readonly asBonsai = false) {}

  /** How many bytes wait for the rest of their message. */
  get pending(): number {
    return this.bytes.length - this.at;
  }

  /** `chunk` must not change until `next` has given undefined. */
  push(chunk: Uint8Array): void {
    this.bytes = this.pending === 0 ? chunk : Buffer.concat([this.bytes.subarray(this.at), chunk]);
    this.at = 0;
  }

  next(): HarpMessage | undefined {
    const { bytes } = this;
    for (; this.at < bytes.length; this.at++, this.skipped++) {
      const size = this.sizeAt(this.at);
      if (size === 'unfinished') break;
      if (size === 'junk') continue;
      const copy = new Array<number>(size);
      for (let index = 0, from = this.at; index < size; index++) copy[index] = bytes[from + index];
      this.at += size;
      return new HarpMessage(copy);
    }
    this.bytes = Uint8Array.prototype.slice.call(bytes, this.at);
    this.at = 0;
    return undefined;
  }

  /** For when no more bytes come: gives up on an unfinished message if a whole one lies behind its start. */
  skipFalseStart(): boolean {
    for (let at = this.at + 1; at < this.bytes.length; at++) {
      if (typeof this.sizeAt(at) !== 'number') continue;
      this.skipped += at - this.at;
      this.at = at;
      return true;
    }
    return false;
  }

  private sizeAt(at: number): number | 'junk' | 'unfinished' {
    const { bytes } = this;
    if (!isKind(bytes[at])) return 'junk';
    if (at + HEADER_BYTES > bytes.length) return 'unfinished';
    const size = bytes[at + 1] + 2;
    const type = bytes[at + 4];
    if (!this.asBonsai && !isPlausibleHeader(size, type)) return 'junk';
    if (at + size > bytes.length) return 'unfinished';
    const isSound = size >= SHORTEST && kindOf(type) !== undefined;
    return isSound && checksumOf(bytes, at, at + size - 1) === bytes[at + size - 1] ? size : 'junk';
  }
}
