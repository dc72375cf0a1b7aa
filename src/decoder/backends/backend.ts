import type { KernelBlock } from '../density/kernel-block.js';
import type { Grid } from '../grid.js';
import type { BackendName, ModelSettings } from '../options.js';
import type { Evidence, Plan } from '../plan.js';
import type { FloatArray } from '../tensor.js';
import type { Weighted } from '../vectors.js';

export interface SumOptions {
  /** An earlier sum to add to. It may be the target. */
  readonly onto?: Float64Array;
  /** Gives each value as its share of the total, or NaN if that is 0. */
  readonly asShares?: boolean;
}

/** Puts Gaussian kernels on one grid. */
export interface KernelEvaluator {
  readonly grid: Grid;
  /** Writes Σₖ Kₖ(x). It is always in Float64: rates are ratios of tails that Float32 cannot hold. */
  sum(block: KernelBlock, target: Float64Array, options?: SumOptions): void;
  /** Adds densities, each times its weight, to a sum. */
  addWeighted(parts: readonly Weighted[], sum: Float64Array): void;
  /** Writes the log of a density, or of `least` where that is greater, in the model's type; less other logs, if given. */
  writeLogs(density: Float64Array, least: number, target: FloatArray, less?: FloatArray): void;
  /** Writes log Σₖ Kₖ(m) Kₖ(x), plus a constant, in the model's type. It is false if that sum is 0 everywhere. */
  writeMarkLogs(blocks: readonly KernelBlock[], mark: Float64Array, target: FloatArray): boolean;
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
  evaluator(grid: Grid, settings: ModelSettings): KernelEvaluator;
  recursion(plan: Plan): Recursion;
  /** Of the posterior raised to a power, by default 1. They are valid until the next call. */
  marginals(grid: Grid, posterior: FloatArray, power?: number): Marginals;
  dispose(): void;
}
