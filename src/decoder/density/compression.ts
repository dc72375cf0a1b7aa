import { shortWay } from '../grid.js';
import type { Precision } from '../precision.js';
import type { KernelBlock } from './kernel-block.js';

export interface Nearest {
  readonly block: KernelBlock;
  readonly kernel: number;
  readonly distance: number;
}

/**
 * The kernel nearest to a sample, the first on a tie. Here a kernel's width acts as a variance. If there is none
 * `within` that distance, it gives some greater distance, and any kernel.
 */
export function nearestKernel(blocks: readonly KernelBlock[], sample: Float64Array, within: number): Nearest {
  let nearestBlock = blocks[0];
  let nearest = 0;
  let least = (1.001 * within + 0.001) ** 2;
  const lead = sample[0];
  for (const block of blocks) {
    const { means, widths, axes, end } = block;
    for (let kernel = 0, start = 0; kernel < end; kernel++, start += axes) {
      // Most kernels are ruled out by the first axis alone, with no division.
      const leadGap = lead - means[start];
      if (leadGap * leadGap > least * widths[start]) continue;
      let squared = 0;
      for (let axis = 0; axis < axes; axis++) {
        const gap = sample[axis] - means[start + axis];
        squared += (gap * gap) / widths[start + axis];
      }
      if (squared < least) {
        least = squared;
        nearest = kernel;
        nearestBlock = block;
      }
    }
  }
  return { block: nearestBlock, kernel: nearest, distance: Math.sqrt(least) };
}

/** The same where some axes are circular. It moves the sample by whole periods to lie beside that kernel. */
export function nearestKernelRound(
  blocks: readonly KernelBlock[],
  sample: Float64Array,
  periods: readonly number[],
): Nearest {
  let nearest: Nearest = { block: blocks[0], kernel: 0, distance: Infinity };
  for (const block of blocks) {
    const { means, widths, axes, end } = block;
    for (let kernel = 0, at = 0; kernel < end; kernel++) {
      let squared = 0;
      for (let axis = 0; axis < axes; axis++, at++) {
        squared += shortWay(sample[axis] - means[at], axis < periods.length ? periods[axis] : 0) ** 2 / widths[at];
      }
      if (Math.sqrt(squared) < nearest.distance) nearest = { block, kernel, distance: Math.sqrt(squared) };
    }
  }
  periods.forEach((period, axis) => {
    const mean = nearest.block.means[nearest.kernel * sample.length + axis];
    if (period > 0) sample[axis] = mean + shortWay(sample[axis] - mean, period);
  });
  return nearest;
}

/** The share of a width that one merge may lose to round-off. */
const TOLERATED_ROUND_OFF = 0.01;

/**
 * Merges a fresh kernel into another. Upstream's round-off decides later merges, so each step is rounded as it is
 * there, unless the mean is so far from 0 that this would wipe out the width.
 */
export function mergeInto(
  { block, kernel }: Nearest,
  sample: Float64Array,
  bandwidth: Float64Array,
  { round, epsilon }: Precision,
): void {
  const { means, widths, axes } = block;
  const weight = block.weights[kernel];
  const total = weight + 1;
  for (let axis = 0, at = kernel * axes; axis < axes; axis++, at++) {
    const value = sample[axis];
    const mean = means[at];
    const width = widths[at];
    if (epsilon * Math.max(mean * mean, value * value) < TOLERATED_ROUND_OFF * Math.min(width, bandwidth[axis])) {
      const merged = round(round(value + round(mean * weight)) / total);
      const freshMoment = round(bandwidth[axis] + round(value * value));
      const oldMoment = round(round(width + round(mean * mean)) * weight);
      means[at] = merged;
      widths[at] = round(round(round(freshMoment + oldMoment) / total) - round(merged * merged));
    } else {
      const gap = value - mean;
      means[at] = round(mean + gap / total);
      widths[at] = round((bandwidth[axis] + weight * width + (weight * gap * gap) / total) / total);
    }
  }
  block.weights[kernel] = total;
  block.markChanged();
}
