/** A number of about 32 digits, as the sum of a double and a much smaller one. The first is the nearest double. */
export type Wide = readonly [high: number, low: number];

const SPLITTER = 2 ** 27 + 1;

export const wide = (value: number): Wide => [value, 0];
export const negative = (a: Wide): Wide => [-a[0], -a[1]];

function normalised(high: number, low: number): Wide {
  const sum = high + low;
  return [sum, low - (sum - high)];
}

export function add(a: Wide, b: Wide): Wide {
  const sum = a[0] + b[0];
  const partOfB = sum - a[0];
  return normalised(sum, a[0] - (sum - partOfB) + (b[0] - partOfB) + a[1] + b[1]);
}

export const subtract = (a: Wide, b: Wide): Wide => add(a, negative(b));

function upperHalf(value: number): number {
  const scaled = SPLITTER * value;
  return scaled - (scaled - value);
}

/** Dekker's product: the halves of two doubles multiply exactly. */
export function multiply(a: Wide, b: Wide): Wide {
  const product = a[0] * b[0];
  const upperA = upperHalf(a[0]);
  const upperB = upperHalf(b[0]);
  const lowerA = a[0] - upperA;
  const lowerB = b[0] - upperB;
  const error = upperA * upperB - product + upperA * lowerB + lowerA * upperB + lowerA * lowerB;
  return normalised(product, error + a[0] * b[1] + a[1] * b[0]);
}

export function divide(a: Wide, b: Wide): Wide {
  const quotient = a[0] / b[0];
  return normalised(quotient, subtract(a, multiply(b, wide(quotient)))[0] / b[0]);
}
