import type { KernelEvaluator } from '../backends/backend.js';
import type { ModelSettings } from '../options.js';
import { type Precision, PRECISIONS } from '../precision.js';
import { finish, type Steps } from '../steps.js';
import { addScaled } from '../vectors.js';
import { mergeInto, nearestKernel, nearestKernelRound } from './compression.js';
import { blockCapacityOf } from './factors.js';
import { KernelBlock } from './kernel-block.js';

/** Past this, a sum for each block would take far more memory than its kernels. */
const LARGEST_GRID_WITH_BLOCK_SUMS = 2 ** 16;

/** A sum of Gaussian kernels: over the covariate axes and then, for a channel, the mark axes. */
export class Density {
  readonly blocks: KernelBlock[] = [];
  readonly bandwidth: Float64Array;
  count = 0;
  isStale = false;

  private readonly precision: Precision;
  private readonly compresses: boolean;
  private readonly onlyGrows: boolean;
  /** When kernels never change, the sum of the first `settledBlocks`. */
  private settled?: Float64Array;
  private settledBlocks = 0;
  /** A block whose kernels have all been dropped. Using it again leaves no garbage, so memory stays flat. */
  private spare?: KernelBlock;
  private values?: Float64Array;

  constructor(
    bandwidth: readonly number[],
    private readonly settings: ModelSettings,
    private readonly evaluator: KernelEvaluator,
  ) {
    this.precision = PRECISIONS[settings.scalarType];
    this.bandwidth = Float64Array.from(bandwidth, this.precision.round);
    this.compresses = settings.estimationMethod === 'KernelCompression';
    this.onlyGrows = settings.kernelLimit === Infinity && !(this.compresses && settings.distanceThreshold >= 0);
  }

  add(sample: Float64Array): void {
    const { kernelLimit, distanceThreshold, period } = this.settings;
    const hasRoom = this.count < kernelLimit;
    if (this.compresses && this.count > 0 && !(hasRoom && distanceThreshold < 0)) {
      const moved = period ? sample.slice() : sample;
      const nearest = period
        ? nearestKernelRound(this.blocks, moved, period)
        : nearestKernel(this.blocks, sample, hasRoom ? distanceThreshold : Infinity);
      if (!hasRoom || nearest.distance <= distanceThreshold) {
        mergeInto(nearest, moved, this.bandwidth, this.precision);
        this.isStale = true;
        return;
      }
    }
    this.addKernel(1, sample, this.bandwidth);
  }

  addKernel(weight: number, mean: Float64Array, width: Float64Array): void {
    const { blocks } = this;
    if (blocks.length === 0 || blocks[blocks.length - 1].isFull) {
      blocks.push(
        this.spare?.emptied() ?? new KernelBlock(blockCapacityOf(this.evaluator.grid), this.bandwidth.length),
      );
      this.spare = undefined;
    }
    blocks[blocks.length - 1].push(weight, mean, width);
    this.isStale = true;
    if (++this.count <= this.settings.kernelLimit || this.compresses) return;
    this.count--;
    blocks[0].dropOldest();
    if (blocks[0].count === 0) this.spare = blocks.shift();
  }

  /** The density over the covariate axes, summing to 1; or nothing, if no kernel reaches the grid. */
  onGrid(): Float64Array | undefined {
    if (this.isStale) finish(this.refresh());
    return this.values;
  }

  /** Puts the kernels on the grid, pausing after each block. */
  *refresh(): Steps {
    const onto = yield* this.sumFullBlocks();
    const shares = this.values ?? this.newSum();
    this.evaluator.sum(this.blocks[this.blocks.length - 1], shares, { onto, asShares: true });
    this.values = Number.isFinite(shares[0]) ? shares : undefined;
    this.isStale = false;
    yield;
  }

  /** The sum of all the blocks but the last. */
  private *sumFullBlocks(): Steps<Float64Array | undefined> {
    const { blocks, evaluator } = this;
    if (this.onlyGrows || blocks.length === 1) {
      while (this.settledBlocks < blocks.length - 1) {
        const onto = this.settled;
        evaluator.sum(blocks[this.settledBlocks++], (this.settled ??= this.newSum()), { onto });
        yield;
      }
      return this.settled;
    }
    const sum = this.newSum();
    for (const block of blocks.slice(0, -1)) {
      if (!block.sum && sum.length <= LARGEST_GRID_WITH_BLOCK_SUMS) evaluator.sum(block, (block.sum = this.newSum()));
      if (block.sum) addScaled(sum, block.sum, 1);
      else evaluator.sum(block, sum, { onto: sum });
      yield;
    }
    return sum;
  }

  private newSum(): Float64Array {
    return new Float64Array(this.evaluator.grid.size);
  }
}
