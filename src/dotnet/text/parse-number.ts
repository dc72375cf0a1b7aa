import { badText } from '../faults.js';
import { Single } from '../model/primitives.js';
import type { Type } from '../model/type.js';
import { checkerOf, wrapperOf } from '../rules/numeric-conversion.js';
import { Decimal } from '../values/decimal.js';
import type { Long } from '../values/long.js';

import { singleOf } from './digits.js';

export type Parser<Value = unknown> = (text: string) => Value;

const INTEGER = /^[\t-\r ]*[+-]?\d+[\t-\r ]*$/;
const REAL = /^[\t-\r ]*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?[\t-\r ]*$/;
const GROUPED_DIGITS = /^\s*[+-]?\d[\d,]*/;
const MOST_EXACT_DIGITS = 15;
const DECIMAL_COMMA_HINT = 'the decimal separator is a point';

const withoutGroups = (text: string): string => text.replace(GROUPED_DIGITS, (digits) => digits.replaceAll(',', ''));

const [ZERO, MINUS, POINT] = ['0', '-', '.'].map((character) => character.charCodeAt(0));

/**
 * The value of a text such as `-12.5` that has few enough digits for one division to round it exactly, and otherwise NaN.
 * Most cells of a table are such, and this is several times faster than a pattern and `Number`.
 */
function shortNumber(text: string, mayHaveFraction: boolean): number {
  const { length } = text;
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  if (length === start || length > MOST_EXACT_DIGITS) return NaN;
  let digits = 0;
  let scale = 0;
  for (let at = start; at < length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      digits = digits * 10 + (code - ZERO);
      scale *= 10;
    } else if (code === POINT && mayHaveFraction && scale === 0 && at > start) scale = 1;
    else return NaN;
  }
  const size = scale === 0 ? digits : digits / scale;
  return start === 0 ? size : -size;
}

export function integerParser(type: Type): Parser<Long> {
  const check = checkerOf(type);
  return (text) => {
    const short = shortNumber(text, false);
    if (!Number.isNaN(short)) return check(short);
    if (!INTEGER.test(text)) badText(text, type.name);
    return check(text.length <= MOST_EXACT_DIGITS ? Number(text) : BigInt(text));
  };
}

/** Digits in base 2, 8 or 16 give the bits of the type, so that `FFFFFFFF` is the Int32 -1. */
export function parseBits(type: Type, text: string, radix: 2 | 8 | 16): Long {
  const range = type.traits.range!;
  const [prefix, pattern] = ({ 2: ['0b', /^[01]+$/], 8: ['0o', /^[0-7]+$/], 16: ['0x', /^[\da-f]+$/i] } as const)[
    radix
  ];
  const digits = radix === 16 ? text.replace(/^0x/i, '') : text;
  const bits = pattern.test(digits) ? BigInt(prefix + digits) : badText(text, `${type.name} in base ${radix}`);
  return bits >> BigInt(range.bits) === 0n ? wrapperOf(range)(bits) : checkerOf(type)(bits);
}

function parseSpecial(text: string, type: Type): number {
  const [, sign, name] =
    /^([+-]?)(infinity|nan)$/i.exec(text.trim()) ??
    badText(text, type.name, text.includes(',') ? DECIMAL_COMMA_HINT : undefined);
  return name.length === 3 ? NaN : sign === '-' ? -Infinity : Infinity;
}

/** With `groups`, commas among the whole digits are skipped, as Double.Parse does. */
export function floatParser(type: Type, groups: boolean): Parser<number> {
  const read = type === Single ? singleOf : Number;
  return (text) => {
    const short = type === Single ? NaN : shortNumber(text, true);
    if (!Number.isNaN(short)) return short;
    if (REAL.test(text)) return read(text);
    const plain = groups ? withoutGroups(text) : text;
    return REAL.test(plain) ? read(plain) : parseSpecial(text, type);
  };
}

/** `Decimal.Parse`: commas and a trailing sign, but no exponent. */
function parseDecimal(text: string): Decimal {
  if (/e/i.test(text)) badText(text, 'Decimal');
  return Decimal.parse(withoutGroups(text.trim().replace(/^([\d.,]+) *([+-])$/, '$2$1')));
}

/** The type's own `Parse`, in the invariant culture. */
export function numberParser(type: Type): Parser {
  return type.kind === 'integer' ? integerParser(type) : type.kind === 'float' ? floatParser(type, true) : parseDecimal;
}
