/** Numbers whose count is not known beforehand. */
export class NumberList {
  length = 0;
  private data = new Float64Array(4096);

  push(value: number): void {
    if (this.length === this.data.length) {
      const full = this.data;
      this.data = new Float64Array(2 * full.length);
      this.data.set(full);
    }
    this.data[this.length++] = value;
  }

  get values(): Float64Array {
    return this.data.subarray(0, this.length);
  }
}
