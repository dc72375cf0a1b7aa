import { type Grid, strideOf } from './grid.js';
import { addScaled, multiply, scale, sumOf } from './vectors.js';

/** A matrix on one axis, whose entries depend only on how far they are from the diagonal. */
export interface AxisMap {
  readonly kind: 'axis';
  readonly axis: number;
  /** The entry at each distance, and the entry at every distance past those. */
  readonly taps: Float64Array;
  readonly beyond: number;
  /** A factor for each row of the matrix; or, when it is transposed, each column. */
  readonly factors?: Float64Array;
  readonly transposed?: boolean;
}

/** Any matrix on one axis that is 0 far from its diagonal. */
export interface BandMap {
  readonly kind: 'band';
  readonly axis: number;
  readonly reach: number;
  /** Index i becomes Σ entries[i · (2 reach + 1) + reach + gap] · the value at i + gap, for gaps within ± reach. */
  readonly entries: Float64Array;
  /** Whether i + gap goes round the axis. If not, the entries that fall off its ends are 0. */
  readonly wraps: boolean;
}

/** An N×N matrix over the grid, with no negative entry, described by its parts so that it is never built. */
export type LinearMap =
  | AxisMap
  | BandMap
  | { readonly kind: 'scale'; readonly factor: number }
  /** Gives every point the sum of all, times the factor. */
  | { readonly kind: 'total'; readonly factor: number }
  | { readonly kind: 'diagonal'; readonly factors: Float64Array }
  /** One after the other, the first first. */
  | { readonly kind: 'chain'; readonly maps: readonly LinearMap[] }
  | { readonly kind: 'sum'; readonly maps: readonly LinearMap[] };

export function wrapIndex(index: number, length: number): number {
  return ((index % length) + length) % length;
}

/** The band of a matrix on an axis of that length. Gaps go the short way round an axis that wraps. */
export function bandOf(
  { axis, length, reach, wraps }: { axis: number; length: number; reach: number; wraps: boolean },
  entry: (to: number, from: number) => number,
): BandMap {
  reach = Math.min(reach, wraps ? length >> 1 : length - 1);
  const entries = new Float64Array(length * (2 * reach + 1));
  for (let to = 0, at = 0; to < length; to++) {
    for (let gap = -reach; gap <= reach; gap++, at++) {
      const from = wraps ? wrapIndex(to + gap, length) : to + gap;
      // Both ways round lead to the opposite point, which counts once.
      const isRepeat = wraps && 2 * gap === -length;
      if (from >= 0 && from < length && !isRepeat) entries[at] = entry(to, from);
    }
  }
  return { kind: 'band', axis, reach, entries, wraps };
}

function transposeBand(band: BandMap): BandMap {
  const { reach, entries } = band;
  const width = 2 * reach + 1;
  const length = entries.length / width;
  const transposed = entries.map((_, at) => {
    const gap = (at % width) - reach;
    const from = Math.floor(at / width) + gap;
    if (!band.wraps && (from < 0 || from >= length)) return 0;
    return entries[wrapIndex(from, length) * width + reach - gap];
  });
  return { ...band, entries: transposed };
}

export function transpose(map: LinearMap): LinearMap {
  if (map.kind === 'axis') return { ...map, transposed: !map.transposed };
  if (map.kind === 'band') return transposeBand(map);
  if (map.kind === 'chain') return { kind: 'chain', maps: map.maps.map(transpose).reverse() };
  if (map.kind === 'sum') return { kind: 'sum', maps: map.maps.map(transpose) };
  return map;
}

