import { type Grid, strideOf } from '../../grid.js';
import { type AxisMap, type BandMap, type LinearMap, matrixOf } from '../../linear-map.js';
import type { Device, ScalarType } from '../../options.js';
import { type Plan, type Stage, termSize } from '../../plan.js';
import { PRECISIONS } from '../../precision.js';
import type { ProductOptions } from '../products.js';
import { type BuiltGraph, Graph, type Value } from './graph.js';

/** left · diag(heights) · right. */
export function kernelSumGraph(scalarType: ScalarType, { onto, as }: ProductOptions): BuiltGraph {
  const graph = new Graph(scalarType);
  const heights = graph.node('Exp', [graph.input('logHeights', [1, 'K'])]);
  const raised = graph.node('Mul', [graph.input('left', ['P', 'K']), heights]);
  let values = graph.product(raised, graph.input('right', ['K', 'Q']));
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

export interface RecursionShape {
  readonly rows: number;
  readonly hasMessages?: boolean;
  readonly device?: Device;
}

/** Node's binding can leave a tensor only on WebGPU. */
export function keepsState(device: Device): boolean {
  return device === 'webgpu';
}

/** Brings a state back from the device. */
export function copyGraph({ grid, states, scalarType }: Plan): BuiltGraph {
  const graph = new Graph(scalarType);
  const [planeRows, planeColumns] = planeOf(grid);
  return graph.finish([graph.node('Mul', [graph.input('state', [states * planeRows, planeColumns]), graph.scalar(1)])]);
}

/** The likelihood and the filter of so many rows. They are written out one by one: a Scan costs as much as a row. */
export function recursionGraph(plan: Plan, { rows, hasMessages, device = 'cpu' }: RecursionShape): BuiltGraph {
  const { grid, scalarType, states, floor, report } = plan;
  const graph = new Graph(scalarType, device);
  const [planeRows, planeColumns] = planeOf(grid);
  const reshape = (value: Value, ...shape: number[]): Value => graph.node('Reshape', [value, graph.integers(shape)]);
  const planesOf = (value: Value, count: number): Value[] => graph.split(value, count);

  const size = termSize(plan);
  const logs = graph.product(graph.input('weights', [rows, 'A']), graph.input('terms', ['A', size]));
  const least = graph.scalar(PRECISIONS[scalarType].leastLikelihood);
  const raised = graph.node('Clip', [graph.node('Softmax', [logs], { axis: 1 }), least]);
  const likelihoods = planesOf(reshape(raised, (rows * size) / planeColumns, planeColumns), rows);
  const messages = hasMessages && planesOf(graph.input('messages', [rows * states * planeRows, planeColumns]), rows);

  // A prediction that is the same everywhere is a single number until it has to be more.
  const spreadOut = (plane: Value): Value => graph.node('Expand', [plane, graph.integers([planeRows, planeColumns])]);
  const apply = (planes: readonly Value[], stage: Stage, index: number): Value[] => {
    const whole = index === 0 ? planes : planes.map(spreadOut);
    if (stage.kind === 'switch') {
      const matrix = graph.constant(stage, [states, states, grid.size], () => stage.matrix);
      const parts = graph.node('Mul', [matrix, reshape(graph.join(whole), states, grid.size)]);
      const mixed = graph.node('ReduceSum', [parts, graph.integers([1])]);
      return planesOf(reshape(mixed, states * planeRows, planeColumns), states);
    }
    return planes.map((_, state) => {
      const arriving = stage.routes.filter(({ to }) => to === state);
      const parts = arriving.map(({ from, map }) => product(graph, grid, map, whole[from]));
      return sum(graph, parts);
    });
  };
  const predict = (planes: Value[]): Value[] => plan.stages.reduce(apply, planes);
  const scaledToOne = (planes: readonly Value[]): Value[] => {
    const totals = planes.map((plane) => graph.node('ReduceSum', [plane]));
    const total = sum(graph, totals);
    return planes.map((plane) => graph.node('Div', [plane, total]));
  };
  const times = (planes: readonly Value[], factors: readonly Value[]): Value[] =>
    scaledToOne(planes.map((plane, state) => graph.node('Mul', [plane, factors[state % factors.length]])));
  const update = (planes: readonly Value[], likelihood: Value): Value[] =>
    times(planes, planesOf(likelihood, size / grid.size)).map((plane, state) => {
      const added = floor.added?.subarray(state * grid.size, (state + 1) * grid.size);
      if (added) plane = graph.node('Add', [plane, graph.constant(`floor ${state}`, planeOf(grid), () => added)]);
      return graph.node('Clip', [plane, graph.scalar(floor.least)]);
    });
  const posteriorOf = (planes: readonly Value[], row: number): readonly Value[] => {
    if (messages) planes = times(planes, planesOf(messages[row], states));
    if (!report) return planes;
    const place = sum(graph, planes);
    return scaledToOne([report.power === 1 ? place : graph.node('Pow', [place, graph.scalar(report.power)])]);
  };

  let planes = planesOf(graph.input('state', [states * planeRows, planeColumns]), states);
  const outputs: (readonly Value[])[] = [];
  for (let taken = 0; taken < rows; taken++) {
    const row = plan.isBackward ? rows - 1 - taken : taken;
    planes = plan.isBackward
      ? predict(update(planes, likelihoods[row])).map(spreadOut)
      : update(predict(planes), likelihoods[row]);
    outputs[row] = posteriorOf(planes, row);
  }
  const posterior = graph.join(outputs.flat());
  // Otherwise the last state can be read from the posterior.
  if (!hasMessages && !report && !keepsState(device)) return graph.finish([posterior]);
  // A value can be an output only once, and must not share its memory with another.
  const state = graph.node('Mul', [graph.join(planes), graph.scalar(1)]);
  return graph.finish([posterior, state], keepsState(device) ? state : undefined);
}

function sum(graph: Graph, values: readonly Value[]): Value {
  return values.reduce((total, value) => graph.node('Add', [total, value]));
}

function product(graph: Graph, grid: Grid, map: LinearMap, plane: Value): Value {
  switch (map.kind) {
    case 'axis':
    case 'band':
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

function axisProduct(graph: Graph, grid: Grid, map: AxisMap | BandMap, plane: Value): Value {
  const length = grid.shape[map.axis];
  const isLast = map.axis === grid.shape.length - 1;
  // The last axis is multiplied from the right, so its matrix is stored transposed.
  const matrix = graph.constant(map, [length, length], () => {
    const entries = matrixOf(map, length);
    return isLast ? entries.map((_, at) => entries[(at % length) * length + Math.floor(at / length)]) : entries;
  });
  if (isLast) return graph.product(plane, matrix);
  if (grid.shape.length === 2) return graph.product(matrix, plane);
  const stride = strideOf(grid, map.axis);
  const lines = graph.node('Reshape', [plane, graph.integers([grid.size / (length * stride), length, stride])]);
  return graph.node('Reshape', [graph.product(matrix, lines), graph.integers(planeOf(grid))]);
}
