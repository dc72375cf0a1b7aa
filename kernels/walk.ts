// A random walk on two axes, in single precision, that does only the work that can show.
//
// Most of a posterior lies on its floor, and the walk leaves a constant as it is. So only the excess over the floor is
// blurred, in tiles of 4 × 4 points. A tile's level is the power of 2 of its greatest excess, and the levels around a
// tile say how many taps it needs, if any. Tiles are taken from right to left, because the last vector of a line in a
// plane runs over into the next line.
import { add, greater, maskOf, mul, splat, splatAt, sub, sumOfLanes } from './vector';

/** The bytes between lines in the walk's own two buffers: an odd number of cache lines, so that they share none. */
const PITCH: usize = 2496;

export function walkPitch(): usize {
  return PITCH / 4;
}

/**
 * state = the greater of source / total, and the floor. Also writes its excess over the floor, and each tile's level.
 * The source is 0 from its last line to the end of that line's tiles.
 */
export function settle(
  state: usize,
  excess: usize,
  levels: usize,
  source: usize,
  lines: usize,
  columns: usize,
  tilePitch: usize,
  total: f64,
  least: f64,
): void {
  const step = columns * 4;
  const tiles = (columns + 3) / 4;
  const inverse = splat(1 / total);
  const small = splat(total * least * 0.5);
  const floor = splat(least);
  const whole = maskOf(4);
  const partial = maskOf(columns - 4 * (tiles - 1));
  const apart = state - source;
  for (let band = (lines + 3) / 4; band > 0; band--, source += 4 * step, excess += 4 * PITCH, levels += tilePitch) {
    let mask = partial;
    for (let tile = (tiles - 1) as i32; tile >= 0; tile--, mask = whole) {
      const first = source + 16 * tile;
      const third = first + 2 * step;
      let a = greater(floor, mul(greater(small, v128.load(first)), inverse));
      let b = greater(floor, mul(greater(small, v128.load(first + step)), inverse));
      let c = greater(floor, mul(greater(small, v128.load(third)), inverse));
      let d = greater(floor, mul(greater(small, v128.load(third + step)), inverse));
      v128.store(first + apart, a);
      v128.store(first + apart + step, b);
      v128.store(third + apart, c);
      v128.store(third + apart + step, d);
      const to = excess + 16 * tile;
      v128.store(to, (a = v128.and(sub(a, floor), mask)));
      v128.store(to, (b = v128.and(sub(b, floor), mask)), PITCH);
      v128.store(to, (c = v128.and(sub(c, floor), mask)), 2 * PITCH);
      v128.store(to, (d = v128.and(sub(d, floor), mask)), 3 * PITCH);
      let most = i32x4.max_s(i32x4.max_s(a, b), i32x4.max_s(c, d));
      most = i32x4.max_s(most, i32x4.shuffle(most, most, 2, 3, 0, 1));
      most = i32x4.max_s(most, i32x4.shuffle(most, most, 1, 0, 3, 2));
      store<u8>(levels + tile, i32x4.extract_lane(most, 0) >> 23);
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
 * Blurs the excess along its lines. `reaches` has for each level the taps that it needs, as 16 bits; `taps` a vector
 * for each gap; and `factors` a value for each column.
 */
export function blurAlong(
  target: usize,
  excess: usize,
  needs: usize,
  lines: usize,
  columns: usize,
  tilePitch: usize,
  reaches: usize,
  taps: usize,
  factors: usize,
): void {
  const tiles = (columns + 3) / 4;
  const zero = splat(0);
  for (let band = (lines + 3) / 4; band > 0; band--, target += 4 * PITCH, excess += 4 * PITCH, needs += tilePitch) {
    for (let tile: usize = 0; tile < tiles; tile++) {
      const reach = load<u16>(reaches + 2 * (load<u8>(needs + tile) as usize)) as usize;
      let a = zero;
      let b = zero;
      let c = zero;
      let d = zero;
      if (reach != 0) {
        let low = excess + 16 * tile - 4 * reach;
        let high = low + 8 * reach;
        let tap = taps + 16 * reach;
        do {
          const weight = v128.load(tap);
          a = add(a, mul(weight, add(v128.load(low), v128.load(high))));
          b = add(b, mul(weight, add(v128.load(low, PITCH), v128.load(high, PITCH))));
          c = add(c, mul(weight, add(v128.load(low, 2 * PITCH), v128.load(high, 2 * PITCH))));
          d = add(d, mul(weight, add(v128.load(low, 3 * PITCH), v128.load(high, 3 * PITCH))));
          tap -= 16;
          low += 4;
          high -= 4;
        } while (low != high);
        // The tap in the middle is 1.
        const factor = v128.load(factors + 16 * tile);
        a = mul(add(a, v128.load(low)), factor);
        b = mul(add(b, v128.load(low, PITCH)), factor);
        c = mul(add(c, v128.load(low, 2 * PITCH)), factor);
        d = mul(add(d, v128.load(low, 3 * PITCH)), factor);
      }
      const to = target + 16 * tile;
      v128.store(to, a);
      v128.store(to, b, PITCH);
      v128.store(to, c, 2 * PITCH);
      v128.store(to, d, 3 * PITCH);
    }
  }
}

/** Blurs across the lines, which leaves each tile times its lines' `factors`, plus `level`, in the source's place. */
export function blurAcross(
  target: usize,
  source: usize,
  needs: usize,
  lines: usize,
  columns: usize,
  tilePitch: usize,
  reaches: usize,
  taps: usize,
  factors: usize,
  level: f64,
  first: usize,
  second: usize,
): f64 {
  const step = columns * 4;
  const tiles = (columns + 3) / 4;
  const levels = splat(level);
  const partial = maskOf(columns - 4 * (tiles - 1));
  let total: f64 = 0;
  for (let band = (lines + 3) / 4, start: usize = 0; band > 0; band--, start += 4 * step) {
    let sum = splat(0);
    for (let tile = (tiles - 1) as i32; tile >= 0; tile--) {
      const reach = load<u16>(reaches + 2 * (load<u8>(needs + tile) as usize)) as usize;
      let a = levels;
      let b = levels;
      let c = levels;
      let d = levels;
      if (reach != 0) {
        const middle = source + 16 * tile;
        a = v128.load(middle);
        b = v128.load(middle, PITCH);
        c = v128.load(middle, 2 * PITCH);
        d = v128.load(middle, 3 * PITCH);
        let low = middle - PITCH * reach;
        let high = middle + PITCH * reach;
        let tap = taps + 16 * reach;
        do {
          const weight = v128.load(tap);
          a = add(a, mul(weight, add(v128.load(low), v128.load(high))));
          b = add(b, mul(weight, add(v128.load(low, PITCH), v128.load(high, PITCH))));
          c = add(c, mul(weight, add(v128.load(low, 2 * PITCH), v128.load(high, 2 * PITCH))));
          d = add(d, mul(weight, add(v128.load(low, 3 * PITCH), v128.load(high, 3 * PITCH))));
          tap -= 16;
          low += PITCH;
          high -= PITCH;
        } while (low != high);
        a = add(mul(a, splatAt(factors)), levels);
        b = add(mul(b, splatAt(factors + 4)), levels);
        c = add(mul(c, splatAt(factors + 8)), levels);
        d = add(mul(d, splatAt(factors + 12)), levels);
      }
      let at = start + 16 * tile;
      v128.store(target + at, (a = mul(mul(a, v128.load(first + at)), v128.load(second + at))));
      at += step;
      v128.store(target + at, (b = mul(mul(b, v128.load(first + at)), v128.load(second + at))));
      at += step;
      v128.store(target + at, (c = mul(mul(c, v128.load(first + at)), v128.load(second + at))));
      at += step;
      v128.store(target + at, (d = mul(mul(d, v128.load(first + at)), v128.load(second + at))));
      sum = add(sum, add(add(a, b), add(c, d)));
      if (tile == ((tiles - 1) as i32)) sum = v128.and(sum, partial);
    }
    total += sumOfLanes(sum);
    source += 4 * PITCH;
    needs += tilePitch;
    factors += 16;
  }
  return total;
}
