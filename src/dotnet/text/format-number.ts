import { badFormat } from '../faults.js';
import { Single } from '../model/primitives.js';
import type { Type } from '../model/type.js';
import type { Decimal } from '../values/decimal.js';
import type { Long } from '../values/long.js';
import {
  exactDigits,
  exponentText,
  fractionDigits,
  roundDigits,
  shifted,
  shortestDigits,
  shortestSingle,
  wholeDigits,
  withoutTrailingZeros,
  type Digits,
} from './digits.js';
import { pictureFormatter } from './format-picture.js';

type Numeric = Long | Decimal;
type NumberFormatter = (value: Numeric) => string;

const MOST_PRECISION = 10_000;
/** Below this, the general format has an exponent. */
const LEAST_PLAIN = 1e-4;

const POWERS_OF_TWO = Array.from({ length: 32 }, (_, power) => 2 ** power);

/** Whether so many bits after the point hold the whole value. */
const hasBitsOnly = (value: number, bits: number): boolean =>
  Number.isInteger(value * POWERS_OF_TWO[Math.max(bits, 0)]);

const sign = ({ negative }: Digits): string => (negative ? '-' : '');
const withPoint = (whole: string, fraction: string): string => (fraction === '' ? whole : `${whole}.${fraction}`);

function fixed(number: Digits, decimals: number, grouped: boolean): string {
  const whole = wholeDigits(number) || '0';
  return withPoint(
    grouped ? whole.replace(/\B(?=(\d{3})+$)/g, ',') : whole,
    fractionDigits(number).padEnd(decimals, '0'),
  );
}

function scientific({ digits, point }: Digits, decimals: number, letter: string, exponentDigits: number): string {
  const mantissa = withPoint(digits[0] ?? '0', digits.slice(1).padEnd(decimals, '0'));
  return mantissa + exponentText(letter, digits === '' ? 0 : point - 1, exponentDigits);
}

function general(number: Digits, precision: number, letter: string): string {
  const plain = number.point <= precision && number.point >= -3;
  return sign(number) + (plain ? fixed(number, 0, false) : scientific(number, 0, letter, 2));
}

function shortestFormatter(type: Type, letter: string): (value: number) => string {
  const precision = type === Single ? 9 : 17;
  const limit = type === Single ? 1e7 : 1e15;
  return (value) => {
    const size = Math.abs(value);
    if (size > LEAST_PLAIN && size < limit)
      return String(type === Single && !Number.isInteger(value) ? shortestSingle(value) : value);
    return general(shortestDigits(value, type), precision, letter);
  };
}

const FRACTION_TEXTS = Array.from({ length: 256 }, (_, index) => String(index / 256).slice(1));

/** The point and decimals of halves, quarters and so on to 256ths, which are far quicker to look up than to print. */
function shortFraction(size: number): string | undefined {
  const index = (size - Math.trunc(size)) * FRACTION_TEXTS.length;
  return Number.isInteger(index) ? FRACTION_TEXTS[index] : undefined;
}

/** CsvWriter's G17 and G9 go this way, which spares the exact expansion for all but ties and extremes. */
function quickGeneral(precision: number, slow: NumberFormatter): (value: number) => string {
  const limit = 10 ** Math.min(precision - 1, 15);
  const limitWithFraction = 10 ** (precision - 8);
  return (value) => {
    const size = Math.abs(value);
    if (!(size > LEAST_PLAIN && size < limit)) return slow(value);
    if (Number.isInteger(value)) return String(value);
    const fraction = size < limitWithFraction ? shortFraction(size) : undefined;
    if (fraction !== undefined) return (value < 0 ? '-' : '') + Math.trunc(size) + fraction;
    // A fraction of k bits has exactly k decimals, the last a 5. JavaScript would round that tie up.
    const decimals = precision - Math.floor(Math.log10(size));
    if (hasBitsOnly(value, decimals + 1)) {
      // With so few digits that none is rounded away, the exact text is also the shortest.
      return hasBitsOnly(value, Math.min(decimals - 2, decimals - precision + 13)) ? String(value) : slow(value);
    }
    const text = value.toPrecision(precision);
    if (!text.endsWith('0') || !text.includes('.')) return text;
    return withoutTrailingZeros(text).replace(/\.$/, '');
  };
}

