import { periodOf, strideOf } from '../../decoder/grid.js';
import { type Fields, sizesOf } from './fields.js';

/** Each shuffle decodes its event again, and a correlation needs no finer map. */
const MOST_CELLS = 256;

/** The visited places, with neighbours pooled until they are few. It is plain data, to be sent to other threads. */
export interface CoarseMap {
  /** Where each cell lies: one coordinate for a straight axis, and two for a circular one. */
  readonly coordinates: readonly Float64Array[];
  /** For each unit that has a field, its share of the spikes in each cell, over its greatest. */
  readonly factors: readonly (Float64Array | undefined)[];
}

export function coarseMapOf(fields: Fields): CoarseMap {
  const { grid, visited, shares } = fields;
  const indices = grid.shape.map((length, axis) => {
    const stride = strideOf(grid, axis);
    return visited.map((point) => Math.floor(point / stride) % length);
  });
  let cellOf: Int32Array;
  const cells = new Map<number, number>();
  for (let pooled = 1; ; pooled++) {
    cells.clear();
    cellOf = visited.map((_, place) => {
      const key = indices.reduce((sum, own, axis) => sum * grid.shape[axis] + Math.floor(own[place] / pooled), 0);
      return cells.get(key) ?? cells.set(key, cells.size).size - 1;
    });
    if (cells.size <= MOST_CELLS) break;
  }

  const members = new Float64Array(cells.size);
  for (const cell of cellOf) members[cell]++;
  const meanOf = (value: (place: number) => number): Float64Array => {
    const means = new Float64Array(cells.size);
    cellOf.forEach((cell, place) => (means[cell] += value(place) / members[cell]));
    return means;
  };
  const coordinates = sizesOf(fields).flatMap((size, axis) => {
    const along = (place: number): number => (grid.axes[axis][indices[axis][place]] - grid.axes[axis][0]) / size;
    if (periodOf(grid, axis) === 0) return [meanOf(along)];
    return [Math.cos, Math.sin].map((wave) => meanOf((place) => wave(2 * Math.PI * along(place)) / 2));
  });
  const factors = shares.map((own) => {
    if (!own) return undefined;
    const means = meanOf((place) => own[place]);
    const greatest = Math.max(...means);
    return means.map((mean) => mean / greatest);
  });
  return { coordinates, factors };
}
