// What the positions alone give away: a code for lost tracking, an axis that wraps, a column that is no position.
import { shortWay } from '../../decoder/grid.js';
import { knownRows } from '../part.js';
import type { Tracking } from '../recording.js';
import { count, figure, percent } from '../report/format.js';
import { columnOf, distance, extent, median, quantilesOf } from '../statistics.js';
import type { Finding } from './finding.js';

const LEAST_SAMPLES = 100;
/** How many steps are looked at to tell what a usual one is. */
const STEPS_SAMPLED = 400;
/** A step of this many usual ones is a jump. */
const JUMP = 10;
/** To a place that does not look like a code, before it is taken for one. */
const LEAST_JUMPS = 8;
const USUAL_PERIODS = [360, 2 * Math.PI, 180, Math.PI, 100, 1];

/** The samples that are not lost, in order. */
interface Path {
  readonly positions: Float64Array;
  readonly length: number;
  readonly periods: readonly number[];
}

function pathOf(all: Float64Array, periods: readonly number[], isLost: (row: number) => boolean): Path {
  const width = periods.length;
  const positions = new Float64Array(all.length);
  let length = 0;
  for (let row = 0; row * width < all.length; row++) {
    if (isLost(row)) continue;
    for (let axis = 0; axis < width; axis++) positions[length * width + axis] = all[row * width + axis];
    length++;
  }
  return { positions: positions.subarray(0, length * width), length, periods };
}

/** A measure of some rows, spread over the path. Each has a row before it. */
function sampled({ length }: Path, measure: (row: number) => number): Float64Array {
  const size = Math.min(length - 1, STEPS_SAMPLED);
  return new Float64Array(size).map((_, i) => measure(1 + Math.floor((i * (length - 1)) / size)));
}

/** A place that the animal gets to and leaves only by jumps, and a row that is there. */
function lostCode(path: Path): { row: number; samples: number } | undefined {
  const { positions, length, periods } = path;
  const stepTo = (row: number): number => distance(positions, row - 1, positions, row, periods);
  // The lower quartile, since in a bad recording half of the steps may be jumps.
  const steps = sampled(path, (row) => stepTo(row) || NaN);
  const longest = JUMP * quantilesOf(steps, [0.25])[0];
  const ends = new Map<string, { row: number; jumps: number }>();
  for (let row = 1; row < length && ends.size < 20_000; row++) {
    if (!(stepTo(row) > longest)) continue;
    for (const end of [row - 1, row]) {
      const key = positions.subarray(end * periods.length, (end + 1) * periods.length).join();
      if (!ends.has(key)) ends.set(key, { row: end, jumps: 0 });
      ends.get(key)!.jumps++;
    }
  }
  const staysAt = (row: number): number => Number(stepTo(row) === 0) + Number(stepTo(row + 1) === 0);
  const candidates = [...ends.values()].sort((a, b) => b.jumps - a.jumps || staysAt(b.row) - staysAt(a.row));
  for (const { row: own, jumps } of candidates.slice(0, 3)) {
    const isRound = positions.subarray(own * periods.length, (own + 1) * periods.length).every(looksLikeCode);
    if (!isRound && jumps < LEAST_JUMPS) continue;
    let samples = 0;
    let crossings = 0;
    for (let row = 0, wasThere = false; row < length; row++) {
      const isThere = distance(positions, own, positions, row, periods) === 0;
      if (isThere) samples++;
      if (row > 0 && isThere !== wasThere) crossings++;
      wasThere = isThere;
    }
    const isOften = samples >= Math.max(5, length / (isRound ? 500 : 100));
    if (isOften && jumps >= 0.75 * crossings) return { row: own, samples };
  }
  return undefined;
}

const looksLikeCode = (value: number): boolean =>
  /^-?(0|10*|9+|255|1023|4095|3276[78]|65535)$/.test(String(value)) || Math.abs(value) > 1e8;

/** How one axis goes from sample to sample. */
interface Moves {
  readonly least: number;
  readonly most: number;
  /** From near one end of its range to near the other, and other long ones. */
  readonly wraps: number;
  readonly leaps: number;
  /** Ordinary moves within the quarter of the range at one end, at the end that has fewer. */
  readonly atEnds: number;
  readonly rises: number;
  readonly falls: number;
}