/** JavaScript's toFixed agrees with .NET but for ties, -0 and very large numbers. */
function quickFixed(decimals: number, slow: NumberFormatter): (value: number) => string {
  if (decimals > 20) return slow;

  return (value) =>
    Number.isInteger(value) || hasBitsOnly(value, decimals + 1) ? slow(value) : value.toFixed(decimals);
}

function integerFormatter(type: Type, letter: string, precision = 0): NumberFormatter {
  if (letter.toUpperCase() === 'D')
    return (value) => ((value as Long) < 0 ? '-' : '') + String(value).replace('-', '').padStart(precision, '0');
  return (value) => {
    const bits = BigInt.asUintN(type.traits.range!.bits, BigInt(value as Long));
    const text = bits.toString(letter.toUpperCase() === 'B' ? 2 : 16).padStart(precision, '0');
    return letter === 'X' ? text.toUpperCase() : text;
  };
}

function standardFormatter(type: Type, letter: string, precision: number | undefined): NumberFormatter | undefined {
  const isFloat = type.kind === 'float';
  const exponentLetter = letter === letter.toUpperCase() ? 'E' : 'e';
  const round = (number: Digits, count: number): Digits => {
    const rounded = roundDigits(number, count, isFloat);
    return isFloat || rounded.digits !== '' ? rounded : { ...rounded, negative: false };
  };
  const toDecimals =
    (grouped: boolean, dress: (text: string, number: Digits) => string, shift = 0): NumberFormatter =>
    (value) => {
      const exact = shifted(exactDigits(value), shift);
      const number = round(exact, exact.point + (precision ?? 2));
      return dress(fixed(number, precision ?? 2, grouped), number);
    };
  switch (letter.toUpperCase()) {
    case 'F': {
      const exact = toDecimals(false, (text, number) => sign(number) + text);
      return isFloat ? (quickFixed(precision ?? 2, exact) as NumberFormatter) : exact;
    }
    case 'N':
      return toDecimals(true, (text, number) => sign(number) + text);
    case 'P':
      return toDecimals(true, (text, number) => `${sign(number)}${text} %`, 2);
    case 'C':
      return toDecimals(true, (text, { negative }) => (negative ? `(¤${text})` : `¤${text}`));
    case 'E':
      return (value) => {
        const number = round(exactDigits(value), (precision ?? 6) + 1);
        return sign(number) + scientific(number, precision ?? 6, letter, 3);
      };
    case 'R':
    case 'G': {
      if (isFloat && (!precision || letter.toUpperCase() === 'R'))
        return shortestFormatter(type, exponentLetter) as NumberFormatter;
      if (!precision && (type.kind === 'integer' || precision === undefined)) return String;
      const count = precision || 29;
      const exact: NumberFormatter = (value) => general(round(exactDigits(value), count), count, exponentLetter);
      return isFloat && count <= 17 ? (quickGeneral(count, exact) as NumberFormatter) : exact;
    }
    case 'D':
    case 'X':
    case 'B':
      return type.kind === 'integer' ? integerFormatter(type, letter, precision) : undefined;
    default:
      return undefined;
  }
}

function finiteFormatter(type: Type, format: string): NumberFormatter {
  const standard = /^([A-Za-z])(\d*)$/.exec(format);
  if (standard === null) return pictureFormatter(type, format);
  const precision = standard[2] === '' ? undefined : Number(standard[2]);
  if (precision! > MOST_PRECISION) return () => badFormat(format, `asks for more than ${MOST_PRECISION} digits`);
  return standardFormatter(type, standard[1], precision) ?? (() => badFormat(format, `does not suit ${type.name}`));
}

/** .NET's standard and custom numeric formats, in the invariant culture. */
export function numberFormatter(type: Type, format: string): NumberFormatter {
  const finite = finiteFormatter(type, format || 'G');
  return type.kind === 'float' ? (value) => (Number.isFinite(value) ? finite(value) : String(value)) : finite;
}
