import { type Grid, spacingOf } from './grid.js';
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

function estimate(grid: Grid, posterior: FloatArray, { map, centerOfMass, spread }: Summary): void {
  const { axes, size } = grid;
  const last = axes.length - 1;
  const columns = axes[last].length;
  const lineMasses = new Float64Array(size / columns);
  for (let row = 0; row < spread.data.length; row++) {
    const scan = scanLines(posterior, row * size, columns, lineMasses);
    let squaredSpread = 0;
    for (let axis = last, stride = 1; axis >= 0; stride *= axes[axis--].length) {
      const points = axes[axis];
      const { mass, first, second } = axis === last ? scan : momentsOf(lineMasses, points.length, stride / columns);
      const spacing = spacingOf(points);
      map.data[row * axes.length + axis] = points[Math.floor(scan.peak / stride) % points.length];
      centerOfMass.data[row * axes.length + axis] = points[0] + (spacing * first) / mass;
      squaredSpread += spacing * spacing * Math.max(0, second - (first * first) / mass);
    }
    spread.data[row] = Math.sqrt(squaredSpread);
  }
}

/** Σ p, Σ p · i and Σ p · i², where i is the index on one axis. */
interface Moments {
  readonly mass: number;
  readonly first: number;
  readonly second: number;
}

/** The one pass over a row: the moments on the last axis, the first maximum, and the mass of each line. */
function scanLines(
  values: FloatArray,
  start: number,
  columns: number,
  lineMasses: Float64Array,
): Moments & { peak: number } {
  let greatest = -Infinity;
  let peak = start;
  let mass = 0;
  let first = 0;
  let second = 0;
  for (let line = 0; line < lineMasses.length; line++) {
    const lineStart = start + line * columns;
    // Summing running sums from the far end weighs each value by i + 1, and again by (i + 1)(i + 2) / 2.
    let sum = 0;
    let sumOfSums = 0;
    let sumOfThose = 0;
    for (let at = lineStart + columns - 1; at >= lineStart; at--) {
      const value = values[at];
      sumOfThose += sumOfSums += sum += value;
      if (value >= greatest && (value > greatest || at < peak)) {
        greatest = value;
        peak = at;
      }
    }
    lineMasses[line] = sum;
    mass += sum;
    first += sumOfSums - sum;
    second += 2 * sumOfThose - 3 * sumOfSums + sum;
  }
  return { mass, first, second, peak: peak - start };
}

/** The moments on an axis of that length, whose index moves on every `stride` lines. */
function momentsOf(lineMasses: Float64Array, length: number, stride: number): Moments {
  let mass = 0;
  let first = 0;
  let second = 0;
  for (let line = 0; line < lineMasses.length;) {
    for (let index = 0; index < length; index++) {
      let sum = 0;
      for (const end = line + stride; line < end; line++) sum += lineMasses[line];
      mass += sum;
      first += sum * index;
      second += sum * index * index;
    }
  }
  return { mass, first, second };
}
