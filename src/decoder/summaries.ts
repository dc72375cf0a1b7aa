import type { Marginals } from './backends/backend.js';
import { type Grid, periodOf, shortWay, wrapOn } from './grid.js';
import { marginalsOf } from './marginals.js';
import type { PointProcessModel } from './model.js';
import { PRECISIONS } from './precision.js';
import { CLASSIFIER_STATES, isClassifier } from './settings.js';
import { type FloatArray, type RowShape, rowValues, type Tensor, type TensorLike } from './tensor.js';

export interface Summary {
  /** M×D: the estimator's best guess. For `Bonsai` it is `map`; for `Adaptive`, the median on each axis. */
  readonly estimate: Tensor;
  /** M×D: the first grid point with the greatest posterior. */
  readonly map: Tensor;
  /** M×D. */
  readonly centerOfMass: Tensor;
  /** M×1: the root of the mean squared distance to the centre of mass. */
  readonly spread: Tensor;
  /** M×3, for the classifier only: stationary, continuous and fragmented. */
  readonly stateProbabilities?: Tensor;
}

/** @internal What a living model adds to a summary: its back end's speed, and its estimator's own estimates. */
export interface Summarizer {
  marginals(positions: FloatArray): Marginals;
  extend(positions: Tensor, summary: Summary): Summary;
}

type Described = Pick<PointProcessModel, 'grid' | 'settings'>;

export function posteriorRowShape({ grid, settings }: Described): RowShape {
  return isClassifier(settings)
    ? { lengths: [CLASSIFIER_STATES, ...grid.shape], meaning: 'states × grid' }
    : { lengths: grid.shape, meaning: 'grid' };
}

/** Point estimates for each row of a posterior. The classifier's are taken on the sum over its states. */
export function summarize(model: Described, posterior: TensorLike): Summary {
  return summarizeWithPositions(model, posterior).summary;
}

/** The summary, and the posterior over the grid alone that it was taken on. */
export function summarizeWithPositions(
  model: Described,
  posterior: TensorLike,
): { summary: Summary; positions: Tensor } {
  const { grid, settings, summarizer } = model as Described & { summarizer?: Summarizer };
  const { Array: Values } = PRECISIONS[settings.scalarType];
  const given = rowValues(posterior, 'posterior', posteriorRowShape(model));
  const values = given instanceof Values ? given : Values.from(given);
  const rows = posterior.shape[0];
  const allocate = (...lengths: number[]): Tensor => ({
    shape: [rows, ...lengths],
    data: new Values(lengths.reduce((size, length) => size * length, rows)),
  });

  const dimensions = grid.shape.length;
  const map = allocate(dimensions);
  const estimates = { estimate: map, map, centerOfMass: allocate(dimensions), spread: allocate(1) };
  let summary: Summary = estimates;
  let positions: Tensor = { shape: posterior.shape, data: values };
  if (isClassifier(settings)) {
    positions = allocate(...grid.shape);
    const stateProbabilities = allocate(CLASSIFIER_STATES);
    sumStates(grid, values, positions.data, stateProbabilities.data);
    summary = { ...estimates, stateProbabilities };
  }
  estimate(grid, summarizer?.marginals(positions.data) ?? marginalsOf(grid, positions.data), estimates);
  return { summary: summarizer?.extend(positions, summary) ?? summary, positions };
}

function sumStates({ size }: Grid, posterior: FloatArray, positions: FloatArray, states: FloatArray): void {
  for (let row = 0; row * size < positions.length; row++) {
    const start = row * CLASSIFIER_STATES * size;
    let stationary = 0;
    let walking = 0;
    let uniform = 0;
    for (let point = 0, at = start; point < size; point++, at++) {
      stationary += posterior[at];
      walking += posterior[at + size];
      uniform += posterior[at + 2 * size];
      positions[row * size + point] = posterior[at] + posterior[at + size] + posterior[at + 2 * size];
    }
    states.set([stationary, walking, uniform], row * CLASSIFIER_STATES);
  }
}

function estimate(grid: Grid, { peaks, sums }: Marginals, { map, centerOfMass, spread }: Summary): void {
  const { axes, size } = grid;
  for (let row = 0, start = 0; row < spread.data.length; row++) {
    let squaredSpread = 0;
    for (let axis = 0, stride = size; axis < axes.length; start += axes[axis++].length) {
      const points = axes[axis];
      const period = periodOf(grid, axis);
      stride /= points.length;
      const centre =
        period > 0 ? wrapOn(grid, axis, meanAngle(points, period, sums, start)) : meanOf(points, sums, start);
      for (let index = 0; index < points.length; index++) {
        const offset = shortWay(points[index] - centre, period);
        squaredSpread += sums[start + index] * offset * offset;
      }
      const at = row * axes.length + axis;
      map.data[at] = points[Math.floor(peaks[row] / stride) % points.length];
      centerOfMass.data[at] = centre;
      // Rounding to Float32 may have carried it to the end of the period.
      if (period > 0 && centerOfMass.data[at] >= points[0] + period) centerOfMass.data[at] = points[0];
    }
    spread.data[row] = Math.sqrt(squaredSpread);
  }
}

function meanOf(points: Float64Array, masses: Float64Array, start: number): number {
  let mass = 0;
  let moment = 0;
  for (let index = 0; index < points.length; index++) {
    mass += masses[start + index];
    moment += masses[start + index] * points[index];
  }
  return moment / mass;
}

/** The direction of the mean of the points, as they lie on a circle. */
function meanAngle(points: Float64Array, period: number, masses: Float64Array, start: number): number {
  const turn = (2 * Math.PI) / points.length;
  const [turnCosine, turnSine] = [Math.cos(turn), Math.sin(turn)];
  let x = 0;
  let y = 0;
  // Horner's rule for Σ mass · exp(i · turn · index).
  for (let index = points.length - 1; index >= 0; index--) {
    const turned = x * turnCosine - y * turnSine;
    y = x * turnSine + y * turnCosine;
    x = turned + masses[start + index];
  }
  return points[0] + (period * Math.atan2(y, x)) / (2 * Math.PI);
}
