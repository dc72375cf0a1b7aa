import { addScaled } from '../vectors.js';
import type { Density } from './density.js';
import type { GridEvaluator } from './grid-evaluator.js';
import type { KernelBlock } from './kernel-block.js';

/** The numbers (128 MB of them) that all channels together may keep of their kernels' factors. */
const MOST_KEPT_FACTORS = 2 ** 24;

/** Evaluates a channel's density over the grid at one mark. */
export class MarkDensity {
  private readonly keptBlocks: number;
  private readonly leastLogGain: number;

  constructor(
    private readonly evaluator: GridEvaluator,
    channels: number,
    leastDensity: number,
  ) {
    this.keptBlocks = Math.ceil(MOST_KEPT_FACTORS / (channels * evaluator.blockCapacity * evaluator.factorLength));
    this.leastLogGain = Math.log(leastDensity);
  }

  /** Σₖ Kₖ(m) Kₖ(x), up to a factor; or nothing, for a mark that is infinitely far from every kernel. */
  at({ blocks }: Density, mark: readonly number[]): Float64Array | undefined {
    const exponents = blocks.map((block) => exponentsAt(block, mark));
    let greatest = -Infinity;
    for (const list of exponents) for (const exponent of list) greatest = Math.max(greatest, exponent);
    if (greatest === -Infinity) return undefined;

    let sum: Float64Array | undefined;
    blocks.forEach((block, index) => {
      // Taken relative to the nearest kernel, the gains cannot all underflow.
      const gains = exponents[index];
      for (let kernel = 0; kernel < gains.length; kernel++) {
        const logGain = gains[kernel] - greatest;
        gains[kernel] = logGain < this.leastLogGain ? 0 : Math.exp(logGain);
      }
      if (index < this.keptBlocks) this.evaluator.keepFactors(block);
      const part = this.evaluator.sum(block, gains);
      if (sum) addScaled(sum, part, 1);
      else sum = part;
    });
    return sum;
  }
}

/** log Kₖ(m) for each kernel of a block. */
function exponentsAt(block: KernelBlock, mark: readonly number[]): Float64Array {
  const { means, widths, axes, first } = block;
  const firstMarkAxis = axes - mark.length;
  const exponents = new Float64Array(block.count);
  for (let index = 0; index < exponents.length; index++) {
    const start = (first + index) * axes + firstMarkAxis;
    let squared = 0;
    for (let feature = 0; feature < mark.length; feature++) {
      const distance = (mark[feature] - means[start + feature]) / widths[start + feature];
      squared += distance * distance;
    }
    exponents[index] = Math.log(block.heightOf(first + index, firstMarkAxis, axes)) - 0.5 * squared;
  }
  return exponents;
}
