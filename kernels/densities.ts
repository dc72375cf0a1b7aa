// Sums of Gaussian kernels on a grid that is seen as lines × columns. A kernel is a factor for each line times one for
// each column. A table holds them by patch, for `capacity` kernels: 8 lines, or a strip of two vectors.
//
// A depth is −log₂ of a value that is at most 1, rounded down and kept in a byte. The depths of a kernel's height and
// of its greatest factors in a patch bound what it adds there, so that most kernels can be left out of most patches.
import { exp } from './exponentials';
import { outerProduct } from './planes';
import { Real } from './scalar';
import { add, greater, greatestLane, IS_SINGLE, LANES, lesser, mul, SIZE, splat, splatAt, sub, zeros } from './vector';

const INDICES = memory.data<Real>([0, 1, 2, 3]);
const BAND_BYTES: usize = 8 * SIZE;
const LEAST_LOG2: f64 = IS_SINGLE ? -125 : -1020;

/** @inline */
function depthOf(value: f64): i32 {
  return max(0, min(255, 1022 - ((reinterpret<u64>(value) >> 52) as i32)));
}

/** An axis is four doubles: its first point, its spacing, its length, and 1 if it is circular. */
function gaussian(target: usize, axis: usize, mean: f64, width: f64): usize {
  const spacing = load<f64>(axis, 8);
  const length = load<f64>(axis, 16);
  const period = length * load<f64>(axis, 24);
  let centre = max(-1e15, min(1e15, (mean - load<f64>(axis)) / spacing));
  if (period > 0) centre -= period * floor(centre / period);
  // Whole steps are exact, so single precision loses nothing on a long axis.
  let index = sub(v128.load(INDICES), splat(nearest(centre)));
  const fraction = splat(centre - nearest(centre));
  const scale = splat(min(1e18, spacing / width));
  const periods = splat(period);
  const turns = splat(period > 0 ? 1 / period : 0);
  const next = splat(LANES as f64);
  const count = length as usize;
  for (let at = target; at < target + count * SIZE; at += 16, index = add(index, next)) {
    const whole = sub(index, mul(periods, v128.nearest<Real>(mul(sub(index, fraction), turns))));
    const distance = mul(sub(whole, fraction), scale);
    v128.store(at, mul(distance, distance));
  }
  exp(target, target, count, 0, -0.5, LEAST_LOG2);
  return count;
}

/**
 * Writes one side of a table: the product of each kernel's Gaussians on so many axes, times `boost`, and 0 where it is
 * below `least`. The last value is repeated to fill its patch. `means` and `widths` are doubles, `stride` apart from
 * kernel to kernel. `scratch` has room for three times `room` values. `depths` may be 0 for none.
 */
export function writeFactors(
  table: usize,
  depths: usize,
  patchBytes: usize,
  capacity: usize,
  count: usize,
  means: usize,
  widths: usize,
  stride: usize,
  axes: usize,
  axisCount: usize,
  scratch: usize,
  room: usize,
  least: f64,
  boost: f64,
): void {
  const leasts = splat(least);
  const boosts = splat(boost);
  const profile = scratch + 2 * room * SIZE;
  for (let kernel: usize = 0; kernel < count; kernel++, means += 8 * stride, widths += 8 * stride) {
    let line = scratch;
    let length: usize = 1;
    if (axisCount == 0) store<Real>(line, 1);
    else length = gaussian(line, axes, load<f64>(means), load<f64>(widths));
    for (let axis: usize = 1; axis < axisCount; axis++) {
      const points = gaussian(profile, axes + 32 * axis, load<f64>(means + 8 * axis), load<f64>(widths + 8 * axis));
      const other = line == scratch ? scratch + room * SIZE : scratch;
      outerProduct(other, line, length, profile, points);
      line = other;
      length *= points;
    }
    const end = line + length * SIZE;
    const last = splatAt(end - SIZE);
    for (let at: usize = 0; at < patchBytes; at += 16) v128.store(end + at, last);

    for (let to = table + kernel * patchBytes, patch: usize = 0; line < end; patch++, line += patchBytes) {
      let most = zeros();
      for (let at: usize = 0; at < patchBytes; at += 16) {
        let values = v128.load(line + at);
        values = v128.and(values, v128.ge<Real>(values, leasts));
        most = greater(most, values);
        v128.store(to + at, mul(values, boosts));
      }
      if (depths != 0) store<u8>(depths + patch * capacity + kernel, depthOf(greatestLane(most)));
      to += capacity * patchBytes;
    }
  }
}

