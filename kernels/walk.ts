// A random walk on two axes, in single precision, that does only the work that can show.
//
// Most of a posterior lies on its floor, and the walk leaves a constant as it is. So only the excess over the floor is
// blurred, in tiles of 4 × 4 points. A tile's level is the power of 2 of its greatest excess, and the levels around a
// tile say how many taps it needs, if any. Tiles that need as many are done together, which spares the processor a
// wrong guess at the end of each.
import { add, greater, maskOf, mul, splat, sub, sumOfLanes, zeros } from './vector';

/** The bytes between lines in the walk's own two buffers: an odd number of cache lines, so that they share none. */
const PITCH: usize = 2496;

export function walkPitch(): usize {
  return PITCH / 4;
}

/**
 * Replaces a buffer by (its value + level) · first · second, and gives the sum. Those two are planes of the grid, and
 * are 0 from their last line to the end of that line's tiles.
 */
export function weighTiles(buffer: usize, first: usize, second: usize, lines: usize, columns: usize, level: f64): f64 {
  const step = columns * 4;
  const last = ((columns - 1) / 4) * 16;
  const levels = splat(level);
  const mask = maskOf(columns - last / 4);
  let total: f64 = 0;
  for (let pair = ((lines + 3) / 4) * 2; pair > 0; pair--, buffer += 2 * PITCH, first += 2 * step, second += 2 * step) {
    let sum = zeros();
    let a: v128;
    let b: v128;
    for (let at: usize = 0; ; at += 16) {
      a = mul(mul(add(v128.load(buffer + at), levels), v128.load(first + at)), v128.load(second + at));
      b = mul(
        mul(add(v128.load(buffer + at, PITCH), levels), v128.load(first + step + at)),
        v128.load(second + step + at),
      );
      if (at == last) break;
      v128.store(buffer + at, a);
      v128.store(buffer + at, b, PITCH);
      sum = add(sum, add(a, b));
    }
    v128.store(buffer + last, (a = v128.and(a, mask)));
    v128.store(buffer + last, (b = v128.and(b, mask)), PITCH);
    total += sumOfLanes(add(sum, add(a, b)));
  }
  return total;
}

/**
 * state = the greater of buffer / total, and the floor. Leaves its excess over the floor in the buffer, and writes each
 * tile's level. Tiles are taken from right to left, because the last vector of a state's line runs over into the next.
 */
