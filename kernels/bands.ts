// A banded matrix applied to one axis of the grid. The source and the target are different planes.
import { add, LANES, mul, SIZE, splatAt, zeros } from './vector';

/**
 * Any axis but the last, whose neighbours are `inner` values apart. `rows` has for each index of the axis a count of
 * entries, in 16 bytes; then for each entry, in 16 more, its source's offset in bytes and (at byte 8) its value.
 */
export function bandAcross(target: usize, source: usize, rows: usize, outer: usize, length: usize, inner: usize): void {
  const bytes = inner * SIZE;
  const zero = zeros();
  for (; outer > 0; outer--, source += length * bytes) {
    for (let index: usize = 0, row = rows; index < length; index++, target += bytes) {
      const first = row + 16;
      row = first + 16 * load<u32>(row);
      let at: usize = 0;
      for (; at + 48 < bytes; at += 64) {
        let a = zero;
        let b = zero;
        let c = zero;
        let d = zero;
        for (let entry = first; entry < row; entry += 16) {
          const from = source + at + load<u32>(entry);
          const value = splatAt(entry + 8);
          a = add(a, mul(value, v128.load(from)));
          b = add(b, mul(value, v128.load(from, 16)));
          c = add(c, mul(value, v128.load(from, 32)));
          d = add(d, mul(value, v128.load(from, 48)));
        }
        v128.store(target + at, a);
        v128.store(target + at, b, 16);
        v128.store(target + at, c, 32);
        v128.store(target + at, d, 48);
      }
      for (; at < bytes; at += 16) {
        let a = zero;
        for (let entry = first; entry < row; entry += 16) {
          a = add(a, mul(splatAt(entry + 8), v128.load(source + at + load<u32>(entry))));
        }
        v128.store(target + at, a);
      }
    }
  }
}

/**
 * The last axis, on lines that lie `pitch` values apart in the source. `groups` has for each vector of a line, the last
 * first, a count of gaps and the first gap in bytes, in 16 bytes; then a vector of entries for each gap. The last
 * vector of a line runs over into the next line, which is why it is written first.
 */
export function bandAlong(
  target: usize,
  source: usize,
  groups: usize,
  lines: usize,
  length: usize,
  pitch: usize,
): void {
  const step = pitch * SIZE;
  const bytes = length * SIZE;
  const zero = zeros();
  for (let vector = ((length + LANES - 1) / LANES) as i32; --vector >= 0;) {
    const first = groups + 16;
    let line = source + 16 * vector + load<i32>(groups, 4);
    let to = target + 16 * vector;
    let left = lines;
    groups = first + 16 * load<u32>(groups);
    for (; left >= 4; left -= 4, line += 4 * step, to += 4 * bytes) {
      let a = zero;
      let b = zero;
      let c = zero;
      let d = zero;
      for (let entry = first, from = line; entry < groups; entry += 16, from += SIZE) {
        const values = v128.load(entry);
        const third = from + 2 * step;
        a = add(a, mul(values, v128.load(from)));
        b = add(b, mul(values, v128.load(from + step)));
        c = add(c, mul(values, v128.load(third)));
        d = add(d, mul(values, v128.load(third + step)));
      }
      v128.store(to, a);
      v128.store(to + bytes, b);
      v128.store(to + 2 * bytes, c);
      v128.store(to + 3 * bytes, d);
    }
    for (; left > 0; left--, line += step, to += bytes) {
      let a = zero;
      for (let entry = first, from = line; entry < groups; entry += 16, from += SIZE) {
        a = add(a, mul(v128.load(entry), v128.load(from)));
      }
      v128.store(to, a);
    }
  }
}

/** Copies each line with `reach` more values at either end, taken from round the circle. */
export function unwrapLines(target: usize, source: usize, lines: usize, length: usize, reach: usize): void {
  const bytes = length * SIZE;
  const margin = reach * SIZE;
  for (; lines > 0; lines--, source += bytes, target += bytes + 2 * margin) {
    for (let at: usize = 0; at < margin; at += 16) v128.store(target + at, v128.load(source + bytes - margin + at));
    for (let at: usize = 0; at < bytes; at += 16) v128.store(target + margin + at, v128.load(source + at));
    for (let at: usize = 0; at < margin; at += 16) v128.store(target + margin + bytes + at, v128.load(source + at));
  }
}
