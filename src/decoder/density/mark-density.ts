import type { KernelFactors } from '../backends/backend.js';
import type { Term } from '../plan.js';
import type { Precision } from '../precision.js';
import type { FloatArray } from '../tensor.js';
import type { Density } from './density.js';
import type { GridEvaluator } from './grid-evaluator.js';
import type { KernelBlock } from './kernel-block.js';

/** How many numbers of their kernels' factors all channels together may keep. */
const MOST_KEPT_FACTORS = 2 ** 25;
/** Heights and left factors are each raised by this, so that in Float32 their product is never subnormal. */
const BOOST = 2 ** 56;
const LOG_BOOST = Math.log(BOOST);

/** Evaluates a channel's density over the grid at one mark. It is done for every spike, so in the model's own type. */
export class MarkDensity {
  private readonly keptBlocks: number;
  private readonly logHeights: FloatArray;
  /** Kept here because V8 moves a log of a constant into the loop that uses it. */
  private readonly leastLogHeight: number;
  private readonly emptyLogSum: number;
  private exponents = new Float64Array(0);
  private readonly terms: Term[] = [];
  private termsInUse = 0;

  constructor(
    private readonly evaluator: GridEvaluator,
    channels: number,
    private readonly precision: Precision,
  ) {
    this.keptBlocks = Math.ceil(MOST_KEPT_FACTORS / (channels * evaluator.blockCapacity * evaluator.factorLength));
    this.logHeights = new precision.Array(evaluator.blockCapacity);
    this.leastLogHeight = Math.log(precision.leastMarkFactor);
    this.emptyLogSum = Math.log(precision.leastSum) + 1;
  }

  /** Σₖ Kₖ(m) Kₖ(x), on any scale; or nothing, if it is 0 everywhere. It is valid until `reuseTerms`. */
  termAt(density: Density, mark: readonly number[]): Term | undefined {
    const values = this.logAt(density, mark);
    if (!values) return undefined;
    const term = (this.terms[this.termsInUse++] ??= { values, form: 'logs', revision: 0 });
    term.values = values;
    term.revision++;
    return term;
  }

  reuseTerms(): void {
    this.termsInUse = 0;
  }

  private logAt({ blocks, count }: Density, mark: readonly number[]): FloatArray | undefined {
    if (this.exponents.length < count) this.exponents = new Float64Array(2 * count);
    let greatest = -Infinity;
    let start = 0;
    for (const block of blocks) {
      greatest = Math.max(greatest, writeExponents(block, mark, this.exponents, start));
      start += block.count;
    }
    if (greatest === -Infinity) return undefined;

    let sum: FloatArray | undefined;
    start = 0;
    for (const [index, block] of blocks.entries()) {
      const factors = block.markFactors ?? this.factorsOf(block);
      if (index < this.keptBlocks) block.markFactors = factors;
      const logHeights = this.relativeTo(greatest, start, block.count);
      const as = index === blocks.length - 1 ? 'logs' : undefined;
      sum = this.evaluator.backend.sumKernels(factors, logHeights, { onto: sum, as });
      start += block.count;
    }
    for (let point = 0; point < sum!.length; point++) if (sum![point] > this.emptyLogSum) return sum;
    return undefined;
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
    const { left, right } = this.evaluator.factorsOf(block);
    return { left: this.narrow(left, BOOST), right: this.narrow(right, 1) };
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
function writeExponents(block: KernelBlock, mark: readonly number[], exponents: Float64Array, offset: number): number {
  const { count } = block;
  const features = mark.length;
  const shapes = (block.markShapes ??= shapesOf(block, features));
  const logHeights = (block.markLogHeights ??= logHeightsOf(block));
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

/** Kₖ(m) and Kₖ(x) each carry the weight, so it enters squared, as it does upstream. */
function logHeightsOf({ weights, widths, axes, first, end }: KernelBlock): Float64Array {
  return weights.slice(first, end).map((weight, index) => {
    let log = 2 * Math.log(weight);
    for (let axis = 0; axis < axes; axis++) log -= 0.5 * Math.log(widths[(first + index) * axes + axis]);
    return log;
  });
}