/** Adds the listed kernels, 16-bit indices, to four lines of one strip. */
function addKernels(sum: usize, step: usize, left: usize, right: usize, heights: usize, list: usize, end: usize): void {
  let a0 = v128.load(sum);
  let a1 = v128.load(sum, 16);
  let b0 = v128.load(sum + step);
  let b1 = v128.load(sum + step, 16);
  let c0 = v128.load(sum + 2 * step);
  let c1 = v128.load(sum + 2 * step, 16);
  let d0 = v128.load(sum + 3 * step);
  let d1 = v128.load(sum + 3 * step, 16);
  for (; list < end; list += 2) {
    const kernel = load<u16>(list) as usize;
    const height = splatAt(heights + kernel * SIZE);
    const columns = right + 32 * kernel;
    const lines = left + BAND_BYTES * kernel;
    const first = mul(height, v128.load(columns));
    const second = mul(height, v128.load(columns, 16));
    let factor = v128.load_splat<Real>(lines);
    a0 = add(a0, mul(factor, first));
    a1 = add(a1, mul(factor, second));
    factor = v128.load_splat<Real>(lines, SIZE);
    b0 = add(b0, mul(factor, first));
    b1 = add(b1, mul(factor, second));
    factor = v128.load_splat<Real>(lines, 2 * SIZE);
    c0 = add(c0, mul(factor, first));
    c1 = add(c1, mul(factor, second));
    factor = v128.load_splat<Real>(lines, 3 * SIZE);
    d0 = add(d0, mul(factor, first));
    d1 = add(d1, mul(factor, second));
  }
  v128.store(sum, a0);
  v128.store(sum, a1, 16);
  v128.store(sum + step, b0);
  v128.store(sum + step, b1, 16);
  v128.store(sum + 2 * step, c0);
  v128.store(sum + 2 * step, c1, 16);
  v128.store(sum + 3 * step, d0);
  v128.store(sum + 3 * step, d1, 16);
}

/** For each byte, the positions of its set bits, as 16-bit numbers. */
const SET_BITS = memory.data(4096, 16);
const EIGHT = memory.data<u16>([8]);

export function prepareDensities(): void {
  for (let byte: usize = 0; byte < 256; byte++) {
    for (let bits = byte, at = SET_BITS + 16 * byte; bits != 0; bits &= bits - 1, at += 2) store<u16>(at, ctz(bits));
  }
}

/** @inline */
function depthsAt(heights: usize, left: usize, right: usize, at: usize): v128 {
  return i8x16.add_sat_u(i8x16.add_sat_u(v128.load(heights + at), v128.load(left + at)), v128.load(right + at));
}

/** Lists the kernels whose depth is from `from` to `to`, with no branch on any. Gives the list's end. */
function listKernels(list: usize, heights: usize, left: usize, right: usize, count: usize, from: i32, to: i32): usize {
  const lowest = i8x16.splat(from as i8);
  const span = i8x16.splat((to - from) as i8);
  const eight = v128.load16_splat(EIGHT);
  let base = i16x8.splat(0);
  for (let at: usize = 0; at < count; at += 16) {
    const bits = i8x16.bitmask(i8x16.le_u(i8x16.sub(depthsAt(heights, left, right, at), lowest), span));
    v128.store(list, i16x8.add(base, v128.load(SET_BITS + 16 * (bits & 255))));
    list += 2 * popcnt(bits & 255);
    base = i16x8.add(base, eight);
    v128.store(list, i16x8.add(base, v128.load(SET_BITS + 16 * (bits >> 8))));
    list += 2 * popcnt(bits >> 8);
    base = i16x8.add(base, eight);
  }
  return list;
}

