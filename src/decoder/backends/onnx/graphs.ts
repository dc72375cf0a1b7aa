import { type Grid, strideOf } from '../../grid.js';
import { type AxisMap, entryOf, type LinearMap } from '../../linear-map.js';
import type { ScalarType } from '../../options.js';
import { PRECISIONS } from '../../precision.js';
import type { KernelSumOptions, RecursionPlan } from '../backend.js';
import { type BuiltGraph, Graph, type Value } from './graph.js';

/** left · diag(heights) · right. */
export function kernelSumGraph(scalarType: ScalarType, { onto, as }: KernelSumOptions): BuiltGraph {
  const graph = new Graph(scalarType);
  const heights = graph.node('Exp', [graph.input('logHeights', [1, 'K'])]);
  const raised = graph.node('Mul', [graph.input('left', ['P', 'K']), heights]);
  let values = graph.node('MatMul', [raised, graph.input('right', ['K', 'Q'])]);
  if (onto) values = graph.node('Add', [values, graph.input('onto', ['P', 'Q'])]);
  if (as === 'shares') values = graph.node('Div', [values, graph.node('ReduceSum', [values])]);
  if (as === 'logs')
    values = graph.node('Log', [graph.node('Clip', [values, graph.scalar(PRECISIONS[scalarType].leastSum)])]);
  return graph.finish([values]);
}

/** In a graph the grid is a matrix, with its last axis as the columns. */
export function planeOf({ shape, size }: Grid): [rows: number, columns: number] {
  const columns = shape[shape.length - 1];
  return [size / columns, columns];
}

/** The likelihood and the filter of so many rows. They are written out one by one: a Scan costs as much as a row. */
export function recursionGraph(
  { grid, scalarType, states, routes, direction }: RecursionPlan,
  rows: number,
): BuiltGraph {
  const graph = new Graph(scalarType);
  const { epsilon, leastLikelihood } = PRECISIONS[scalarType];
  const [planeRows, planeColumns] = planeOf(grid);

  const logs = graph.node('MatMul', [graph.input('weights', [rows, 'A']), graph.input('terms', ['A', grid.size])]);
  const raised = graph.node('Clip', [graph.node('Softmax', [logs], { axis: 1 }), graph.scalar(leastLikelihood)]);
  const stacked = graph.node('Reshape', [raised, graph.integers([rows * planeRows, planeColumns])]);
  const likelihoods = graph.split(stacked, rows);

  const predict = (planes: readonly Value[]): Value[] =>
    planes.map((_, state) => {
      const arriving = routes.filter(({ to }) => to === state);
      return sum(
        graph,
        arriving.map(({ from, map }) => product(graph, grid, map, planes[from])),
      );
    });
  const update = (planes: readonly Value[], likelihood: Value): Value[] => {
    const joint = planes.map((plane) => graph.node('Mul', [plane, likelihood]));
    const total = sum(
      graph,
      joint.map((plane) => graph.node('ReduceSum', [plane])),
    );
    return joint.map((plane) => graph.node('Clip', [graph.node('Div', [plane, total]), graph.scalar(epsilon)]));
  };
  // A prediction that is the same everywhere is a single number until now.
  const spreadOut = (plane: Value): Value => graph.node('Expand', [plane, graph.integers([planeRows, planeColumns])]);

  let planes = graph.split(graph.input('state', [states * planeRows, planeColumns]), states);
  const outputs =
    direction === 'forward'
      ? likelihoods.map((likelihood) => (planes = update(predict(planes), likelihood)))
      : likelihoods
          .toReversed()
          .map((likelihood) => (planes = predict(update(planes, likelihood)).map(spreadOut)))
          .reverse();
  return graph.finish(outputs.flat());
}

function sum(graph: Graph, values: readonly Value[]): Value {
  return values.reduce((total, value) => graph.node('Add', [total, value]));
}

function product(graph: Graph, grid: Grid, map: LinearMap, plane: Value): Value {
  switch (map.kind) {
    case 'axis':
      return axisProduct(graph, grid, map, plane);
    case 'scale':
      return graph.node('Mul', [plane, graph.scalar(map.factor)]);
    case 'total':
      return graph.node('Mul', [graph.node('ReduceSum', [plane]), graph.scalar(map.factor)]);
    case 'diagonal':
      return graph.node('Mul', [plane, graph.constant(map, planeOf(grid), () => map.factors)]);
    case 'chain':
      return map.maps.reduce((value, link) => product(graph, grid, link, value), plane);
    case 'sum':
      return sum(
        graph,
        map.maps.map((part) => product(graph, grid, part, plane)),
      );
  }
}

function axisProduct(graph: Graph, grid: Grid, map: AxisMap, plane: Value): Value {
  const length = grid.shape[map.axis];
  const isLast = map.axis === grid.shape.length - 1;
  // The last axis is multiplied from the right, so its matrix is stored transposed.
  const matrix = graph.constant(map, [length, length], () =>
    new Float64Array(length * length).map((_, index) => {
      const row = Math.floor(index / length);
      return isLast ? entryOf(map, index % length, row) : entryOf(map, row, index % length);
    }),
  );
  if (isLast) return graph.node('MatMul', [plane, matrix]);
  if (grid.shape.length === 2) return graph.node('MatMul', [matrix, plane]);
  const stride = strideOf(grid, map.axis);
  const lines = graph.node('Reshape', [plane, graph.integers([grid.size / (length * stride), length, stride])]);
  return graph.node('Reshape', [graph.node('MatMul', [matrix, lines]), graph.integers(planeOf(grid))]);
}
