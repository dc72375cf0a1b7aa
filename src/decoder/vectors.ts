import type { FloatArray } from './tensor.js';

export function sumOf(values: FloatArray): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += values[index];
  return sum;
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
