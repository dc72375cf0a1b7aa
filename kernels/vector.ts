import { Real } from './scalar';

/** The bytes of one value, and the values in one vector. */
export const SIZE: usize = sizeof<Real>();
export const LANES: usize = 16 / sizeof<Real>();
export const IS_SINGLE: bool = sizeof<Real>() == 4;

/** @inline */
export function add(a: v128, b: v128): v128 {
  return v128.add<Real>(a, b);
}

/** @inline */
export function sub(a: v128, b: v128): v128 {
  return v128.sub<Real>(a, b);
}

/** @inline */
export function mul(a: v128, b: v128): v128 {
  return v128.mul<Real>(a, b);
}

/** One instruction, unlike `max`. Where either is NaN it gives `a`. @inline */
export function greater(a: v128, b: v128): v128 {
  return v128.pmax<Real>(a, b);
}

/** @inline */
export function lesser(a: v128, b: v128): v128 {
  return v128.pmin<Real>(a, b);
}

/** @inline */
export function zeros(): v128 {
  return i32x4.splat(0);
}

const PASSAGE = memory.data(8, 8);

/** It goes through memory, or V8 would make the vector again inside each loop that uses it. @inline */
export function splat(value: f64): v128 {
  store<Real>(PASSAGE, value as Real);
  return v128.load_splat<Real>(PASSAGE);
}

/** Every lane holds the value at that address. @inline */
export function splatAt(address: usize): v128 {
  return v128.load_splat<Real>(address);
}

/** @inline */
export function sumOfLanes(v: v128): f64 {
  v = add(v, i64x2.shuffle(v, v, 1, 0));
  if (IS_SINGLE) v = add(v, i32x4.shuffle(v, v, 1, 0, 3, 2));
  return v128.extract_lane<Real>(v, 0);
}

/** @inline */
export function greatestLane(v: v128): f64 {
  v = greater(v, i64x2.shuffle(v, v, 1, 0));
  if (IS_SINGLE) v = greater(v, i32x4.shuffle(v, v, 1, 0, 3, 2));
  return v128.extract_lane<Real>(v, 0);
}

const MASKS = memory.data<i32>([-1, -1, -1, -1, 0, 0, 0, 0]);

/** Keeps the first lanes of a vector. @inline */
export function maskOf(lanes: usize): v128 {
  return v128.load(MASKS + 16 - lanes * SIZE);
}
