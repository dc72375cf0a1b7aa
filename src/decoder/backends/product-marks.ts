import { blockCapacityOf, type Factorizer, type KernelFactors } from '../density/factors.js';
import type { KernelBlock } from '../density/kernel-block.js';
import { BOOST_LOG2, keptBlocksOf } from '../density/marks.js';
import type { Grid } from '../grid.js';
import type { ModelSettings } from '../options.js';
import { type Precision, PRECISIONS } from '../precision.js';
import type { FloatArray } from '../tensor.js';
import type { Product } from './products.js';

const LOG_BOOST = BOOST_LOG2 * Math.LN2;

/** What follows from one revision of a block. */
interface Prepared {
  readonly revision: number;
  readonly shapes: Float64Array;
  readonly logHeights: Float64Array;
  factors?: KernelFactors;
}

/** Evaluates a channel's density over the grid at one mark. It is done for every spike, so in the model's own type. */
export class ProductMarks {
  private readonly precision: Precision;
  private readonly keptBlocks: number;
  private readonly prepared = new WeakMap<KernelBlock, Prepared>();
  private readonly logHeights: FloatArray;
  /** Kept here because V8 moves a log of a constant into the loop that uses it. */
  private readonly leastLogHeight: number;
  private readonly emptyLogSum: number;
  private exponents = new Float64Array(0);

  constructor(
    private readonly product: Product,
    private readonly factorizer: Factorizer,
    grid: Grid,
    settings: ModelSettings,
  ) {
    const precision = (this.precision = PRECISIONS[settings.scalarType]);
    this.keptBlocks = keptBlocksOf(grid, settings);
    this.logHeights = new precision.Array(blockCapacityOf(grid));
    this.leastLogHeight = Math.log(precision.leastMarkFactor);
    this.emptyLogSum = Math.log(precision.leastSum) + 1;
  }

  writeLogs(blocks: readonly KernelBlock[], mark: Float64Array, target: FloatArray): boolean {
    const room = blocks.length * this.logHeights.length;
    if (this.exponents.length < room) this.exponents = new Float64Array(2 * room);
    let greatest = -Infinity;
    let start = 0;
    for (const block of blocks) {
      greatest = Math.max(greatest, writeExponents(this.prepare(block, mark.length), mark, this.exponents, start));
      start += block.count;
    }
    if (greatest === -Infinity) return false;

    let sum: FloatArray | undefined;
    start = 0;
    for (const [index, block] of blocks.entries()) {
      const prepared = this.prepare(block, mark.length);
      const factors = prepared.factors ?? this.factorsOf(block);
      if (index < this.keptBlocks) prepared.factors = factors;
      const logHeights = this.relativeTo(greatest, start, block.count);
      sum = this.product(factors, logHeights, { onto: sum, as: index === blocks.length - 1 ? 'logs' : undefined });
      start += block.count;
    }
    target.set(sum!);
    for (let point = 0; point < target.length; point++) if (target[point] > this.emptyLogSum) return true;
    return false;
  }

  private prepare(block: KernelBlock, features: number): Prepared {
    const known = this.prepared.get(block);
    if (known?.revision === block.revision) return known;
    const made = { revision: block.revision, shapes: shapesOf(block, features), logHeights: block.markLogHeights() };
    this.prepared.set(block, made);
    return made;
  }

  /** Taken relative to the nearest kernel, the heights cannot underflow. */
  private relativeTo(greatest: number, start: number, count: number): FloatArray {
    const { exponents, logHeights, leastLogHeight } = this;
    for (let kernel = 0; kernel < count; kernel++) {
      const relative = exponents[start + kernel] - greatest;
      logHeights[kernel] = LOG_BOOST + (relative > leastLogHeight ? relative : leastLogHeight);
    }
    return logHeights.subarray(0, count);
  }

  private factorsOf(block: KernelBlock): KernelFactors {
    const { left, right } = this.factorizer.factorsOf(block);
    return { left: this.narrow(left, 2 ** BOOST_LOG2), right: this.narrow(right, 1) };
  }

  private narrow(values: FloatArray, factor: number): FloatArray {
    const { Array: Values, leastMarkFactor } = this.precision;
    const narrowed = new Values(values.length);
    for (let index = 0; index < values.length; index++) {
      if (values[index] >= leastMarkFactor) narrowed[index] = factor * values[index];
    }
    return narrowed;
  }
}

/** Writes the log of each kernel's height over the grid at this mark, and gives the greatest. */
function writeExponents(
  { shapes, logHeights }: Prepared,
  mark: Float64Array,
  exponents: Float64Array,
  offset: number,
): number {
  const count = logHeights.length;
  const features = mark.length;
  let greatest = -Infinity;
  for (let index = 0; index < count; index++) {
    let squared = 0;
    for (let feature = 0, at = 2 * index * features; feature < features; feature++, at += 2) {
      const distance = (mark[feature] - shapes[at]) * shapes[at + 1];
      squared += distance * distance;
    }
    const exponent = logHeights[index] - 0.5 * squared;
    exponents[offset + index] = exponent;
    if (exponent > greatest) greatest = exponent;
  }
  return greatest;
}

/** The mean and the inverse width of each kernel on each feature, side by side: they are read for every spike. */
function shapesOf({ means, widths, axes, first, count }: KernelBlock, features: number): Float64Array {
  const shapes = new Float64Array(2 * count * features);
  for (let index = 0, at = 0; index < count; index++) {
    const end = (first + index + 1) * axes;
    for (let axis = end - features; axis < end; axis++) {
      shapes[at++] = means[axis];
      shapes[at++] = 1 / widths[axis];
    }
  }
  return shapes;
}
