// A random walk on two axes, in single precision, that does only the work that can show.
//
// Most of a posterior lies on its floor, and the walk leaves a constant as it is. So only the excess over the floor is
// blurred, in tiles of 4 × 4 points. A tile's level is the power of 2 of its greatest excess, and the levels around a
// tile say how many taps it needs, if any. Tiles that need as many are done together, which spares the processor a
// wrong guess at the end of each.
//
// A tile is four vectors in a row, and a run is the tiles that follow each other on one axis. Before a blur each vector
// lies across the run, so that the neighbours of a vector are the vectors beside it, and are read only once. The walk's
// buffer has a run for each band of four lines, `pitch` bytes apart.
import { add, greater, maskOf, mul, splat, sub, sumOfLanes, zeros } from './vector';

const TILE_BYTES: usize = 64;

/** @inline */
function storeTile(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(to, a);
  v128.store(to, b, 16);
  v128.store(to, c, 32);
  v128.store(to, d, 48);
}

/** @inline */
function storeTransposed(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  const upperLeft = i32x4.shuffle(a, b, 0, 4, 1, 5);
  const lowerLeft = i32x4.shuffle(c, d, 0, 4, 1, 5);
  v128.store(to, i64x2.shuffle(upperLeft, lowerLeft, 0, 2));
  v128.store(to, i64x2.shuffle(upperLeft, lowerLeft, 1, 3), 16);
  const upperRight = i32x4.shuffle(a, b, 2, 6, 3, 7);
  const lowerRight = i32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(to, i64x2.shuffle(upperRight, lowerRight, 0, 2), 32);
  v128.store(to, i64x2.shuffle(upperRight, lowerRight, 1, 3), 48);
}

/** Fills the buffer from a plane of the grid, with 0 past its edges. */
export function tilePlane(buffer: usize, pitch: usize, plane: usize, lines: usize, columns: usize): void {
  memory.fill(buffer, 0, ((lines + 3) / 4) * pitch);
  for (let line: usize = 0; line < lines; line++, plane += 4 * columns) {
    const to = buffer + (line / 4) * pitch + 16 * (line % 4);
    for (let column: usize = 0; column < columns; column += 4) {
      v128.store(to + 16 * column, v128.and(v128.load(plane + 4 * column), maskOf(min(4, columns - column))));
    }
  }
}

/** @inline */
function weighed(value: v128, levels: v128, first: usize, second: usize): v128 {
  return mul(mul(add(value, levels), v128.load(first)), v128.load(second));
}

/**
 * Replaces the buffer by (its value + level) · first · second, and gives the sum. Those two are planes of the grid, and
 * are 0 from their last line to the end of that line's tiles.
 */
export function weighTiles(
  buffer: usize,
  pitch: usize,
  first: usize,
  second: usize,
  lines: usize,
  columns: usize,
  level: f64,
): f64 {
  const step = columns * 4;
  const last = (columns - 1) / 4;
  const levels = splat(level);
  const mask = maskOf(columns - 4 * last);
  let total: f64 = 0;
  for (let band = (lines + 3) / 4; band > 0; band--, buffer += pitch, first += 4 * step, second += 4 * step) {
    const end = buffer + last * TILE_BYTES;
    let sum = zeros();
    for (let at = buffer, one = first, other = second; ; at += TILE_BYTES, one += 16, other += 16) {
      let a = weighed(v128.load(at), levels, one, other);
      let b = weighed(v128.load(at, 16), levels, one + step, other + step);
      let c = weighed(v128.load(at, 32), levels, one + 2 * step, other + 2 * step);
      let d = weighed(v128.load(at, 48), levels, one + 3 * step, other + 3 * step);
      if (at == end) {
        a = v128.and(a, mask);
        b = v128.and(b, mask);
        c = v128.and(c, mask);
        d = v128.and(d, mask);
      }
      storeTile(at, a, b, c, d);
      sum = add(sum, add(add(a, b), add(c, d)));
      if (at == end) break;
    }
    total += sumOfLanes(sum);
  }
  return total;
}

/**
 * state = the greater of buffer / total, and the floor. Leaves its excess over the floor in the buffer, ready for the
 * blur along the lines, and writes each tile's level. Tiles are taken from right to left, because the last vector of a
 * state's line runs over into the next.
 */
export function settle(
  state: usize,
  buffer: usize,
  pitch: usize,
  levels: usize,
  levelPitch: usize,
  lines: usize,
  columns: usize,
  total: f64,
  least: f64,
): void {
  const step = columns * 4;
  const last = (columns - 1) / 4;
  const inverse = splat(1 / total);
  const small = splat(total * least * 0.5);
  const floor = splat(least);
  for (let band = (lines + 3) / 4; band > 0; band--, state += 4 * step, buffer += pitch, levels += levelPitch) {
    let to = state + 16 * last;
    let level = levels + last;
    for (let at = buffer + last * TILE_BYTES; at >= buffer; at -= TILE_BYTES, to -= 16, level--) {
      let a = greater(floor, mul(greater(small, v128.load(at)), inverse));
      let b = greater(floor, mul(greater(small, v128.load(at, 16)), inverse));
      let c = greater(floor, mul(greater(small, v128.load(at, 32)), inverse));
      let d = greater(floor, mul(greater(small, v128.load(at, 48)), inverse));
      v128.store(to, a);
      v128.store(to + step, b);
      v128.store(to + 2 * step, c);
      v128.store(to + 3 * step, d);
      storeTransposed(at, (a = sub(a, floor)), (b = sub(b, floor)), (c = sub(c, floor)), (d = sub(d, floor)));
      let most = i32x4.max_s(i32x4.max_s(a, b), i32x4.max_s(c, d));
      most = i32x4.max_s(most, i32x4.shuffle(most, most, 2, 3, 0, 1));
      most = i32x4.max_s(most, i32x4.shuffle(most, most, 1, 0, 3, 2));
      store<u8>(level, i32x4.extract_lane(most, 0) >> 23);
    }
  }
}

