import type { KernelFactors } from '../density/factors.js';
import { multiplierOf } from '../linear-map.js';
import { writeLogs } from '../logarithms.js';
import { marginalsOf } from '../marginals.js';
import { type Evidence, type Plan, posteriorSize, priorOf, type Stage, stateSize, termSize } from '../plan.js';
import { PRECISIONS, scalarTypeOf } from '../precision.js';
import type { FloatArray } from '../tensor.js';
import { addScaled, multiply, scale, sumOf } from '../vectors.js';
import type { Backend, Recursion } from './backend.js';
import { evaluatorBy, type ProductOptions } from './products.js';

/** The same steps as the ONNX graphs, as plain loops. */
export const typescriptBackend: Backend = {
  name: 'typescript',
  evaluator: (grid, settings) => evaluatorBy(product, grid, settings),
  recursion,
  marginals: marginalsOf,
  dispose: () => undefined,
};

function product({ left, right }: KernelFactors, logHeights: FloatArray, { onto, as }: ProductOptions): FloatArray {
  const precision = PRECISIONS[scalarTypeOf(logHeights)];
  const rows = left.length / logHeights.length;
  const columns = right.length / logHeights.length;
  const sum = onto ? Float64Array.from(onto) : new Float64Array(rows * columns);
  for (let kernel = 0; kernel < logHeights.length; kernel++) {
    const start = kernel * columns;
    const height = Math.exp(logHeights[kernel]);
    for (let row = 0; row < rows; row++) {
      const factor = height * left[row * logHeights.length + kernel];
      if (factor === 0) continue;
      const offset = row * columns;
      for (let column = 0; column < columns; column++) sum[offset + column] += factor * right[start + column];
    }
  }
  if (as === 'shares') scale(sum, 1 / sumOf(sum));
  if (as === 'logs') writeLogs(sum, precision.leastSum, sum);
  return new precision.Array(sum);
}

function recursion(plan: Plan): Recursion {
  const { grid, states, floor, report, isBackward } = plan;
  const { size } = grid;
  const { Array: Values, leastLikelihood } = PRECISIONS[plan.scalarType];
  const leastExponent = Math.log(leastLikelihood);
  const planesOf = (values: Float64Array): Float64Array[] =>
    Array.from({ length: states }, (_, state) => values.subarray(state * size, (state + 1) * size));

  const state = priorOf(plan);
  const current = new Float64Array(stateSize(plan));
  const predicted = new Float64Array(stateSize(plan));
  const currentPlanes = planesOf(current);
  const predictedPlanes = planesOf(predicted);
  const plane = new Float64Array(size);
  const likelihood = new Float64Array(termSize(plan));

  const moverOf = (stage: Stage): (() => void) => {
    if (stage.kind === 'switch') {
      const { matrix } = stage;
      return () => {
        for (let to = 0, at = 0; to < states; to++) {
          for (const from of currentPlanes) {
            for (let point = 0; point < size; point++) predicted[to * size + point] += matrix[at++] * from[point];
          }
        }
      };
    }
    const multipliers = stage.routes.map(({ map }) => multiplierOf(map, grid));
    return () =>
      stage.routes.forEach(({ from, to }, index) => {
        plane.set(currentPlanes[from]);
        multipliers[index](plane);
        addScaled(predictedPlanes[to], plane, 1);
      });
  };
  const movers = plan.stages.map(moverOf);
  const predict = (): void => {
    for (const move of movers) {
      predicted.fill(0);
      move();
      current.set(predicted);
    }
  };

  const computeLikelihood = ({ starts, terms, weights }: Evidence, row: number): void => {
    likelihood.fill(0);
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      addScaled(likelihood, terms[entry].values, weights[entry]);
    }
    let greatest = -Infinity;
    for (let point = 0; point < likelihood.length; point++) greatest = Math.max(greatest, likelihood[point]);
    for (let point = 0; point < likelihood.length; point++) {
      const exponent = likelihood[point] - greatest;
      likelihood[point] = exponent > leastExponent ? Math.exp(exponent) : leastLikelihood;
    }
  };

  const update = (): void => {
    for (const values of plan.likelihood === 'shared' ? currentPlanes : [current]) multiply(values, likelihood);
    scale(current, 1 / sumOf(current));
    if (floor.added) addScaled(current, floor.added, 1);
    const { least } = floor;
    for (let index = 0; index < current.length; index++) if (!(current[index] > least)) current[index] = least;
  };

  const posteriorOf = (message?: FloatArray): Float64Array => {
    if (message) {
      multiply(current, message);
      scale(current, 1 / sumOf(current));
    }
    if (!report) return current;
    plane.fill(0);
    for (const values of currentPlanes) addScaled(plane, values, 1);
    if (report.power !== 1) for (let point = 0; point < size; point++) plane[point] **= report.power;
    scale(plane, 1 / sumOf(plane));
    return plane;
  };

  const steps = isBackward ? [update, predict] : [predict, update];
  return {
    mostRows: 16,
    state: () => new Values(state),
    setState: (values) => state.set(values),
    run(evidence, output, messages) {
      for (let taken = 0; taken < evidence.rows; taken++) {
        const row = isBackward ? evidence.rows - 1 - taken : taken;
        // Going on from the rounded values makes the result the same however the rows are batched.
        current.set(state);
        computeLikelihood(evidence, row);
        for (const step of steps) step();
        state.set(current);
        output?.set(posteriorOf(messages?.subarray(row * state.length)), row * posteriorSize(plan));
      }
    },
    dispose: () => undefined,
  };
}
