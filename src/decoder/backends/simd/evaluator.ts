import type { KernelBlock } from '../../density/kernel-block.js';
import type { Grid } from '../../grid.js';
import type { ModelSettings } from '../../options.js';
import { PRECISIONS } from '../../precision.js';
import type { FloatArray } from '../../tensor.js';
import type { Weighted } from '../../vectors.js';
import type { KernelEvaluator, SumOptions } from '../backend.js';
import { BlockSums } from './block-sums.js';
import { Arena, type Block, type Heap } from './heap.js';
import { MarkSums } from './mark-sums.js';

export class SimdEvaluator implements KernelEvaluator {
  private readonly plane: Block<Float64Array>;
  private readonly other: Block<Float64Array>;
  /** In the model's own type. */
  private readonly logs: readonly Block<FloatArray>[];
  private blockSums?: BlockSums;
  private markSums?: MarkSums;

  constructor(
    readonly grid: Grid,
    private readonly settings: ModelSettings,
    private readonly heap: Heap,
  ) {
    const arena = new Arena(heap);
    this.plane = arena.allocate(Float64Array, grid.size);
    this.other = arena.allocate(Float64Array, grid.size);
    this.logs = [0, 1].map(() => arena.allocate<FloatArray>(PRECISIONS[settings.scalarType].Array, grid.size));
  }

  sum(block: KernelBlock, target: Float64Array, { onto, asShares }: SumOptions = {}): void {
    const { plane, other, grid, heap } = this;
    const { address } = plane;
    const kernels = heap.kernels('Float64');
    this.blockSums ??= new BlockSums(grid, PRECISIONS[this.settings.scalarType].leastDensity, heap);
    this.blockSums.write(block, address);
    if (onto) {
      other.values.set(onto);
      kernels.addScaled(address, address, other.address, grid.size, 1);
    }
    if (asShares) kernels.scaleAndAdd(address, address, grid.size, 1 / kernels.sum(address, grid.size), 0);
    target.set(plane.values);
  }

  addWeighted(parts: readonly Weighted[], sum: Float64Array): void {
    const { plane, other, grid } = this;
    const kernels = this.heap.kernels('Float64');
    plane.values.set(sum);
    for (const { values, weight } of parts) {
      other.values.set(values);
      kernels.addScaled(plane.address, plane.address, other.address, grid.size, weight);
    }
    sum.set(plane.values);
  }

  writeLogs(density: Float64Array, least: number, target: FloatArray, less?: FloatArray): void {
    const { plane, grid } = this;
    const kernels = this.heap.kernels(this.settings.scalarType);
    const [logs, others] = this.logs;
    plane.values.set(density);
    kernels.logOfDoubles(logs.address, plane.address, grid.size, least);
    if (less) {
      others.values.set(less);
      kernels.addScaled(logs.address, logs.address, others.address, grid.size, -1);
    }
    target.set(logs.values);
  }

  writeMarkLogs(blocks: readonly KernelBlock[], mark: Float64Array, target: FloatArray): boolean {
    return (this.markSums ??= new MarkSums(this.grid, this.settings, this.heap)).writeLogs(blocks, mark, target);
  }
}
