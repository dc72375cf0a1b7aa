import { adaptiveSteps } from '../decoder/estimators/adaptive/resolution.js';
import type { EstimatorName } from '../decoder/options.js';
import { ShohinError } from '../support/errors.js';
import type { BinnedRecording } from './binned-recording.js';
import { startOfTurn } from './circles.js';
import type { Part } from './part.js';
import { perAxis } from './per-axis.js';
import { columnOf, distance, mean, quantile, sorted, visitedRange } from './statistics.js';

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
/** How many bandwidths span the middle nine tenths of a mark's feature. */
const MARK_BANDWIDTHS = 12;

export interface ModelSettings {
  readonly estimator: EstimatorName;
  readonly minRange: readonly number[];
  /** On a circular axis, one period past `minRange`. */
  readonly maxRange: readonly number[];
  readonly steps: readonly number[];
  /** Adaptive needs none of the next three, but saves a model for Bonsai with them. */
  readonly bandwidth: readonly number[];
  /** The variance of the movement in one bin, along each axis. */
  readonly sigma: number;
  /** For each feature of a mark; none for sorted spikes. */
  readonly markBandwidth: readonly number[];
}

/** Short enough to print and type back, so that the printed settings are the ones in use. */
const rounded = (value: number): number => Number(value.toPrecision(3));
/** Without the last digits, in which files of the same recording differ, and which could tip an estimator's choices. */
export const settled = (value: number): number => Number(Math.fround(value).toPrecision(7));
const badSetting = (message: string, hint?: string): ShohinError => new ShohinError('bad-setting', message, { hint });

/** Moves across a gap, or longer than `farthest` and so a tracker's slip, are left out. */
function movementVariance(
  { periods, binWidth }: BinnedRecording,
  { times, positions }: Part,
  farthest: number,
): number {
  const lag = Math.min(Math.max(1, Math.round(MOVEMENT_SECONDS / binWidth)), times.length - 1);
  const squares = new Float64Array(times.length - lag);
  for (let row = 0; row < squares.length; row++) {
    const move = distance(positions, row, positions, row + lag, periods);
    squares[row] = move <= farthest && times[row + lag] - times[row] <= 2 * lag * binWidth ? move * move : NaN;
  }
  return mean(squares) / lag / periods.length;
}

function requireAbove(floor: number, name: string, values: readonly number[]): void {
  if (values.every((value) => value > floor && Number.isFinite(value))) return;
  throw badSetting(`${name} is ${values.join(', ')}, but must be above ${floor}`);
}

/** The least and greatest place on each axis. A circular one is visited all round. */
function visitedIn({ periods }: BinnedRecording, { positions }: Part): [number, number][] {
  return periods.map((period, axis) => {
    const values = columnOf(positions, periods.length, axis);
    if (period === 0) return visitedRange(values);
    const start = startOfTurn(values, period);
    return [start, start + period];
  });
}

function chooseRange(
  { axes, periods }: BinnedRecording,
  visited: readonly [number, number][],
  given: Partial<ModelSettings>,
): Pick<ModelSettings, 'minRange' | 'maxRange'> {
  // An axis with no movement still needs a range for its grid.
  const widest = Math.max(...visited.map(([least, most]) => most - least));
  const margins = visited.map(([least, most]) => (least === most ? widest / 100 : 0));
  const minRange = perAxis('MinRange', given.minRange, axes) ?? visited.map(([least], axis) => least - margins[axis]);
  const ends = perAxis('MaxRange', given.maxRange, axes);
  const maxRange = axes.map((name, axis) => {
    const [[least, most], start, period] = [visited[axis], minRange[axis], periods[axis]];
    const end = ends?.[axis] ?? (period > 0 ? start + period : most + margins[axis]);
    const range = `the range of ${name}, ${start} to ${end},`;
    if (!(end > start && Number.isFinite(end - start)))
      throw badSetting(`${range} must rise from MinRange to MaxRange`);
    if (period > 0 && Math.abs((end - start) / period - 1) > 1e-3)
      throw badSetting(
        `${range} is not its Period, ${period}`,
        'a circular axis goes all the way round: leave MaxRange out',
      );
    if (period > 0 || (start <= most && end >= least)) return end;
    throw badSetting(`${range} holds none of the positions, which run from ${least} to ${most}`);
  });
  return { minRange, maxRange };
}

