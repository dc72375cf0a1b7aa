import type { ScalarType } from './options.js';
import type { FloatArray } from './tensor.js';

/** All that depends on the scalar type. */
export interface Precision {
  readonly Array: Float32ArrayConstructor | Float64ArrayConstructor;
  readonly round: (value: number) => number;
  /** The floor of the posterior. */
  readonly epsilon: number;
  /** Occupancy below this has underflowed. */
  readonly leastOccupancy: number;
  /** Where a kernel's tail is cut: far below what the type holds, yet high enough to keep clear of slow subnormals. */
  readonly leastDensity: number;
  /** The same for the sum at a mark, whose factors are held in this type. */
  readonly leastMarkFactor: number;
  /** Stands for a sum of 0, when its log is taken. */
  readonly leastSum: number;
  /** A likelihood below this leaves the posterior on its floor anyway, so it is raised, again to avoid subnormals. */
  readonly leastLikelihood: number;
}

export const PRECISIONS: Readonly<Record<ScalarType, Precision>> = {
  Float32: {
    Array: Float32Array,
    round: Math.fround,
    epsilon: 2 ** -23,
    leastOccupancy: 2 ** -149,
    leastDensity: 1e-100,
    leastMarkFactor: 1e-35,
    leastSum: 1e-37,
    leastLikelihood: 1e-25,
  },
  Float64: {
    Array: Float64Array,
    round: (value) => value,
    epsilon: 2 ** -52,
    leastOccupancy: 1e-280,
    leastDensity: 1e-300,
    leastMarkFactor: 1e-300,
    leastSum: 1e-307,
    leastLikelihood: 1e-100,
  },
};

export function scalarTypeOf(values: FloatArray): ScalarType {
  return values instanceof Float32Array ? 'Float32' : 'Float64';
}
