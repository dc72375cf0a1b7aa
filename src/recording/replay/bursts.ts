// Candidate events are peaks in the rate of all the units together, as in Davidson, Kloosterman and Wilson (2009).
import type { Steps } from '../../decoder/steps.js';
import type { Intervals } from '../recording.js';
import { type Firing, firingWithin } from './firing.js';

/** In seconds: the Gaussian that smooths the rate, how often the rate is taken, and the length of a burst. */
const SMOOTHING = 0.015;
const STEP = 0.005;
const DURATION = { least: 0.05, most: 1 };
const REACH = 4 * SMOOTHING;
/** A stretch that rises this many standard deviations above the mean is no part of the baseline. */
const ABOVE_BASELINE = 2;
const SPIKES_IN_A_STEP = 20_000;

export interface BurstOptions {
  /** How many standard deviations the peak must be above the mean. */
  readonly threshold: number;
  readonly minUnits: number;
}

/** Some samples of the rate. */
class Tally {
  samples = 0;
  sum = 0;
  squares = 0;

  /** So many standard deviations above the mean. */
  level(deviations: number): number {
    const mean = this.sum / this.samples;
    return mean + deviations * Math.sqrt(Math.max(0, this.squares / this.samples - mean * mean));
  }

  add(rate: number): void {
    this.samples++;
    this.sum += rate;
    this.squares += rate * rate;
  }

  remove({ samples, sum, squares }: Tally): void {
    this.samples -= samples;
    this.sum -= sum;
    this.squares -= squares;
  }
}

/** A time for which the rate stays above its mean. */
interface Stretch {
  readonly start: number;
  stop: number;
  peak: number;
  readonly tally: Tally;
}

/** Silence is stepped over, so the work follows the spikes and not the length of the recording. */
function* sampleRate(times: Float64Array, visit: (time: number, rate: number) => void): Steps {
  const origin = times[0] - REACH;
  for (let step = 0, first = 0; first < times.length; step++) {
    const time = origin + step * STEP;
    while (times[first] < time - REACH) if (++first % SPIKES_IN_A_STEP === 0) yield;
    let rate = 0;
    for (let spike = first; times[spike] <= time + REACH; spike++) {
      rate += Math.exp(-0.5 * ((times[spike] - time) / SMOOTHING) ** 2);
    }
    visit(time, rate / (SMOOTHING * Math.sqrt(2 * Math.PI)));
    if (rate === 0) step = Math.max(step, Math.floor((times[first] - REACH - origin) / STEP));
  }
}

export function* findBursts(firing: Firing, { threshold, minUnits }: BurstOptions): Steps<Intervals> {
  const { times } = firing;
  const seconds = times.at(-1)! - times[0] + 2 * REACH;
  const meanRate = times.length / seconds;
  const baseline = new Tally();
  const stretches: Stretch[] = [];
  let current: Stretch | undefined;
  yield* sampleRate(times, (time, rate) => {
    baseline.add(rate);
    if (rate <= meanRate) return void (current = undefined);
    if (!current) stretches.push((current = { start: time, stop: time, peak: rate, tally: new Tally() }));
    current.stop = time;
    current.peak = Math.max(current.peak, rate);
    current.tally.add(rate);
  });
  baseline.samples = Math.max(baseline.samples, seconds / STEP);
  const overall = baseline.level(threshold);
  const outlying = baseline.level(ABOVE_BASELINE);
  for (const { peak, tally } of stretches) if (peak > outlying) baseline.remove(tally);

  // Frequent bursts raise the overall level above themselves, so a peak that is twice as far above the rest also counts.
  const least = Math.min(overall, baseline.level(2 * threshold));
  const bursts = stretches
    .filter(({ peak }) => peak > least)
    .map(({ start, stop }) => firingWithin(firing, start, stop))
    .filter(({ times, units }) => {
      const duration = times.at(-1)! - times[0];
      return duration >= DURATION.least && duration <= DURATION.most && new Set(units).size >= minUnits;
    });
  return {
    starts: Float64Array.from(bursts, ({ times }) => times[0]),
    stops: Float64Array.from(bursts, ({ times }) => times.at(-1)!),
  };
}
