import { blockCapacityOf } from '../../density/factors.js';
import type { KernelBlock } from '../../density/kernel-block.js';
import type { Grid } from '../../grid.js';
import type { SumOptions } from '../backend.js';
import { Arena, type Block, type Heap } from './heap.js';
import { Patchwork, type Table } from './patchwork.js';

/** `KernelEvaluator.sum`. It leaves no kernel out, because rates are ratios of the sums' farthest tails. */
export class DensitySums {
  private readonly patchwork: Patchwork;
  private readonly table: Table;
  private readonly heights: Block<Float64Array>;
  private readonly list: number;
  private readonly plane: Block<Float64Array>;

  constructor(
    private readonly grid: Grid,
    private readonly leastDensity: number,
    heap: Heap,
  ) {
    const arena = new Arena(heap);
    const capacity = blockCapacityOf(grid);
    this.patchwork = new Patchwork(grid, 'Float64', heap);
    this.table = this.patchwork.newTable(capacity, arena, false);
    this.heights = arena.allocate(Float64Array, capacity);
    this.list = arena.allocate(Uint16Array, capacity).address;
    this.plane = arena.allocate(Float64Array, grid.size);
  }

  sum(block: KernelBlock, target: Float64Array, { onto, asShares }: SumOptions = {}): void {
    const { patchwork, heights, plane, grid } = this;
    const { kernels, sum, lines, strips } = patchwork;
    const { count } = block;
    const table = { ...this.table, capacity: count };
    patchwork.write(table, block, this.leastDensity, 1);
    block.writeHeights(grid.shape.length, heights.values);
    patchwork.clear();
    if (onto) {
      plane.values.set(onto);
      patchwork.unpack(plane.address);
    }
    kernels.addTable(
      sum.address,
      lines,
      strips,
      count,
      count,
      table.factors.address,
      heights.address,
      this.list,
      0,
      0,
      0,
    );
    patchwork.pack(plane.address);
    if (asShares)
      kernels.scaleAndAdd(plane.address, plane.address, grid.size, 1 / kernels.sum(plane.address, grid.size), 0);
    target.set(plane.values);
  }
}
