import type { Grid } from '../grid.js';
import type { BackendName, ScalarType } from '../options.js';
import type { FloatArray } from '../tensor.js';
import type { Route } from '../transitions.js';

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

/** The log likelihood of some rows: `weights` (rows × termCount) times `terms` (termCount × N). Either may run on. */
export interface Evidence {
  readonly rows: number;
  readonly termCount: number;
  readonly weights: FloatArray;
  readonly terms: FloatArray;
}

export interface RecursionPlan {
  readonly grid: Grid;
  readonly scalarType: ScalarType;
  readonly states: number;
  readonly routes: readonly Route[];
  /**
   * Forward, each row predicts and then takes in its likelihood, which gives the posterior. Backward, the rows are
   * taken last first, and each takes in its likelihood and then predicts, which gives a message to the row before.
   */
  readonly direction: 'forward' | 'backward';
}

/** Gives a new array with the state after each row, in the rows' order. */
export type Recursion = (evidence: Evidence, state: FloatArray) => FloatArray;

/** The arithmetic that is worth doing fast. */
export interface Backend {
  readonly name: BackendName;
  /** The most rows that a recursion takes in one call. */
  readonly mostRows: number;
  /** A new array: the sum of the kernels, each times its height. All the arrays have one type. */
  sumKernels<Values extends FloatArray>(factors: KernelFactors, logHeights: Values, options?: KernelSumOptions): Values;
  recursion(plan: RecursionPlan): Recursion;
  dispose(): void;
}
