import { type Grid, periodOf, spacingOf, strideOf } from '../../grid.js';
import { pointNearest } from '../../regions.js';
import type { History } from './history.js';

const LEAST_SIZE_IN_STEPS = 8;
export const FOLDS = 5;
const FOLD_SECONDS = 20;

/** Where the encoded rows were. */
export interface Places {
  readonly grid: Grid;
  readonly binWidth: number;
  /** For each row its grid point; -1 if it has no position, or one well outside the grid. */
  readonly points: Int32Array;
  /** The rows that have a grid point. */
  readonly rows: Int32Array;
  /** For each of those, its fold for cross-validation. Neighbours in time are alike, so folds are made of blocks. */
  readonly folds: Uint8Array;
  /** On each axis, the length that bandwidths and speeds are measured by. Straight axes share one. */
  readonly sizes: readonly number[];
}

export function placesOf({ positions, axes, spikes }: History, grid: Grid, binWidth: number): Places {
  const points = new Int32Array(spikes.rows).map((_, row) => pointNearest(grid, positions, row * axes));
  grid.axes.forEach((coordinates, axis) => {
    if (periodOf(grid, axis) > 0 || coordinates.length === 1) return;
    const [low, high] = [coordinates[0] - spacingOf(coordinates), coordinates.at(-1)! + spacingOf(coordinates)];
    for (let row = 0; row < points.length; row++) {
      if (positions[row * axes + axis] < low || positions[row * axes + axis] > high) points[row] = -1;
    }
  });
  const rows = points.map((_, row) => row).filter((row) => points[row] >= 0);
  const block = Math.min(FOLD_SECONDS / binWidth, rows.length / (2 * FOLDS));
  const folds = new Uint8Array(points.length);
  rows.forEach((row, index) => (folds[row] = Math.floor(index / block) % FOLDS));
  return { grid, binWidth, points, rows, folds, sizes: sizesOf(grid, points) };
}

/** The visited extent and not the grid's, which may have been given far too large. */
function sizesOf(grid: Grid, points: Int32Array): number[] {
  const visited = [...new Set(points)].filter((point) => point >= 0);
  const extents = grid.axes.map((coordinates, axis) => {
    if (periodOf(grid, axis) > 0 || coordinates.length === 1) return 0;
    const stride = strideOf(grid, axis);
    const indices = Int32Array.from(visited, (point) => Math.floor(point / stride) % coordinates.length).sort();
    const steps = indices.length > 0 ? indices.at(-1)! - indices[0] : 0;
    return spacingOf(coordinates) * Math.max(steps, Math.min(LEAST_SIZE_IN_STEPS, coordinates.length - 1));
  });
  return extents.map((_, axis) => periodOf(grid, axis) || Math.max(...extents) || 1);
}

/** The planes of values that lie one after another, each the size of the grid. */
export function planesOf<Values extends Float32Array | Float64Array>(values: Values, size: number): Values[] {
  return Array.from(
    { length: values.length / size },
    (_, plane) => values.subarray(plane * size, (plane + 1) * size) as Values,
  );
}

/** Groups × N: the seconds spent at each point, in the rows before `end`. With no groups, all are in one. */
export function secondsAt(places: Places, end: number, groups?: Uint8Array, groupCount = 1): Float64Array {
  const { grid, points, binWidth } = places;
  const seconds = new Float64Array(groupCount * grid.size);
  for (let row = 0; row < end; row++) {
    if (points[row] >= 0) seconds[(groups ? groups[row] * grid.size : 0) + points[row]] += binWidth;
  }
  return seconds;
}

/** The sum of the planes. */
export function totalOf(values: Float64Array, size: number): Float64Array {
  const total = new Float64Array(size);
  for (let start = 0; start < values.length; start += size) {
    for (let point = 0; point < size; point++) total[point] += values[start + point];
  }
  return total;
}
