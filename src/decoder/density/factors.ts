import { sizeOf } from '../../tensor/tensor.js';
import { type Grid, nearestIndex, periodOf, shortWay, spacingOf } from '../grid.js';
import type { FloatArray } from '../tensor.js';
import type { KernelBlock } from './kernel-block.js';

/** Not a power of two, which would put every line of the left factors in the same few slots of the cache. */
const MOST_KERNELS_IN_A_BLOCK = 500;
const MOST_FACTORS_IN_A_BLOCK = 2 ** 21;
/** A block is put on the grid without a pause, so on a huge grid it has few kernels. */
const MOST_PRODUCTS_IN_A_BLOCK = 2 ** 28;
/** How many points a Gaussian is carried by multiplication before it is computed afresh. */
const RUN_LENGTH = 64;

/** K kernels on a grid that is seen as P×Q: kernel k is the product of column k of `left` and row k of `right`. */
export interface KernelFactors {
  readonly left: FloatArray;
  readonly right: FloatArray;
}

/** The grid as a matrix that is as square as its axes allow: so many of the first axes make its lines. */
export function foldOf({ shape, size }: Grid): { lineAxes: number; lines: number; columns: number } {
  const lineAxes = Math.floor(shape.length / 2);
  const lines = sizeOf(shape.slice(0, lineAxes));
  return { lineAxes, lines, columns: size / lines };
}

export function blockCapacityOf(grid: Grid): number {
  const { lines, columns } = foldOf(grid);
  const fitting = Math.min(MOST_FACTORS_IN_A_BLOCK / (lines + columns), MOST_PRODUCTS_IN_A_BLOCK / grid.size);
  return Math.max(1, Math.min(MOST_KERNELS_IN_A_BLOCK, Math.floor(fitting)));
}

/** Kernels factor by axis, so a sum of them on the grid is one matrix product. This makes its two sides. */
export class Factorizer {
  private readonly leftAxes: readonly Float64Array[];
  private readonly rightAxes: readonly Float64Array[];
  private readonly leftSize: number;
  private readonly rightSize: number;
  private readonly profile: Float64Array;
  private readonly column: Float64Array;
  private readonly left: Float64Array;
  private readonly right: Float64Array;

  constructor(
    private readonly grid: Grid,
    private readonly leastDensity: number,
  ) {
    const { lineAxes, lines, columns } = foldOf(grid);
    this.leftAxes = grid.axes.slice(0, lineAxes);
    this.rightAxes = grid.axes.slice(lineAxes);
    this.leftSize = lines;
    this.rightSize = columns;
    this.left = new Float64Array(blockCapacityOf(grid) * lines);
    this.right = new Float64Array(blockCapacityOf(grid) * columns);
    this.profile = new Float64Array(Math.max(...grid.shape));
    this.column = new Float64Array(lines);
  }

  /** They are valid until the next call. */
  factorsOf(block: KernelBlock): KernelFactors {
    const { left, right, column } = this;
    const { count, first, axes } = block;
    for (let index = 0; index < count; index++) {
      const start = (first + index) * axes;
      this.writeProduct(column, 0, this.leftAxes, 0, block, start);
      for (let line = 0; line < column.length; line++) left[line * count + index] = column[line];
      this.writeProduct(right, index * this.rightSize, this.rightAxes, this.leftAxes.length, block, start);
    }
    return { left: left.subarray(0, count * this.leftSize), right: right.subarray(0, count * this.rightSize) };
  }

  /** The outer product of one kernel's Gaussians on some axes. */
  private writeProduct(
    target: Float64Array,
    offset: number,
    axes: readonly Float64Array[],
    firstAxis: number,
    { means, widths }: KernelBlock,
    kernelStart: number,
  ): void {
    const start = kernelStart + firstAxis;
    if (axes.length === 0) target[offset] = 1;
    else this.writeGaussian(target, offset, firstAxis, means[start], widths[start]);
    for (let axis = 1, filled = axes[0]?.length; axis < axes.length; filled *= axes[axis++].length) {
      const { length } = axes[axis];
      this.writeGaussian(this.profile, 0, firstAxis + axis, means[start + axis], widths[start + axis]);
      for (let outer = filled - 1; outer >= 0; outer--) {
        const factor = target[offset + outer];
        for (let inner = 0; inner < length; inner++) {
          target[offset + outer * length + inner] = factor * this.profile[inner];
        }
      }
    }
  }

  /** On evenly spaced points the ratio of neighbours is a geometric series, so most points need no exp. */
  private writeGaussian(target: Float64Array, offset: number, axis: number, mean: number, width: number): void {
    const { leastDensity } = this;
    const points = this.grid.axes[axis];
    const period = periodOf(this.grid, axis);
    if (period > 0) {
      for (let index = 0; index < points.length; index++) {
        const value = Math.exp(-0.5 * (shortWay(points[index] - mean, period) / width) ** 2);
        target[offset + index] = value >= leastDensity ? value : 0;
      }
      return;
    }
    const step = spacingOf(points) / width;
    const decay = Math.exp(-step * step);
    const peak = nearestIndex(points, mean);
    for (let direction = 1; direction >= -1; direction -= 2) {
      const end = direction > 0 ? points.length : -1;
      let index = direction > 0 ? peak : peak - 1;
      while (index !== end) {
        const distance = (direction * (points[index] - mean)) / width;
        let value = Math.exp(-0.5 * distance * distance);
        let ratio = Math.exp(-step * (distance + step / 2));
        const runEnd = index + direction * Math.min(RUN_LENGTH, direction * (end - index));
        for (; index !== runEnd && value >= leastDensity; index += direction) {
          target[offset + index] = value;
          value *= ratio;
          ratio *= decay;
        }
        if (index !== runEnd) for (; index !== end; index += direction) target[offset + index] = 0;
      }
    }
  }
}
