/** Bytes that have arrived and are not yet read. They are joined only when someone looks at them. */
export class ByteQueue {
  length = 0;
  private pieces: Buffer[] = [];

  push(bytes: Buffer): void {
    this.pieces.push(bytes);
    this.length += bytes.length;
  }

  peek(): Buffer {
    if (this.pieces.length !== 1) this.pieces = [Buffer.concat(this.pieces)];
    return this.pieces[0];
  }

  /** The first `count` bytes, once there are that many. */
  take(count: number): Buffer | undefined {
    if (count > this.length) return undefined;
    const bytes = this.peek();
    this.pieces = [bytes.subarray(count)];
    this.length -= count;
    return bytes.subarray(0, count);
  }
}
