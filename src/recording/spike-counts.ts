import type { ListedSpikes, Spikes } from '../decoder/spikes.js';
import type { Marks } from './recording.js';

/** Spikes by bin. It is plain data, so that a thread can be given it. */
export interface SpikeCounts {
  readonly unitCount: number;
  /** How many features a mark has; 0 for sorted spikes. */
  readonly features: number;
  /** Where each bin's spikes start in `units`. */
  readonly offsets: Int32Array;
  readonly units: Int32Array;
  /** A row of features for each spike. */
  readonly marks: Float32Array;
}

/** Where each bin's spikes would start, in a list of all that have a bin and a unit. */
function offsetsOf(binCount: number, bins: Int32Array, units: Int32Array): Int32Array {
  const offsets = new Int32Array(binCount + 1);
  for (let spike = 0; spike < bins.length; spike++)
    if (bins[spike] >= 0 && units[spike] >= 0) offsets[bins[spike] + 1]++;
  for (let bin = 0; bin < binCount; bin++) offsets[bin + 1] += offsets[bin];
  return offsets;
}

/** For each spike its bin and its unit; one with -1 for either is dropped. */
export function countSpikes(
  binCount: number,
  unitCount: number,
  bins: Int32Array,
  units: Int32Array,
  marks?: Marks,
): SpikeCounts {
  const offsets = offsetsOf(binCount, bins, units);
  const [features, total, next] = [marks?.names.length ?? 0, offsets[binCount], offsets.slice()];
  const counts = {
    unitCount,
    features,
    offsets,
    units: new Int32Array(total),
    marks: new Float32Array(total * features),
  };
  for (let spike = 0; spike < bins.length; spike++) {
    if (bins[spike] < 0 || units[spike] < 0) continue;
    const place = next[bins[spike]]++;
    counts.units[place] = units[spike];
    for (let at = 0; at < features; at++) counts.marks[place * features + at] = marks!.values[spike * features + at];
  }
  return counts;
}

export function spikesIn({ offsets }: SpikeCounts, from: number, to: number): number {
  return offsets[to] - offsets[from];
}

type List = Pick<Spikes, 'starts' | 'sources' | 'values'>;

function marksIn({ offsets, units, marks, features }: SpikeCounts, from: number, to: number): List {
  const [first, end] = [offsets[from], offsets[to]];
  return {
    starts: Array.from(offsets.subarray(from, to + 1), (offset) => offset - first),
    sources: Array.from(units.subarray(first, end)),
    values: Array.from(marks.subarray(first * features, end * features)),
  };
}

/** Each bin's units are put in order, so that the order of a file's rows changes no sum. */
function countsIn({ offsets, units }: SpikeCounts, from: number, to: number): List {
  const starts = [0];
  const sources: number[] = [];
  const values: number[] = [];
  for (let bin = from; bin < to; bin++) {
    const first = sources.length;
    for (let spike = offsets[bin]; spike < offsets[bin + 1]; spike++) {
      const unit = units[spike];
      let place = sources.length;
      while (place > first && sources[place - 1] > unit) place--;
      if (place > first && sources[place - 1] === unit) {
        values[place - 1]++;
        continue;
      }
      sources.push(unit);
      values.push(1);
      for (let at = sources.length - 1; at > place; at--) {
        sources[at] = sources[at - 1];
        values[at] = values[at - 1];
      }
      sources[place] = unit;
      values[place] = 1;
    }
    starts.push(sources.length);
  }
  return { starts, sources, values };
}

/** A tensor of marks has room for one spike of a channel in a row, and gets the last. */
function tableOf(
  { rows, starts, sources, values }: Spikes,
  unitCount: number,
  features: number,
): Int32Array | Float32Array {
  const width = features || 1;
  const data = features > 0 ? new Float32Array(rows * width * unitCount).fill(NaN) : new Int32Array(rows * unitCount);
  for (let row = 0; row < rows; row++) {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      for (let at = 0; at < width; at++)
        data[(row * width + at) * unitCount + sources[entry]] = values[entry * width + at];
    }
  }
  return data;
}

/** A tensor of counts or marks. The decoder reads its list, so the numbers are laid out only if another node asks. */
export interface Observations extends ListedSpikes {
  readonly shape: number[];
  readonly data: Int32Array | Float32Array;
}

export function observationsIn(counts: SpikeCounts, from: number, to: number, followsGap = false): Observations {
  const { unitCount, features } = counts;
  const { starts, sources, values } = (features > 0 ? marksIn : countsIn)(counts, from, to);
  const listed = { rows: to - from, starts, sources, values, skipped: 0, followsGap };
  let data: Observations['data'] | undefined;
  return {
    shape: features > 0 ? [to - from, features, unitCount] : [to - from, unitCount],
    listed,
    get data() {
      return (data ??= tableOf(listed, unitCount, features));
    },
  };
}
