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

/** An N×N matrix over the grid, described by its parts so that it is never built. */
export type LinearMap =
  | AxisMap
  | { readonly kind: 'scale'; readonly factor: number }
  /** Gives every point the sum of all, times the factor. */
  | { readonly kind: 'total'; readonly factor: number }
  | { readonly kind: 'diagonal'; readonly factors: Float64Array }
  /** One after the other, the first first. */
  | { readonly kind: 'chain'; readonly maps: readonly LinearMap[] }
  | { readonly kind: 'sum'; readonly maps: readonly LinearMap[] };

export function transpose(map: LinearMap): LinearMap {
  if (map.kind === 'axis') return { ...map, transposed: !map.transposed };
  if (map.kind === 'chain') return { kind: 'chain', maps: map.maps.map(transpose).reverse() };
  if (map.kind === 'sum') return { kind: 'sum', maps: map.maps.map(transpose) };
  return map;
}

export function entryOf({ taps, beyond, factors, transposed }: AxisMap, row: number, column: number): number {
  return (taps[Math.abs(row - column)] ?? beyond) * (factors?.[transposed ? column : row] ?? 1);
}

/** A function that replaces a vector by the map's product with it. */
export type Multiplier = (values: Float64Array) => void;

export function multiplierOf(map: LinearMap, grid: Grid): Multiplier {
  switch (map.kind) {
    case 'axis':
      return axisMultiplier(map, grid);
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
