import type { ListedSpikes, Spikes } from '../decoder/spikes.js';
import type { Marks } from './recording.js';

/** Spikes by bin, and within a bin by unit. It is plain data, so that a thread can be given it. */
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

/** The spikes in order of their keys, less those whose key is -1, and where each key's start. */
function ordered(spikes: Int32Array, keys: Int32Array, keyCount: number): [order: Int32Array, offsets: Int32Array] {
  const offsets = new Int32Array(keyCount + 1);
  for (let i = 0; i < spikes.length; i++) offsets[keys[spikes[i]] + 1]++;
  offsets[0] = 0;
  for (let key = 0; key < keyCount; key++) offsets[key + 1] += offsets[key];
  const [order, next] = [new Int32Array(offsets[keyCount]), offsets.slice()];
  for (let i = 0; i < spikes.length; i++) if (keys[spikes[i]] >= 0) order[next[keys[spikes[i]]]++] = spikes[i];
  return [order, offsets];
}

/** For each spike its bin and its unit; one with -1 for either is dropped. */
export function countSpikes(
  binCount: number,
  unitCount: number,
  bins: Int32Array,
  units: Int32Array,
  marks?: Marks,
): SpikeCounts {
  const all = new Int32Array(bins.length);
  for (let spike = 0; spike < all.length; spike++) all[spike] = spike;
  const [order, offsets] = ordered(ordered(all, units, unitCount)[0], bins, binCount);
  const features = marks?.names.length ?? 0;
  const values = new Float32Array(order.length * features);
  for (let i = 0; i < order.length; i++) {
    const spike = order[i];
    for (let at = 0; at < features; at++) values[i * features + at] = marks!.values[spike * features + at];
    order[i] = units[spike];
  }
  return { unitCount, features, offsets, units: order, marks: values };
}

export function spikesIn({ offsets }: SpikeCounts, from: number, to: number): number {
  return offsets[to] - offsets[from];
}

function listOf(
  { offsets, units, marks, features }: SpikeCounts,
  from: number,
  to: number,
  followsGap: boolean,
): Spikes {
  const starts = [0];
  const sources: number[] = [];
  const values: number[] = [];
  for (let bin = from; bin < to; bin++) {
    for (let i = offsets[bin]; i < offsets[bin + 1]; i++) {
      if (features === 0 && i > offsets[bin] && units[i] === units[i - 1]) {
        values[values.length - 1]++;
        continue;
      }
      sources.push(units[i]);
      if (features === 0) values.push(1);
      for (let at = i * features; at < (i + 1) * features; at++) values.push(marks[at]);
    }
    starts.push(sources.length);
  }
  return { rows: to - from, starts, sources, values, skipped: 0, followsGap };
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
  const listed = listOf(counts, from, to, followsGap);
  let data: Observations['data'] | undefined;
  return {
    shape: features > 0 ? [to - from, features, unitCount] : [to - from, unitCount],
    listed,
    get data() {
      return (data ??= tableOf(listed, unitCount, features));
    },
  };
}
