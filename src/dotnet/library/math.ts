import { outOfRange } from '../faults.js';
import {
  binaryOperation,
  comparerOf,
  type Decimal,
  defaultOf,
  formatterOf,
  SystemEnums,
  Types,
  type Long,
  type Method,
  type Type,
} from '../index.js';
import { checkerOf } from '../rules/numeric-conversion.js';
import { ROUNDINGS } from '../values/decimal.js';
import { narrow, roundHalfToEven } from '../values/long.js';
import * as elementary from './elementary.js';
import { NUMERIC_TYPES, staticMethod, staticValue, type Statics } from './table.js';

const { Double, Int32, Int64 } = Types;

const { MidpointRounding } = SystemEnums;

const ROUNDERS: readonly ((value: number) => number)[] = [
  roundHalfToEven,
  (value) => Math.sign(value) * Math.round(Math.abs(value)),
  Math.trunc,
  Math.floor,
  Math.ceil,
];

const rounderFor = (mode: number): ((value: number) => number) =>
  ROUNDERS[mode] ?? outOfRange(`${mode} is not a MidpointRounding`);

/** .NET's NaN has its sign bit set. */
export const isNegative = (value: number): boolean => !(value >= 0) || Object.is(value, -0);

function roundDouble(value: number, digits: number, mode: number): number {
  if (digits < 0 || digits > 15) outOfRange(`Round keeps from 0 to 15 decimals, not ${digits}`);
  const scale = Number(`1e${digits}`);
  return Math.abs(value) < 1e16 ? rounderFor(mode)(value * scale) / scale : value;
}

function roundDecimal(value: Decimal, digits: number, mode: number): Decimal {
  return digits < 0 || digits > 28
    ? outOfRange(`Round keeps from 0 to 28 decimals, not ${digits}`)
    : value.round(digits, ROUNDINGS[mode]);
}

/** Round, Floor, Ceiling and Truncate, for Single, Double or Decimal. */
export function roundingMethods(type: Type): Method[] {
  const single = (value: number, digits: number, mode: number): number => {
    const scale =
      digits < 0 || digits > 6 ? outOfRange(`Round keeps from 0 to 6 decimals, not ${digits}`) : 10 ** digits;
    return Math.abs(value) < 1e8 ? Math.fround(rounderFor(mode)(Math.fround(value * scale)) / scale) : value;
  };
  const round = (type === Double ? roundDouble : type === Types.Single ? single : roundDecimal) as (
    value: unknown,
    digits: number,
    mode: number,
  ) => unknown;
  const whole = (name: string, mode: number): Method =>
    staticMethod(name, [type], type, type.kind === 'float' ? ROUNDERS[mode] : (value) => round(value, 0, mode));
  return [
    whole('Round', 0),
    whole('Truncate', 2),
    whole('Floor', 3),
    whole('Ceiling', 4),
    staticMethod('Round', [type, Int32], type, (value, digits) => round(value, digits, 0)),
    staticMethod('Round', [type, MidpointRounding], type, (value, mode) => round(value, 0, mode)),
    staticMethod('Round', [type, Int32, MidpointRounding], type, round),
  ];
}

function absoluteOf(type: Type): (value: never) => unknown {
  if (type.kind !== 'integer') return type.kind === 'float' ? Math.abs : (value: Decimal) => value.abs();
  const check = checkerOf(type);
  return (value: Long) => (value < 0 ? check(-value) : value);
}

