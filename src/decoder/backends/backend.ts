import type { Grid } from '../grid.js';
import type { BackendName } from '../options.js';
import type { Evidence, Plan } from '../plan.js';
import type { FloatArray } from '../tensor.js';

/** K kernels on a grid that is seen as P×Q: kernel k is the product of column k of `left` and row k of `right`. */
export interface KernelFactors {
  readonly left: FloatArray;
  readonly right: FloatArray;
}

export interface KernelSumOptions {
  /** An earlier sum to add to. */
  readonly onto?: FloatArray;
  /** Gives each value as its share of the total (NaN if that is 0), or as its log (at least that of `leastSum`). */
  readonly as?: 'shares' | 'logs';
}

/** A plan at work. It holds the state, which starts as the plan's prior, wherever that suits it. */
export interface Recursion {
  /** The most rows that one call takes. */
  readonly mostRows: number;
  /** A copy, of states × N values. */
  state(): FloatArray;
  setState(values: FloatArray): void;
  /**
   * Moves the state on. With an `output`, writes there the posterior of each row, or backward its message, in the
   * rows' order. With `messages`, each row's states are first multiplied by its own and scaled to sum 1.
   */
  run(evidence: Evidence, output?: FloatArray, messages?: FloatArray): void;
  dispose(): void;
}

/** For each row of a posterior over the grid. */
export interface Marginals {
  /** The first grid point with the greatest value. */
  readonly peaks: Int32Array;
  /** The sum at each index of the first axis, then of the second, and so on. They are not scaled. */
  readonly sums: Float64Array;
}

/** The arithmetic that is worth doing fast. */
export interface Backend {
  readonly name: BackendName;
  /** A new array: the sum of the kernels, each times its height. All the arrays have one type. */
  sumKernels<Values extends FloatArray>(factors: KernelFactors, logHeights: Values, options?: KernelSumOptions): Values;
  recursion(plan: Plan): Recursion;
  /** Of the posterior raised to a power, by default 1. They are valid until the next call. */
  marginals(grid: Grid, posterior: FloatArray, power?: number): Marginals;
  dispose(): void;
}
