import type { ModelSettings } from '../options.js';
import { type Precision, PRECISIONS } from '../precision.js';
import { addScaled, scale, sumOf } from '../vectors.js';
import { mergeInto, nearestKernel } from './compression.js';
import type { GridEvaluator } from './grid-evaluator.js';
import { KernelBlock } from './kernel-block.js';

/** Past this, a sum for each block would take far more memory than its kernels. */
const LARGEST_GRID_WITH_BLOCK_SUMS = 2 ** 16;

/** A sum of Gaussian kernels: over the covariate axes and then, for a channel, the mark axes. */
export class Density {
  readonly blocks: KernelBlock[] = [];
  readonly bandwidth: Float64Array;
  count = 0;

  private readonly precision: Precision;
  private readonly compresses: boolean;
  private readonly onlyGrows: boolean;
  /** When kernels never change, the sum of the first `settledBlocks`. */
  private settled?: Float64Array;
  private settledBlocks = 0;
  private values?: Float64Array;
  private isStale = true;
  private total = 0;

  constructor(
    bandwidth: readonly number[],
    private readonly settings: ModelSettings,
    private readonly evaluator: GridEvaluator,
  ) {
    this.precision = PRECISIONS[settings.scalarType];
    this.bandwidth = Float64Array.from(bandwidth, this.precision.round);
    this.compresses = settings.estimationMethod === 'KernelCompression';
    this.onlyGrows = settings.kernelLimit === Infinity && !(this.compresses && settings.distanceThreshold >= 0);
  }

  add(sample: Float64Array): void {
    const { kernelLimit, distanceThreshold } = this.settings;
    const hasRoom = this.count < kernelLimit;
    if (this.compresses && this.count > 0 && !(hasRoom && distanceThreshold < 0)) {
      const nearest = nearestKernel(this.blocks, sample);
      if (!hasRoom || nearest.distance <= distanceThreshold) {
        mergeInto(nearest, sample, this.bandwidth, this.precision);
        this.isStale = true;
        return;
      }
    }
    this.addKernel(1, sample, this.bandwidth);
  }

  addKernel(weight: number, mean: Float64Array, width: Float64Array): void {
    const { blocks } = this;
    if (blocks.length === 0 || blocks[blocks.length - 1].isFull) {
      blocks.push(new KernelBlock(this.evaluator.blockCapacity, this.bandwidth.length));
    }
    blocks[blocks.length - 1].push(weight, mean, width);
    this.isStale = true;
    if (++this.count <= this.settings.kernelLimit || this.compresses) return;
    this.count--;
    blocks[0].dropOldest();
    if (blocks[0].count === 0) blocks.shift();
  }

  /** The density over the covariate axes, summing to 1; or nothing, if no kernel reaches the grid. */
  onGrid(): Float64Array | undefined {
    if (this.isStale && this.count > 0) {
      this.values = this.sumBlocks();
      this.total = sumOf(this.values);
      scale(this.values, 1 / this.total);
      this.isStale = false;
    }
    return this.total > this.precision.leastDensity ? this.values : undefined;
  }

  private sumBlocks(): Float64Array {
    const { blocks, evaluator } = this;
    if (blocks.length === 1) return evaluator.sum(blocks[0]);
    const { size } = evaluator.grid;
    while (this.onlyGrows && this.settledBlocks < blocks.length - 1) {
      addScaled((this.settled ??= new Float64Array(size)), evaluator.sum(blocks[this.settledBlocks++]), 1);
    }
    const sum = this.settled?.slice() ?? new Float64Array(size);
    for (const block of blocks.slice(this.settledBlocks)) {
      const part = block.sum ?? evaluator.sum(block);
      if (!this.onlyGrows && size <= LARGEST_GRID_WITH_BLOCK_SUMS) block.sum = part;
      addScaled(sum, part, 1);
    }
    return sum;
  }
}
