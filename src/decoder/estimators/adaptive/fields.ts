// Place fields: each unit's rate at each grid point, in each mode of movement.
// Loops over the grid stay out of generators, which take V8 longer to optimize than a fit takes to run.
import type { Spikes } from '../../spikes.js';
import type { Steps } from '../../steps.js';
import type { FloatArray } from '../../tensor.js';
import { multiply, sumOf } from '../../vectors.js';
import { type Blur, blurOf, blurred } from './blur.js';
import type { Modes } from './modes.js';
import { FOLDS, type Places, secondsAt, totalOf } from './places.js';

/** What a unit chooses from, as multiples of the usual bandwidth. */
const BANDWIDTHS = [0.5, 0.7, 1, 1.4, 2];
/** A place that was hardly visited has the unit's mean rate, and not the ratio of two tails. */
const PRIOR_SECONDS = 0.3;
/** The spikes of evidence that it takes to move a mode's rate from the unit's field: everywhere, and at one place. */
const PRIOR_SPIKES = { everywhere: 3, nearby: 1.5 };
const MODE_BANDWIDTH = 1.5;

/** One unit's weighed spikes, in the rows that have a place. */
export interface Train {
  readonly rows: number[];
  readonly weights: number[];
}

export function trainsOf({ starts, sources, values }: Spikes, unitCount: number, { rows }: Places): Train[] {
  const trains = Array.from({ length: unitCount }, (): Train => ({ rows: [], weights: [] }));
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      trains[sources[entry]].rows.push(row);
      trains[sources[entry]].weights.push(values[entry]);
    }
  }
  return trains;
}

/** As `secondsAt`, for a unit's spikes. */
export function spikesAt(train: Train, places: Places, end: number, groups?: Uint8Array, groupCount = 1): Float64Array {
  const { grid, points } = places;
  const { rows, weights } = train;
  const spikes = new Float64Array(groupCount * grid.size);
  for (let index = 0; index < rows.length && rows[index] < end; index++) {
    spikes[(groups ? groups[rows[index]] * grid.size : 0) + points[rows[index]]] += weights[index];
  }
  return spikes;
}

function meanRate(spikes: Float64Array, seconds: Float64Array): number {
  return (sumOf(spikes) + 0.5) / sumOf(seconds);
}

function memoized<Value>(make: (key: number) => Value): (key: number) => Value {
  const made = new Map<number, Value>();
  return (key) => made.get(key) ?? made.set(key, make(key)).get(key)!;
}

/** Gives a unit's field, in spikes a second, from the seconds and its spikes at each point. */
export function fieldMaker(
  places: Pick<Places, 'grid' | 'sizes'>,
  seconds: Float64Array,
): (spikes: Float64Array, bandwidth: number) => Steps<Float64Array> {
  const blurs = memoized((bandwidth) => blurOf(places, bandwidth));
  const secondsNear = new Map<number, Float64Array>();
  return function* (spikes, bandwidth) {
    const prior = PRIOR_SECONDS * meanRate(spikes, seconds);
    const near = secondsNear.get(bandwidth) ?? (yield* blurred(seconds, blurs(bandwidth)));
    secondsNear.set(bandwidth, near);
    const field = yield* blurred(spikes, blurs(bandwidth));
    writeRatios(field, prior, near, PRIOR_SECONDS);
    return field;
  };
}

/** Puts in place of each count its ratio to the exposure, each with a prior added. */
function writeRatios(counts: Float64Array, priorCount: number, exposures: Float64Array, priorExposure: number): void {
  for (let at = 0; at < counts.length; at++) counts[at] = (counts[at] + priorCount) / (exposures[at] + priorExposure);
}

