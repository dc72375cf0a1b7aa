// Whether the two clocks agree. Place fields are sharpest when each spike is put where the animal was at the time, so
// this moves the spikes against the positions and looks for the most spatial information.
import type { BinnedRecording } from '../binned-recording.js';
import { wrapped } from '../circles.js';
import type { Spikes, Tracking } from '../recording.js';
import { figure, seconds, span } from '../report/format.js';
import { extent, quantile, sorted } from '../statistics.js';
import type { Finding } from './finding.js';

/** Seconds: the step in which lags are counted. */
const TICK = 0.05;
const MOST_TICKS = 4_000_000;
const MOST_SPIKES = 6000;
const LEAST_SPIKES = 200;
/** Cells along each axis, for one, two, three and more axes. */
const CELLS = [24, 8, 5, 3];
/** The lags that are always tried, in ticks to either side. */
const NEAR = [2, 4, 6, 8, 11, 14, 18, 24, 32, 42, 54, 70, 90, 120, 160];
const MOST_FAR_LAGS = 3000;
/** Cells fire a little ahead of the animal and cameras are a little late, so fewer ticks than this are no fault. */
const LEAST_OFFSET = 6;
/** How many times the information at no lag a nearby lag must give. Over a short time, chance gives more. */
const nearGainIn = (duration: number): number => 1.07 + 10 / duration;
/** Spikes that last this many times as long as the tracking are likely to be in another unit of time. */
const OTHER_UNIT = 100;
/** A peak is this many times what nearly all other lags give. */
const PEAK = 1.4;

type Span = readonly [start: number, stop: number];

/** The cell of a coarse grid that the animal is in at each tick, or -1. */
function cellsAtTicks({ times, positions }: Tracking, periods: readonly number[], side: number): Int16Array {
  const width = periods.length;
  const stride = Math.ceil(times.length / 1000);
  const ranges = periods.map((period, axis) => {
    const some = sorted(
      new Float64Array(Math.floor(times.length / stride)).map((_, i) => positions[i * stride * width + axis]),
    );
    const [low, high] = [quantile(some, 0.03), quantile(some, 0.97)];
    return period > 0 ? [0, period] : [low - (high - low) / 30, high + (high - low) / 30];
  });
  const cells = new Int16Array(Math.floor((times.at(-1)! - times[0]) / TICK)).fill(-1);
  for (let tick = 0, sample = 0; tick < cells.length; tick++) {
    const time = times[0] + (tick + 0.5) * TICK;
    while (sample + 1 < times.length && times[sample] + times[sample + 1] < 2 * time) sample++;
    if (Math.abs(time - times[sample]) > 0.5 || Number.isNaN(positions[sample * width])) continue;
    let cell = 0;
    for (let axis = 0; axis < Math.min(width, CELLS.length); axis++) {
      const [least, most] = ranges[axis];
      const share = (wrapped(positions[sample * width + axis], 0, periods[axis]) - least) / (most - least) || 0;
      cell = cell * side + Math.max(0, Math.min(side - 1, Math.floor(share * side)));
    }
    cells[tick] = cell;
  }
  return cells;
}

/** The ticks of some spikes of each unit, among those in a span. No unit gets more than its share. */
function someTrains({ times, units, unitNames }: Spikes, origin: number, [start, stop]: Span): number[][] {
  const totals = new Float64Array(unitNames.length);
  for (let spike = 0; spike < times.length; spike++)
    if (times[spike] >= start && times[spike] <= stop) totals[units[spike]]++;
  const each = Math.max(100, MOST_SPIKES / unitNames.length);
  const skip = Math.ceil((each * unitNames.length) / MOST_SPIKES - 1e-9);
  const shares = totals.map((total, unit) => (unit % skip === 0 ? Math.min(1, each / total) : 0));
  const [trains, due] = [unitNames.map((): number[] => []), new Float64Array(unitNames.length)];
  for (let spike = 0; spike < times.length; spike++) {
    const unit = units[spike];
    if (times[spike] < start || times[spike] > stop || (due[unit] += shares[unit]) < 1) continue;
    due[unit]--;
    trains[unit].push(Math.floor((times[spike] - origin) / TICK));
  }
  return trains.filter((train) => train.length >= 10);
}

/** The information, in nats, that the spikes give about the animal's cell when they are moved by some ticks. */
class Sharpness {
  readonly spikeCount: number;
  private readonly trains: readonly number[][];
  /** Ticks spread evenly over the spikes' time, which stand for the time spent in each cell. */
  private readonly clock: number[];
  private readonly occupancy: Float64Array;
  private readonly counts: Float64Array;

  constructor(
    private readonly cells: Int16Array,
    cellCount: number,
    spikes: Spikes,
    origin: number,
    within: Span,
  ) {
    this.trains = someTrains(spikes, origin, within);
    this.spikeCount = this.trains.reduce((total, { length }) => total + length, 0);
    const [first, ticks] = [(within[0] - origin) / TICK, (within[1] - within[0]) / TICK];
    const size = Math.min(Math.ceil(ticks), MOST_SPIKES / 2);
    this.clock = Array.from({ length: size }, (_, i) => Math.floor(first + (i * ticks) / size));
    this.occupancy = new Float64Array(cellCount);
    this.counts = new Float64Array(cellCount);
  }