/**
 * For a blur along the axis on which tiles are `step` bytes apart: `needs` gets the highest level that reaches each
 * tile, and `after` the tile's level once it is blurred. `drops` has for each distance in tiles the levels that are
 * lost on the way. What arrives below `lowest` cannot show.
 */
export function spreadLevels(
  needs: usize,
  after: usize,
  levels: usize,
  count: usize,
  step: usize,
  drops: usize,
  distances: usize,
  lowest: i32,
): void {
  const threshold = i8x16.splat(lowest as i8);
  for (let at: usize = 0; at < count; at += 16) {
    let need = v128.load(levels + at);
    let level = need;
    for (let distance: usize = 0, gap = step; distance < distances; distance++, gap += step) {
      const sent = i8x16.max_u(v128.load(levels + at - gap), v128.load(levels + at + gap));
      const arrived = i8x16.sub_sat_u(sent, v128.load8_splat(drops + distance));
      level = i8x16.max_u(level, arrived);
      need = i8x16.max_u(need, v128.and(sent, i8x16.ge_u(arrived, threshold)));
    }
    v128.store(needs + at, need);
    v128.store(after + at, level);
  }
}

/**
 * Links each tile's job into a list. A job is four addresses: of the next in its list, and of the tile's source, target
 * and factors. `listOfLevel` has a byte for each need, and `heads` the first job of each list, or 0.
 */
export function sortTiles(
  heads: usize,
  job: usize,
  listOfLevel: usize,
  needs: usize,
  levelPitch: usize,
  bands: usize,
  tiles: usize,
): void {
  for (; bands > 0; bands--, needs += levelPitch) {
    for (let at = needs, end = needs + tiles; at < end; at++, job += 16) {
      const head = heads + 4 * (load<u8>(listOfLevel + load<u8>(at)) as usize);
      store<u32>(job, load<u32>(head));
      store<u32>(head, job);
    }
  }
}

function clearTiles(job: usize): void {
  const zero = splat(0);
  for (; job != 0; job = load<u32>(job)) storeTile(load<u32>(job, 8), zero, zero, zero, zero);
}

/** @inline */
function tapped(sum: v128, weight: v128, before: v128, after: v128): v128 {
  return add(sum, mul(weight, add(before, after)));
}

function blurList(job: usize, reach: usize, taps: usize, transposes: bool): void {
  for (; job != 0; job = load<u32>(job)) {
    let high: usize = load<u32>(job, 4);
    // The tap in the middle is 1.
    let a = v128.load(high);
    let b = v128.load(high, 16);
    let c = v128.load(high, 32);
    let d = v128.load(high, 48);
    // Two windows of four vectors slide apart. After four taps their variables are in order again.
    let low0 = a;
    let low1 = b;
    let low2 = c;
    let low3: v128;
    let high0: v128;
    let high1 = b;
    let high2 = c;
    let high3 = d;
    for (let low = high - 64, tap = taps, left = reach; ; low -= 64, high += 64, tap += 64, left -= 4) {
      let weight = v128.load(tap, 16);
      a = tapped(a, weight, (low3 = v128.load(low, 48)), high1);
      b = tapped(b, weight, low0, high2);
      c = tapped(c, weight, low1, high3);
      d = tapped(d, weight, low2, (high0 = v128.load(high, 64)));
      if (left == 1) break;
      weight = v128.load(tap, 32);
      a = tapped(a, weight, (low2 = v128.load(low, 32)), high2);
      b = tapped(b, weight, low3, high3);
      c = tapped(c, weight, low0, high0);
      d = tapped(d, weight, low1, (high1 = v128.load(high, 80)));
      if (left == 2) break;
      weight = v128.load(tap, 48);
      a = tapped(a, weight, (low1 = v128.load(low, 16)), high3);
      b = tapped(b, weight, low2, high0);
      c = tapped(c, weight, low3, high1);
      d = tapped(d, weight, low0, (high2 = v128.load(high, 96)));
      if (left == 3) break;
      weight = v128.load(tap, 64);
      a = tapped(a, weight, (low0 = v128.load(low)), high0);
      b = tapped(b, weight, low1, high1);
      c = tapped(c, weight, low2, high2);
      d = tapped(d, weight, low3, (high3 = v128.load(high, 112)));
      if (left == 4) break;
    }
    const own = load<u32>(job, 12);
    a = mul(a, v128.load(own));
    b = mul(b, v128.load(own, 16));
    c = mul(c, v128.load(own, 32));
    d = mul(d, v128.load(own, 48));
    const to = load<u32>(job, 8);
    if (transposes) storeTransposed(to, a, b, c, d);
    else storeTile(to, a, b, c, d);
  }
}

/**
 * Blurs the listed tiles along their runs, and empties the lists. `lists` has for each its reach and the address of its
 * taps, a vector for each gap.
 */
export function blurTiles(heads: usize, lists: usize, count: usize, transposes: bool): void {
  for (; count > 0; count--, heads += 4, lists += 8) {
    const job = load<u32>(heads);
    if (job == 0) continue;
    const reach = load<u32>(lists);
    if (reach == 0) clearTiles(job);
    else blurList(job, reach, load<u32>(lists, 4), transposes);
    store<u32>(heads, 0);
  }
}
