import { ShohinError } from '../support/errors.js';
import type { Spikes, Tracking } from './recording.js';
import { extent, median } from './statistics.js';

const MOST_BINS = 20_000_000;
/** Tracking has a gap where a sample is followed by none for this many usual intervals, and this many seconds. */
const GAP = { intervals: 10, seconds: 0.25 };

/** Spans of time, in order, each from its start up to but not including its end. */
export interface Bins {
  readonly starts: Float64Array;
  readonly ends: Float64Array;
  /** A row for each bin, all NaN where the position is not known. Empty without tracking. */
  readonly positions: Float64Array;
}

export function usualInterval({ times }: Tracking): number {
  return median(times.subarray(1).map((time, i) => time - times[i] || NaN));
}

function longestInterval(usual: number): number {
  return Math.max(GAP.intervals * usual, GAP.seconds);
}

/** A position that lacks one axis is no position. */
function wholePositions({ positions, axes: { length: width } }: Tracking): Float64Array {
  const whole = positions.slice();
  for (let i = 0; i < positions.length; i++) {
    if (Number.isNaN(positions[i])) whole.fill(NaN, i - (i % width), i - (i % width) + width);
  }
  return whole;
}

/** A bin from each sample to the next. One before a gap is cut short, or all the gap's spikes would be put in one place. */
export function binsAtSamples(tracking: Tracking): Bins {
  const { times, axes } = tracking;
  const usual = usualInterval(tracking);
  const starts = times.subarray(0, -1);
  const ends = starts.map((start, i) => (times[i + 1] - start > longestInterval(usual) ? start + usual : times[i + 1]));
  return { starts, ends, positions: wholePositions(tracking).subarray(0, -axes.length) };
}

function evenBins(first: number, count: number, width: number): Omit<Bins, 'positions'> {
  if (count > MOST_BINS) {
    const message = `bins of ${width} s would number ${count}, which is past the limit of ${MOST_BINS}`;
    throw new ShohinError('limit', message, { hint: 'times and BinWidth are in seconds' });
  }
  const edges = new Float64Array(count + 1).map((_, i) => first + i * width);
  return { starts: edges.subarray(0, -1), ends: edges.subarray(1) };
}

/** Bins of one width, each at the mean of its samples. One without any stays at the last sample, unless in a gap. */
export function binsOfWidth(tracking: Tracking, width: number): Bins {
  const {
    times,
    axes: { length: axes },
  } = tracking;
  const samples = wholePositions(tracking);
  const longest = longestInterval(usualInterval(tracking));
  const { starts, ends } = evenBins(times[0], Math.floor((times.at(-1)! - times[0]) / width + 1e-9), width);
  const positions = new Float64Array(starts.length * axes);
  // A sample on an edge belongs to the later bin, whichever way the edge was rounded.
  const slack = width * 1e-4;

  let next = 0;
  for (let bin = 0; bin < starts.length; bin++) {
    let first = next;
    while (next < times.length && times[next] < ends[bin] - slack) next++;
    if (first === next && times[next] - times[next - 1] <= longest) first--;
    for (let axis = 0; axis < axes; axis++) {
      let [total, count] = [0, 0];
      for (let sample = first; sample < next; sample++) {
        if (Number.isNaN(samples[sample * axes])) continue;
        total += samples[sample * axes + axis];
        count++;
      }
      positions[bin * axes + axis] = total / count;
    }
  }
  return { starts, ends, positions };
}

/** Bins of one width that hold every spike, for when there is no tracking. */
export function binsOverSpikes({ times }: Spikes, width: number): Bins {
  const [earliest, latest] = extent(times);
  const first = Math.min(earliest, Math.floor(earliest / width) * width);
  const count = Math.floor((latest - first) / width + 1e-9) + 1;
  return { ...evenBins(first, count, width), positions: new Float64Array() };
}

/** The bin that holds each time, or -1. */
export function binsOfTimes({ starts, ends }: Bins, times: Float64Array): Int32Array {
  const found = new Int32Array(times.length);
  for (let i = 0; i < times.length; i++) {
    const time = times[i];
    let after = 0;
    for (let end = starts.length; after < end;) {
      const middle = (after + end) >>> 1;
      if (starts[middle] <= time) after = middle + 1;
      else end = middle;
    }
    found[i] = after > 0 && time < ends[after - 1] ? after - 1 : -1;
  }
  return found;
}