function movesOf(values: Float64Array): Moves {
  const [least, most] = extent(values);
  const span = most - least;
  let [wraps, leaps, falls, rises, low, high] = [0, 0, 0, 0, 0, 0];
  for (let row = 1; row < values.length; row++) {
    const change = values[row] - values[row - 1];
    if (change === 0) continue;
    if (change > 0) rises++;
    else falls++;
    if (Math.abs(change) > 0.85 * span) wraps++;
    else if (Math.abs(change) > 0.4 * span) leaps++;
    else if (values[row] < least + span / 4) low++;
    else if (values[row] > most - span / 4) high++;
  }
  return { least, most, wraps, leaps, atEnds: Math.min(low, high), rises, falls };
}

function doubtOfSeam(
  { least, most, wraps, leaps, atEnds }: Moves,
  name: string,
  axis: number,
  periods: readonly number[],
): Finding | undefined {
  const [span, period] = [most - least, periods[axis]];
  const usual = USUAL_PERIODS.find((candidate) => span > 0.93 * candidate && span < 1.01 * candidate);
  // A tracker's slip is far off too, but the animal does not move about there.
  if (wraps <= leaps || atEnds < Math.max(10, wraps) || (wraps < 2 && usual === undefined)) return undefined;
  if (Math.abs(span / period - 1) < 0.1) return undefined;
  const setting = periods.map((own, other) => (other !== axis ? own : usual ? figure(usual, 7) : figure(span, 3)));
  const taken = period === 0 ? 'is decoded as a line' : `its Period is ${figure(period)}`;
  return {
    message: `${name} wraps round between ${figure(least)} and ${figure(most)}, ${count(wraps, 'time')}, but ${taken}`,
    hint: `if it is an angle or a circular track: -p Period=${setting.join()}`,
  };
}

function doubtOfAxis(path: Path, axis: number, name: string): Finding | undefined {
  const { positions, length, periods } = path;
  const values = columnOf(positions, periods.length, axis);
  const moves = movesOf(values);
  const seam = doubtOfSeam(moves, name, axis, periods);
  if (seam) return seam;
  const apart = (a: number, b: number): number => Math.abs(shortWay(values[a] - values[b], periods[axis]));
  const step = median(sampled(path, (row) => apart(row, row - 1)));
  // Any large odd factor pairs each row with one that has nothing to do with it.
  const spread = median(sampled(path, (row) => apart(row, Math.floor(row * 7919.5 + length / 2) % length)));
  const choose = 'choose the axes with -p Axes=';
  if (step > spread / 2) {
    const message = `${name} is no position: from one sample to the next it changes by ${figure(step, 2)}, about as much as between any two`;
    return { message, hint: `${choose}; if the rows are of several animals, choose one with -p Animal=` };
  }
  if (periods[axis] > 0 || moves.falls > 0 || moves.rises <= length / 2) return undefined;
  const hint = `${choose}; if it counts the distance round a circular track, give the track's length with -p Period=`;
  return { message: `${name} is no position: it only ever rises, as a clock or a counter does`, hint };
}

export function doubtsOfPositions({ positions, axes, times }: Tracking, periods: readonly number[]): Finding[] {
  const width = axes.length;
  const isWhole = knownRows(positions, width) === times.length;
  let path = isWhole
    ? { positions, periods, length: times.length }
    : pathOf(positions, periods, (row) => Number.isNaN(positions[row * width]));
  const findings: (Finding | undefined)[] = [];
  const code = path.length < LEAST_SAMPLES ? undefined : lostCode(path);
  if (code) {
    const known = path.positions;
    const place = known.slice(code.row * width, (code.row + 1) * width);
    findings.push({
      message: `${count(code.samples, 'position')} (${percent(code.samples / times.length)}) are exactly ${place.join(', ')}, which the animal jumps to and from, and are taken as a place`,
      hint: `if that is the tracker's code for lost: -p Lost=${new Set(place).size === 1 ? place[0] : place.join()}`,
    });
    path = pathOf(known, periods, (row) => distance(known, row, place, 0, periods) === 0);
  }
  if (path.length >= LEAST_SAMPLES) findings.push(...axes.map((name, axis) => doubtOfAxis(path, axis, name)));
  return findings.filter((finding) => finding !== undefined);
}
