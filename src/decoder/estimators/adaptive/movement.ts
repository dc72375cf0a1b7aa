// How the state, a mode and a place, goes from one row to the next.
import { type Grid, periodOf, spacingOf } from '../../grid.js';
import { type BandMap, bandOf, type LinearMap, multiplierOf, transpose, wrapIndex } from '../../linear-map.js';
import type { ScalarType } from '../../options.js';
import type { Plan, Route } from '../../plan.js';
import { finish, type Steps } from '../../steps.js';
import { addScaled, scale, sumOf } from '../../vectors.js';
import { blurOf, blurred } from './blur.js';
import type { Modes } from './modes.js';
import { type Places, planesOf, secondsAt, totalOf } from './places.js';

/** As multiples of the usual bandwidth. */
const OCCUPANCY_BANDWIDTH = 0.7;
const SWITCHING_BANDWIDTH = 0.77;
/** How much a mode keeps to the places where it was seen, and not just to those where any was. */
const OWN_OCCUPANCY = 0.5;
/** A place that was never visited, against the mean of all. */
const LEAST_OCCUPANCY = 1e-6;
/** Added to each count of a switch; and the seconds at one place that weigh as much as the rule for all places. */
const PRIOR_SWITCHES = 0.1;
const PRIOR_SECONDS = 0.4;
/** A velocity that differs from its mode's lasts about this long, which turns its variance into a diffusion. */
const PERSISTENCE_SECONDS = 1;
/** In sizes of the space, over a second: an animal that sat still may yet move. */
const LEAST_DIFFUSION = 0.01;
/** The chance of a move that is too long to be in a band. */
const NEGLIGIBLE_MOVE = 0.002;
/** The chance, in a second, that the animal is anywhere. It lets a lost estimate jump back. */
const JUMPS_A_SECOND = 3e-7;

export interface Movement {
  /** Modes × N: the share of the time spent in each. */
  readonly occupancy: Float64Array;
  /** To × from × N: the chance of each mode, after each, at each point. */
  readonly switching: Float64Array;
  /** Modes × axes: the mean and the variance of a second's move. */
  readonly drift: Float64Array;
  readonly diffusion: Float64Array;
}

/** From the rows before `end`. The switches are those over so many rows. */
export function* movementOf(
  places: Places,
  modes: Modes,
  gaps: readonly number[],
  end: number,
  step: number,
): Steps<Movement> {
  const { sizes } = places;
  const seconds = secondsAt(places, end, modes.ofRow, modes.count);
  const occupancy = yield* blurred(seconds, blurOf(places, OCCUPANCY_BANDWIDTH));
  scale(occupancy, 1 / (sumOf(occupancy) || 1));
  const diffusion = modes.variances.map(
    (variance, at) => variance * PERSISTENCE_SECONDS + (LEAST_DIFFUSION * sizes[at % sizes.length]) ** 2,
  );
  const switching = yield* switchingOf(switchesOf(places, modes, gaps, end, step), places, modes.count);
  return { occupancy, switching, drift: modes.means, diffusion };
}

/** For each pair of modes, to × from: the seconds at each point, and the switches in all. */
interface Switches {
  readonly seconds: Float64Array;
  readonly overall: Float64Array;
}

/** Animals stop, start and turn at their own places, such as wells and corners, so switches are counted by place. */
function switchesOf(
  { grid, rows, points, binWidth }: Places,
  { count, ofRow }: Modes,
  gaps: readonly number[],
  end: number,
  step: number,
): Switches {
  const { size } = grid;
  const seconds = new Float64Array(count * count * size);
  const overall = new Float64Array(count * count).fill(PRIOR_SWITCHES);
  for (let index = step, gap = 0; index < rows.length && rows[index] < end; index++) {
    const before = rows[index - step];
    const row = rows[index];
    while (gaps[gap] <= before) gap++;
    if (gaps[gap] <= row) continue;
    const pair = ofRow[row] * count + ofRow[before];
    overall[pair]++;
    seconds[pair * size + points[row]] += binWidth;
  }
  return { seconds, overall };
}

function* switchingOf({ seconds, overall }: Switches, places: Places, count: number): Steps<Float64Array> {
  const { size } = places.grid;
  const leaving = totalOf(overall, count);
  const switching = yield* blurred(seconds, blurOf(places, SWITCHING_BANDWIDTH));
  planesOf(switching, size).forEach((plane, pair) => {
    const prior = (PRIOR_SECONDS * overall[pair]) / leaving[pair % count];
    for (let point = 0; point < size; point++) plane[point] += prior;
  });
  dividePlanes(switching, totalOf(switching, count * size));
  return switching;
}

function dividePlanes(values: Float64Array, divisors: Float64Array): void {
  for (let at = 0; at < values.length; at++) values[at] /= divisors[at % divisors.length];
}

