import { ShohinError } from '../support/errors.js';
import { hintForName } from '../support/nearest.js';
import { type Bins, binsAtSamples, binsOfTimes, binsOfWidth, binsOverSpikes, usualInterval } from './bins.js';
import type { Recording, Spikes } from './recording.js';
import { SpikeCounts } from './spike-counts.js';
import { extent, mean } from './statistics.js';

/** A model's rates are per bin, so it suits only bins this close to its own. */
const WIDTH_TOLERANCE = 0.05;

/** What a saved model says about the recording that it was made from. One from Bonsai knows only the counts. */
export interface SavedLayout {
  readonly axisCount: number;
  readonly unitCount: number;
  readonly axisNames?: readonly string[];
  readonly unitNames?: readonly string[];
  readonly binWidth?: number;
  readonly periods?: readonly number[];
  readonly markCount?: number;
}

export interface BinningOptions {
  /** Seconds. With none, a bin runs from each position sample to the next. */
  readonly binWidth?: number;
  /** The share of the bins that comes before the decoded part. */
  readonly split?: number;
  /** With none, all that fire in the encoding part. */
  readonly unitNames?: readonly string[];
  readonly saved?: SavedLayout;
}

export interface BinnedRecording extends Bins {
  readonly source: Recording;
  readonly axes: readonly string[];
  readonly unitNames: readonly string[];
  readonly counts: SpikeCounts;
  /** The mean width, in seconds, of the encoding bins. */
  readonly binWidth: number;
  /** The first bin to decode. Those before it are for encoding. */
  readonly split: number;
  readonly spikesOutsideBins: number;
}

function chooseBins({ tracking, spikes }: Recording, { binWidth, saved }: BinningOptions): Bins {
  if (binWidth !== undefined && !(binWidth > 0 && Number.isFinite(binWidth))) {
    throw new ShohinError('bad-setting', `BinWidth is ${binWidth}, but must be a number of seconds above 0`);
  }
  const suitsModel = (width: number): boolean => Math.abs(width / (saved?.binWidth ?? width) - 1) <= WIDTH_TOLERANCE;
  if (binWidth !== undefined && !suitsModel(binWidth)) {
    const message = `BinWidth is ${binWidth} s, but the model was made with bins of ${brief(saved!.binWidth!)} s`;
    throw new ShohinError('bad-setting', message, { hint: 'leave BinWidth out' });
  }
  const width = binWidth ?? saved?.binWidth;
  if (tracking) {
    const followsSamples = binWidth === undefined && (!saved || suitsModel(usualInterval(tracking)));
    return followsSamples ? binsAtSamples(tracking) : binsOfWidth(tracking, width!);
  }
  if (width !== undefined) return binsOverSpikes(spikes, width);
  const hint = 'give the width that it was made with, as in -p BinWidth=0.02';
  throw new ShohinError('bad-setting', 'the model does not say how wide its bins are', { hint });
}

function chooseSplit(binCount: number, { saved, split = saved ? 0 : 0.5 }: BinningOptions): number {
  if (!(split >= 0 && split <= 1)) {
    throw new ShohinError('bad-setting', `Split is ${split}, but must be a share from 0 to 1, such as 0.5`);
  }
  const first = Math.floor(binCount * split + 1e-9);
  if (saved ? first < binCount : first > 1) return first;
  const message = `Split ${split} of ${binCount} bins leaves too few to ${saved ? 'decode' : 'encode'}`;
  throw new ShohinError('too-little-data', message, {
    hint: 'check Split and BinWidth, and that times are in seconds',
  });
}

function chooseAxes({ tracking }: Recording, saved: SavedLayout | undefined): readonly string[] {
  if (!saved) return tracking!.axes;
  const lettered = Array.from({ length: saved.axisCount }, (_, axis) => 'xyz'[axis] ?? `axis${axis + 1}`);
  const axes = saved.axisNames ?? lettered;
  if (!tracking || tracking.axes.length === axes.length) return tracking?.axes ?? axes;
  const message = `the positions have ${tracking.axes.join(', ')}, but the model has ${axes.join(', ')}`;
  throw new ShohinError('bad-setting', message, { file: tracking.file, hint: 'choose the columns with -p Axes=' });
}

