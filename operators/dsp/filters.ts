import { defineOperator, type Implementation, type NodeBuild, property } from '../../src/compiler/index.js';
import { defer, map } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { scalarTypeOf } from '../../src/tensor/index.js';
import { arrayOf, fromJavaScript, isDynamic, sameType, type Type, Types } from '../../src/dotnet/index.js';
import { Mat, matOf, type MatValue } from '../kit/arrays/mat.js';
import { Point2f, POINTS, type Structure } from '../../src/dotnet/vectors/opencv.js';

const HIGHEST_ORDER = 20;

/** Filters each row of a stream of matrices, as one signal that goes on from matrix to matrix. */
class RowFilter {
  private kernel: readonly number[] = [];
  private shape: readonly number[] = [];
  /** For each row and channel, the last samples and then room for the next. */
  private signals: Float64Array[] = [];

  apply(mat: MatValue, kernel: readonly number[]): MatValue {
    if (kernel.length === 0) return mat;
    const { shape, data } = mat;
    const [rows, columns, channels] = shape;
    const past = kernel.length - 1;
    const isFresh = !sameNumbers(kernel, this.kernel) || !sameNumbers(shape, this.shape);
    if (isFresh) this.signals = Array.from({ length: rows * channels }, () => new Float64Array(past + columns));
    [this.kernel, this.shape] = [kernel, shape];

    const result = new Float64Array(data.length);
    this.signals.forEach((signal, index) => {
      const placeOf = (column: number): number =>
        (Math.floor(index / channels) * columns + column) * channels + (index % channels);
      signal.copyWithin(0, columns);
      for (let column = 0; column < columns; column++) signal[past + column] = data[placeOf(column)];
      // Before its start the signal is taken to be its own mirror image.
      for (let back = 0; isFresh && back < past; back++)
        signal[past - 1 - back] = data[placeOf(mirrored(back, columns))];
      for (let column = 0; column < columns; column++) {
        result[placeOf(column)] = kernel.reduce((sum, weight, tap) => sum + weight * signal[column + tap], 0);
      }
    });
    return matOf(result, shape, scalarTypeOf(mat));
  }
}

const sameNumbers = (a: readonly number[], b: readonly number[]): boolean =>
  a.length === b.length && a.every((value, i) => value === b[i]);

function mirrored(index: number, length: number): number {
  const turn = index % (2 * length);
  return turn < length ? turn : 2 * length - 1 - turn;
}

type Sample = number | Structure | MatValue;

function filterSample(sample: Sample, filter: (mat: MatValue) => MatValue): Sample {
  if (typeof sample === 'number') return filter(matOf([sample], [1, 1, 1], 'Float64')).data[0];
  if ('shape' in sample) return filter(sample as MatValue);
  const [X, Y] = filter(matOf([sample.X, sample.Y], [2, 1, 1], 'Float32')).data;
  return { X, Y };
}

function dynamicSample(value: unknown): Sample {
  const type: Type<Sample> =
    typeof value !== 'object' ? Types.Double : Object.hasOwn(Object(value), 'shape') ? Mat : Point2f;
  return fromJavaScript(type, value);
}

function filtering<Values>(
  node: NodeBuild<Values>,
  kernelOf: (properties: Values) => readonly number[],
): Implementation<Values> {
  const [input] = node.inputs;
  const isPoint = POINTS.some((point) => sameType(input, point));
  const output = isDynamic(input) || sameType(input, Mat) ? input : isPoint ? Point2f : Types.Double;
  node.convertInput(0, output);
  const sampleOf = isDynamic(input) ? dynamicSample : (value: unknown) => value as Sample;
  return {
    output,
    create: ([source], properties) =>
      defer(() => {
        const filter = new RowFilter();
        return map(source, (value) => filterSample(sampleOf(value), (mat) => filter.apply(mat, kernelOf(properties))));
      }),
  };
}

function differenceKernel(order: number): number[] {
  if (order < 0 || order > HIGHEST_ORDER)
    throw new ShohinError('out-of-range', `Order is ${order}, but must be from 0 to ${HIGHEST_ORDER}`);
  let kernel = [1];
  for (let i = 0; i < order; i++) kernel = [0, ...kernel].map((weight, tap) => weight - (kernel[tap] ?? 0));
  return kernel;
}

const Difference = defineOperator({
  name: 'Difference',
  summary: 'Gives the difference between each number, point or matrix column and the one before it.',
  kind: 'transform',
  properties: { Order: property(Types.Int32, 1, 'How many times the difference is taken.') },
  inputs: 1,
  build: (node) => filtering(node, ({ Order }) => differenceKernel(Order)),
});

const FirFilter = defineOperator({
  name: 'FirFilter',
  summary: 'Gives a weighted sum of the latest numbers, points or matrix columns.',
  kind: 'transform',
  properties: {
    Anchor: property(Types.Int32, -1, 'The place of the anchor in the kernel, which does not change the result.'),
    Kernel: property(arrayOf(Types.Single), null, 'The weights, from the oldest sample to the newest.'),
  },
  inputs: 1,
  build: (node) => filtering(node, ({ Kernel }) => Kernel ?? []),
});

export const filters = [Difference, FirFilter];