/** Lowers each patch's byte in `least` to the depth of its shallowest kernel in this table. */
export function findShallowest(
  least: usize,
  lines: usize,
  strips: usize,
  capacity: usize,
  count: usize,
  heightDepths: usize,
  depths: usize,
): void {
  const bands = (lines + 7) / 8;
  for (let band: usize = 0; band < bands; band++) {
    for (let strip: usize = 0; strip < strips; strip++, least++) {
      const left = depths + band * capacity;
      const right = depths + (bands + strip) * capacity;
      let found = v128.load8_splat(least);
      for (let at: usize = 0; at < count; at += 16) found = i8x16.min_u(found, depthsAt(heightDepths, left, right, at));
      found = i8x16.min_u(found, i64x2.shuffle(found, found, 1, 0));
      found = i8x16.min_u(found, i64x2.shr_u(found, 32));
      found = i8x16.min_u(found, i64x2.shr_u(found, 16));
      found = i8x16.min_u(found, i64x2.shr_u(found, 8));
      store<u8>(least, i8x16.extract_lane_u(found, 0));
    }
  }
}

/** Gives each patch a range of depths, two 16-bit numbers: down to `margin` below its shallowest kernel. */
export function chooseShallow(ranges: usize, least: usize, patches: usize, margin: i32, deepest: i32): void {
  for (let patch: usize = 0; patch < patches; patch++) {
    store<u32>(ranges + 4 * patch, min(deepest, (load<u8>(least + patch) as i32) + margin) << 16);
  }
}

/** Gives each patch the next range: down to `margin` below the least sum in it so far, which is scaled by `boost`. */
export function chooseDeep(
  ranges: usize,
  sum: usize,
  lines: usize,
  strips: usize,
  boost: f64,
  margin: i32,
  deepest: i32,
): void {
  const step = strips * 32;
  for (let line: usize = 0; line < lines; line += 8) {
    const bytes = min(8, lines - line) * step;
    for (let strip: usize = 0; strip < strips; strip++, ranges += 4) {
      let least = splat(Infinity);
      for (let at = sum + line * step + 32 * strip, end = at + bytes; at < end; at += step) {
        least = lesser(least, lesser(v128.load(at), v128.load(at, 16)));
      }
      const value = abs(greatestLane(v128.neg<Real>(least))) / boost;
      // Past 1 a depth is negative.
      const depth = 1023 - ((reinterpret<u64>(value) >> 52) as i32);
      store<u16>(ranges, load<u16>(ranges, 2) + 1);
      store<u16>(ranges, max(0, min(deepest, depth + margin)), 2);
    }
  }
}

/**
 * Adds a table's kernels, each times its height, to a sum of whole patches. With `ranges`, a patch gets only those
 * whose depth is in its range; without, all from `first` on.
 */
