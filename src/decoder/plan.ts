// What an estimator tells a back end. One row of the filter is:
//   predict by each stage in turn → multiply by the likelihood → scale to sum 1 → add the floor → raise to the least.
import type { Grid } from './grid.js';
import { type LinearMap, transpose } from './linear-map.js';
import type { ScalarType } from './options.js';
import { PRECISIONS } from './precision.js';
import type { FloatArray } from './tensor.js';
import { sumOf } from './vectors.js';

/** A part of the prediction of state `to`: the map, applied to state `from`. */
export interface Route {
  readonly from: number;
  readonly to: number;
  readonly map: LinearMap;
}

export type Stage =
  /** Each state becomes the sum of the routes that lead to it. At least one does. */
  | { readonly kind: 'move'; readonly routes: readonly Route[] }
  /** At each point, state `to` becomes Σ matrix[(to · states + from) · N + point] · state `from`. */
  | { readonly kind: 'switch'; readonly matrix: Float64Array };

export interface Floor {
  /** No value ends a row below this. It is at least 10⁻²⁰, which keeps products clear of slow subnormal numbers. */
  readonly least: number;
  /** States × N values that are added after each row. */
  readonly added?: Float64Array;
}

/** How the states become the posterior that users see: summed, raised to the power, and scaled to sum 1. */
export interface Report {
  readonly power: number;
}

/** A plan never changes. A recursion carries one plane of the grid for each state. */
export interface Plan {
  readonly grid: Grid;
  readonly scalarType: ScalarType;
  readonly states: number;
  readonly stages: readonly Stage[];
  /** Whether a term has N values that all states share, or states × N. */
  readonly likelihood: 'shared' | 'each state';
  readonly floor: Floor;
  /** States × N: what the first row predicts from. By default it is uniform. */
  readonly prior?: Float64Array;
  /** Without one, users see the states as they are. */
  readonly report?: Report;
  /**
   * The rows are taken last first, and each takes in its likelihood before it predicts, which gives a message to the
   * row before. Only `reversed` sets this.
   */
  readonly isBackward?: boolean;
}

/**
 * A factor of the likelihood, over the grid or over states × grid. A back end keeps its own copy of every term that it
 * has seen until `revision` changes, so use the same few objects again and again, also for marks.
 */
export interface Term {
  /** Its logs, all finite: `RULED_OUT` stands for log 0. */
  values: FloatArray;
  revision: number;
}

/** It is finite, so that a row that rules out everything is no NaN. */
export const RULED_OUT = -1e30;

/** The log likelihood of row r is Σ weights[e] · log terms[e], for e from `starts[r]` up to `starts[r + 1]`. */
export interface Evidence {
  readonly rows: number;
  /** It starts at 0. The three lists may run on past what is used. */
  readonly starts: ArrayLike<number>;
  readonly terms: readonly Term[];
  /** Any finite numbers. A row whose weights are all small and whole needs no exponentials. */
  readonly weights: ArrayLike<number>;
}

export function stateSize({ states, grid }: Plan): number {
  return states * grid.size;
}

export function termSize(plan: Plan): number {
  return plan.likelihood === 'shared' ? plan.grid.size : stateSize(plan);
}

export function posteriorSize(plan: Plan): number {
  return plan.report ? plan.grid.size : stateSize(plan);
}

export function priorOf(plan: Plan): FloatArray {
  const prior = new PRECISIONS[plan.scalarType].Array(stateSize(plan));
  if (!plan.prior) return prior.fill(1 / prior.length);
  prior.set(plan.prior.map((value) => Math.max(value, plan.floor.least)));
  return prior;
}

/** The plan that carries evidence backward in time. Its floor is the same in all, but level. */
export function reversed(plan: Plan): Plan {
  const { grid, scalarType, states, likelihood, floor } = plan;
  const stages = plan.stages.toReversed().map((stage): Stage => {
    if (stage.kind === 'move') {
      return {
        ...stage,
        routes: stage.routes.map(({ from, to, map }) => ({ from: to, to: from, map: transpose(map) })),
      };
    }
    const matrix = new Float64Array(stage.matrix.length);
    for (let pair = 0; pair < states * states; pair++) {
      const mirrored = (pair % states) * states + Math.floor(pair / states);
      matrix.set(stage.matrix.subarray(pair * grid.size, (pair + 1) * grid.size), mirrored * grid.size);
    }
    return { ...stage, matrix };
  });
  const least = Math.max(floor.least, floor.added ? sumOf(floor.added) / floor.added.length : 0);
  return { grid, scalarType, states, stages, likelihood, floor: { least }, isBackward: true };
}