/** Abs, Sign, Min, Max and Clamp, for one numeric type. */
export function orderMethods(type: Type): Method[] {
  const compare = comparerOf(type)!;
  const { apply: less } = binaryOperation('LessThan', type, type)!;
  const isFloat = type.kind === 'float';
  const zero = defaultOf(type);
  const clamp = (value: unknown, least: unknown, most: unknown): unknown => {
    if (less(most, least))
      outOfRange(`Clamp's minimum ${formatterOf(type)(least)} is above its maximum ${formatterOf(type)(most)}`);
    return less(value, least) ? least : less(most, value) ? most : value;
  };
  const signed = [
    staticMethod('Abs', [type], type, absoluteOf(type)),
    staticMethod('Sign', [type], Int32, (value) =>
      Number.isNaN(value) ? outOfRange('NaN has no sign') : compare(value, zero),
    ),
  ];
  return [
    staticMethod('Min', [type, type], type, isFloat ? Math.min : (a, b) => (less(a, b) ? a : b)),
    staticMethod('Max', [type, type], type, isFloat ? Math.max : (a, b) => (less(a, b) ? b : a)),
    staticMethod('Clamp', [type, type, type], type, clamp),
    ...(type.traits.range?.signed === false ? [] : signed),
  ];
}

function logarithm(value: number, base: number): number {
  return base === 1 || (value !== 1 && (base === 0 || base === Infinity))
    ? NaN
    : elementary.log(value) / elementary.log(base);
}

function ieeeRemainder(x: number, y: number): number {
  const rest = x % y;
  if (rest === 0 || Number.isNaN(rest)) return rest;
  const other = rest - Math.abs(y) * Math.sign(x);
  if (Math.abs(other) !== Math.abs(rest)) return Math.abs(other) < Math.abs(rest) ? other : rest;
  return Math.abs(roundHalfToEven(x / y)) > Math.abs(x / y) ? other : rest;
}

const OF_ONE = {
  Sqrt: Math.sqrt,
  Cbrt: Math.cbrt,
  Exp: elementary.exp,
  Log: elementary.log,
  Log2: elementary.log2,
  Log10: Math.log10,
  Sin: elementary.sin,
  Cos: elementary.cos,
  Tan: elementary.tan,
  Asin: elementary.asin,
  Acos: elementary.acos,
  Atan: elementary.atan,
  Sinh: Math.sinh,
  Cosh: Math.cosh,
  Tanh: Math.tanh,
  Asinh: Math.asinh,
  Acosh: Math.acosh,
  Atanh: Math.atanh,
};

const OF_TWO: Record<string, (x: number, y: number) => number> = {
  Pow: elementary.pow,
  Log: logarithm,
  Atan2: elementary.atan2,
  CopySign: (x, y) => (isNegative(y) ? -Math.abs(x) : Math.abs(x)),
  MaxMagnitude: (x, y) => (Math.abs(x) > Math.abs(y) ? x : Math.abs(x) < Math.abs(y) ? y : Math.max(x, y)),
  MinMagnitude: (x, y) => (Math.abs(x) < Math.abs(y) ? x : Math.abs(x) > Math.abs(y) ? y : Math.min(x, y)),
};

/** The elementary functions, for Single or Double. */
export function functionMethods(type: Type): Method[] {
  const fit = <Args extends number[]>(compute: (...args: Args) => number): ((...args: Args) => number) =>
    type === Double ? compute : (...args) => Math.fround(compute(...args));
  return [
    ...Object.entries(OF_ONE).map(([name, compute]) => staticMethod(name, [type], type, fit(compute))),
    ...Object.entries(OF_TWO).map(([name, compute]) => staticMethod(name, [type, type], type, fit(compute))),
    staticMethod(
      'ScaleB',
      [type, Int32],
      type,
      fit((value: number, exponent: number) => value * 2 ** (exponent >> 1) * 2 ** (exponent - (exponent >> 1))),
    ),
  ];
}

export const CONSTANTS = { E: Math.E, PI: Math.PI, Tau: 2 * Math.PI };

export const mathStatics = (): Statics => ({
  members: Object.entries(CONSTANTS).map(([name, value]) => staticValue(name, Double, value)),
  methods: [
    ...NUMERIC_TYPES.flatMap(orderMethods),
    ...[Double, Types.Decimal].flatMap(roundingMethods),
    ...functionMethods(Double),
    staticMethod('IEEERemainder', [Double, Double], Double, ieeeRemainder),
    staticMethod('BigMul', [Int32, Int32], Int64, (a: number, b: number) => narrow(BigInt(a) * BigInt(b))),
  ],
});
