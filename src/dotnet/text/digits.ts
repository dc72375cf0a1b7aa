import { Single } from '../model/primitives.js';
import type { Type } from '../model/type.js';
import { Decimal } from '../values/decimal.js';
import type { Long } from '../values/long.js';

/** The number 0.`digits` × 10^`point`. The digits have no zeros at either end, so zero has none. */
export interface Digits {
  readonly negative: boolean;
  readonly digits: string;
  readonly point: number;
}

export function withoutTrailingZeros(text: string): string {
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) === 48) end--;
  return text.slice(0, end);
}

function normalised(negative: boolean, digits: string, point: number): Digits {
  const first = digits.search(/[^0]/);
  return first < 0
    ? { negative, digits: '', point: 0 }
    : { negative, digits: withoutTrailingZeros(digits.slice(first)), point: point - first };
}

const isNegative = (value: number): boolean => value < 0 || Object.is(value, -0);

function fromExponential(value: number, text: string): Digits {
  const [mantissa, exponent] = text.split('e');
  return normalised(isNegative(value), mantissa.replace(/[-.]/g, ''), Number(exponent) + 1);
}

/** To `count` digits, with a tie going to the even one, where JavaScript would round it up. */
function nearest(value: number, count: number): number {
  const near = Number(value.toPrecision(count));
  // A tie at so few digits has few bits after the point.
  if (near === value || !Number.isInteger(value * 2 ** 16)) return near;
  const { digits, point } = roundDigits(exactDigits(value), count, true);
  return Math.sign(value) * Number(`0.${digits}e${point}`);
}

/** The Double whose own shortest digits are the shortest that read back as this Single. */
export function shortestSingle(value: number): number {
  // Only below the normal range can fewer than six digits differ from the first six.
  for (let count = Math.abs(value) < 1e-37 ? 1 : 6; count < 9; count++) {
    const near = nearest(value, count);
    if (Math.fround(near) === value) return near;
  }
  return nearest(value, 9);
}

/** The Single nearest to a number's text. By way of a Double, one just off the middle of two would be rounded twice. */
export function singleOf(text: string): number {
  const double = Number(text);
  const single = Math.fround(double);
  const other = 2 * double - single;
  if (single === double || Math.fround(other) !== other || !Number.isFinite(other)) return single;
  const written = text.replace(/e.*|\D/gis, '').replace(/^0+|0+$/g, '');
  const middle = exactDigits(double).digits;
  return written !== middle && written > middle === Math.abs(other) > Math.abs(single) ? other : single;
}

export function shortestDigits(value: number, type: Type): Digits {
  return fromExponential(value, (type === Single ? shortestSingle(value) : value).toExponential());
}

/** Every digit of an integer, a Decimal or a finite float. */
export function exactDigits(value: Long | Decimal): Digits {
  if (typeof value === 'number' && !Number.isSafeInteger(value)) {
    // Doubling is exact, and m / 2^k is m × 5^k / 10^k.
    let [scaled, halvings] = [Math.abs(value), 0];
    for (; !Number.isInteger(scaled); halvings++) scaled *= 2;
    const digits = String(BigInt(scaled) * 5n ** BigInt(halvings));
    return normalised(value < 0, digits, digits.length - halvings);
  }
  const [units, scale] = value instanceof Decimal ? [value.units, value.scale] : [value, 0];
  const digits = String(units).replace('-', '');
  return normalised(isNegative(Number(units)), digits, digits.length - scale);
}

/** Keeps the first `count` digits. A half goes away from zero, or with `toEven` to the even digit. */
export function roundDigits(number: Digits, count: number, toEven = false): Digits {
  const { negative, digits, point } = number;
  if (count >= digits.length) return number;
  if (count < 0) return normalised(negative, '', 0);
  const kept = digits.slice(0, count);
  const staysEven = toEven && digits.slice(count) === '5' && Number(kept.at(-1) ?? 0) % 2 === 0;
  if (digits[count] < '5' || staysEven) return normalised(negative, kept, point);
  const raised = String(BigInt(`0${kept}`) + 1n);
  return normalised(negative, raised, point + raised.length - kept.length);
}

export const shifted = (number: Digits, places: number): Digits =>
  number.digits === '' ? number : { ...number, point: number.point + places };

/** The digits before the point, which are none for a number below one. */
export const wholeDigits = ({ digits, point }: Digits): string =>
  point > 0 ? digits.slice(0, point).padEnd(point, '0') : '';

export const fractionDigits = ({ digits, point }: Digits): string =>
  point >= 0 ? digits.slice(point) : '0'.repeat(-point) + digits;

export function exponentText(letter: string, exponent: number, leastDigits: number, plus = '+'): string {
  return `${letter}${exponent < 0 ? '-' : plus}${String(Math.abs(exponent)).padStart(leastDigits, '0')}`;
}
