import { overflow } from '../faults.js';
import { Double, Int32, Single, UInt16 } from '../model/primitives.js';
import { isNumeric } from '../model/queries.js';
import { identity, type Converter, type IntegerRange, type Type } from '../model/type.js';
import { Decimal } from '../values/decimal.js';
import { narrow, toLong, type Long } from '../values/long.js';

const contains = (outer: IntegerRange, inner: IntegerRange): boolean =>
  outer.min <= inner.min && outer.max >= inner.max;

/** C#'s implicit numeric conversions. */
export function widens(from: Type, to: Type): boolean {
  if (from === Single) return to === Double;
  const range = (from.kind === 'char' ? UInt16 : from).traits.range;
  return range !== undefined && isNumeric(to) && (to.traits.range === undefined || contains(to.traits.range, range));
}

/** Keeps the low bits of a whole number. */
export function wrapperOf({ bits, signed }: IntegerRange): (value: Long) => Long {
  const cut = signed ? BigInt.asIntN : BigInt.asUintN;
  const wrapBig = (value: Long): Long => narrow(cut(bits, BigInt(value)));
  if (bits === 64) return (value) => (typeof value === 'number' && (signed || value >= 0) ? value : wrapBig(value));
  const shift = 32 - bits;
  if (signed) return (value) => (typeof value === 'number' ? (value << shift) >> shift : wrapBig(value));
  return (value) => (typeof value === 'number' ? (value << shift) >>> shift : wrapBig(value));
}

/** Lets a whole number through if it fits. */
export function checkerOf(type: Type): (value: Long) => Long {
  const { min, max } = type.traits.range!;
  return (value) => (value >= min && value <= max ? toLong(value) : overflow(type.name, String(value)));
}

/** .NET saturates at 32 or 64 bits, and then drops high bits for the smaller types. */
function saturatorOf(range: IntegerRange): (value: number) => Long {
  const { min, max } = range.bits < 32 ? Int32.traits.range! : range;
  const wrap = wrapperOf(range);
  return (value) => wrap(value !== value ? 0 : value <= min ? min : value >= max ? max : toLong(Math.trunc(value)));
}

function toInteger(from: Type, to: Type, checked: boolean): Converter {
  const range = to.traits.range!;
  const check = checkerOf(to);
  if (from.kind === 'decimal') return (value) => check((value as Decimal).round(0, 'ToZero').units);
  if (from.kind === 'float')
    return checked ? (value) => check(Math.trunc(value as number)) : (saturatorOf(range) as Converter);
  if (contains(range, from.traits.range!)) return identity;
  return (checked ? check : wrapperOf(range)) as Converter;
}

/** Rounds once. Through a Double alone it would round twice, so the bits that a Double drops are kept as one. */
function longToSingle(value: Long): number {
  if (typeof value === 'number') return Math.fround(value);
  return Math.fround(Number((value >> 12n) | BigInt((value & 0xfffn) !== 0n)) * 4096);
}

function toFloat(from: Type, to: Type): Converter {
  if (from.kind === 'decimal')
    return chain((value) => (value as Decimal).toDouble(), to === Double ? identity : (Math.fround as Converter));
  if (from.traits.range?.bits === 64) return (to === Double ? Number : longToSingle) as Converter;
  return to === Double ? identity : (Math.fround as Converter);
}

export function chain(first: Converter, second: Converter): Converter {
  if (first === identity) return second;
  return second === identity ? first : (value) => second(first(value));
}

export const isNumberLike = (type: Type): boolean => isNumeric(type) || type.kind === 'char' || type.kind === 'enum';

/** A cast between any two of the numeric types, Char and the enums. */
export function numericConverter(from: Type, to: Type, checked: boolean): Converter {
  if (from === to) return identity;
  if (from.kind === 'enum') return numericConverter(from.traits.enumeration!.underlying, to, checked);
  if (to.kind === 'enum') return numericConverter(from, to.traits.enumeration!.underlying, checked);
  if (from.kind === 'char')
    return chain((value) => (value as string).charCodeAt(0), numericConverter(UInt16, to, checked));
  if (to.kind === 'char')
    return chain(numericConverter(from, UInt16, checked), (code) => String.fromCharCode(code as number));
  if (to.kind === 'integer') return toInteger(from, to, checked);
  if (to.kind === 'float') return toFloat(from, to);
  if (from.kind === 'integer') return (value) => Decimal.of(value as Long);
  return (value) => Decimal.fromNumber(value as number, from === Single ? 7 : 15);
}
