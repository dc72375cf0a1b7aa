// Most of a fit's time goes into blurring maps of spikes, which are mostly 0. So each value is spread, and zeros skipped.
import { periodOf, spacingOf, strideOf } from '../../grid.js';
import type { Steps } from '../../steps.js';
import type { Places } from './places.js';

/** The usual bandwidth as a share of the space's size. A path fills a volume far more thinly than an area. */
const BANDWIDTH = { upToTwoAxes: 1.3 / 25, more: 2 / 25 };
const BLUR_REACH = 4;
const MOST_PRODUCTS_IN_A_STEP = 2 ** 22;

/** Blurs, in place, each of the planes of the grid that lie one after another. */
export type Blur = (values: Float64Array) => Steps;

interface Pass {
  readonly length: number;
  readonly stride: number;
  /** The weights from `reach` steps before to `reach` after. */
  readonly taps: Float64Array;
  readonly reach: number;
  readonly wraps: boolean;
}

/** A Gaussian whose peak is 1, so that seconds stay seconds. Its width is a multiple of the usual bandwidth. */
export function blurOf({ grid, sizes }: Pick<Places, 'grid' | 'sizes'>, multiple: number): Blur {
  const share = multiple * (sizes.length > 2 ? BANDWIDTH.more : BANDWIDTH.upToTwoAxes);
  const passes = grid.axes.map((coordinates, axis): Pass => {
    const { length } = coordinates;
    const wraps = periodOf(grid, axis) > 0;
    const width = (share * sizes[axis]) / spacingOf(coordinates);
    const reach = Math.min(wraps ? length >> 1 : length - 1, Math.ceil(BLUR_REACH * width));
    const taps = new Float64Array(2 * reach + 1).map((_, tap) => Math.exp(-0.5 * ((tap - reach) / width) ** 2));
    // Both ways round lead to the opposite point, which counts once.
    if (wraps && 2 * reach === length) taps[0] = 0;
    return { length, stride: strideOf(grid, axis), taps, reach, wraps };
  });
  const source = new Float64Array(grid.size);
  return function* (values) {
    for (let start = 0; start < values.length; start += source.length) {
      const plane = values.subarray(start, start + source.length);
      for (const pass of passes) {
        source.set(plane);
        plane.fill(0);
        const runs = plane.length / pass.stride;
        const runsInAStep = Math.ceil(MOST_PRODUCTS_IN_A_STEP / (pass.stride * pass.taps.length));
        for (let from = 0; from < runs; from += runsInAStep) {
          spread(plane, source, pass, from, Math.min(runs, from + runsInAStep));
          if (runs > runsInAStep) yield;
        }
      }
    }
  };
}

/** A run is the values that lie side by side at one index of the axis. */
function spread(target: Float64Array, source: Float64Array, pass: Pass, fromRun: number, toRun: number): void {
  const { length, stride, taps, reach, wraps } = pass;
  for (let run = fromRun, at = fromRun * stride, index = fromRun % length; run < toRun; run++) {
    const first = Math.max(0, reach - index);
    const end = Math.min(taps.length, length + reach - index);
    if (++index === length) index = 0;
    for (const stop = at + stride; at < stop; at++) {
      const value = source[at];
      if (value === 0) continue;
      const origin = at - reach * stride;
      for (let tap = first, to = origin + first * stride; tap < end; tap++, to += stride)
        target[to] += value * taps[tap];
      if (!wraps) continue;
      for (let tap = 0; tap < first; tap++) target[origin + (tap + length) * stride] += value * taps[tap];
      for (let tap = end; tap < taps.length; tap++) target[origin + (tap - length) * stride] += value * taps[tap];
    }
  }
}

export function* blurred(values: Float64Array, blur: Blur): Steps<Float64Array> {
  const copy = values.slice();
  yield* blur(copy);
  return copy;
}