/** Each unit's bandwidth: that under which its spikes in each fold are most likely, given the other folds. */
export function* chooseBandwidths(trains: readonly Train[], places: Places): Steps<Float64Array> {
  const { grid, folds } = places;
  const { size } = grid;
  const seconds = secondsAt(places, folds.length, folds, FOLDS);
  const visited = new Int32Array(seconds.length).map((_, at) => at).filter((at) => seconds[at] > 0);
  const points = visited.map((at) => at % size);
  const slots = { size, visited, points };
  const candidates: { blur: Blur; secondsNear: Float64Array }[] = [];
  for (const bandwidth of BANDWIDTHS) {
    const blur = blurOf(places, bandwidth);
    candidates.push({ blur, secondsNear: inOtherFolds(yield* blurred(seconds, blur), slots) });
  }

  const bandwidths = new Float64Array(trains.length);
  for (const [unit, train] of trains.entries()) {
    if (train.rows.length === 0) continue;
    const spikes = spikesAt(train, places, folds.length, folds, FOLDS);
    const prior = PRIOR_SECONDS * meanRate(spikes, seconds);
    const scores: number[] = [];
    for (const { blur, secondsNear } of candidates) {
      const spikesNear = inOtherFolds(yield* blurred(spikes, blur), slots);
      scores.push(logLikelihood({ spikes, seconds, visited }, spikesNear, secondsNear, prior));
      yield;
    }
    bandwidths[unit] = BANDWIDTHS[scores.lastIndexOf(Math.max(...scores))];
  }
  return bandwidths;
}

/** At each point that a fold visited, the sum of the other folds' planes. */
function inOtherFolds(
  planes: Float64Array,
  { size, visited, points }: { size: number; visited: Int32Array; points: Int32Array },
): Float64Array {
  const total = totalOf(planes, size);
  const others = new Float64Array(visited.length);
  for (let index = 0; index < others.length; index++)
    others[index] = Math.max(0, total[points[index]] - planes[visited[index]]);
  return others;
}

function logLikelihood(
  { spikes, seconds, visited }: { spikes: Float64Array; seconds: Float64Array; visited: Int32Array },
  spikesNear: Float64Array,
  secondsNear: Float64Array,
  prior: number,
): number {
  let sum = 0;
  for (let index = 0; index < visited.length; index++) {
    const at = visited[index];
    const rate = (spikesNear[index] + prior) / (secondsNear[index] + PRIOR_SECONDS);
    sum += (spikes[at] > 0 ? spikes[at] * Math.log(rate) : 0) - seconds[at] * rate;
  }
  return sum;
}

/**
 * Writes units × modes × N rates, from the rows before `end`. A mode's rate is the unit's field times the ratio of the
 * spikes seen to those expected nearby, so that it can show a cell's direction or speed on far less data than a field
 * takes. A unit with no spike is left at 0.
 */
export function* writeFields(
  fields: FloatArray,
  { trains, bandwidths, places, modes }: { trains: Train[]; bandwidths: Float64Array; places: Places; modes: Modes },
  end: number,
): Steps {
  const { size } = places.grid;
  const seconds = secondsAt(places, end, modes.ofRow, modes.count);
  const fieldOf = fieldMaker(places, totalOf(seconds, size));
  const blurs = memoized((bandwidth) => blurOf(places, MODE_BANDWIDTH * bandwidth));
  const expected = new Float64Array(size);
  for (const [unit, train] of trains.entries()) {
    if (!(train.rows[0] < end)) continue;
    const spikes = spikesAt(train, places, end, modes.ofRow, modes.count);
    const field = yield* fieldOf(totalOf(spikes, size), bandwidths[unit]);
    for (let start = 0; start < spikes.length; start += size) {
      const rates = fields.subarray(unit * spikes.length + start).subarray(0, size);
      rates.set(field);
      if (modes.count === 1) continue;
      expected.set(seconds.subarray(start, start + size));
      multiply(expected, field);
      yield* scaleByRatio(rates, spikes.subarray(start, start + size), expected, blurs(bandwidths[unit]));
      yield;
    }
    yield;
  }
}

function* scaleByRatio(rates: FloatArray, seen: Float64Array, expected: Float64Array, blur: Blur): Steps {
  const { everywhere, nearby } = PRIOR_SPIKES;
  const gain = (sumOf(seen) + everywhere) / (sumOf(expected) + everywhere);
  yield* blur(seen);
  yield* blur(expected);
  writeRatios(seen, nearby * gain, expected, nearby);
  multiply(rates, seen);
}
