const FIRST_CAPACITY = 1024;
/** Past this, Node's encoder is quicker than a loop. */
const LONGEST_COPIED = 32;
const MOST_BYTES_OF_CHARACTER = 3;
const MOST_DIGITS = 10;

/** Bytes that are gathered for one write. Cells go straight in, since to join them as text takes longer. */
export class ByteBatch {
  /** May be lowered, to take back what was added. */
  length = 0;
  private buffer = Buffer.allocUnsafe(FIRST_CAPACITY);

  /** Empties it. The result lasts until more is added. */
  take(): Buffer {
    const bytes = this.buffer.subarray(0, this.length);
    this.length = 0;
    return bytes;
  }

  addBytes(bytes: Uint8Array): void {
    this.withRoom(bytes.length).set(bytes, this.length);
    this.length += bytes.length;
  }

  /** As UTF-8. */
  addText(text: string): void {
    const count = text.length;
    const start = this.length;
    const buffer = this.withRoom(count * MOST_BYTES_OF_CHARACTER);
    let at = 0;
    if (count <= LONGEST_COPIED) {
      for (let code; at < count && (code = text.charCodeAt(at)) < 0x80; at++) buffer[start + at] = code;
    }
    this.length = start + (at === count ? count : buffer.write(text, start));
  }

  /** In decimal. It must be from 0 to 2^31 - 1. */
  addNatural(value: number): void {
    const buffer = this.withRoom(MOST_DIGITS);
    const start = this.length;
    let end = start + 1;
    for (let limit = 10; limit <= value; limit *= 10) end++;
    for (let at = end - 1, rest = value | 0; at >= start; at--) {
      const tens = (rest / 10) | 0;
      buffer[at] = 0x30 + rest - 10 * tens;
      rest = tens;
    }
    this.length = end;
  }

  private withRoom(count: number): Buffer {
    if (this.length + count > this.buffer.length) this.grow(count);
    return this.buffer;
  }

  private grow(count: number): void {
    const larger = Buffer.allocUnsafe(Math.max(this.length + count, 2 * this.buffer.length));
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
  }
}
