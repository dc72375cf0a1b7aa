import type { FloatArray } from './tensor.js';

/** Four running sums, since each addition has to wait for the one before it. */
export function sumOf(values: FloatArray): number {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let index = 0;
  for (; index + 3 < values.length; index += 4) {
    first += values[index];
    second += values[index + 1];
    third += values[index + 2];
    fourth += values[index + 3];
  }
  for (; index < values.length; index++) first += values[index];
  return first + second + third + fourth;
}

export function scale(values: FloatArray, factor: number): void {
  for (let index = 0; index < values.length; index++) values[index] *= factor;
}

export function addScaled(sum: Float64Array, values: FloatArray, factor: number): void {
  for (let index = 0; index < sum.length; index++) sum[index] += factor * values[index];
}

export function multiply(product: FloatArray, factors: FloatArray): void {
  for (let index = 0; index < product.length; index++) product[index] *= factors[index];
}

export interface Weighted {
  readonly values: Float64Array;
  readonly weight: number;
}

/** Takes four parts in each pass, since it is the writing that costs. */
export function addWeighted(parts: readonly Weighted[], sum: Float64Array): void {
  let next = 0;
  for (; next + 3 < parts.length; next += 4) {
    addFour(sum, parts[next], parts[next + 1], parts[next + 2], parts[next + 3]);
  }
  for (const { values, weight } of parts.slice(next)) addScaled(sum, values, weight);
}

function addFour(
  sum: Float64Array,
  { values: a, weight: ofA }: Weighted,
  { values: b, weight: ofB }: Weighted,
  { values: c, weight: ofC }: Weighted,
  { values: d, weight: ofD }: Weighted,
): void {
  for (let at = 0; at < sum.length; at++) sum[at] += ofA * a[at] + ofB * b[at] + (ofC * c[at] + ofD * d[at]);
}