/** Moves beyond the ends are counted at them. */
function convolvedWithItself(moves: Float64Array): Float64Array {
  const reach = moves.length >> 1;
  const doubled = new Float64Array(moves.length);
  for (let first = 0; first < moves.length; first++) {
    if (moves[first] < 1e-30) continue;
    for (let second = 0; second < moves.length; second++) {
      doubled[Math.max(0, Math.min(2 * reach, first + second - reach))] += moves[first] * moves[second];
    }
  }
  return doubled;
}

/**
 * The chance of each move, in grid steps, from −reach to reach. A row's move is mostly far less than a step, where a
 * sampled Gaussian does not move at all. So this is a walk to the two neighbours in continuous time, with that mean and
 * variance (raised, if need be, so that neither rate is negative), as a small step convolved with itself many times.
 */
export function movesOf(mean: number, wantedVariance: number, longest: number): Float64Array {
  const variance = Math.max(wantedVariance, Math.abs(mean));
  const doublings = Math.max(0, Math.ceil(Math.log2(variance))) + 16;
  const [down, up] = [variance - mean, variance + mean].map((rate) => rate / 2 ** (doublings + 1));
  const reach = Math.min(longest, Math.ceil(Math.abs(mean) + 6 * Math.sqrt(variance)) + 3);
  let moves: Float64Array = new Float64Array(2 * reach + 1);
  moves.set([down, 1 - down - up, up], reach - 1);
  for (let doubling = 0; doubling < doublings; doubling++) {
    moves = convolvedWithItself(moves);
    scale(moves, 1 / sumOf(moves));
  }
  let cut = 0;
  for (let lost = 0; cut < reach - 1 && (lost += moves[cut] + moves[2 * reach - cut]) < NEGLIGIBLE_MOVE;) cut++;
  return moves.slice(cut, moves.length - cut);
}

/** One row's move on an axis, with that mean and variance in the covariate's unit. */
export function walkOn(grid: Grid, axis: number, mean: number, variance: number): BandMap {
  const length = grid.shape[axis];
  const spacing = spacingOf(grid.axes[axis]);
  const wraps = periodOf(grid, axis) > 0;
  const within = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));
  const moves = movesOf(within(mean / spacing, length), within(variance / spacing ** 2, length ** 2), 2 * length);
  const reach = moves.length >> 1;
  return bandOf({ axis, length, reach, wraps }, (to, from) => {
    if (!wraps && to !== from) return moves[reach + to - from];
    let chance = 0;
    for (let move = -reach; move <= reach; move++) {
      // A move off the end of a straight axis is not made.
      const lands = wraps
        ? wrapIndex(from + move, length)
        : from + move < 0 || from + move >= length
          ? from
          : from + move;
      if (lands === to) chance += moves[reach + move];
    }
    return chance;
  });
}

interface PlanOptions {
  readonly grid: Grid;
  readonly scalarType: ScalarType;
  readonly binWidth: number;
  readonly power: number;
}

/**
 * Each row switches mode and then walks. A destination is weighted by its occupancy, and each origin's moves are scaled
 * to sum to 1, which keeps the estimate on a track with no mask and no map of it.
 */
export function* planInSteps(
  { occupancy, switching, drift, diffusion }: Movement,
  { grid, scalarType, binWidth, power }: PlanOptions,
): Steps<Plan> {
  const { size, shape } = grid;
  const states = occupancy.length / size;
  const anyMode = totalOf(occupancy, size);
  const matrix = switching.slice();
  const prior = new Float64Array(occupancy.length);
  const routes: Route[] = [];
  for (const [mode, own] of planesOf(occupancy, size).entries()) {
    const share = Math.max(sumOf(own), 1e-9);
    const weights = own.map(
      (value, point) =>
        size * ((1 - OWN_OCCUPANCY) * anyMode[point] + (OWN_OCCUPANCY * value) / share) + LEAST_OCCUPANCY,
    );
    addScaled(prior.subarray(mode * size, (mode + 1) * size), weights, share);
    const walks = shape.flatMap((length, axis) => {
      const at = mode * shape.length + axis;
      return length > 1 ? [walkOn(grid, axis, drift[at] * binWidth, diffusion[at] * binWidth)] : [];
    });
    const map: LinearMap = { kind: 'chain', maps: [...walks, { kind: 'diagonal', factors: weights }] };
    const originSums = new Float64Array(size).fill(1);
    multiplierOf(transpose(map), grid)(originSums);
    dividePlanes(matrix.subarray(mode * states * size, (mode + 1) * states * size), originSums);
    routes.push({ from: mode, to: mode, map });
    yield;
  }
  scale(prior, 1 / sumOf(prior));
  return {
    grid,
    scalarType,
    states,
    stages: [
      { kind: 'switch', matrix },
      { kind: 'move', routes },
    ],
    likelihood: 'each state',
    floor: { least: 1e-20, added: prior.map((share) => share * JUMPS_A_SECOND * binWidth) },
    prior,
    report: { power },
  };
}

export function planOf(movement: Movement, options: PlanOptions): Plan {
  return finish(planInSteps(movement, options));
}
