// .NET takes these functions from the C library, which all but always gives the nearest double. JavaScript's are often
// one bit off, and that shows in what a workflow prints. So they are worked out here with digits to spare.
import { add, divide, multiply, negative, subtract, wide, type Wide } from './double-double.js';

const ONE = wide(1);
const LN2: Wide = [Math.LN2, 2.3190468138462996e-17];
const HALF_PI_PARTS = [Math.PI / 2, 6.123233995736766e-17, -1.4973849048591698e-33];
const TERMS = 22;
const MOST_ANGLE = 1e12;
const MOST_EXPONENT = 600;

const INVERSE_FACTORIALS = [ONE];
for (let term = 1; term < TERMS; term++) INVERSE_FACTORIALS.push(divide(INVERSE_FACTORIALS[term - 1], wide(term)));

/** Far enough from overflow and underflow for the extra digits to hold. */
const isOrdinary = (value: number): boolean => Math.abs(value) > 1e-100 && Math.abs(value) < 1e100;

/** The sum of x^n / (first + n × step)!. */
function series(x: Wide, first: number, step: number): Wide {
  let sum = wide(0);
  for (let term = TERMS - step + first; term >= 0; term -= step) sum = add(multiply(sum, x), INVERSE_FACTORIALS[term]);
  return sum;
}

function wideExp(x: Wide): Wide {
  const doublings = Math.round(x[0] / Math.LN2);
  return multiply(series(subtract(x, multiply(LN2, wide(doublings))), 0, 1), wide(2 ** doublings));
}

/** One step of Newton's method from JavaScript's answer, as in the inverse functions below. */
function wideLog(x: number): Wide {
  const guess = Math.log(x);
  return add(wide(guess), subtract(multiply(wide(x), wideExp(wide(-guess))), ONE));
}

/** The sine of x plus some quarter turns. */
function wideSin(x: number, quarters = 0): Wide {
  const turns = Math.round(x / HALF_PI_PARTS[0]);
  let rest = wide(x);
  for (const part of HALF_PI_PARTS) rest = subtract(rest, multiply(wide(part), wide(turns)));
  const square = negative(multiply(rest, rest));
  const quadrant = ((turns % 4) + quarters) & 3;
  const value = quadrant % 2 === 0 ? multiply(rest, series(square, 1, 2)) : series(square, 0, 2);
  return quadrant < 2 ? value : negative(value);
}

const wideCos = (x: number): Wide => wideSin(x, 1);
const isAngle = (x: number): boolean => isOrdinary(x) && Math.abs(x) < MOST_ANGLE;
const isSine = (x: number): boolean => isOrdinary(x) && Math.abs(x) < 1;

export const exp = (x: number): number => (Math.abs(x) < MOST_EXPONENT ? wideExp(wide(x))[0] : Math.exp(x));
export const log = (x: number): number => (x > 0 && isOrdinary(x) ? wideLog(x)[0] : Math.log(x));
export const log2 = (x: number): number => (x > 0 && isOrdinary(x) ? divide(wideLog(x), LN2)[0] : Math.log2(x));
export const sin = (x: number): number => (isAngle(x) ? wideSin(x)[0] : Math.sin(x));
export const cos = (x: number): number => (isAngle(x) ? wideCos(x)[0] : Math.cos(x));
export const tan = (x: number): number => (isAngle(x) ? divide(wideSin(x), wideCos(x))[0] : Math.tan(x));
export const atan = (x: number): number => atan2(x, 1);

export function asin(x: number): number {
  const guess = Math.asin(x);
  return isSine(x) ? guess + subtract(wide(x), wideSin(guess))[0] / Math.cos(guess) : guess;
}

export function acos(x: number): number {
  const guess = Math.acos(x);
  return isSine(x) ? guess + subtract(wideCos(guess), wide(x))[0] / Math.sin(guess) : guess;
}

export function atan2(y: number, x: number): number {
  const guess = Math.atan2(y, x);
  if (!isOrdinary(y) || !isOrdinary(x)) return guess;
  return guess + subtract(multiply(wide(y), wideCos(guess)), multiply(wide(x), wideSin(guess)))[0] / Math.hypot(x, y);
}

export function pow(base: number, exponent: number): number {
  // C and JavaScript disagree about these.
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  if (exponent === 2) return base * base;
  const guess = base ** exponent;
  if (!isOrdinary(base) || !isOrdinary(exponent) || !(Math.abs(Math.log(Math.abs(guess))) < MOST_EXPONENT))
    return guess;
  return Math.sign(guess) * wideExp(multiply(wideLog(Math.abs(base)), wide(exponent)))[0];
}
