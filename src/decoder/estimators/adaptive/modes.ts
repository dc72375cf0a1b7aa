// Modes of movement: clusters of the velocity, such as "still", "fast to the left" and "slowly to the right".
import { periodOf, shortWay } from '../../grid.js';
import { seededRandom } from '../../random.js';
import type { History } from './history.js';
import { kMeans, nearestCentre, sampleOf } from './k-means.js';
import type { Places } from './places.js';

export const MOST_MODES = 5;
export const SECONDS_FOR_A_MODE = 10;
/** Over less time than this, movement is mostly the tracker's noise. */
const VELOCITY_SECONDS = 0.7;
/** Speeds above this quantile are cut down to it, or a tracker's jumps would get modes of their own. */
const FASTEST_QUANTILE = 0.99;
const MOST_CLUSTERED = 3000;

export interface Modes {
  readonly count: number;
  readonly ofRow: Uint8Array;
  /** Modes × axes: the mean and the variance of the velocity, in the covariate's unit a second. */
  readonly means: Float64Array;
  readonly variances: Float64Array;
}

/** Rows × axes, in sizes of the space a second. No velocity is taken across a gap. */
function velocitiesOf(history: History, { grid, rows, sizes, binWidth }: Places): Float64Array {
  const { positions, axes, gaps } = history;
  // The path with each circular axis unrolled, for the rows that have a place.
  const path = new Float64Array(rows.length * axes);
  for (let axis = 0; axis < axes; axis++) {
    const period = periodOf(grid, axis);
    for (let index = 1; index < rows.length; index++) {
      const move = positions[rows[index] * axes + axis] - positions[rows[index - 1] * axes + axis];
      path[index * axes + axis] = path[(index - 1) * axes + axis] + shortWay(move, period) / sizes[axis];
    }
  }
  const reach = Math.max(1, Math.round(VELOCITY_SECONDS / 2 / binWidth));
  const velocities = new Float64Array(history.spikes.rows * axes);
  for (let index = 0, first = 0, last = 0, stretch = 0; index < rows.length; index++) {
    const row = rows[index];
    while (gaps[stretch] <= row) stretch++;
    const earliest = Math.max(row - reach, stretch > 0 ? gaps[stretch - 1] : 0);
    const latest = Math.min(row + reach, (gaps[stretch] ?? Infinity) - 1);
    while (rows[first] < earliest) first++;
    while (rows[last + 1] <= latest) last++;
    const seconds = (rows[last] - rows[first]) * binWidth;
    for (let axis = 0; axis < axes && seconds > 0; axis++) {
      velocities[row * axes + axis] = (path[last * axes + axis] - path[first * axes + axis]) / seconds;
    }
  }
  return velocities;
}

function limitSpeeds(velocities: Float64Array, rows: Int32Array, axes: number): void {
  const speeds = new Float64Array(rows.length);
  let still = 0;
  for (let index = 0; index < rows.length; index++) {
    let sum = 0;
    for (let at = rows[index] * axes, end = at + axes; at < end; at++) sum += velocities[at] ** 2;
    speeds[index] = Math.sqrt(sum);
    if (sum === 0) still++;
  }
  const limit = speeds.slice().sort()[still + Math.floor(FASTEST_QUANTILE * (rows.length - still))];
  for (let index = 0; index < rows.length; index++) {
    if (!(speeds[index] > limit)) continue;
    for (let at = rows[index] * axes, end = at + axes; at < end; at++) velocities[at] *= limit / speeds[index];
  }
}

export function modesOf(history: History, places: Places): Modes {
  const { axes } = history;
  const { rows, binWidth } = places;
  const velocities = velocitiesOf(history, places);
  limitSpeeds(velocities, rows, axes);

  const wanted = Math.max(1, Math.min(MOST_MODES, Math.floor((rows.length * binWidth) / SECONDS_FOR_A_MODE)));
  const sample = sampleOf(velocities, axes, rows, MOST_CLUSTERED);
  const centres =
    wanted > 1
      ? kMeans(sample, { width: axes, count: wanted, tries: 4, random: seededRandom(1) })
      : [new Float64Array(axes)];
  // In order, so that a mode is much the same from one fit to the next while the model learns live.
  centres.sort((a, b) => a[0] - b[0]);

  const count = centres.length;
  const ofRow = new Uint8Array(history.spikes.rows);
  const members = new Float64Array(count);
  for (let index = 0; index < rows.length; index++) {
    members[(ofRow[rows[index]] = nearestCentre(velocities, rows[index] * axes, centres))]++;
  }
  const means = momentsOf(velocities, places, ofRow, members);
  return { count, ofRow, means, variances: momentsOf(velocities, places, ofRow, members, means) };
}

/** Modes × axes: the mean velocity or, given that, the variance. */
function momentsOf(
  velocities: Float64Array,
  { rows, sizes }: Places,
  ofRow: Uint8Array,
  members: Float64Array,
  means?: Float64Array,
): Float64Array {
  const axes = sizes.length;
  const moments = new Float64Array(members.length * axes);
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    for (let axis = 0, at = ofRow[row] * axes; axis < axes; axis++, at++) {
      const velocity = velocities[row * axes + axis] * sizes[axis];
      moments[at] += (means ? (velocity - means[at]) ** 2 : velocity) / members[ofRow[row]];
    }
  }
  return moments;
}
