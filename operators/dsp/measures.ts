import { defineOperator, type NodeBuild, type OperatorDefinition, property } from '../../src/compiler/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { formatShape, shapeError } from '../../src/tensor/index.js';
import { defineEnum, fromJavaScript, sameType, tupleOf, Types } from '../../src/dotnet/index.js';
import { Mat, type MatValue, scalarOf } from '../kit/arrays/mat.js';
import { POINTS, Scalar, type Structure } from '../../src/dotnet/vectors/opencv.js';

/** Takes a matrix alone, or in a tuple with up to `most` in all. */
function takeMats(
  node: Pick<NodeBuild<unknown>, 'inputs' | 'convertInput'>,
  most: number,
): (value: unknown) => MatValue[] {
  const [{ kind, args }] = node.inputs;
  const isTuple = kind === 'tuple' && args.length <= most;
  node.convertInput(0, isTuple ? tupleOf(args.map(() => Mat)) : Mat);
  return (value) => (isTuple ? value : [value]) as MatValue[];
}

function requireSize(other: MatValue | undefined, shape: readonly number[]): void {
  if (other === undefined || formatShape(other.shape) === formatShape(shape)) return;
  throw shapeError(`expected a matrix of ${formatShape(shape)}, but received ${formatShape(other.shape)}`);
}

/** The values of the cells where the mask is not 0. */
function masked(
  { shape: [rows, columns, channels] }: MatValue,
  values: number[],
  mask: MatValue | undefined,
): number[] {
  requireSize(mask, [rows, columns, 1]);
  return mask ? values.filter((_, i) => mask.data[Math.floor(i / channels)] !== 0) : values;
}

function defineChannelMeasure(
  name: string,
  summary: string,
  inputs: number,
  measure: (sum: number, count: number) => number,
): OperatorDefinition {
  return defineOperator({
    name,
    summary,
    kind: 'transform',
    inputs: 1,
    output: Scalar,
    build(node) {
      const matsOf = takeMats(node, inputs);
      return {
        transform(value) {
          const [mat, mask] = matsOf(value);
          const values = masked(mat, Array.from(mat.data), mask);
          const sums = new Array<number>(mat.shape[2]).fill(0);
          values.forEach((each, i) => (sums[i % sums.length] += each));
          return scalarOf(sums.map((sum) => measure(sum, values.length / sums.length)));
        },
      };
    },
  });
}

const NORMS = {
  ...{ C: 1, L1: 2, L2: 4, L2Sqr: 5, Hamming: 6, Hamming2: 7, Relative: 8, Diff: 16, MinMax: 32 },
  ...{ RelativeC: 9, RelativeL1: 10, RelativeL2: 12, DiffC: 17, DiffL1: 18, DiffL2: 20 },
};
/** The bits that say which norm. The others say what it is taken of. */
const NORM_MASK = 7;
const NormTypes = defineEnum({ name: 'NormTypes', namespace: 'OpenCV.Net', members: NORMS, flags: true });

function normOf(values: readonly number[], kind: number): number {
  if (kind === NORMS.C) return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (kind === NORMS.L1) return values.reduce((sum, value) => sum + Math.abs(value), 0);
  if (kind === NORMS.L2Sqr) return values.reduce((sum, value) => sum + value * value, 0);
  if (kind === NORMS.L2) return Math.sqrt(normOf(values, NORMS.L2Sqr));
  throw new ShohinError('bad-value', 'NormType must be C, L1, L2 or L2Sqr');
}

function coordinatesOf(value: unknown): number[] {
  if (!Object.hasOwn(Object(value), 'X')) return Array.from(fromJavaScript(Mat, value).data);
  const { X, Y, Z = 0 } = value as Structure;
  return [X, Y, Z];
}

const Norm = defineOperator({
  name: 'Norm',
  summary: 'Gives the length of each point, or the norm of each matrix or of the difference of a pair.',
  kind: 'transform',
  properties: {
    NormType: property(
      NormTypes,
      NORMS.L2,
      'The norm: L2, its square L2Sqr, L1, or C for the greatest absolute value.',
    ),
  },
  inputs: 1,
  output: Types.Double,
  build(node) {
    if ([...POINTS, Types.Dynamic].some((type) => sameType(type, node.inputs[0]))) {
      return { transform: (value, { NormType }) => normOf(coordinatesOf(value), NormType) };
    }
    const matsOf = takeMats(node, 3);
    return {
      transform(value, { NormType }) {
        const [mat, other, mask] = matsOf(value);
        requireSize(other, mat.shape);
        const measure = (values: number[]): number => normOf(masked(mat, values, mask), NormType & NORM_MASK);
        const distance = measure(Array.from(mat.data, (each, i) => each - (other?.data[i] ?? 0)));
        const isRelative = other !== undefined && (NormType & NORMS.Relative) !== 0;
        return isRelative ? distance / (measure(Array.from(other.data)) + Number.EPSILON) : distance;
      },
    };
  },
});

export const measures = [
  defineChannelMeasure('Sum', 'Sums each matrix, a channel at a time.', 1, (sum) => sum),
  defineChannelMeasure(
    'Average',
    'Averages each matrix, a channel at a time, within a mask if one is paired with it.',
    2,
    (sum, count) => (count > 0 ? sum / count : 0),
  ),
  Norm,
];
