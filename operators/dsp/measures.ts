import { defineOperator, type OperatorDefinition, property } from '../../src/compiler/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { defineEnum, fromJavaScript, sameType, Types } from '../../src/types/index.js';
import { Mat, type MatValue } from '../vision/mat.js';
import { POINTS, Scalar, type Structure } from '../vision/structures.js';

function defineChannelMeasure(
  name: string,
  summary: string,
  measure: (sum: number, count: number) => number,
): OperatorDefinition {
  return defineOperator({
    name,
    summary,
    inputs: 1,
    accepts: [Mat],
    output: Scalar,
    transform({ shape: [rows, columns, channels], data }: MatValue) {
      const sums = [0, 0, 0, 0];
      for (let i = 0; i < data.length; i++) sums[i % channels] += data[i];
      const [Val0, Val1, Val2, Val3] = sums.map((sum) => measure(sum, rows * columns));
      return { Val0, Val1, Val2, Val3 };
    },
  });
}

const NORMS = { C: 1, L1: 2, L2: 4 };
const NormTypes = defineEnum({ name: 'NormTypes', namespace: 'OpenCV.Net', members: NORMS, flags: true });

function normOf(values: readonly number[], kind: number): number {
  if (kind === NORMS.C) return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (kind === NORMS.L1) return values.reduce((sum, value) => sum + Math.abs(value), 0);
  if (kind === NORMS.L2) return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
  throw new ShohinError('bad-value', 'NormType must be C, L1 or L2');
}

function coordinatesOf(value: unknown): number[] {
  if (!Object.hasOwn(Object(value), 'X')) return Array.from(fromJavaScript(Mat, value).data);
  const { X, Y, Z = 0 } = value as Structure;
  return [X, Y, Z];
}

const Norm = defineOperator({
  name: 'Norm',
  summary: 'Gives the length of each point, or the norm of each matrix.',
  kind: 'transform',
  properties: { NormType: property(NormTypes, NORMS.L2, 'The norm: L2, L1, or C for the greatest absolute value.') },
  inputs: 1,
  output: Types.Double,
  build(node) {
    if (![...POINTS, Types.Dynamic].some((type) => sameType(type, node.inputs[0]))) node.convertInput(0, Mat);
    return { transform: (value, { NormType }) => normOf(coordinatesOf(value), NormType) };
  },
});

export const measures = [
  defineChannelMeasure('Sum', 'Sums each matrix, a channel at a time.', (sum) => sum),
  defineChannelMeasure('Average', 'Averages each matrix, a channel at a time.', (sum, count) => sum / count),
  Norm,
];
