/** A run of kernels. Sums are kept by block, so that a change costs one block's work and nothing is ever subtracted. */
export class KernelBlock {
  readonly weights: Float64Array;
  /** Kernel k's values on its axes start at `k * axes`. */
  readonly means: Float64Array;
  readonly widths: Float64Array;
  /** The kernels before this one have been dropped. */
  first = 0;
  end = 0;

  /** Grows with every change. */
  revision = 0;
  /** The kernels on the grid, kept until one changes. */
  sum?: Float64Array;

  constructor(
    capacity: number,
    readonly axes: number,
  ) {
    this.weights = new Float64Array(capacity);
    this.means = new Float64Array(capacity * axes);
    this.widths = new Float64Array(capacity * axes);
  }

  get count(): number {
    return this.end - this.first;
  }

  get isFull(): boolean {
    return this.end === this.weights.length;
  }

  push(weight: number, mean: Float64Array, width: Float64Array): void {
    const start = this.end * this.axes;
    for (let axis = 0; axis < this.axes; axis++) {
      this.means[start + axis] = mean[axis];
      this.widths[start + axis] = width[axis];
    }
    this.weights[this.end++] = weight;
    this.markChanged();
  }

  dropOldest(): void {
    this.first++;
    this.markChanged();
  }

  emptied(): this {
    this.first = this.end = 0;
    return this;
  }

  markChanged(): void {
    this.revision++;
    this.sum = undefined;
  }

  /** Writes w / √Π s of each kernel, over so many of the first axes. */
  writeHeights(dimensions: number, target: Float64Array = new Float64Array(this.count)): Float64Array {
    const { weights, widths, axes, first, end } = this;
    for (let kernel = first; kernel < end; kernel++) {
      let volume = 1;
      for (let axis = 0; axis < dimensions; axis++) volume *= widths[kernel * axes + axis];
      target[kernel - first] = weights[kernel] / Math.sqrt(volume);
    }
    return target;
  }

  /** The log of each height of Kₖ(m) Kₖ(x). Both carry the weight, so it enters squared, as it does upstream. */
  markLogHeights(): Float64Array {
    const { weights, widths, axes, first, end } = this;
    return weights.slice(first, end).map((weight, index) => {
      let log = 2 * Math.log(weight);
      for (let axis = 0; axis < axes; axis++) log -= 0.5 * Math.log(widths[(first + index) * axes + axis]);
      return log;
    });
  }
}