/** The whole matrix on the axis, a row for each destination. */
export function matrixOf(map: AxisMap | BandMap, length: number): Float64Array {
  const matrix = new Float64Array(length * length);
  if (map.kind === 'axis') {
    const { taps, beyond, factors, transposed } = map;
    return matrix.map((_, at) => {
      const [row, column] = [Math.floor(at / length), at % length];
      return (taps[Math.abs(row - column)] ?? beyond) * (factors?.[transposed ? column : row] ?? 1);
    });
  }
  const { reach, entries } = map;
  for (let row = 0, at = 0; row < length; row++) {
    for (let gap = -reach; gap <= reach; gap++) matrix[row * length + wrapIndex(row + gap, length)] += entries[at++];
  }
  return matrix;
}

/** A function that replaces a vector by the map's product with it. */
export type Multiplier = (values: Float64Array) => void;

export function multiplierOf(map: LinearMap, grid: Grid): Multiplier {
  switch (map.kind) {
    case 'axis':
      return axisMultiplier(map, grid);
    case 'band':
      return bandMultiplier(map, grid);
    case 'scale':
      return (values) => scale(values, map.factor);
    case 'total':
      return (values) => values.fill(map.factor * sumOf(values));
    case 'diagonal':
      return (values) => multiply(values, map.factors);
    case 'chain': {
      const links = map.maps.map((link) => multiplierOf(link, grid));
      return (values) => links.forEach((link) => link(values));
    }
    case 'sum': {
      const parts = map.maps.map((part) => multiplierOf(part, grid));
      const original = new Float64Array(grid.size);
      const product = new Float64Array(grid.size);
      return (values) => {
        original.set(values);
        values.fill(0);
        for (const part of parts) {
          product.set(original);
          part(product);
          addScaled(values, product, 1);
        }
      };
    }
  }
}

function bandMultiplier({ axis, reach, entries, wraps }: BandMap, grid: Grid): Multiplier {
  const length = grid.shape[axis];
  const stride = strideOf(grid, axis);
  const width = 2 * reach + 1;
  const padded = new Float64Array(length + 2 * reach);
  return (values) => {
    for (let plane = 0; plane < values.length; plane += length * stride) {
      for (let start = plane; start < plane + stride; start++) {
        for (let index = 0; index < length; index++) padded[reach + index] = values[start + index * stride];
        for (let gap = 0; wraps && gap < reach; gap++) {
          padded[reach - 1 - gap] = padded[reach - 1 - gap + length];
          padded[reach + length + gap] = padded[reach + gap];
        }
        for (let index = 0, at = 0; index < length; index++) {
          let sum = 0;
          for (let tap = 0; tap < width; tap++) sum += entries[at++] * padded[index + tap];
          values[start + index * stride] = sum;
        }
      }
    }
  };
}

function axisMultiplier({ axis, taps, beyond, factors, transposed }: AxisMap, grid: Grid): Multiplier {
  const length = grid.shape[axis];
  const stride = strideOf(grid, axis);
  const reach = taps.length;
  // One line of the grid, between zeros so that its ends need no test.
  const padded = new Float64Array(length + 2 * reach);
  const product = new Float64Array(length);
  const before = transposed ? factors : undefined;
  const after = transposed ? undefined : factors;

  const multiplyLine = (): void => {
    for (let index = 0, centre = reach; index < length; index++, centre++) {
      let sum = taps[0] * padded[centre];
      for (let gap = 1; gap < reach; gap++) sum += taps[gap] * (padded[centre - gap] + padded[centre + gap]);
      product[index] = sum;
    }
    if (beyond === 0) return;
    for (let index = 0, below = 0, above = 0; index < length; index++) {
      product[index] += beyond * (below += padded[index]);
      product[length - 1 - index] += beyond * (above += padded[padded.length - 1 - index]);
    }
  };

  return (values) => {
    for (let plane = 0; plane < values.length; plane += length * stride) {
      for (let start = plane; start < plane + stride; start++) {
        for (let index = 0; index < length; index++) {
          padded[reach + index] = values[start + index * stride] * (before ? before[index] : 1);
        }
        multiplyLine();
        for (let index = 0; index < length; index++) {
          values[start + index * stride] = product[index] * (after ? after[index] : 1);
        }
      }
    }
  };
}
