import { ShohinError } from '../../support/errors.js';
import type { Recording } from '../recording.js';
import { fittedTo, unitsOf } from '../saved-layout.js';
import type { Fields } from './fields.js';

/** The spikes of a model's units, in order of time. */
export interface Firing {
  readonly times: Float64Array;
  /** For each spike, its unit's place in the fields. */
  readonly units: Int32Array;
}

/** Units are matched by name. Those with no field are left out. */
export function firingOf(recording: Recording, fields: Fields): Firing {
  const { spikes } = fittedTo(fields.layout, recording);
  const { file, unitNames, times, units, marks } = spikes;
  const features = marks?.names.length ?? 0;
  const sourceOf = new Map(unitsOf(fields.layout, spikes).map((name, source) => [name, source]));
  const sources = unitNames.map((name) => sourceOf.get(name));
  const matched = units.map((unit, spike) => {
    const source = sources[unit];
    const mark = marks?.values.subarray(spike * features, (spike + 1) * features);
    if (source === undefined || mark?.every(Number.isFinite) === false) return -1;
    const own = fields.unitOf(source, mark ?? [], 0);
    return fields.shares[own] ? own : -1;
  });
  const kept = Int32Array.from(matched.keys()).filter((spike) => matched[spike] >= 0);
  if (kept.length === 0)
    throw new ShohinError('too-little-data', 'none of these units has a field in the model', { file });
  kept.sort((a, b) => times[a] - times[b] || matched[a] - matched[b]);
  return { times: Float64Array.from(kept, (spike) => times[spike]), units: kept.map((spike) => matched[spike]) };
}

/** The spikes from `start` to `stop`, both included. */
export function firingWithin({ times, units }: Firing, start: number, stop: number): Firing {
  const firstThat = (holds: (time: number) => boolean): number => {
    let [low, high] = [0, times.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (holds(times[middle])) high = middle;
      else low = middle + 1;
    }
    return low;
  };
  const [from, to] = [firstThat((time) => time >= start), firstThat((time) => time > stop)];
  return { times: times.subarray(from, to), units: units.subarray(from, to) };
}
