import { blockCapacityOf } from '../../density/factors.js';
import type { KernelBlock } from '../../density/kernel-block.js';
import { BOOST_LOG2, keptBlocksOf } from '../../density/marks.js';
import type { Grid } from '../../grid.js';
import type { ModelSettings } from '../../options.js';
import { type Precision, PRECISIONS } from '../../precision.js';
import type { FloatArray } from '../../tensor.js';
import { Arena, type Block, type Heap, roundUp } from './heap.js';
import { DEEPEST, Patchwork, type Table } from './patchwork.js';

/** Kernels are looked at sixteen at a time. */
const GROUP = 16;
/** A patch first gets the kernels within so many bits of its greatest, which tells how small its least sum is. */
const SHALLOW_BITS = 12;
/** It then gets those within so many bits of that sum; and never one below `deepest`, which would underflow. */
const DEPTHS = { Float32: { bits: 19, deepest: 236 }, Float64: { bits: 48, deepest: DEEPEST } };

/** One revision of a block, as the kernels read it, with room for its heights at one mark. */
interface Prepared {
  readonly revision: number;
  readonly arena: Arena;
  readonly capacity: number;
  readonly shapes: number;
  readonly exponents: number;
  readonly heights: number;
  readonly heightDepths: number;
  table?: Required<Table>;
}

/** `KernelEvaluator.writeMarkLogs`. Each patch of the grid gets only the kernels that can show in it. */
export class MarkSums {
  private readonly precision: Precision;
  private readonly depths: (typeof DEPTHS)['Float32'];
  private readonly keptBlocks: number;
  private readonly patchwork: Patchwork;
  /** A density never has more blocks than it has now, and one to spare, so none of these is left behind. */
  private readonly prepared = new Map<KernelBlock, Prepared>();
  private readonly inUse: Prepared[] = [];
  private readonly passingTable: Table;
  private readonly mark: Block<Float64Array>;
  private readonly list: number;
  private readonly shallowest: Block<Uint8Array>;
  private readonly ranges: number;
  private readonly plane: Block<FloatArray>;

  constructor(
    private readonly grid: Grid,
    settings: ModelSettings,
    private readonly heap: Heap,
  ) {
    const arena = new Arena(heap);
    this.precision = PRECISIONS[settings.scalarType];
    this.depths = DEPTHS[settings.scalarType];
    this.keptBlocks = keptBlocksOf(grid, settings);
    const patchwork = (this.patchwork = new Patchwork(grid, settings.scalarType, heap));
    patchwork.kernels.prepareDensities();
    this.passingTable = patchwork.newTable(blockCapacityOf(grid), arena, false);
    this.mark = arena.allocate(Float64Array, settings.markDimensions);
    this.list = arena.allocate(Uint16Array, roundUp(blockCapacityOf(grid), GROUP)).address;
    this.shallowest = arena.allocate(Uint8Array, patchwork.patches);
    this.ranges = arena.allocate(Uint16Array, 2 * patchwork.patches).address;
    this.plane = arena.allocate(patchwork.Values, grid.size);
  }

  writeLogs(blocks: readonly KernelBlock[], mark: Float64Array, target: FloatArray): boolean {
    const { patchwork, plane, grid, ranges, shallowest, depths } = this;
    const { kernels, lines, strips, patches, sum } = patchwork;
    if (!this.weighKernels(blocks, mark)) return false;

    patchwork.clear();
    shallowest.values.fill(DEEPEST);
    for (let index = 0; index < blocks.length; index++) {
      const { table, capacity, heightDepths } = this.inUse[index];
      if (!table) this.addWhole(blocks[index], this.inUse[index]);
      else
        kernels.findShallowest(
          shallowest.address,
          lines,
          strips,
          capacity,
          capacity,
          heightDepths,
          table.depths.address,
        );
    }
    kernels.chooseShallow(ranges, shallowest.address, patches, SHALLOW_BITS, depths.deepest);
    this.addInRanges(blocks.length, true);
    kernels.chooseDeep(ranges, sum.address, lines, strips, 2 ** (2 * BOOST_LOG2), depths.bits, depths.deepest);
    this.addInRanges(blocks.length);

    patchwork.pack(plane.address);
    const { leastSum } = this.precision;
    if (!(kernels.greatest(plane.address, grid.size) > Math.E * leastSum)) return false;
    kernels.log(plane.address, plane.address, grid.size, leastSum);
    target.set(plane.values);
    return true;
  }

