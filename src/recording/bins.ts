import { shortWay } from '../decoder/grid.js';
import { ShohinError } from '../support/errors.js';
import { startOfTurn, wrapped } from './circles.js';
import type { Span } from './intervals.js';
import type { Spikes, Tracking } from './recording.js';
import { columnOf, countUpTo, extent, median } from './statistics.js';

const MOST_BINS = 20_000_000;
/** Tracking has a gap where a sample is followed by none for this many usual intervals, and this many seconds. */
const GAP = { intervals: 10, seconds: 0.25 };

/** Spans of time, in order, each from its start up to but not including its end. */
export interface Bins {
  readonly starts: Float64Array;
  readonly ends: Float64Array;
  /** A row for each bin, all NaN where the position is not known. */
  readonly positions: Float64Array;
}

export function usualInterval({ times }: Tracking): number {
  const intervals = new Float64Array(times.length - 1);
  for (let i = 0; i < intervals.length; i++) intervals[i] = times[i + 1] - times[i] || NaN;
  return median(intervals);
}

function longestInterval(usual: number): number {
  return Math.max(GAP.intervals * usual, GAP.seconds);
}

/** A bin from each sample to the next. One before a gap is cut short, or all the gap's spikes would be put in one place. */
export function binsAtSamples(tracking: Tracking, usual: number): Bins {
  const { times, axes, positions } = tracking;
  const [starts, ends, longest] = [times.subarray(0, -1), times.slice(1), longestInterval(usual)];
  for (let bin = 0; bin < ends.length; bin++) if (ends[bin] - starts[bin] > longest) ends[bin] = starts[bin] + usual;
  return { starts, ends, positions: positions.subarray(0, -axes.length) };
}

function checkCount(count: number, width: number): void {
  if (count <= MOST_BINS) return;
  const message = `bins of ${width} s would number ${count}, which is past the limit of ${MOST_BINS}`;
  throw new ShohinError('limit', message, { hint: 'times and BinWidth are in seconds' });
}

/** Bins with no positions. */
function evenBins(first: number, count: number, width: number, axes: number): Bins {
  checkCount(count, width);
  const edges = new Float64Array(count + 1);
  for (let edge = 0; edge <= count; edge++) edges[edge] = first + edge * width;
  return {
    starts: edges.subarray(0, -1),
    ends: edges.subarray(1),
    positions: new Float64Array(count * axes).fill(NaN),
  };
}

const wholeBinsIn = (seconds: number, width: number): number => Math.floor(seconds / width + 1e-9);

/** Bins of one width, each at the mean of its samples. One without any stays at the last sample, unless in a gap. */
export function binsOfWidth(tracking: Tracking, width: number, periods: readonly number[], usual: number): Bins {
  const { times, positions: samples } = tracking;
  const axes = periods.length;
  const longest = longestInterval(usual);
  const turns = periods.map((period, axis) => period && startOfTurn(columnOf(samples, axes, axis), period));
  const bins = evenBins(times[0], wholeBinsIn(times.at(-1)! - times[0], width), width, axes);
  const { ends, positions } = bins;
  // A sample on an edge belongs to the later bin, whichever way the edge was rounded.
  const slack = width * 1e-4;

  let next = 0;
  for (let bin = 0; bin < ends.length; bin++) {
    let first = next;
    while (next < times.length && times[next] < ends[bin] - slack) next++;
    if (first === next && times[next] - times[next - 1] <= longest) first--;
    for (let axis = 0; axis < axes; axis++) {
      const period = periods[axis];
      let total = 0;
      let count = 0;
      for (let sample = first; sample < next; sample++) {
        const value = samples[sample * axes + axis];
        if (Number.isNaN(value)) continue;
        // Each angle is taken in the turn that is nearest to those before it.
        total += period > 0 && count > 0 ? total / count + shortWay(value - total / count, period) : value;
        count++;
      }
      positions[bin * axes + axis] = wrapped(total / count, turns[axis], period);
    }
  }
  return bins;
}

/** Bins of one width that hold every spike, for when there is no tracking. */
export function binsOverSpikes({ times }: Spikes, width: number, axes: number): Bins {
  const [earliest, latest] = extent(times);
  const first = Math.min(earliest, Math.floor(earliest / width) * width);
  return evenBins(first, wholeBinsIn(latest - first, width) + 1, width, axes);
}

export function joined(pieces: readonly Float64Array[]): Float64Array {
  if (pieces.length === 1) return pieces[0];
  const whole = new Float64Array(pieces.reduce((length, piece) => length + piece.length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

/** The bins, and more of this width wherever the spans have none: sleep is seldom tracked. */
export function withBinsIn(bins: Bins, spans: readonly Span[], width: number, axes: number): Bins {
  const { starts, ends, positions } = bins;
  const pieces: Bins[] = [];
  let [kept, total] = [0, starts.length];
  const keepUpTo = (bin: number): void => {
    const [from, to] = [kept, (kept = bin)];
    pieces.push({
      starts: starts.subarray(from, to),
      ends: ends.subarray(from, to),
      positions: positions.subarray(from * axes, to * axes),
    });
  };
  for (const [start, stop] of spans) {
    for (let bin = countUpTo(starts, start), last = countUpTo(starts, stop); bin <= last; bin++) {
      const from = bin > 0 ? Math.max(start, ends[bin - 1]) : start;
      const count = wholeBinsIn(Math.min(stop, starts[bin] ?? stop) - from, width);
      if (count < 1) continue;
      checkCount((total += count), width);
      keepUpTo(bin);
      pieces.push(evenBins(from, count, width, axes));
    }
  }
  keepUpTo(starts.length);
  const whole = (name: keyof Bins): Float64Array => joined(pieces.map((piece) => piece[name]));
  return { starts: whole('starts'), ends: whole('ends'), positions: whole('positions') };
}

/** The bin that holds each time, or -1. */
export function binsOfTimes({ starts, ends }: Bins, times: Float64Array): Int32Array {
  const found = new Int32Array(times.length);
  const { length } = starts;
  for (let i = 0, after = 0; i < times.length; i++) {
    const time = times[i];
    // Spikes mostly come in order, so the bin is at or just after the last one.
    for (let tries = 0; tries < 4 && after < length && starts[after] <= time; tries++) after++;
    if ((after < length && starts[after] <= time) || (after > 0 && starts[after - 1] > time))
      after = countUpTo(starts, time);
    found[i] = after > 0 && time < ends[after - 1] ? after - 1 : -1;
  }
  return found;
}
