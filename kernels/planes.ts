// Arithmetic point by point. Each works in blocks of 64 bytes, and so may write that far past `count` values.
import { add, greater, mul, SIZE, splat, splatAt, sumOfLanes, zeros } from './vector';

/** Sets the values from `count` up to `end` to 0, and no others. */
export function clearAfter(target: usize, count: usize, end: usize): void {
  memory.fill(target + count * SIZE, 0, (end - count) * SIZE);
}

/** target = source · factor + level */
export function scaleAndAdd(target: usize, source: usize, count: usize, factor: f64, level: f64): void {
  const factors = splat(factor);
  const levels = splat(level);
  for (const end = target + count * SIZE; target < end; target += 32, source += 32) {
    v128.store(target, add(mul(v128.load(source), factors), levels));
    v128.store(target, add(mul(v128.load(source, 16), factors), levels), 16);
  }
}

/** target = other + source · factor */
export function addScaled(target: usize, other: usize, source: usize, count: usize, factor: f64): void {
  const factors = splat(factor);
  for (const end = target + count * SIZE; target < end; target += 32, other += 32, source += 32) {
    v128.store(target, add(v128.load(other), mul(v128.load(source), factors)));
    v128.store(target, add(v128.load(other, 16), mul(v128.load(source, 16), factors)), 16);
  }
}

/** target = a · b */
export function multiply(target: usize, a: usize, b: usize, count: usize): void {
  for (const end = target + count * SIZE; target < end; target += 32, a += 32, b += 32) {
    v128.store(target, mul(v128.load(a), v128.load(b)));
    v128.store(target, mul(v128.load(a, 16), v128.load(b, 16)), 16);
  }
}

/** target = the greater of a · b and 1 / boost, with no subnormal number on the way. */
export function multiplyAbove(target: usize, a: usize, b: usize, count: usize, boost: f64): void {
  const up = splat(boost);
  const down = splat(1 / boost);
  const ones = mul(up, down);
  for (const end = target + count * SIZE; target < end; target += 16, a += 16, b += 16) {
    v128.store(target, mul(greater(ones, mul(mul(v128.load(a), up), v128.load(b))), down));
  }
}

/** target = source · boost · a · b. Gives its sum, over whole blocks. */
export function weigh(target: usize, source: usize, a: usize, b: usize, count: usize, boost: f64): f64 {
  const up = splat(boost);
  let total: f64 = 0;
  for (const end = target + count * SIZE; target < end;) {
    let sum = zeros();
    // Short runs, so that single precision loses no small value to a large sum.
    for (const stop = min(end, target + 4096); target < stop; target += 32, source += 32, a += 32, b += 32) {
      const first = mul(mul(mul(v128.load(source), up), v128.load(a)), v128.load(b));
      const second = mul(mul(mul(v128.load(source, 16), up), v128.load(a, 16)), v128.load(b, 16));
      v128.store(target, first);
      v128.store(target, second, 16);
      sum = add(sum, add(first, second));
    }
    total += sumOfLanes(sum);
  }
  return total;
}

/** The least share of a total that is divided by it: anything less might give a subnormal number. */
const LEAST_SHARE: f64 = SIZE == 4 ? 1e-30 : 1e-200;

/** target = the greater of source / total + added, and least. `added` may be 0 for none. */
export function normalize(target: usize, source: usize, added: usize, count: usize, total: f64, least: f64): void {
  const end = target + count * SIZE;
  const inverse = splat(1 / total);
  const small = splat(total * LEAST_SHARE);
  const floor = splat(least);
  if (added == 0) {
    for (; target < end; target += 16, source += 16) {
      v128.store(target, greater(floor, mul(greater(small, v128.load(source)), inverse)));
    }
  } else {
    for (; target < end; target += 16, source += 16, added += 16) {
      v128.store(target, greater(floor, add(mul(greater(small, v128.load(source)), inverse), v128.load(added))));
    }
  }
}

/** target = Σ shares[i] · planes[i], over so many planes that lie `stride` values apart. */
export function mix(target: usize, shares: usize, source: usize, planes: usize, stride: usize): void {
  const step = stride * SIZE;
  const zero = zeros();
  for (const end = target + step; target < end; target += 64, source += 64) {
    let a = zero;
    let b = zero;
    let c = zero;
    let d = zero;
    // The shares are in the order in which they are read: block by block, and in each plane by plane.
    for (let from = source, stop = shares + 64 * planes; shares < stop; from += step, shares += 64) {
      a = add(a, mul(v128.load(shares), v128.load(from)));
      b = add(b, mul(v128.load(shares, 16), v128.load(from, 16)));
      c = add(c, mul(v128.load(shares, 32), v128.load(from, 32)));
      d = add(d, mul(v128.load(shares, 48), v128.load(from, 48)));
    }
    v128.store(target, a);
    v128.store(target, b, 16);
    v128.store(target, c, 32);
    v128.store(target, d, 48);
  }
}

/** Copies so many lines of `length` values, first to last, between two pitches. */
export function copyLines(
  target: usize,
  targetPitch: usize,
  source: usize,
  sourcePitch: usize,
  lines: usize,
  length: usize,
): void {
  for (; lines > 0; lines--, target += targetPitch * SIZE, source += sourcePitch * SIZE) {
    for (let at: usize = 0; at < length * SIZE; at += 16) v128.store(target + at, v128.load(source + at));
  }
}

/** Each of the first values times all the second, the second varying fastest. */
export function outerProduct(target: usize, first: usize, firsts: usize, second: usize, seconds: usize): void {
  for (const end = first + firsts * SIZE; first < end; first += SIZE, target += seconds * SIZE) {
    const factor = splatAt(first);
    for (let at: usize = 0; at < seconds * SIZE; at += 16) v128.store(target + at, mul(factor, v128.load(second + at)));
  }
}
