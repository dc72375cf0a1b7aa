import type { Grid } from '../grid.js';
import type { BackendName, ScalarType } from '../options.js';
import type { FloatArray } from '../tensor.js';
import type { Route } from '../transitions.js';

/** K kernels on a grid that is seen as P×Q: kernel k is the outer product of row k of `left` and row k of `right`. */
export interface KernelFactors {
  readonly left: Float64Array;
  readonly right: Float64Array;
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
  /** A new array: the sum of the kernels, each times its height. */
  sumKernels(factors: KernelFactors, heights: Float64Array): Float64Array;
  recursion(plan: RecursionPlan): Recursion;
  dispose(): void;
}
