import { blockCapacityOf } from '../../density/factors.js';
import type { KernelBlock } from '../../density/kernel-block.js';
import type { Grid } from '../../grid.js';
import { Arena, type Block, type Heap } from './heap.js';
import { Patchwork, type Table } from './patchwork.js';

/** Past this, what has been kept the longest is dropped. */
const MOST_KEPT_VALUES = 2 ** 21;
/** The room that a table has for more kernels. */
const SPARE_KERNELS = 24;

interface Kept {
  readonly arena: Arena;
  readonly table: Table;
  /** The kernels as they were written, and their sum. */
  count: number;
  readonly heights: Float64Array;
  readonly means: Float64Array;
  readonly widths: Float64Array;
  readonly sum: number;
}

/**
 * Blocks on the grid, in Float64. No kernel is left out, because rates are ratios of the sums' farthest tails.
 *
 * A model that learns online sums the same blocks again and again, with a kernel or two changed. So from the second
 * time a block's table and sum are kept: only changed kernels are written, and if all those are new, only they are added.
 */
export class BlockSums {
  private readonly patchwork: Patchwork;
  private readonly passing: Table;
  private readonly heights: Block<Float64Array>;
  private readonly list: number;
  private readonly seen = new WeakSet<KernelBlock>();
  private readonly kept = new Map<KernelBlock, Kept>();
  private keptValues = 0;

  constructor(
    private readonly grid: Grid,
    private readonly least: number,
    private readonly heap: Heap,
  ) {
    const arena = new Arena(heap);
    const capacity = blockCapacityOf(grid);
    this.patchwork = new Patchwork(grid, 'Float64', heap);
    this.passing = this.patchwork.newTable(capacity, arena, false);
    this.heights = arena.allocate(Float64Array, capacity);
    this.list = arena.allocate(Uint16Array, capacity).address;
  }

  write(block: KernelBlock, plane: number): void {
    const { patchwork, grid } = this;
    block.writeHeights(grid.shape.length, this.heights.values);
    // Once the oldest kernels are dropped, every kernel moves.
    if (this.seen.has(block) && block.first === 0 && grid.size < MOST_KEPT_VALUES) {
      const kept = this.keptFor(block);
      const unchanged = this.update(kept, block);
      this.add(kept.table, unchanged === kept.count ? unchanged : 0, block.count, kept.sum);
      kept.count = block.count;
      patchwork.pack(kept.sum);
    } else {
      this.seen.add(block);
      const table = { ...this.passing, capacity: block.count };
      patchwork.write(table, block, this.least, 1);
      this.add(table, 0, block.count, 0);
    }
    patchwork.pack(plane);
  }

  /** Adds the kernels from `from` up to `to` to the sum of those before them. */
  private add({ capacity, factors }: Table, from: number, to: number, earlierSum: number): void {
    const { patchwork, heights, list } = this;
    const { kernels, sum, lines, strips } = patchwork;
    patchwork.clear();
    if (from > 0) patchwork.unpack(earlierSum);
    kernels.addTable(sum.address, lines, strips, capacity, from, to, factors.address, heights.address, list, 0, 0, 0);
  }

  /** Writes the kernels that differ, and gives how many come before the first of them. */
  private update({ table, count: known, heights, means, widths }: Kept, block: KernelBlock): number {
    const { count, axes } = block;
    const current = this.heights.values;
    const differs = (kernel: number): boolean => {
      if (kernel >= known || heights[kernel] !== current[kernel]) return true;
      for (let at = kernel * axes; at < (kernel + 1) * axes; at++) {
        if (means[at] !== block.means[at] || widths[at] !== block.widths[at]) return true;
      }
      return false;
    };
    let unchanged = count;
    for (let from = 0, to = 0; from < count; from = ++to) {
      while (to < count && differs(to)) to++;
      if (to === from) continue;
      this.patchwork.write(table, block, this.least, 1, from, to - from);
      unchanged = Math.min(unchanged, from);
    }
    heights.set(current.subarray(0, count));
    means.set(block.means.subarray(0, count * axes));
    widths.set(block.widths.subarray(0, count * axes));
    return unchanged;
  }

  private keptFor(block: KernelBlock): Kept {
    const known = this.kept.get(block);
    if (known && known.table.capacity >= block.count) return known;
    const { size } = this.grid;
    for (const [other, { arena, table }] of this.kept) {
      if (other !== block && this.keptValues <= MOST_KEPT_VALUES) continue;
      arena.free();
      this.keptValues -= table.factors.length + size;
      this.kept.delete(other);
    }
    const arena = new Arena(this.heap);
    const capacity = Math.min(this.passing.capacity, block.count + SPARE_KERNELS);
    const made: Kept = {
      arena,
      table: this.patchwork.newTable(capacity, arena, false),
      count: 0,
      heights: new Float64Array(capacity),
      means: new Float64Array(capacity * block.axes),
      widths: new Float64Array(capacity * block.axes),
      sum: arena.allocate(Float64Array, size).address,
    };
    this.kept.set(block, made);
    this.keptValues += made.table.factors.length + size;
    return made;
  }
}
