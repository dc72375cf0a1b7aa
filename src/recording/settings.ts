import { ShohinError } from '../support/errors.js';
import { type BinnedRecording, positionsIn } from './binned-recording.js';
import { columnOf, distance, extent, mean, quantile, sorted } from './statistics.js';

/**
 * How many grid points and bandwidths span the longest axis, for one, two, three and more axes. A path fills a volume
 * far more thinly than an area, so kernels must be wider there.
 */
const RESOLUTIONS = [
  { steps: 100, bandwidths: 25 },
  { steps: 50, bandwidths: 25 },
  { steps: 25, bandwidths: 12.5 },
  { steps: 12, bandwidths: 6 },
];
/** Over a single bin, movement is mostly the tracker's noise; over seconds, the walls limit it. */
const MOVEMENT_SECONDS = 0.5;

export interface ModelSettings {
  readonly minRange: readonly number[];
  readonly maxRange: readonly number[];
  readonly steps: readonly number[];
  readonly bandwidth: readonly number[];
  /** The variance of the movement in one bin, along each axis. */
  readonly sigma: number;
}

/** Short enough to print and type back, so that the printed settings are the ones in use. */
const rounded = (value: number): number => Number(value.toPrecision(3));

/** The extent of the values, less any that lie far from all the rest, as a tracker's slips do. */
function visitedRange(values: Float64Array): [number, number] {
  const inOrder = sorted(values);
  const [low, high] = [quantile(inOrder, 0.01), quantile(inOrder, 0.99)];
  const reach = high - low || Infinity;
  return extent(inOrder.filter((value) => value >= low - reach / 2 && value <= high + reach / 2));
}

/** Moves across a gap, or longer than `farthest` and so a tracker's slip, are left out. */
function movementVariance({ positions, starts, axes, binWidth, split }: BinnedRecording, farthest: number): number {
  const lag = Math.min(Math.max(1, Math.round(MOVEMENT_SECONDS / binWidth)), split - 1);
  const moves = starts
    .subarray(0, split - lag)
    .map((start, bin) =>
      starts[bin + lag] - start > 2 * lag * binWidth
        ? NaN
        : distance(positions, bin, positions, bin + lag, axes.length),
    );
  return mean(moves.filter((move) => move <= farthest).map((move) => move ** 2)) / lag / axes.length;
}

function perAxis(name: string, given: readonly number[] | undefined, axes: readonly string[]): number[] | undefined {
  if (given === undefined || given.length === 0) return undefined;
  if (given.length === 1 || given.length === axes.length) return axes.map((_, axis) => given[axis] ?? given[0]);
  const message = `${name} has ${given.length} values, but the positions have ${axes.length} (${axes.join(', ')})`;
  throw new ShohinError('bad-setting', message, { hint: 'give one value, or one for each axis' });
}

function requireAbove(floor: number, name: string, values: readonly number[]): void {
  if (values.every((value) => value > floor && Number.isFinite(value))) return;
  throw new ShohinError('bad-setting', `${name} is ${values.join(', ')}, but must be above ${floor}`);
}

/** Settings that suit the encoding part, in its own unit of measure. Each that is `given` stands, and the rest follow. */
export function estimateSettings(recording: BinnedRecording, given: Partial<ModelSettings> = {}): ModelSettings {
  const { axes, split } = recording;
  const file = recording.source.tracking?.file;
  const positions = positionsIn(recording, 0, split);
  const visited = axes.map((_, axis) => visitedRange(columnOf(positions, axes.length, axis)));
  const widest = Math.max(...visited.map(([least, most]) => most - least));
  if (widest === 0)
    throw new ShohinError('too-little-data', 'the position never changes in the encoding part', { file });

  // An axis with no movement still needs a range for its grid.
  const margins = visited.map(([least, most]) => (least === most ? widest / 100 : 0));
  const minRange = perAxis('MinRange', given.minRange, axes) ?? visited.map(([least], axis) => least - margins[axis]);
  const maxRange = perAxis('MaxRange', given.maxRange, axes) ?? visited.map(([, most], axis) => most + margins[axis]);
  const spans = axes.map((name, axis) => {
    const [least, most] = visited[axis];
    const range = `the range of ${name}, ${minRange[axis]} to ${maxRange[axis]},`;
    const span = maxRange[axis] - minRange[axis];
    if (!(span > 0 && Number.isFinite(span)))
      throw new ShohinError('bad-setting', `${range} must rise from MinRange to MaxRange`);
    if (minRange[axis] <= most && maxRange[axis] >= least) return span;
    throw new ShohinError('bad-setting', `${range} holds none of the positions, which run from ${least} to ${most}`);
  });

  const longest = Math.max(...spans);
  const resolution = RESOLUTIONS[axes.length - 1] ?? RESOLUTIONS.at(-1)!;
  const steps =
    perAxis('Steps', given.steps, axes) ??
    spans.map((span) => Math.max(2, Math.ceil((span / longest) * resolution.steps)));
  const bandwidth =
    perAxis('Bandwidth', given.bandwidth, axes) ??
    axes.map(() => rounded(Math.min(widest, longest) / resolution.bandwidths));
  requireAbove(1, 'Steps', steps);
  requireAbove(0, 'Bandwidth', bandwidth);

  const sigma = given.sigma ?? rounded(movementVariance(recording, widest));
  if (given.sigma === undefined && !(sigma > 0)) {
    const message = 'the encoding part has too little unbroken tracking to tell how fast the animal moves';
    throw new ShohinError('too-little-data', message, { file, hint: 'set Sigma, and check that times are in seconds' });
  }
  requireAbove(0, 'Sigma', [sigma]);
  return { minRange, maxRange, steps, bandwidth, sigma };
}