  /** Works out each kernel's height at the mark, beside the greatest. It is false if none has any. */
  private weighKernels(blocks: readonly KernelBlock[], mark: Float64Array): boolean {
    const { kernels } = this.patchwork;
    this.mark.values.set(mark);
    let greatest = -Infinity;
    for (let index = 0; index < blocks.length; index++) {
      const { exponents, shapes, capacity } = (this.inUse[index] = this.prepare(
        blocks[index],
        index < this.keptBlocks,
      ));
      greatest = Math.max(
        greatest,
        kernels.markExponents(exponents, shapes, capacity, capacity, this.mark.address, mark.length),
      );
    }
    if (greatest === -Infinity) return false;
    const leastLog = Math.log(this.precision.leastMarkFactor);
    for (let index = 0; index < blocks.length; index++) {
      const { heights, heightDepths, exponents, capacity } = this.inUse[index];
      kernels.markHeights(heights, heightDepths, exponents, capacity, greatest, leastLog, BOOST_LOG2);
    }
    return true;
  }

  private addInRanges(blocks: number, isFirst = false): void {
    const { kernels, sum, lines, strips } = this.patchwork;
    for (let index = 0; index < blocks; index++) {
      const { table, capacity, heights, heightDepths } = this.inUse[index];
      if (!table) continue;
      const { factors, depths } = table;
      // Other channels' tables have pushed this one out of the cache, and reading it all costs less than waiting for parts.
      if (isFirst) kernels.prefetch(factors.address, factors.length);
      kernels.addTable(
        sum.address,
        lines,
        strips,
        capacity,
        0,
        capacity,
        factors.address,
        heights,
        this.list,
        this.ranges,
        heightDepths,
        depths.address,
      );
    }
  }

  /** For a block whose table there is no room to keep. */
  private addWhole(block: KernelBlock, { heights }: Prepared): void {
    const { kernels, sum, lines, strips } = this.patchwork;
    const { capacity, factors } = this.passingTable;
    this.patchwork.write(this.passingTable, block, this.precision.leastMarkFactor, 2 ** BOOST_LOG2);
    kernels.addTable(
      sum.address,
      lines,
      strips,
      capacity,
      0,
      block.count,
      factors.address,
      heights,
      this.list,
      0,
      0,
      0,
    );
  }

  private prepare(block: KernelBlock, keepsTable: boolean): Prepared {
    const known = this.prepared.get(block);
    if (known?.revision === block.revision) return known;
    known?.arena.free();
    const arena = new Arena(this.heap);
    const capacity = roundUp(block.count, GROUP);
    const prepared: Prepared = {
      revision: block.revision,
      arena,
      capacity,
      shapes: arena.store(Float64Array, shapesOf(block, this.mark.length, capacity)),
      exponents: arena.allocate(Float64Array, capacity).address,
      heights: arena.allocate(this.patchwork.Values, capacity).address,
      heightDepths: arena.allocate(Uint8Array, capacity).address,
      table: keepsTable ? (this.patchwork.newTable(capacity, arena, true) as Required<Table>) : undefined,
    };
    if (prepared.table) this.patchwork.write(prepared.table, block, this.precision.leastMarkFactor, 2 ** BOOST_LOG2);
    this.prepared.set(block, prepared);
    return prepared;
  }
}

/** As `markExponents` reads them. */
function shapesOf(block: KernelBlock, features: number, capacity: number): Float64Array {
  const { means, widths, axes, first, count } = block;
  const shapes = new Float64Array((1 + 2 * features) * capacity).fill(-Infinity, 0, capacity);
  shapes.set(block.markLogHeights());
  for (let feature = 0; feature < features; feature++) {
    const start = (1 + 2 * feature) * capacity;
    for (let kernel = 0, at = (first + 1) * axes - features + feature; kernel < count; kernel++, at += axes) {
      shapes[start + kernel] = means[at];
      shapes[start + capacity + kernel] = 1 / widths[at];
    }
  }
  return shapes;
}
