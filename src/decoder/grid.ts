import { sizeOf } from '../tensor/tensor.js';
import type { ModelSettings } from './options.js';

/** The points at which a posterior is given: the product of the axes, the last varying fastest. */
export interface Grid {
  readonly shape: readonly number[];
  readonly size: number;
  /** The coordinates along each axis. */
  readonly axes: readonly Float64Array[];
  /** For each axis its period, or 0 if it is straight. It is there only if some axis is circular. */
  readonly periods?: readonly number[];
}

export function createGrid({ minRange, maxRange, steps, period }: ModelSettings): Grid {
  const axes = steps.map((count, axis) => {
    const points = new Float64Array(count);
    const span = maxRange[axis] - minRange[axis];
    for (let index = 0; index < count; index++) points[index] = minRange[axis] + (span * index) / (count - 1 || 1);
    return points;
  });
  return { shape: steps, size: sizeOf(steps), axes, ...(period && { periods: period }) };
}

/** The distance between neighbours on an axis. An axis of one point has none, and any will do. */
export function spacingOf(points: Float64Array): number {
  return points.length > 1 ? (points[points.length - 1] - points[0]) / (points.length - 1) : 1;
}

export function nearestIndex(points: Float64Array, coordinate: number): number {
  return Math.max(0, Math.min(points.length - 1, Math.round((coordinate - points[0]) / spacingOf(points))));
}

/** 0 for a straight axis. */
export function periodOf({ periods }: Grid, axis: number): number {
  return periods?.[axis] ?? 0;
}

/** A difference taken the short way round, if there is a period. */
export function shortWay(difference: number, period: number): number {
  return period === 0 ? difference : difference - period * Math.round(difference / period);
}

/** `to` − `from` on an axis, the short way round a circular one. */
export function offsetOn(grid: Grid, axis: number, from: number, to: number): number {
  return shortWay(to - from, periodOf(grid, axis));
}

/** On a circular axis, the same angle within one period from the first point. */
export function wrapOn(grid: Grid, axis: number, coordinate: number): number {
  const period = periodOf(grid, axis);
  if (period === 0) return coordinate;
  const start = grid.axes[axis][0];
  const wrapped = coordinate - period * Math.floor((coordinate - start) / period);
  return wrapped >= start + period || wrapped < start ? start : wrapped;
}

/** The index of the point nearest to a coordinate. */
export function nearestOn(grid: Grid, axis: number, coordinate: number): number {
  const points = grid.axes[axis];
  const period = periodOf(grid, axis);
  if (period === 0) return nearestIndex(points, coordinate);
  return Math.round(((wrapOn(grid, axis, coordinate) - points[0]) * points.length) / period) % points.length;
}

/** How far apart, in the flattened grid, neighbours on an axis are. */
export function strideOf({ shape }: Grid, axis: number): number {
  return sizeOf(shape.slice(axis + 1));
}
