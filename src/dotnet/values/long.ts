/** A 64-bit integer: a number where that is exact, and a bigint only beyond 2^53. So `===` compares two of them. */
export type Long = number | bigint;

const MOST_EXACT = BigInt(Number.MAX_SAFE_INTEGER);

export function narrow(value: bigint): Long {
  return value >= -MOST_EXACT && value <= MOST_EXACT ? Number(value) : value;
}

/** A whole number of any size as a Long, and never -0. */
export function toLong(whole: Long): Long {
  if (typeof whole === 'bigint') return narrow(whole);
  return Number.isSafeInteger(whole) ? whole + 0 : BigInt(whole);
}

export function roundHalfToEven(value: number): number {
  const rounded = Math.round(value);
  if (rounded - value !== 0.5 || rounded % 2 === 0) return rounded;
  return rounded - 1;
}

export function compareNumbers(a: Long, b: Long): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