function chooseUnits(
  spikes: Spikes,
  isEncoded: (spike: number) => boolean,
  options: BinningOptions,
): readonly string[] {
  const { saved, unitNames: wanted = [] } = options;
  const unknown = wanted.find((name) => !spikes.unitNames.includes(name));
  if (unknown !== undefined) {
    const details = { file: spikes.file, hint: hintForName(unknown, spikes.unitNames) };
    throw new ShohinError('bad-setting', `there is no unit ${JSON.stringify(unknown)}`, details);
  }
  if (saved) {
    const names = saved.unitNames ?? Array.from({ length: saved.unitCount }, (_, unit) => String(unit));
    if (names.some((name) => spikes.unitNames.includes(name))) return names;
    const hint = `the model has ${names.slice(0, 5).join(', ')}${names.length > 5 ? ', …' : ''}`;
    throw new ShohinError('bad-setting', "none of these units is one of the model's", { file: spikes.file, hint });
  }
  const fires = new Uint8Array(spikes.unitNames.length);
  spikes.units.forEach((unit, spike) => (fires[unit] |= Number(isEncoded(spike))));
  return spikes.unitNames.filter((name, unit) => fires[unit] && (wanted.length === 0 || wanted.includes(name)));
}

const brief = (value: number): number => Number(value.toPrecision(6));

function noSpikes(part: string, from: number, to: number, spikes: Spikes): ShohinError {
  const span = (ends: number[]): string => `${ends.map(brief).join(' to ')} s`;
  return new ShohinError(
    'too-little-data',
    `no spike that can be used falls in the ${part} part, ${span([from, to])}`,
    {
      file: spikes.file,
      hint: `the spikes run from ${span(extent(spikes.times))}; both files must be in seconds, on the same clock`,
    },
  );
}

export function binRecording(source: Recording, options: BinningOptions = {}): BinnedRecording {
  const { spikes, tracking } = source;
  const axes = chooseAxes(source, options.saved);
  const bins = chooseBins(source, options);
  const { starts, ends, positions } = bins;
  const split = chooseSplit(starts.length, options);
  const isTracked = (bin: number): boolean => !Number.isNaN(positions[bin * axes.length]);
  if (!options.saved && !starts.subarray(0, split).some((_, bin) => isTracked(bin))) {
    throw new ShohinError('too-little-data', 'every position in the encoding part is missing', {
      file: tracking!.file,
    });
  }

  const binOf = binsOfTimes(bins, spikes.times);
  const isEncoded = (spike: number): boolean => binOf[spike] >= 0 && binOf[spike] < split && isTracked(binOf[spike]);
  const unitNames = chooseUnits(spikes, isEncoded, options);
  if (unitNames.length === 0) throw noSpikes('encoding', starts[0], ends[split - 1], spikes);
  const columns = spikes.unitNames.map((name) => unitNames.indexOf(name));
  const counts = new SpikeCounts(
    starts.length,
    unitNames.length,
    binOf,
    spikes.units.map((unit) => columns[unit]),
  );
  if (split < starts.length && counts.spikesIn(split, starts.length) === 0) {
    throw noSpikes('decoded', starts[split], ends.at(-1)!, spikes);
  }

  const binWidth = mean(ends.subarray(0, split || undefined).map((end, bin) => end - starts[bin]));
  const spikesOutsideBins = binOf.reduce((count, bin) => count + Number(bin < 0), 0);
  return { ...bins, source, axes, unitNames, counts, binWidth, split, spikesOutsideBins };
}

/** The positions of these bins, a row each. */
export function positionsIn({ positions, axes }: BinnedRecording, from: number, to: number): Float64Array {
  return positions.subarray(from * axes.length, to * axes.length);
}