function markBandwidthOf({ counts: { marks, features, offsets } }: BinnedRecording, { stretches }: Part): number[] {
  return Array.from({ length: features }, (_, feature) => {
    const values: number[] = [];
    for (const [from, to] of stretches) {
      for (let spike = offsets[from]; spike < offsets[to]; spike++) values.push(marks[spike * features + feature]);
    }
    const inOrder = sorted(values);
    return rounded((quantile(inOrder, 0.95) - quantile(inOrder, 0.05)) / MARK_BANDWIDTHS) || 1;
  });
}

function chooseMarkBandwidth(recording: BinnedRecording, encoded: Part, given: readonly number[] = []): number[] {
  const { features } = recording.counts;
  if (given.length === 0) return markBandwidthOf(recording, encoded);
  if (features === 0) throw badSetting('MarkBandwidth is set, but Marks is not');
  if (given.length !== 1 && given.length !== features)
    throw badSetting(
      `MarkBandwidth has ${given.length} values, but Marks has ${features}`,
      'give one value, or one for each',
    );
  requireAbove(0, 'MarkBandwidth', given);
  return Array.from({ length: features }, (_, feature) => given[feature] ?? given[0]);
}

/** Settings that suit the encoded part, in its own unit of measure. Each that is `given` stands, and the rest follow. */
export function estimateSettings(
  recording: BinnedRecording,
  given: Partial<ModelSettings> = {},
  encoded: Part = recording.encoded,
): ModelSettings {
  const { axes, periods } = recording;
  const { estimator = 'Bonsai' } = given;
  const file = recording.source.tracking?.file;
  const visited = visitedIn(recording, encoded);
  const widths = visited.map(([least, most]) => most - least);
  if (!(Math.max(...widths) > 0))
    throw new ShohinError('too-little-data', 'the position never changes in the encoding part', { file });
  const isSettled = (axis: number): boolean => estimator === 'Adaptive' && periods[axis] === 0;
  const ends = visited.map(([least, most], axis): [number, number] =>
    isSettled(axis) ? [settled(least), settled(most)] : [least, most],
  );
  const { minRange, maxRange } = chooseRange(recording, ends, given);

  // A circular axis has a unit of its own, so it is not compared with the others.
  const spans = maxRange.map((end, axis) => end - minRange[axis]);
  const [longest, widest] = [spans, widths].map((all) => Math.max(...all.filter((_, axis) => periods[axis] === 0)));
  const resolution = RESOLUTIONS[axes.length - 1] ?? RESOLUTIONS.at(-1)!;
  const usualSteps = (span: number, axis: number): number =>
    Math.max(2, Math.ceil((periods[axis] > 0 ? 1 : span / longest) * resolution.steps));
  const steps =
    perAxis('Steps', given.steps, axes) ??
    (estimator === 'Adaptive' ? adaptiveSteps(spans, periods) : spans.map(usualSteps));
  const bandwidth =
    perAxis('Bandwidth', given.bandwidth, axes) ??
    periods.map((period) => rounded((period || Math.min(widest || longest, longest)) / resolution.bandwidths));
  requireAbove(1, 'Steps', steps);
  requireAbove(0, 'Bandwidth', bandwidth);

  let sigma = given.sigma ?? rounded(movementVariance(recording, encoded, Math.max(...widths)));
  if (given.sigma === undefined && !(sigma > 0)) {
    const message = 'the encoding part has too little unbroken tracking to tell how fast the animal moves';
    const hint = 'set Sigma, and check that times are in seconds';
    if (estimator === 'Bonsai') throw new ShohinError('too-little-data', message, { file, hint });
    sigma = rounded(bandwidth[0] ** 2);
  }
  requireAbove(0, 'Sigma', [sigma]);
  const markBandwidth = chooseMarkBandwidth(recording, encoded, given.markBandwidth);
  return { estimator, minRange, maxRange, steps, bandwidth, sigma, markBandwidth };
}
