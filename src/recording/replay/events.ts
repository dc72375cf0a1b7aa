import { ShohinError } from '../../support/errors.js';
import type { Intervals } from '../recording.js';
import { seconds } from '../report/format.js';
import { type Firing, firingWithin } from './firing.js';

const MOST_BINS = 5000;

/** The spikes of one burst, in bins that run from its start. The last bin may be short. */
export interface BinnedEvent extends Firing {
  readonly start: number;
  readonly stop: number;
  /** Bin b has the spikes from `firsts[b]` up to `firsts[b + 1]`. */
  readonly firsts: Int32Array;
}

export function binEvents(firing: Firing, { starts, stops }: Intervals, binWidth: number): BinnedEvent[] {
  return Array.from(starts, (start, index) => {
    const stop = stops[index];
    // Rounding in the times must not make a bin of its own.
    const bins = Math.max(1, Math.ceil((stop - start) / binWidth - 1e-3));
    if (bins > MOST_BINS) {
      const event = `the event from ${seconds(start)} to ${seconds(stop)} s`;
      throw new ShohinError('limit', `${event} has ${bins} bins, which is past the limit of ${MOST_BINS}`, {
        hint: 'Events are the bursts themselves, in seconds; leave it out to have them found',
      });
    }
    const within = firingWithin(firing, start, stop);
    const firsts = new Int32Array(bins + 1);
    for (const time of within.times) firsts[1 + Math.min(bins - 1, Math.floor((time - start) / binWidth))]++;
    for (let bin = 0; bin < bins; bin++) firsts[bin + 1] += firsts[bin];
    return { ...within, start, stop, firsts };
  });
}
