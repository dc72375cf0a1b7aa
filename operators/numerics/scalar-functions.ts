import { defineOperator, type NodeBuild } from '../../src/compiler/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { outOfRange, overflow } from '../../src/dotnet/faults.js';
import {
  Decimal,
  implicitConverter,
  isDynamic,
  isNumeric,
  sameType,
  tupleOf,
  Types,
  type Long,
  type Type,
} from '../../src/dotnet/index.js';
import type { Rounding } from '../../src/dotnet/values/decimal.js';

const { Double } = Types;
const RADIANS_PER_DEGREE = Math.PI / 180;

const OF_DOUBLES: readonly (readonly [name: string, what: string, compute: (value: number) => number])[] = [
  ['Sin', 'the sine of each angle in radians', Math.sin],
  ['Cos', 'the cosine of each angle in radians', Math.cos],
  ['Tan', 'the tangent of each angle in radians', Math.tan],
  ['Asin', 'the angle, in radians, of each sine', Math.asin],
  ['Acos', 'the angle, in radians, of each cosine', Math.acos],
  ['Sinh', 'the hyperbolic sine of each number', Math.sinh],
  ['Cosh', 'the hyperbolic cosine of each number', Math.cosh],
  ['Tanh', 'the hyperbolic tangent of each number', Math.tanh],
  ['Exp', 'e to the power of each number', Math.exp],
  ['Log', 'the natural logarithm of each number', Math.log],
  ['Log10', 'the logarithm to base 10 of each number', Math.log10],
  ['Sqrt', 'the square root of each number', Math.sqrt],
  ['DegreeToRadian', 'each angle in degrees as radians', (degrees) => degrees * RADIANS_PER_DEGREE],
  ['RadianToDegree', 'each angle in radians as degrees', (radians) => radians / RADIANS_PER_DEGREE],
];

const ROUNDINGS: readonly (readonly [name: string, how: string, (value: number) => number, Rounding])[] = [
  ['Floor', 'down', Math.floor, 'ToNegativeInfinity'],
  ['Ceiling', 'up', Math.ceil, 'ToPositiveInfinity'],
  ['Truncate', 'towards zero', Math.trunc, 'ToZero'],
];

const SIGNED: readonly Type[] = [
  Types.SByte,
  Types.Int16,
  Types.Int32,
  Types.Int64,
  Types.Single,
  Double,
  Types.Decimal,
];

/** Converts the input to the first signed type that holds it, as Bonsai chooses an overload. */
function asSigned(node: NodeBuild<unknown>): Type {
  const [input] = node.inputs;
  const widened = isDynamic(input) ? undefined : SIGNED.find((type) => implicitConverter(input, type));
  const chosen = sameType(input, Types.UInt64) ? Types.Int64 : (widened ?? Double);
  node.convertInput(0, chosen);
  return chosen;
}

function asRoundable(node: NodeBuild<unknown>): Type {
  const [input] = node.inputs;
  if (input.kind === 'decimal') return input;
  if (isNumeric(input) && !sameType(input, Double)) {
    throw new ShohinError('type-mismatch', `it rounds a Double or a Decimal, and ${input.name} could become either`, {
      hint: 'convert the input to Double first',
    });
  }
  node.convertInput(0, Double);
  return Double;
}

/** The result has the input's type, so it is not known if that is not. */
function unlessDynamic(node: NodeBuild<unknown>, convert: (node: NodeBuild<unknown>) => Type): Type {
  const [input] = node.inputs;
  const chosen = convert(node);
  return isDynamic(input) ? input : chosen;
}

function absoluteValueOf(type: Type): (value: unknown) => unknown {
  if (type.kind === 'decimal') return (value) => (value as Decimal).abs();
  if (type.kind === 'float') return (value) => Math.abs(value as number);
  const { min } = type.traits.range!;
  return (value) => (value === min ? overflow(type.name) : (value as Long) < 0 ? -(value as Long) : value);
}

function signOf(value: unknown): number {
  if (value instanceof Decimal) return value.compare(Decimal.zero);
  if (Number.isNaN(value)) outOfRange('NaN has no sign');
  return Number((value as Long) > 0) - Number((value as Long) < 0);
}

export const scalarOperators = [
  ...OF_DOUBLES.map(([name, what, compute]) =>
    defineOperator({
      name,
      summary: `Gives ${what}.`,
      inputs: 1,
      accepts: [Double],
      output: Double,
      transform: (value) => compute(value as number),
    }),
  ),
  ...ROUNDINGS.map(([name, how, round, rounding]) =>
    defineOperator({
      name,
      summary: `Rounds each number ${how}.`,
      kind: 'transform',
      inputs: 1,
      build: (node) => ({
        output: unlessDynamic(node, asRoundable),
        transform: (value) => (value instanceof Decimal ? value.round(0, rounding) : round(value as number)),
      }),
    }),
  ),
  defineOperator({
    name: 'Abs',
    summary: 'Gives the absolute value of each number.',
    kind: 'transform',
    inputs: 1,
    build(node) {
      const output = unlessDynamic(node, asSigned);
      return { output, transform: absoluteValueOf(isDynamic(output) ? Double : output) };
    },
  }),
  defineOperator({
    name: 'Sign',
    summary: 'Gives -1, 0 or 1 for each number.',
    kind: 'transform',
    inputs: 1,
    build(node) {
      asSigned(node);
      return { output: Types.Int32, transform: signOf };
    },
  }),
  defineOperator({
    name: 'Atan',
    summary: 'Gives the angle, in radians, of each tangent or of each pair (y, x).',
    kind: 'transform',
    inputs: 1,
    build(node) {
      const [input] = node.inputs;
      if (!isDynamic(input)) node.convertInput(0, input.kind === 'tuple' ? tupleOf([Double, Double]) : Double);
      return {
        output: Double,
        transform: (value) => (Array.isArray(value) ? Math.atan2(value[0], value[1]) : Math.atan(value as number)),
      };
    },
  }),
];
