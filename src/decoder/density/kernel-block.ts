import type { KernelFactors } from '../backends/backend.js';

/** A run of kernels. Sums are kept by block, so that a change costs one block's work and nothing is ever subtracted. */
export class KernelBlock {
  readonly weights: Float64Array;
  /** Kernel k's values on its axes start at `k * axes`. */
  readonly means: Float64Array;
  readonly widths: Float64Array;
  /** The kernels before this one have been dropped. */
  first = 0;
  end = 0;

  /** What follows from the kernels, kept until one changes. */
  sum?: Float64Array;
  markFactors?: KernelFactors;
  markLogHeights?: Float64Array;
  markShapes?: Float64Array;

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
    this.sum = this.markFactors = this.markShapes = this.markLogHeights = undefined;
  }

  /** log(w / √Π s) of each kernel, over so many of the first axes. */
  logHeights(dimensions: number): Float64Array {
    const logs = this.weights.slice(this.first, this.end);
    for (let index = 0; index < logs.length; index++) {
      let volume = 1;
      for (let axis = 0; axis < dimensions; axis++) volume *= this.widths[(this.first + index) * this.axes + axis];
      logs[index] = Math.log(logs[index] / Math.sqrt(volume));
    }
    return logs;
  }
}