export function addTable(
  sum: usize,
  lines: usize,
  strips: usize,
  capacity: usize,
  first: usize,
  count: usize,
  table: usize,
  heights: usize,
  list: usize,
  ranges: usize,
  heightDepths: usize,
  depths: usize,
): void {
  const bands = (lines + 7) / 8;
  const step = strips * 32;
  const columns = table + bands * capacity * BAND_BYTES;
  let end = list;
  if (ranges == 0) for (let kernel = first; kernel < count; kernel++, end += 2) store<u16>(end, kernel);
  for (let band: usize = 0; band < bands; band++) {
    const left = table + band * capacity * BAND_BYTES;
    for (let strip: usize = 0; strip < strips; strip++) {
      if (ranges != 0) {
        const from = load<u16>(ranges) as i32;
        const to = load<u16>(ranges, 2) as i32;
        ranges += 4;
        if (from > to) continue;
        const rightDepths = depths + (bands + strip) * capacity;
        end = listKernels(list, heightDepths, depths + band * capacity, rightDepths, count, from, to);
      }
      const patch = sum + 8 * band * step + 32 * strip;
      const right = columns + strip * capacity * 32;
      addKernels(patch, step, left, right, heights, list, end);
      if (band * 8 + 4 < lines) addKernels(patch + 4 * step, step, left + 4 * SIZE, right, heights, list, end);
    }
  }
}

/**
 * The log of each kernel's height at a mark, in doubles, as is all here. `shapes` has `capacity` log heights, then for
 * each feature as many means and as many inverse widths. Gives the greatest.
 */
export function markExponents(
  target: usize,
  shapes: usize,
  capacity: usize,
  count: usize,
  mark: usize,
  features: usize,
): f64 {
  const step = capacity * 8;
  const half = f64x2.splat(0.5);
  let most = f64x2.splat(-Infinity);
  for (const end = target + 8 * count; target < end; target += 32, shapes += 32) {
    let first = f64x2.splat(0);
    let second = first;
    for (let feature: usize = 0, at = shapes + step; feature < features; feature++, at += 2 * step) {
      const value = v128.load64_splat(mark + 8 * feature);
      const one = f64x2.mul(f64x2.sub(value, v128.load(at)), v128.load(at + step));
      const other = f64x2.mul(f64x2.sub(value, v128.load(at, 16)), v128.load(at + step, 16));
      first = f64x2.add(first, f64x2.mul(one, one));
      second = f64x2.add(second, f64x2.mul(other, other));
    }
    v128.store(target, (first = f64x2.sub(v128.load(shapes), f64x2.mul(first, half))));
    v128.store(target, (second = f64x2.sub(v128.load(shapes, 16), f64x2.mul(second, half))), 16);
    most = f64x2.pmax(most, f64x2.pmax(first, second));
  }
  return max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}

/** −log₂ e; the greatest depth; and two that round down: adding the last leaves a number, rounded, in the low bits. */
const DEPTH_CONSTANTS = memory.data<f64>([-Math.LOG2E, 255, 0.499, 6755399441055744]);

/** From those exponents: heights of at most 2 to the power `boostLog2`, at least `leastLog` below that, and depths. */
export function markHeights(
  heights: usize,
  depths: usize,
  exponents: usize,
  count: usize,
  most: f64,
  leastLog: f64,
  boostLog2: f64,
): void {
  const mosts = f64x2.splat(most);
  const leasts = f64x2.splat(leastLog);
  const toDepth = v128.load64_splat(DEPTH_CONSTANTS);
  const deepest = v128.load64_splat(DEPTH_CONSTANTS, 8);
  const half = v128.load64_splat(DEPTH_CONSTANTS, 16);
  const rounder = v128.load64_splat(DEPTH_CONSTANTS, 24);
  for (let kernel: usize = 0; kernel < count; kernel += 2) {
    const relative = f64x2.pmax(leasts, f64x2.sub(v128.load(exponents + 8 * kernel), mosts));
    if (IS_SINGLE) v128.store64_lane(heights + kernel * SIZE, f32x4.demote_f64x2_zero(relative), 0);
    else v128.store(heights + kernel * SIZE, relative);
    const depth = f64x2.add(f64x2.sub(f64x2.pmin(deepest, f64x2.mul(relative, toDepth)), half), rounder);
    v128.store8_lane(depths + kernel, depth, 0);
    v128.store8_lane(depths + kernel + 1, depth, 8);
  }
  exp(heights, heights, count, -boostLog2 * Math.LN2, 1, LEAST_LOG2);
}
