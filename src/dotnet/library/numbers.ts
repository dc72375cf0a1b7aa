import { nullValue } from '../faults.js';
import {
  binaryOperation,
  Decimal,
  defineEnum,
  parserOf,
  Types,
  type BinaryName,
  type Long,
  type Member,
  type Method,
  type Type,
} from '../index.js';
import { parseBits } from '../text/parse-number.js';
import { CONSTANTS, functionMethods, isNegative, orderMethods, roundingMethods } from './math.js';
import { staticMethod, staticValue, type Statics } from './table.js';

const { Boolean: Bool, Double } = Types;

/** Only the styles that we honour, so that any other is refused when the expression is built. */
const NumberStyles = defineEnum({
  name: 'NumberStyles',
  namespace: 'System.Globalization',
  members: { Integer: 7, AllowHexSpecifier: 512, HexNumber: 515 },
});

export function parseMethod(type: Type): Method {
  const parse = parserOf(type)!;
  return staticMethod('Parse', [Types.String], type, (text: string | null) => parse(text ?? nullValue('parse')));
}

function tests<Value>(type: Type, table: Record<string, (value: Value) => boolean>): Method[] {
  return Object.entries(table).map(([name, test]) => staticMethod(name, [type], Bool, test));
}

const values = (type: Type, table: Record<string, unknown>): Member[] =>
  Object.entries(table).map(([name, value]) => staticValue(name, type, value));

function integerStatics(type: Type): Statics {
  const { min, max, signed } = type.traits.range!;
  const parseStyled = (text: string | null, style: number): unknown => {
    const present = text ?? nullValue('parse');
    return style === 7 ? parserOf(type)!(present) : parseBits(type, present.trim(), 16);
  };
  return {
    members: values(type, { MinValue: min, MaxValue: max }),
    methods: [
      staticMethod('Parse', [Types.String, NumberStyles], type, parseStyled),
      staticMethod(
        'PopCount',
        [type],
        type,
        (value: Long) => BigInt.asUintN(type.traits.range!.bits, BigInt(value)).toString(2).replaceAll('0', '').length,
      ),
      ...tests<Long>(type, {
        IsEvenInteger: (value) => BigInt(value) % 2n === 0n,
        IsOddInteger: (value) => BigInt(value) % 2n !== 0n,
        IsPow2: (value) => value > 0 && (BigInt(value) & (BigInt(value) - 1n)) === 0n,
        ...(signed && { IsNegative: (value) => value < 0, IsPositive: (value) => value >= 0 }),
      }),
    ],
  };
}

function floatStatics(type: Type): Statics {
  const [most, least, fit] =
    type === Double
      ? [Number.MAX_VALUE, Number.MIN_VALUE, Number]
      : [(2 - 2 ** -23) * 2 ** 127, 2 ** -149, Math.fround];
  const pi = fit(Math.PI);
  return {
    members: values(type, {
      MinValue: -most,
      MaxValue: most,
      Epsilon: least,
      NaN,
      PositiveInfinity: Infinity,
      NegativeInfinity: -Infinity,
      NegativeZero: -0,
      E: fit(CONSTANTS.E),
      Pi: pi,
      Tau: fit(CONSTANTS.Tau),
    }),
    methods: [
      ...roundingMethods(type),
      ...functionMethods(type),
      staticMethod('DegreesToRadians', [type], type, (degrees: number) => fit(fit(degrees * pi) / 180)),
      staticMethod('RadiansToDegrees', [type], type, (radians: number) => fit(fit(radians * 180) / pi)),
      ...tests<number>(type, {
        IsNaN: Number.isNaN,
        IsFinite: Number.isFinite,
        IsInteger: Number.isInteger,
        IsNegative: isNegative,
        IsPositive: (value) => !isNegative(value),
        IsInfinity: (value) => Math.abs(value) === Infinity,
        IsPositiveInfinity: (value) => value === Infinity,
        IsNegativeInfinity: (value) => value === -Infinity,
        IsEvenInteger: (value) => value % 2 === 0,
        IsOddInteger: (value) => Math.abs(value % 2) === 1,
      }),
    ],
  };
}

function decimalStatics(type: Type): Statics {
  const operations: Record<string, BinaryName> = {
    Add: 'Add',
    Subtract: 'Subtract',
    Multiply: 'Multiply',
    Divide: 'Divide',
    Remainder: 'Modulo',
  };
  return {
    members: values(type, {
      MinValue: Decimal.maxValue.negate(),
      MaxValue: Decimal.maxValue,
      Zero: Decimal.zero,
      One: Decimal.of(1),
      MinusOne: Decimal.of(-1),
    }),
    methods: [
      ...roundingMethods(type),
      ...Object.entries(operations).map(([name, operation]) =>
        staticMethod(name, [type, type], type, binaryOperation(operation, type, type)!.apply),
      ),
      staticMethod('Negate', [type], type, (value: Decimal) => value.negate()),
      staticMethod('Compare', [type, type], Types.Int32, (a: Decimal, b: Decimal) => a.compare(b)),
      staticMethod('ToDouble', [type], Double, (value: Decimal) => value.toDouble()),
    ],
  };
}

export function numberStatics(type: Type): Statics {
  const { members, methods } = (
    type.kind === 'integer' ? integerStatics : type.kind === 'float' ? floatStatics : decimalStatics
  )(type);
  return { members, methods: [...methods, ...orderMethods(type), parseMethod(type)] };
}
