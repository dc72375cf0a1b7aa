import {
  defineOperator,
  type Implementation,
  type NodeBuild,
  type OperatorDefinition,
  type Properties,
  property,
  type ValuesOf,
} from '../../src/compiler/index.js';
import { ShohinError } from '../../src/support/errors.js';
import type { ScalarType } from '../../src/tensor/index.js';
import {
  binaryOperation,
  Decimal,
  defineEnum,
  fromJavaScript,
  isDynamic,
  isNumeric,
  nullableOf,
  sameType,
  type Type,
  Types,
  unaryOperation,
} from '../../src/dotnet/index.js';
import { pow } from '../../src/dotnet/library/elementary.js';
import { Depth, mapMat, Mat, matUnlessDynamic, type MatValue, scalarTypeOfDepth } from '../kit/arrays/mat.js';
import { exponentialOfMat, logarithmOfMat, powerOfMat } from './powers.js';

type Formula<Values> = (value: number, properties: Values) => number;
type MatFormula<Values> = (mat: MatValue, properties: Values) => MatValue;

const onEachValue =
  <Values>(formula: Formula<Values>, depth?: ScalarType): MatFormula<Values> =>
  (mat, values) =>
    mapMat(mat, (value) => formula(value, values), depth);

/** Applies one formula to each number, and another to each matrix. */
function elementwise<Values>(
  node: NodeBuild<Values>,
  formula: Formula<Values>,
  onMat: MatFormula<Values>,
): Implementation<Values> {
  const [input] = node.inputs;
  if (sameType(input, Mat)) return { transform: onMat };
  if (isDynamic(input)) {
    return {
      transform: (value, values) =>
        Object.hasOwn(Object(value), 'shape')
          ? onMat(fromJavaScript(Mat, value), values)
          : formula(fromJavaScript(Types.Double, value), values),
    };
  }
  node.convertInput(0, Types.Double);
  return { output: Types.Double, transform: formula };
}

function defineFormula<Definitions extends Properties>(
  name: string,
  summary: string,
  properties: Definitions,
  formula: Formula<ValuesOf<Definitions>>,
  onMat: MatFormula<ValuesOf<Definitions>> = onEachValue(formula, 'Float32'),
): OperatorDefinition {
  return defineOperator({
    name,
    summary,
    properties,
    kind: 'transform',
    inputs: 1,
    build: (node) => elementwise(node, formula, onMat),
  });
}

const RescaleMethod = defineEnum({ name: 'RescaleMethod', namespace: 'Bonsai.Dsp', members: ['Linear', 'Clamp'] });
const CLAMP = 1;

const Rescale = defineFormula(
  'Rescale',
  'Maps numbers, or the values of matrices, from one range to another.',
  {
    Min: property(Types.Double, 0, 'The value that becomes RangeMin.'),
    Max: property(Types.Double, 1, 'The value that becomes RangeMax.'),
    RangeMin: property(Types.Double, 0, 'What Min becomes.'),
    RangeMax: property(Types.Double, 1, 'What Max becomes.'),
    RescaleType: property(RescaleMethod, 0, 'Whether results are held within the new range (Clamp) or not (Linear).'),
  },
  (value, { Min, Max, RangeMin, RangeMax, RescaleType }) => {
    // Bonsai's order of operations decides the last digit.
    const scale = (RangeMax - RangeMin) / (Max - Min);
    const result = value * scale + (RangeMin - Min * scale);
    if (RescaleType !== CLAMP) return result;
    return Math.max(Math.min(RangeMin, RangeMax), Math.min(result, Math.max(RangeMin, RangeMax)));
  },
);

/** Math.Abs takes no unsigned type, so each goes to the next signed one. */
const SIGNED: Readonly<Record<string, Type>> = {
  Byte: Types.Int16,
  UInt16: Types.Int32,
  UInt32: Types.Int64,
  UInt64: Types.Single,
};

const Abs = defineOperator({
  name: 'Abs',
  summary: 'Gives the absolute value of each number, or of every value of each matrix.',
  kind: 'transform',
  inputs: 1,
  build(node) {
    if (!isNumeric(node.inputs[0])) return elementwise(node, Math.abs, onEachValue(Math.abs));
    const output = SIGNED[node.inputs[0].name] ?? node.inputs[0];
    node.convertInput(0, output);
    if (output.kind === 'float') return { output, transform: Math.abs };
    const zero = output.kind === 'decimal' ? Decimal.zero : 0;
    const isLess = binaryOperation('LessThan', output, output)!.apply;
    const negate =
      output.kind === 'decimal' ? unaryOperation('Negate', output)!.apply : (value: unknown) => -(value as number);
    return {
      output,
      transform(value) {
        if (value === output.traits.range?.min)
          throw new ShohinError('overflow', `the absolute value of ${value} overflows ${output.name}`);
        return isLess(value, zero) ? negate(value) : value;
      },
    };
  },
});

const ConvertScale = defineOperator({
  name: 'ConvertScale',
  summary: 'Scales and shifts the values of each matrix, and can change its depth.',
  properties: {
    Depth: property(nullableOf(Depth), null, 'The depth of the result, if not that of the input.'),
    Scale: property(Types.Double, 1, 'The factor.'),
    Shift: property(Types.Double, 0, 'What is added after scaling.'),
  },
  inputs: 1,
  kind: 'transform',
  build(node) {
    const output = matUnlessDynamic(node.inputs[0]);
    node.convertInput(0, Mat);
    return {
      output,
      transform: (mat: MatValue, { Depth, Scale, Shift }) =>
        mapMat(mat, (value) => value * Scale + Shift, Depth === null ? undefined : scalarTypeOfDepth(Depth)),
    };
  },
});

export const arithmetic = [
  Rescale,
  Abs,
  ConvertScale,
  defineFormula('Exp', 'Raises e to each number, or to every value of each matrix.', {}, Math.exp, exponentialOfMat),
  defineFormula(
    'Log',
    'Gives the natural logarithm of each number, or of every absolute value of each matrix.',
    {},
    Math.log,
    logarithmOfMat,
  ),
  defineFormula(
    'Pow',
    'Raises each number, or every value of each matrix, to a power.',
    { Power: property(Types.Double, 0, 'The exponent.') },
    (value, { Power }) => pow(value, Power),
    (mat, { Power }) => powerOfMat(mat, Power),
  ),
];
