// Many values to one. These use exactly `count` values.
import { Real } from './scalar';
import { add, greater, greatestLane, LANES, maskOf, SIZE, splat, sumOfLanes, zeros } from './vector';

export function sum(source: usize, count: usize): f64 {
  const end = source + count * SIZE;
  let total: f64 = 0;
  while (source + 64 <= end) {
    let a = zeros();
    let b = a;
    for (const stop = min(end - 63, source + 4096); source < stop; source += 64) {
      a = add(a, add(v128.load(source), v128.load(source, 16)));
      b = add(b, add(v128.load(source, 32), v128.load(source, 48)));
    }
    total += sumOfLanes(add(a, b));
  }
  for (; source < end; source += SIZE) total += load<Real>(source);
  return total;
}

/** Reads a little of every cache line, in order, to fetch them all. What it gives only keeps the reads from being dropped. */
export function prefetch(source: usize, count: usize): u32 {
  let seen: u32 = 0;
  for (const end = source + count * SIZE; source < end; source += 64) seen |= load<u32>(source);
  return seen;
}

/** NaN is passed over. */
export function greatest(source: usize, count: usize): f64 {
  const end = source + count * SIZE;
  let a = splat(-Infinity);
  let b = a;
  let c = a;
  let d = a;
  for (; source + 64 <= end; source += 64) {
    a = greater(a, v128.load(source));
    b = greater(b, v128.load(source, 16));
    c = greater(c, v128.load(source, 32));
    d = greater(d, v128.load(source, 48));
  }
  let most = greatestLane(greater(greater(a, b), greater(c, d)));
  for (; source < end; source += SIZE) if (load<Real>(source) > most) most = load<Real>(source);
  return most;
}

/** The index of the first greatest value; 0 if all are NaN. */
export function peak(source: usize, count: usize): usize {
  const most = greatest(source, count);
  const wanted = splat(most);
  const end = source + count * SIZE;
  let at = source;
  for (; at + 32 <= end; at += 32) {
    const found = v128.or(v128.eq<Real>(v128.load(at), wanted), v128.eq<Real>(v128.load(at, 16), wanted));
    if (v128.any_true(found)) break;
  }
  for (; at < end; at += SIZE) if (load<Real>(at) == most) return (at - source) / SIZE;
  return 0;
}

/** The sum of each line, as doubles, and of each column. */
export function sumLinesAndColumns(
  lineSums: usize,
  columnSums: usize,
  source: usize,
  lines: usize,
  columns: usize,
): void {
  const last = ((columns - 1) / LANES) * 16;
  const mask = maskOf(columns - last / SIZE);
  memory.fill(columnSums, 0, last + 16);
  for (; lines > 0; lines--, source += columns * SIZE, lineSums += 8) {
    let sum = v128.and(v128.load(source + last), mask);
    v128.store(columnSums + last, add(v128.load(columnSums + last), sum));
    for (let at: usize = 0; at < last; at += 16) {
      const values = v128.load(source + at);
      v128.store(columnSums + at, add(v128.load(columnSums + at), values));
      sum = add(sum, values);
    }
    store<f64>(lineSums, sumOfLanes(sum));
  }
}
