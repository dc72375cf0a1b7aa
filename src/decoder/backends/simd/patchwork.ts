// Kernels on a grid that is seen as lines × columns, in the tables of kernels/densities.ts.
import { foldOf } from '../../density/factors.js';
import type { KernelBlock } from '../../density/kernel-block.js';
import { type Grid, periodOf, spacingOf } from '../../grid.js';
import type { ScalarType } from '../../options.js';
import { PRECISIONS } from '../../precision.js';
import type { FloatArray } from '../../tensor.js';
import { Arena, type ArrayType, type Block, type Heap } from './heap.js';
import type { Kernels } from './kernels.js';

const BAND_LINES = 8;
const STRIP_BYTES = 32;
/** The depth of what adds nothing. */
export const DEEPEST = 255;

/** The factors of a block's kernels, by patch. */
export interface Table {
  readonly capacity: number;
  readonly factors: Block<FloatArray>;
  readonly depths?: Block<Uint8Array>;
}

/** Makes tables for one grid and scalar type, and holds the sum that they are added to. */
export class Patchwork {
  readonly kernels: Kernels;
  readonly Values: ArrayType<FloatArray>;
  readonly lines: number;
  readonly strips: number;
  readonly patches: number;
  /** Its lines are whole strips, and there is room for whole bands. */
  readonly sum: Block<FloatArray>;

  private readonly arena: Arena;
  private readonly lineAxes: number;
  private readonly columns: number;
  private readonly bands: number;
  private readonly pitch: number;
  private readonly axes: number;
  private readonly room: number;
  private readonly scratch: number;
  private numbers: Block<Float64Array>;

  constructor(
    private readonly grid: Grid,
    scalarType: ScalarType,
    heap: Heap,
  ) {
    const arena = (this.arena = new Arena(heap));
    const Values = (this.Values = PRECISIONS[scalarType].Array as ArrayType<FloatArray>);
    this.kernels = heap.kernels(scalarType);
    ({ lineAxes: this.lineAxes, lines: this.lines, columns: this.columns } = foldOf(grid));
    this.bands = Math.ceil(this.lines / BAND_LINES);
    this.strips = Math.ceil((this.columns * Values.BYTES_PER_ELEMENT) / STRIP_BYTES);
    this.patches = this.bands * this.strips;
    this.pitch = (this.strips * STRIP_BYTES) / Values.BYTES_PER_ELEMENT;
    this.sum = arena.allocate(Values, BAND_LINES * this.bands * this.pitch).part(0, this.lines * this.pitch);
    const axes = grid.axes.map((points, axis) => [
      points[0],
      spacingOf(points),
      points.length,
      Math.sign(periodOf(grid, axis)),
    ]);
    this.axes = arena.store(Float64Array, axes.flat());
    this.room = Math.max(this.lines, this.columns) + 2 * BAND_LINES;
    this.scratch = arena.allocate(Values, 3 * this.room).address;
    this.numbers = arena.allocate(Float64Array, 0);
  }

  /** With depths, it can hold no kernel that is not written: they are the deepest. */
  newTable(capacity: number, arena: Arena, hasDepths: boolean): Table {
    const factors = arena.allocate(this.Values, capacity * (this.bands * BAND_LINES + this.pitch));
    if (!hasDepths) return { capacity, factors };
    const depths = arena.allocate(Uint8Array, capacity * (this.bands + this.strips));
    depths.values.fill(DEEPEST);
    return { capacity, factors, depths };
  }

  /** Writes some of a block's kernels, or all. A factor below `least` becomes 0, and the columns' are raised by `boost`. */
  write(
    { capacity, factors, depths }: Table,
    block: KernelBlock,
    least: number,
    boost: number,
    from = 0,
    count = block.count,
  ): void {
    const { kernels, lineAxes, bands, scratch, room } = this;
    const stride = block.axes;
    const start = (block.first + from) * stride;
    if (this.numbers.length < 2 * block.means.length)
      this.numbers = this.arena.allocate(Float64Array, 2 * block.means.length);
    const numbers = this.numbers.values;
    for (let at = 0; at < count * stride; at++) {
      numbers[at] = block.means[start + at];
      numbers[count * stride + at] = block.widths[start + at];
    }

    const bandBytes = BAND_LINES * this.Values.BYTES_PER_ELEMENT;
    const writeSide = (
      firstAxis: number,
      axisCount: number,
      patchesBefore: number,
      patchBytes: number,
      factor: number,
    ): void => {
      const table = factors.address + patchesBefore * capacity * bandBytes + from * patchBytes;
      const ownDepths = depths ? depths.address + patchesBefore * capacity + from : 0;
      const means = this.numbers.address + 8 * firstAxis;
      const widths = means + 8 * count * stride;
      const axes = this.axes + 32 * firstAxis;
      kernels.writeFactors(
        table,
        ownDepths,
        patchBytes,
        capacity,
        count,
        means,
        widths,
        stride,
        axes,
        axisCount,
        scratch,
        room,
        least,
        factor,
      );
    };
    writeSide(0, lineAxes, 0, bandBytes, 1);
    writeSide(lineAxes, this.grid.shape.length - lineAxes, bands, STRIP_BYTES, boost);
  }

  /** Starts the sum from a plane of the grid. */
  unpack(plane: number): void {
    this.kernels.copyLines(this.sum.address, this.pitch, plane, this.columns, this.lines, this.columns);
  }

  /** Copies the sum to a plane of the grid. */
  pack(plane: number): void {
    this.kernels.copyLines(plane, this.columns, this.sum.address, this.pitch, this.lines, this.columns);
  }

  clear(): void {
    this.kernels.clearAfter(this.sum.address, 0, BAND_LINES * this.bands * this.pitch);
  }
}
