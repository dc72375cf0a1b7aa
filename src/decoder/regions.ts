// The 95% region of a posterior over the grid: the fewest points, the most likely first, that hold 95% of its mass.
import { type Grid, nearestOn, periodOf, spacingOf, strideOf } from './grid.js';
import type { FloatArray } from './tensor.js';
import { sumOf } from './vectors.js';

export const REGION_MASS = 0.95;

export interface Region {
  /** The region is the points whose posterior is at least this. */
  readonly threshold: number;
  /** How many they are. */
  readonly size: number;
  /**
   * Its extent on each axis, to the outer edges of its cells. It may have holes. On a circular axis it is the shortest
   * arc that holds it, and `low` is above `high` when that crosses the seam.
   */
  readonly low: number[];
  readonly high: number[];
}

/** The grid point nearest to the position that starts at `at`; -1 if it is not known. */
export function pointNearest(grid: Grid, position: ArrayLike<number>, at = 0): number {
  let point = 0;
  for (let axis = 0; axis < grid.shape.length; axis++) {
    if (!Number.isFinite(position[at + axis])) return -1;
    point = point * grid.shape[axis] + nearestOn(grid, axis, position[at + axis]);
  }
  return point;
}

/** Whether the region of one row has the grid point nearest to the truth. It is false if that is not known. */
export function holdsTruth(grid: Grid, row: FloatArray, truth: ArrayLike<number>): boolean {
  const point = pointNearest(grid, truth);
  if (point < 0) return false;
  const own = row[point];
  let total = 0;
  let above = 0;
  for (let at = 0; at < row.length; at++) {
    total += row[at];
    if (row[at] > own) above += row[at];
  }
  return above < REGION_MASS * total;
}

/** Quickselect by mass, which needs no sort. */
export function thresholdOf(row: FloatArray): number {
  const values = row.slice();
  let wanted = REGION_MASS * sumOf(row);
  for (let count = values.length; ;) {
    const pivot = values[count >> 1];
    let above = 0;
    let level = 0;
    for (let at = 0; at < count; at++) {
      if (values[at] > pivot) above += values[at];
      else if (values[at] === pivot) level += pivot;
    }
    const isHigher = above >= wanted;
    if (!isHigher && !(above + level < wanted)) return pivot;
    if (!isHigher) wanted -= above + level;
    let kept = 0;
    for (let at = 0; at < count; at++) {
      if (isHigher ? values[at] > pivot : values[at] < pivot) values[kept++] = values[at];
    }
    if (kept === 0) return pivot;
    count = kept;
  }
}

export function regionOf(grid: Grid, row: FloatArray): Region {
  const threshold = thresholdOf(row);
  const strides = grid.shape.map((_, axis) => strideOf(grid, axis));
  const shadows = grid.shape.map((length) => new Uint8Array(length));
  let size = 0;
  for (let point = 0; point < row.length; point++) {
    if (!(row[point] >= threshold)) continue;
    size++;
    for (let axis = 0; axis < strides.length; axis++) {
      shadows[axis][Math.floor(point / strides[axis]) % shadows[axis].length] = 1;
    }
  }
  const extents = shadows.map((shadow, axis) => {
    const points = grid.axes[axis];
    const [first, last] = periodOf(grid, axis) > 0 ? arcOf(shadow) : [shadow.indexOf(1), shadow.lastIndexOf(1)];
    return [points[first] - spacingOf(points) / 2, points[last] + spacingOf(points) / 2];
  });
  return { threshold, size, low: extents.map(([low]) => low), high: extents.map(([, high]) => high) };
}

/** The ends of what is left of a circle without its longest gap. */
function arcOf(shadow: Uint8Array): [first: number, last: number] {
  let ends: [number, number] = [shadow.indexOf(1), shadow.lastIndexOf(1)];
  let longest = ends[0] + shadow.length - ends[1];
  for (let index = ends[0] + 1, before = ends[0]; index < shadow.length; index++) {
    if (shadow[index] === 0) continue;
    if (index - before > longest) [longest, ends] = [index - before, [index, before]];
    before = index;
  }
  return ends;
}
