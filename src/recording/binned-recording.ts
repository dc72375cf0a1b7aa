import { ShohinError } from '../support/errors.js';
import {
  type Bins,
  binsAtSamples,
  binsOfTimes,
  binsOfWidth,
  binsOverSpikes,
  usualInterval,
  withBinsIn,
} from './bins.js';
import { divide, type Division } from './division.js';
import { type Span, spansOf } from './intervals.js';
import { type Course, knownRows, type Part, partOf } from './part.js';
import { perAxis } from './per-axis.js';
import type { Recording } from './recording.js';
import { figure, seconds, span } from './report/format.js';
import { axesOf, fittedTo, type SavedLayout, unitsOf } from './saved-layout.js';
import { countSpikes, type SpikeCounts, spikesIn } from './spike-counts.js';
import { extent } from './statistics.js';
import { checkUnitNames, partlyObserved, unitsThatFire } from './units.js';

/** A model's rates are per bin, so it suits only bins this close to its own. */
const WIDTH_TOLERANCE = 0.05;

export interface BinningOptions {
  /** Seconds. With none, a bin runs from each position sample to the next. */
  readonly binWidth?: number;
  /** The share of the bins that comes before the decoded part. */
  readonly split?: number;
  readonly folds?: number;
  readonly minSpeed?: number;
  /** One for all the axes, or one for each. */
  readonly periods?: readonly number[];
  /** With none, all that fire in the encoding part. */
  readonly unitNames?: readonly string[];
  readonly saved?: SavedLayout;
}

export interface BinnedRecording<Source extends Recording = Recording> extends Course {
  readonly source: Source;
  readonly axes: readonly string[];
  readonly unitNames: readonly string[];
  readonly counts: SpikeCounts;
  /** The mean width, in seconds, of the encoding bins. */
  readonly binWidth: number;
  /** With a saved model it is only passed over. With folds it is all that any of them encodes. */
  readonly encoded: Part;
  readonly decoded: Part;
  readonly folds: readonly Division[];
  readonly invalidBins: number;
  /** How many bins are decoded by a model that has learnt from them. */
  readonly overlap: number;
  readonly spikesOutsideBins: number;
  /** The units that were not being recorded all the time, whether or not they are among `unitNames`. */
  readonly partlyObserved: readonly string[];
}

const badSetting = (message: string, hint?: string): ShohinError => new ShohinError('bad-setting', message, { hint });

function choosePeriods({ tracking }: Recording, axes: readonly string[], options: BinningOptions): readonly number[] {
  const [given, straight] = [perAxis('Period', options.periods, axes), axes.map(() => 0)];
  if (given?.some((period) => !(period >= 0 && Number.isFinite(period))))
    throw badSetting(`Period is ${given.join(', ')}, but must be above 0, such as 360, or 0 for a straight axis`);
  if (!options.saved) return given ?? tracking?.periods ?? straight;
  const own = options.saved.periods ?? straight;
  if (given === undefined || given.every((period, axis) => period === own[axis])) return own;
  throw badSetting(`Period is ${given.join(', ')}, but the model was made with ${own.join(', ')}`, 'leave Period out');
}

function chooseBins(source: Recording, periods: readonly number[], { binWidth, saved }: BinningOptions): Bins {
  const { tracking, spikes, decodeIntervals } = source;
  if (binWidth !== undefined && !(binWidth > 0 && Number.isFinite(binWidth)))
    throw badSetting(`BinWidth is ${binWidth}, but must be a number of seconds above 0`);
  const suitsModel = (width: number): boolean => Math.abs(width / (saved?.binWidth ?? width) - 1) <= WIDTH_TOLERANCE;
  if (binWidth !== undefined && !suitsModel(binWidth)) {
    const message = `BinWidth is ${binWidth} s, but the model was made with bins of ${figure(saved!.binWidth!, 6)} s`;
    throw badSetting(message, 'leave BinWidth out');
  }
  const width = binWidth ?? saved?.binWidth;
  if (!tracking) {
    if (width !== undefined) return binsOverSpikes(spikes, width, periods.length);
    const hint = 'give the width that it was made with, as in -p BinWidth=0.02';
    throw badSetting('the model does not say how wide its bins are', hint);
  }
  const usual = usualInterval(tracking);
  const followsSamples = binWidth === undefined && suitsModel(usual);
  const bins = followsSamples ? binsAtSamples(tracking, usual) : binsOfWidth(tracking, width!, periods, usual);
  if (!decodeIntervals) return bins;
  const ownWidth = followsSamples ? usual : width!;
  const [first, last] = extent(spikes.times);
  const spans = spansOf(decodeIntervals).map(([start, stop]): Span => [
    start < first - 1 ? first : start,
    Math.min(stop, last + 1),
  ]);
  return withBinsIn(
    bins,
    spans.filter(([start, stop]) => start < stop),
    ownWidth,
    periods.length,
  );
}

