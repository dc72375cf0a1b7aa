// exp and log, by splitting a number into its power of 2 and a rest that a short series covers.
import { Bits, Real } from './scalar';
import { add, greater, IS_SINGLE, mul, SIZE, splat, splatAt, sub } from './vector';

const FRACTION_BITS = IS_SINGLE ? 23 : 52;

/** Adding the first rounds a number to a whole one, which is then the low bits of the sum. */
const CONSTANTS = memory.data<Real>([
  IS_SINGLE ? 12582912 : 6755399441055744,
  1,
  Math.SQRT1_2 as Real,
  Math.LN2 as Real,
]);

const WIDE_ROOT_OF_HALF = memory.data<f64>([Math.SQRT1_2]);

/** 2ˣ within ±½, after its constant 1. In single precision the error is 2 · 10⁻⁷, by a fit that spreads it evenly. */
const SINGLE_POWERS = memory.data<Real>([0.6931469776, 0.2402224208, 0.05550733744, 0.009671512714, 0.001326472719]);
/** In double precision, (ln 2)ⁿ / n!. */
const DOUBLE_POWERS = memory.data<Real>([
  0.6931471805599453, 0.2402265069591007, 0.05550410866482158, 0.009618129107628477, 0.001333355814642844,
  0.0001540353039338161, 1.525273380405984e-5, 1.321548679014431e-6, 1.01780860092397e-7, 7.054911620801123e-9,
  4.44553827187081e-10,
]);

/** 2 / (2n + 1): log m is Σ of these · s²ⁿ⁺¹, where s = (m − 1) / (m + 1). */
const ODD_INVERSES = memory.data<Real>([2, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17]);

/** target = exp((source − shift) · scale), or 2 to the power `leastLog2`, a normal number, if that is greater. */
export function exp(target: usize, source: usize, count: usize, shift: f64, scale: f64, leastLog2: f64): void {
  const powers = IS_SINGLE ? SINGLE_POWERS : DOUBLE_POWERS;
  const shifts = splat(shift);
  const scales = splat(scale * Math.LOG2E);
  const lowest = splat(leastLog2);
  const rounder = splatAt(CONSTANTS);
  const one = splatAt(CONSTANTS + SIZE);
  const c1 = splatAt(powers);
  const c2 = splatAt(powers + SIZE);
  const c3 = splatAt(powers + 2 * SIZE);
  const c4 = splatAt(powers + 3 * SIZE);
  const c5 = splatAt(powers + 4 * SIZE);
  for (const end = target + count * SIZE; target < end; target += 16, source += 16) {
    const power = greater(lowest, mul(sub(v128.load(source), shifts), scales));
    const rounded = add(power, rounder);
    const x = sub(power, sub(rounded, rounder));
    const square = mul(x, x);
    let high = add(c4, mul(c5, x));
    if (!IS_SINGLE) {
      let higher = add(splatAt(powers + 9 * SIZE), mul(splatAt(powers + 10 * SIZE), x));
      higher = add(add(splatAt(powers + 7 * SIZE), mul(splatAt(powers + 8 * SIZE), x)), mul(higher, square));
      higher = add(add(splatAt(powers + 5 * SIZE), mul(splatAt(powers + 6 * SIZE), x)), mul(higher, square));
      high = add(high, mul(higher, square));
    }
    const series = add(add(one, mul(c1, x)), mul(add(add(c2, mul(c3, x)), mul(high, square)), square));
    v128.store(target, v128.add<Bits>(series, v128.shl<Bits>(rounded, FRACTION_BITS)));
  }
}

/** @inline */
function logs(target: usize, source: usize, count: usize, least: f64, narrows: bool): void {
  const lowest = narrows ? f64x2.splat(least) : splat(least);
  const rounder = splatAt(CONSTANTS);
  const one = splatAt(CONSTANTS + SIZE);
  const rootOfHalf = splatAt(CONSTANTS + 2 * SIZE);
  const logOfTwo = splatAt(CONSTANTS + 3 * SIZE);
  const c0 = splatAt(ODD_INVERSES);
  const c1 = splatAt(ODD_INVERSES + SIZE);
  const c2 = splatAt(ODD_INVERSES + 2 * SIZE);
  const c3 = splatAt(ODD_INVERSES + 3 * SIZE);
  const wideRoot = v128.load64_splat(WIDE_ROOT_OF_HALF);
  for (const end = target + count * SIZE; target < end; target += 16, source += narrows ? 32 : 16) {
    let power: v128;
    let rest: v128;
    if (narrows) {
      // The bits of a double, less those of √½, are its power of 2 and then its rest's distance from √½.
      const first = i64x2.sub(f64x2.pmax(lowest, v128.load(source)), wideRoot);
      const second = i64x2.sub(f64x2.pmax(lowest, v128.load(source, 16)), wideRoot);
      power = i32x4.shr_s(i32x4.shuffle(first, second, 1, 3, 5, 7), 20);
      const distance = i32x4.shuffle(i64x2.shr_u(first, 20), i64x2.shr_u(second, 20), 0, 2, 4, 6);
      rest = i32x4.add(i32x4.shr_u(distance, 9), rootOfHalf);
    } else {
      const value = greater(lowest, v128.load(source));
      power = v128.shr<Bits>(v128.sub<Bits>(value, rootOfHalf), FRACTION_BITS);
      rest = v128.sub<Bits>(value, v128.shl<Bits>(power, FRACTION_BITS));
    }
    const s = v128.div<Real>(sub(rest, one), add(rest, one));
    const square = mul(s, s);
    let series = c3;
    if (!IS_SINGLE) {
      series = splatAt(ODD_INVERSES + 8 * SIZE);
      for (let n: usize = 7; n >= 3; n--) series = add(splatAt(ODD_INVERSES + n * SIZE), mul(series, square));
    }
    series = add(c0, mul(add(c1, mul(add(c2, mul(series, square)), square)), square));
    v128.store(target, add(mul(sub(v128.add<Bits>(power, rounder), rounder), logOfTwo), mul(series, s)));
  }
}

/** target = the log of source, or of `least` if that is greater. `least` is a normal number. */
export function log(target: usize, source: usize, count: usize, least: f64): void {
  logs(target, source, count, least, false);
}

/** The same of doubles, which may lie far outside the range of the result's type. */
export function logOfDoubles(target: usize, source: usize, count: usize, least: f64): void {
  logs(target, source, count, least, IS_SINGLE);
}
