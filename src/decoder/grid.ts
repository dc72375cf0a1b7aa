import type { ModelSettings } from './options.js';
import { sizeOf } from './tensor.js';

/** The points at which a posterior is given: the product of the axes, the last varying fastest. */
export interface Grid {
  readonly shape: readonly number[];
  readonly size: number;
  /** The coordinates along each axis. */
  readonly axes: readonly Float64Array[];
}

export function createGrid({ minRange, maxRange, steps }: ModelSettings): Grid {
  const axes = steps.map((count, axis) => {
    const points = new Float64Array(count);
    const span = maxRange[axis] - minRange[axis];
    for (let index = 0; index < count; index++) points[index] = minRange[axis] + (span * index) / (count - 1 || 1);
    return points;
  });
  return { shape: steps, size: sizeOf(steps), axes };
}

/** The distance between neighbours on an axis. An axis of one point has none, and any will do. */
export function spacingOf(points: Float64Array): number {
  return points.length > 1 ? (points[points.length - 1] - points[0]) / (points.length - 1) : 1;
}

export function nearestIndex(points: Float64Array, coordinate: number): number {
  return Math.max(0, Math.min(points.length - 1, Math.round((coordinate - points[0]) / spacingOf(points))));
}

/** How far apart, in the flattened grid, neighbours on an axis are. */
export function strideOf({ shape }: Grid, axis: number): number {
  return sizeOf(shape.slice(axis + 1));
}
