import type { Marginals } from '../../backends/backend.js';
import { type Grid, periodOf, spacingOf, wrapOn } from '../../grid.js';
import type { FloatArray } from '../../tensor.js';

/** Writes rows × axes medians, taking each point's mass as spread evenly over its cell. */
export function writeMedians(grid: Grid, { sums }: Marginals, medians: FloatArray): void {
  for (let at = 0, start = 0; at < medians.length; at++) {
    const axis = at % grid.axes.length;
    const points = grid.axes[axis];
    const { length } = points;
    const isCircular = periodOf(grid, axis) > 0;
    let rest = 0;
    for (let index = 0; index < length; index++) rest += sums[start + index] / 2;
    // A circle is cut at the far side from its mass.
    let index = isCircular ? farSide(sums, start, length, rest) : 0;
    for (let left = length; left > 1 && rest > sums[start + (index % length)]; left--) {
      rest -= sums[start + (index++ % length)];
    }
    const median = points[0] + spacingOf(points) * (index - 0.5 + rest / sums[start + (index % length)]);
    medians[at] = isCircular ? wrapOn(grid, axis, median) : Math.max(points[0], Math.min(points[length - 1], median));
    // Rounding to Float32 may have carried it to the end of the period.
    if (isCircular && medians[at] >= points[0] + periodOf(grid, axis)) medians[at] = points[0];
    start += length;
  }
}

/** The index opposite the point whose mean distance to the mass, the short way round, is least. */
function farSide(sums: Float64Array, start: number, length: number, half: number): number {
  const massAt = (index: number): number => sums[start + (index % length)];
  const reach = length >> 1;
  let ahead = 0;
  for (let index = 1; index <= reach; index++) ahead += massAt(index);
  let best = 0;
  // A step on brings the half ahead nearer, and leaves the rest behind. On an odd circle one point stays as far.
  for (let index = 1, distance = 0, least = 0; index < length; index++) {
    distance += 2 * (half - ahead) - (length % 2) * massAt(index + reach);
    ahead += massAt(index + reach) - massAt(index);
    if (distance < least) [least, best] = [distance, index];
  }
  return (best + length - reach) % length;
}
