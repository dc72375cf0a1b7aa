import type { Bins } from './bins.js';
import type { Intervals } from './recording.js';
import { countUpTo } from './statistics.js';

/** Seconds. A bin that starts on an edge belongs after it, whichever way the two were rounded. */
const SLACK = 1e-6;

export type Span = [start: number, stop: number];

/** The time that they cover, in order and without overlaps. */
export function spansOf(...all: readonly Intervals[]): Span[] {
  const given = all.flatMap(({ starts, stops }) => Array.from(starts, (start, row): Span => [start, stops[row]]));
  const spans: Span[] = [];
  for (const span of given.sort(([a], [b]) => a - b)) {
    const last = spans.at(-1);
    if (last && span[0] <= last[1]) last[1] = Math.max(last[1], span[1]);
    else spans.push(span);
  }
  return spans;
}

/** 1 for each bin that starts in one of the spans. */
export function startingIn({ starts }: Bins, spans: readonly Span[]): Uint8Array {
  const marked = new Uint8Array(starts.length);
  for (const [start, stop] of spans) marked.fill(1, countUpTo(starts, start - SLACK), countUpTo(starts, stop - SLACK));
  return marked;
}

export function countStartingIn(starts: Float64Array, spans: readonly Span[]): number {
  return spans.reduce(
    (count, [start, stop]) => count + countUpTo(starts, stop - SLACK) - countUpTo(starts, start - SLACK),
    0,
  );
}

/** 1 for each bin of which any part is in one of the spans. */
export function touching({ starts, ends }: Bins, spans: readonly Span[]): Uint8Array {
  const marked = new Uint8Array(starts.length);
  for (const [start, stop] of spans) marked.fill(1, countUpTo(ends, start + SLACK), countUpTo(starts, stop - SLACK));
  return marked;
}