export function settle(
  state: usize,
  buffer: usize,
  levels: usize,
  lines: usize,
  columns: usize,
  tilePitch: usize,
  total: f64,
  least: f64,
): void {
  const step = columns * 4;
  const inverse = splat(1 / total);
  const small = splat(total * least * 0.5);
  const floor = splat(least);
  for (let band = (lines + 3) / 4; band > 0; band--, state += 4 * step, buffer += 4 * PITCH, levels += tilePitch) {
    for (let tile = ((columns - 1) / 4) as i32; tile >= 0; tile--) {
      const at = buffer + 16 * tile;
      const a = greater(floor, mul(greater(small, v128.load(at)), inverse));
      const b = greater(floor, mul(greater(small, v128.load(at, PITCH)), inverse));
      const c = greater(floor, mul(greater(small, v128.load(at, 2 * PITCH)), inverse));
      const d = greater(floor, mul(greater(small, v128.load(at, 3 * PITCH)), inverse));
      const to = state + 16 * tile;
      v128.store(to, a);
      v128.store(to + step, b);
      v128.store(to + 2 * step, c);
      v128.store(to + 3 * step, d);
      v128.store(at, sub(a, floor));
      v128.store(at, sub(b, floor), PITCH);
      v128.store(at, sub(c, floor), 2 * PITCH);
      v128.store(at, sub(d, floor), 3 * PITCH);
      let most = sub(i32x4.max_s(i32x4.max_s(a, b), i32x4.max_s(c, d)), floor);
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
 * Adds each tile, as its band and its place in the band in 16 bits each, to a list. `listOfLevel` has a byte for each
 * need, and `ends` where each list ends.
 */
export function sortTiles(
  ends: usize,
  listOfLevel: usize,
  needs: usize,
  bands: u32,
  tiles: u32,
  tilePitch: usize,
): void {
  for (let band: u32 = 0; band < bands; band++, needs += tilePitch) {
    for (let tile: u32 = 0; tile < tiles; tile++) {
      const list = ends + 4 * (load<u8>(listOfLevel + load<u8>(needs + tile)) as usize);
      const end = load<u32>(list);
      store<u32>(end, (band << 16) | tile);
      store<u32>(list, end + 4);
    }
  }
}

/** @inline */
function offsetOf(entry: usize): usize {
  return (load<u16>(entry, 2) as usize) * 4 * PITCH + (load<u16>(entry) as usize) * 16;
}

function clearTiles(target: usize, list: usize, end: usize): void {
  for (; list < end; list += 4) {
    const to = target + offsetOf(list);
    v128.store(to, zeros());
    v128.store(to, zeros(), PITCH);
    v128.store(to, zeros(), 2 * PITCH);
    v128.store(to, zeros(), 3 * PITCH);
  }
}

/** @inline */
function blurList(
  target: usize,
  source: usize,
  list: usize,
  end: usize,
  reach: usize,
  taps: usize,
  factors: usize,
  isAcross: bool,
): void {
  const step: usize = isAcross ? PITCH : 4;
  for (; list < end; list += 4) {
    const offset = offsetOf(list);
    // The tap in the middle is 1.
    let low = source + offset;
    let high = low;
    let a = v128.load(low);
    let b = v128.load(low, PITCH);
    let c = v128.load(low, 2 * PITCH);
    let d = v128.load(low, 3 * PITCH);
    let tap = taps + 16 * reach;
    low -= step * reach;
    high += step * reach;
    do {
      const weight = v128.load(tap);
      a = add(a, mul(weight, add(v128.load(low), v128.load(high))));
      b = add(b, mul(weight, add(v128.load(low, PITCH), v128.load(high, PITCH))));
      c = add(c, mul(weight, add(v128.load(low, 2 * PITCH), v128.load(high, 2 * PITCH))));
      d = add(d, mul(weight, add(v128.load(low, 3 * PITCH), v128.load(high, 3 * PITCH))));
      tap -= 16;
      low += step;
      high -= step;
    } while (low != high);
    const own = factors + 64 * (load<u16>(isAcross ? list + 2 : list) as usize);
    v128.store(target + offset, mul(a, v128.load(own)));
    v128.store(target + offset, mul(b, v128.load(own, 16)), PITCH);
    v128.store(target + offset, mul(c, v128.load(own, 32)), 2 * PITCH);
    v128.store(target + offset, mul(d, v128.load(own, 48)), 3 * PITCH);
  }
}

function blurAlong(
  target: usize,
  source: usize,
  list: usize,
  end: usize,
  reach: usize,
  taps: usize,
  factors: usize,
): void {
  blurList(target, source, list, end, reach, taps, factors, false);
}

function blurAcross(
  target: usize,
  source: usize,
  list: usize,
  end: usize,
  reach: usize,
  taps: usize,
  factors: usize,
): void {
  blurList(target, source, list, end, reach, taps, factors, true);
}

/**
 * Blurs the listed tiles on one axis, and empties the lists. `lists` has for each its start, its reach and the address of
 * its taps, a vector for each gap; and `factors` a tile for each place on the axis.
 */
export function blurTiles(
  target: usize,
  source: usize,
  lists: usize,
  ends: usize,
  count: usize,
  factors: usize,
  isAcross: bool,
): void {
  for (; count > 0; count--, lists += 12, ends += 4) {
    const start = load<u32>(lists);
    const reach = load<u32>(lists, 4);
    const taps = load<u32>(lists, 8);
    if (reach == 0) clearTiles(target, start, load<u32>(ends));
    else if (isAcross) blurAcross(target, source, start, load<u32>(ends), reach, taps, factors);
    else blurAlong(target, source, start, load<u32>(ends), reach, taps, factors);
    store<u32>(ends, start);
  }
}