function checkEncodable({ tracking }: Recording, { positions, truth, length }: Part, minSpeed: number): void {
  const width = tracking!.axes.length;
  if (knownRows(positions, width) > 0) return;
  const [message, hint] =
    length === 0
      ? [
          'no bin is left to encode',
          'check EncodeIntervals and DecodeIntervals, and the times that the file calls invalid',
        ]
      : knownRows(truth, width) > 0
        ? [
            `the animal never moves at MinSpeed, ${minSpeed}, in the encoding part`,
            "it is in the positions' own unit of measure a second",
          ]
        : ['every position in the encoding part is missing'];
  throw new ShohinError('too-little-data', message, { file: tracking!.file, hint });
}

function noSpikes(
  name: string,
  { starts, ends }: Bins,
  { stretches }: Part,
  { spikes, spikeOffset = 0 }: Recording,
): ShohinError {
  const [first, last] = extent(spikes.times);
  const isApart = first > ends.at(-1)! || last < starts[0];
  const mend = isApart
    ? `. If they began with the positions: -p SpikeOffset=${seconds(spikeOffset + starts[0] - first, 0)}`
    : '';
  const message = `no spike that can be used falls in the ${name} part, ${span(starts[stretches[0][0]], ends[stretches.at(-1)![1] - 1])}`;
  const hint = `the spikes run from ${span(first, last)}; both files must be in seconds, on the same clock${mend}`;
  return new ShohinError('too-little-data', message, { file: spikes.file, hint });
}

function meanWidth({ starts, ends }: Bins, { stretches, length }: Part): number {
  let total = 0;
  for (const [from, to] of stretches) for (let bin = from; bin < to; bin++) total += ends[bin] - starts[bin];
  return total / length;
}

export function spikesInPart(counts: SpikeCounts, { stretches }: Part): number {
  return stretches.reduce((total, [from, to]) => total + spikesIn(counts, from, to), 0);
}

export function binRecording<Source extends Recording>(
  given: Source,
  options: BinningOptions = {},
): BinnedRecording<Source> {
  const { saved, split, minSpeed = 0, unitNames: wanted = [] } = options;
  const source = saved ? fittedTo(saved, given) : given;
  const { spikes, tracking } = source;
  if (!(minSpeed >= 0 && Number.isFinite(minSpeed))) throw badSetting(`MinSpeed is ${minSpeed}, but must be 0 or more`);
  if (minSpeed > 0 && !tracking) throw badSetting('MinSpeed is set, but there are no positions', 'leave MinSpeed out');
  checkUnitNames(spikes, wanted);
  const axes = tracking?.axes ?? axesOf(saved!);
  const periods = choosePeriods(source, axes, options);
  const course = { ...chooseBins(source, periods, options), periods, minSpeed };
  const binCount = course.starts.length;
  const division = divide(source, course, { split, folds: options.folds, hasSavedModel: saved !== undefined });
  const [encoded, decoded] = [partOf(course, division.encoded), partOf(course, division.decoded)];
  if (!saved) checkEncodable(source, encoded, minSpeed);
  else if (decoded.length === 0)
    throw new ShohinError('too-little-data', 'every bin is at a time that the file calls invalid');

  const binOf = binsOfTimes(course, spikes.times);
  const candidates = saved
    ? unitsOf(saved, spikes)
    : unitsThatFire(spikes, binOf, binCount, encoded).filter((name) => wanted.length === 0 || wanted.includes(name));
  if (candidates.length === 0) throw noSpikes('encoding', course, encoded, source);
  const partial = partlyObserved(spikes, candidates, saved ? [decoded] : [encoded, decoded]);
  const dropsPartial = !saved && wanted.length === 0 && partial.length < candidates.length;
  const unitNames = dropsPartial ? candidates.filter((name) => !partial.includes(name)) : candidates;

  const places = new Map(unitNames.map((name, place) => [name, place]));
  const columns = Int32Array.from(spikes.unitNames, (name) => places.get(name) ?? -1);
  const units = new Int32Array(binOf.length);
  let spikesOutsideBins = 0;
  for (let spike = 0; spike < units.length; spike++) {
    units[spike] = columns[spikes.units[spike]];
    if (binOf[spike] < 0) spikesOutsideBins++;
  }
  const counts = countSpikes(binCount, unitNames.length, binOf, units, spikes.marks);
  if (decoded.length > 0 && spikesInPart(counts, decoded) === 0) throw noSpikes('decoded', course, decoded, source);
  const binWidth = meanWidth(course, encoded.length > 0 ? encoded : decoded);
  const found = { source, axes, unitNames, counts, binWidth, spikesOutsideBins, partlyObserved: partial };
  return { ...course, ...division, ...found, encoded, decoded };
}
