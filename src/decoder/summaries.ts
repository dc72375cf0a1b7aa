import type { Grid } from './grid.js';
import type { PointProcessModel } from './model.js';
import { PRECISIONS } from './precision.js';
import { isClassifier } from './settings.js';
import { type FloatArray, type RowShape, rowValues, type Tensor, type TensorLike } from './tensor.js';
import { CLASSIFIER_STATES } from './transitions.js';

export interface Summary {
  /** M×D: the first grid point with the greatest posterior. */
  readonly map: Tensor;
  /** M×D. */
  readonly centerOfMass: Tensor;
  /** M×1: the root of the mean squared distance to the centre of mass. */
  readonly spread: Tensor;
  /** M×3, for the classifier only: stationary, random walk and uniform. */
  readonly stateProbabilities?: Tensor;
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
  const { grid, settings } = model;
  const { Array: Values } = PRECISIONS[settings.scalarType];
  const given = rowValues(posterior, 'posterior', posteriorRowShape(model));
  const values = given instanceof Values ? given : Values.from(given);
  const rows = posterior.shape[0];
  const allocate = (...lengths: number[]): Tensor => ({
    shape: [rows, ...lengths],
    data: new Values(lengths.reduce((size, length) => size * length, rows)),
  });

  const dimensions = grid.shape.length;
  const estimates = { map: allocate(dimensions), centerOfMass: allocate(dimensions), spread: allocate(1) };
  if (!isClassifier(settings)) {
    estimate(grid, values, estimates);
    return { summary: estimates, positions: { shape: posterior.shape, data: values } };
  }
  const positions = allocate(...grid.shape);
  const stateProbabilities = allocate(CLASSIFIER_STATES);
  sumStates(grid, values, positions.data, stateProbabilities.data);
  estimate(grid, positions.data, estimates);
  return { summary: { ...estimates, stateProbabilities }, positions };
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

/** One pass over a row finds its peak and sums it along and across the last axis. All else follows from those sums. */
function estimate({ axes, size }: Grid, posterior: FloatArray, { map, centerOfMass, spread }: Summary): void {
  const dimensions = axes.length;
  const columns = axes[dimensions - 1].length;
  const lines = size / columns;
  const sums = new Float64Array(columns + lines);
  for (let row = 0; row < spread.data.length; row++) {
    let peak = sumAndFindPeak(posterior, row * size, lines, columns, sums);
    let squaredSpread = 0;
    for (let axis = dimensions - 1, stride = 1; axis >= 0; axis--) {
      const points = axes[axis];
      const isLast = axis === dimensions - 1;
      const { centre, squares } = isLast
        ? momentsOf(sums, 0, columns, points, 1)
        : momentsOf(sums, columns, lines, points, stride);
      if (!isLast) stride *= points.length;
      squaredSpread += squares;
      centerOfMass.data[row * dimensions + axis] = centre;
      map.data[row * dimensions + axis] = points[peak % points.length];
      peak = Math.floor(peak / points.length);
    }
    spread.data[row] = Math.sqrt(squaredSpread);
  }
}

/** Fills `sums` with the sum of each column and then of each line, and gives the index of the first maximum. */
function sumAndFindPeak(values: FloatArray, start: number, lines: number, columns: number, sums: Float64Array): number {
  let greatest = -Infinity;
  let peak = start;
  for (let column = 0; column < columns; column++) sums[column] = 0;
  for (let line = 0, at = start; line < lines; line++) {
    let sum = 0;
    for (let column = 0; column < columns; column++, at++) {
      const value = values[at];
      sum += value;
      sums[column] += value;
      if (value > greatest) {
        greatest = value;
        peak = at;
      }
    }
    sums[columns + line] = sum;
  }
  return peak - start;
}

/** The mean coordinate of some masses, and Σ mass · (coordinate − mean)². The coordinate moves every `stride` masses. */
function momentsOf(
  masses: Float64Array,
  start: number,
  count: number,
  points: Float64Array,
  stride: number,
): { centre: number; squares: number } {
  const { length } = points;
  let total = 0;
  let moment = 0;
  for (let index = 0; index < count; index++) {
    total += masses[start + index];
    moment += masses[start + index] * points[((index / stride) | 0) % length];
  }
  const centre = moment / total;
  let squares = 0;
  for (let index = 0; index < count; index++) {
    const gap = points[((index / stride) | 0) % length] - centre;
    squares += masses[start + index] * gap * gap;
  }
  return { centre, squares };
}