  at(lag: number): number {
    const { occupancy, counts } = this;
    const time = this.count(this.clock, lag, occupancy);
    let information = 0;
    for (const train of this.trains) {
      const rate = this.count(train, lag, counts) / time;
      for (let cell = 0; cell < counts.length; cell++) {
        // Half a nat a cell is what chance alone gives.
        if (counts[cell] > 0)
          information += counts[cell] * Math.log(counts[cell] / (rate * (occupancy[cell] + 0.5))) - 0.5;
      }
    }
    return Number.isFinite(information) ? Math.max(information, 1) : 1;
  }

  private count(ticks: readonly number[], lag: number, counts: Float64Array): number {
    const { cells } = this;
    counts.fill(0);
    let total = 0;
    for (let i = 0; i < ticks.length; i++) {
      const tick = ticks[i] + lag;
      if (tick < 0 || tick >= cells.length || cells[tick] < 0) continue;
      counts[cells[tick]]++;
      total++;
    }
    return total;
  }

  /** The best of these lags, and then of the ticks between it and its neighbours. */
  best(lags: readonly number[]): { lag: number; value: number; values: Float64Array } {
    const values = Float64Array.from(lags, (lag) => this.at(lag));
    const place = values.indexOf(extent(values)[1]);
    let [lag, value] = [lags[place], values[place]];
    const reach = Math.max(lag - (lags[place - 1] ?? lag), (lags[place + 1] ?? lag) - lag);
    for (let step = reach >> 1; step >= 1; step >>= 1) {
      for (const other of [lag - step, lag + step]) {
        const own = this.at(other);
        if (own > value) [lag, value] = [other, own];
      }
    }
    return { lag, value, values };
  }
}

function offsetFinding(lag: number, gain: number, { spikeOffset = 0 }: BinnedRecording['source']): Finding {
  const size = `${seconds(Math.abs(lag) * TICK, 2)} s ${lag < 0 ? 'ahead of' : 'behind'}`;
  return {
    message: `the spikes' clock seems to be about ${size} the positions': the fields hold ${figure(gain, 2)} times the information with the spikes moved by that`,
    hint: `to move them: -p SpikeOffset=${seconds(spikeOffset + lag * TICK)}`,
  };
}

/** Lags at which half of the shorter of the two recordings lies in the other. */
function farLags(tracked: Span, fired: Span): number[] {
  const half = Math.min(tracked[1] - tracked[0], fired[1] - fired[0]) / 2;
  const [least, most] = [(tracked[0] + half - fired[1]) / TICK, (tracked[1] - half - fired[0]) / TICK];
  const step = Math.max(8, Math.ceil((most - least) / MOST_FAR_LAGS));
  return Array.from({ length: Math.ceil((most - least) / step) + 1 }, (_, i) => Math.round(least) + i * step);
}

function doubtOfSpans({ source, spikesOutsideBins }: BinnedRecording, tracked: Span, fired: Span): Finding | undefined {
  const [duration, overlap] = [
    tracked[1] - tracked[0],
    Math.min(tracked[1], fired[1]) - Math.max(tracked[0], fired[0]),
  ];
  // A short session within a day's spikes is no fault.
  const isInside = overlap > 0.9 * duration && fired[1] - fired[0] < OTHER_UNIT * duration;
  if (isInside || spikesOutsideBins <= source.spikes.times.length / 2) return undefined;
  return {
    message: `most spikes fall outside the time that the positions cover: they run from ${span(...fired, 1)}, and the positions from ${span(...tracked, 1)}`,
    hint: 'both files must be in seconds, on the same clock; SpikeOffset moves the spikes',
  };
}

export function doubtOfClocks(recording: BinnedRecording): Finding | undefined {
  const { source, periods } = recording;
  const { tracking, spikes } = source;
  if (!tracking) return undefined;
  const [tracked, fired]: Span[] = [[tracking.times[0], tracking.times.at(-1)!], extent(spikes.times)];
  const isTooLong = ([start, stop]: Span): boolean => (stop - start) / TICK > MOST_TICKS;
  let doubt = doubtOfSpans(recording, tracked, fired);
  if (isTooLong(tracked)) return doubt;
  const axes = Math.min(periods.length, CELLS.length);
  const cells = cellsAtTicks(tracking, periods, CELLS[axes - 1]);
  const sharpnessIn = (within: Span): Sharpness =>
    new Sharpness(cells, CELLS[axes - 1] ** axes, spikes, tracked[0], within);

  const reach = NEAR.at(-1)! * TICK;
  const near = sharpnessIn([Math.max(fired[0], tracked[0] - reach), Math.min(fired[1], tracked[1] + reach)]);
  if (near.spikeCount < LEAST_SPIKES) return doubt;
  const { lag, value, values } = near.best([...NEAR.map((ticks) => -ticks).reverse(), 0, ...NEAR]);
  const isPeak = value > PEAK * quantile(sorted(values), 0.1) && Math.abs(lag) < NEAR.at(-2)!;
  if (isPeak) {
    const gain = value / values[NEAR.length];
    if (Math.abs(lag) < LEAST_OFFSET || gain < nearGainIn(tracked[1] - tracked[0])) return undefined;
    doubt = offsetFinding(lag, gain, source);
  }

  // A peak nearby may be that of another lap, so every lag is tried. That takes longer, but only when in doubt.
  if (isTooLong(fired)) return doubt;
  const far = sharpnessIn(fired);
  const best = far.best(farLags(tracked, fired));
  const rival = Math.max(quantile(sorted(best.values), 0.9), far.at(0), isPeak ? far.at(lag) : 0);
  const standsOut = far.spikeCount >= LEAST_SPIKES && best.value > PEAK * rival;
  return standsOut ? offsetFinding(best.lag, best.value / far.at(0), source) : doubt;
}
