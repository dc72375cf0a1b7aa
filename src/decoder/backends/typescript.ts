import { multiplierOf } from '../linear-map.js';
import { writeLogs } from '../logarithms.js';
import { PRECISIONS, scalarTypeOf } from '../precision.js';
import type { FloatArray } from '../tensor.js';
import { addScaled, multiply, scale, sumOf } from '../vectors.js';
import type { Backend, Evidence, KernelFactors, KernelSumOptions, Recursion, RecursionPlan } from './backend.js';

/** The same steps as the ONNX graphs, as plain loops. */
export const typescriptBackend: Backend = {
  name: 'typescript',
  mostRows: 16,
  sumKernels,
  recursion,
  dispose: () => undefined,
};

function sumKernels<Values extends FloatArray>(
  { left, right }: KernelFactors,
  logHeights: Values,
  { onto, as }: KernelSumOptions = {},
): Values {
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
  return new precision.Array(sum) as Values;
}

function recursion({ grid, scalarType, states, routes, direction }: RecursionPlan): Recursion {
  const { size } = grid;
  const precision = PRECISIONS[scalarType];
  const { epsilon, leastLikelihood } = precision;
  const leastExponent = Math.log(leastLikelihood);
  const planesOf = (values: Float64Array): Float64Array[] =>
    Array.from({ length: states }, (_, state) => values.subarray(state * size, (state + 1) * size));

  const current = new Float64Array(states * size);
  const predicted = new Float64Array(states * size);
  const currentPlanes = planesOf(current);
  const predictedPlanes = planesOf(predicted);
  const moved = new Float64Array(size);
  const likelihood = new Float64Array(size);
  const multipliers = routes.map(({ map }) => multiplierOf(map, grid));

  const predict = (): void => {
    predicted.fill(0);
    routes.forEach(({ from, to }, index) => {
      moved.set(currentPlanes[from]);
      multipliers[index](moved);
      addScaled(predictedPlanes[to], moved, 1);
    });
    current.set(predicted);
  };

  const computeLikelihood = ({ weights, terms, termCount }: Evidence, row: number): void => {
    likelihood.fill(0);
    for (let term = 0; term < termCount; term++) {
      const weight = weights[row * termCount + term];
      if (weight !== 0) addScaled(likelihood, terms.subarray(term * size, (term + 1) * size), weight);
    }
    let greatest = -Infinity;
    for (let point = 0; point < size; point++) if (likelihood[point] > greatest) greatest = likelihood[point];
    for (let point = 0; point < size; point++) {
      const exponent = likelihood[point] - greatest;
      likelihood[point] = exponent > leastExponent ? Math.exp(exponent) : leastLikelihood;
    }
  };

  const update = (): void => {
    for (const plane of currentPlanes) multiply(plane, likelihood);
    const factor = 1 / sumOf(current);
    for (let index = 0; index < current.length; index++) {
      const value = current[index] * factor;
      current[index] = value > epsilon ? value : epsilon;
    }
  };

  const steps = direction === 'forward' ? [predict, update] : [update, predict];
  return (evidence, state) => {
    const output = new precision.Array(evidence.rows * current.length);
    current.set(state);
    for (let taken = 0; taken < evidence.rows; taken++) {
      const row = direction === 'forward' ? taken : evidence.rows - 1 - taken;
      computeLikelihood(evidence, row);
      for (const step of steps) step();
      output.set(current, row * current.length);
      // Going on from the rounded values makes the result the same however the rows are batched.
      current.set(output.subarray(row * current.length, (row + 1) * current.length));
    }
    return output;
  };
}
