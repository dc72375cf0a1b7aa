// Which of a recording's bins are encoded, and which decoded.
import { ShohinError } from '../support/errors.js';
import type { Bins } from './bins.js';
import { spansOf, startingIn, touching } from './intervals.js';
import { clipped, type Stretch, stretchesOf } from './part.js';
import type { Intervals, Recording } from './recording.js';
import { span } from './report/format.js';
import { extent } from './statistics.js';

const MOST_FOLDS = 100;

export interface DivisionOptions {
  /** The share of the bins that comes before the decoded part. */
  readonly split?: number;
  readonly folds?: number;
  readonly hasSavedModel: boolean;
}

export interface Division {
  readonly encoded: readonly Stretch[];
  readonly decoded: readonly Stretch[];
}

export interface WholeDivision extends Division {
  /** Blocks of the decoded part, each with what is encoded for it. None without cross-validation. */
  readonly folds: readonly Division[];
  /** How many bins the files say are not to be used. */
  readonly invalidBins: number;
  /** How many are decoded by a model that has learnt from them. */
  readonly overlap: number;
}

const badSetting = (message: string, hint?: string): ShohinError => new ShohinError('bad-setting', message, { hint });
const lengthOf = (stretches: readonly Stretch[]): number =>
  stretches.reduce((total, [from, to]) => total + to - from, 0);

function checkOptions(
  { encodeIntervals, decodeIntervals }: Recording,
  { split, folds, hasSavedModel }: DivisionOptions,
): void {
  if (split !== undefined && !(split >= 0 && split <= 1))
    throw badSetting(`Split is ${split}, but must be a share from 0 to 1, such as 0.5`);
  if (folds !== undefined && !(folds >= 2 && folds <= MOST_FOLDS))
    throw badSetting(`Folds is ${folds}, but must be from 2 to ${MOST_FOLDS}, such as 5`);
  if (hasSavedModel && (folds !== undefined || encodeIntervals))
    throw badSetting(
      `${folds ? 'Folds' : 'EncodeIntervals'} cannot be set for a saved model`,
      'leave out Model, to encode anew',
    );
  if (split !== undefined && folds !== undefined)
    throw badSetting('Split and Folds are both set', 'leave Split out: with Folds every bin is decoded');
  if (split !== undefined && encodeIntervals && decodeIntervals)
    throw badSetting(
      'Split is set, but EncodeIntervals and DecodeIntervals leave it nothing to decide',
      'leave Split out',
    );
}

function binsIn(name: string, intervals: Intervals | undefined, bins: Bins): Uint8Array | undefined {
  const marked = intervals && startingIn(bins, spansOf(intervals));
  if (!marked || marked.includes(1)) return marked;
  const own = span(extent(intervals.starts)[0], extent(intervals.stops)[1]);
  const message = `${name}, which run from ${own}, hold no bin of the recording, which runs from ${span(bins.starts[0], bins.ends.at(-1)!)}`;
  throw new ShohinError('too-little-data', message, { hint: "intervals are in seconds, on the positions' clock" });
}

/** Bins at times that the files call invalid, or in which no unit was being recorded. */
function invalidBins({ invalid, spikes: { observed, unitNames } }: Recording, bins: Bins): Uint8Array | undefined {
  const marked = invalid && touching(bins, spansOf(invalid));
  if (observed?.size !== unitNames.length) return marked;
  return startingIn(bins, spansOf(...observed.values())).map(
    (isObserved, bin) => (marked?.[bin] ?? 0) | (isObserved ^ 1),
  );
}

function firstDecoded(binCount: number, { hasSavedModel, split = hasSavedModel ? 0 : 0.5 }: DivisionOptions): number {
  const first = Math.floor(binCount * split + 1e-9);
  if (hasSavedModel ? first < binCount : first > 1) return first;
  const message = `Split ${split} of ${binCount} bins leaves too few to ${hasSavedModel ? 'decode' : 'encode'}`;
  throw new ShohinError('too-little-data', message, {
    hint: 'check Split and BinWidth, and that times are in seconds',
  });
}

/** Blocks with equal numbers of the decoded bins. Each is decoded by what all other time teaches. */
function foldsOf({ encoded, decoded }: Division, count: number): Division[] {
  const total = lengthOf(decoded);
  if (total < count) throw new ShohinError('too-little-data', `${total} bins are too few for ${count} Folds`);
  const binOfRow = (row: number): number => {
    for (const [from, to] of decoded) {
      if (row < to - from) return from + row;
      row -= to - from;
    }
    return decoded.at(-1)![1];
  };
  return Array.from({ length: count }, (_, fold) => {
    const [from, to] = [fold, fold + 1].map((edge) => binOfRow(Math.floor((edge * total) / count)));
    return {
      encoded: [...clipped(encoded, 0, from), ...clipped(encoded, to, Infinity)],
      decoded: clipped(decoded, from, to),
    };
  });
}

function without(marked: Uint8Array, others: Uint8Array | undefined): Uint8Array {
  return others ? marked.map((mark, bin) => mark & ~others[bin]) : marked;
}

export function divide(recording: Recording, bins: Bins, options: DivisionOptions): WholeDivision {
  checkOptions(recording, options);
  const { length } = bins.starts;
  const toEncode = binsIn('EncodeIntervals', recording.encodeIntervals, bins);
  const toDecode = binsIn('DecodeIntervals', recording.decodeIntervals, bins);
  const invalid = invalidBins(recording, bins);
  const isSplit = options.split !== undefined || options.hasSavedModel || !(options.folds || toEncode || toDecode);
  const first = isSplit ? firstDecoded(length, options) : undefined;

  // A part with no intervals of its own is its side of the split, or else all the time that the other part leaves.
  const rest = (from: number, to: number, other?: Uint8Array): Uint8Array =>
    without(new Uint8Array(length).fill(1, from, to), options.folds ? undefined : other);
  const learnt = without(toEncode ?? rest(0, first ?? length, toDecode), invalid);
  const tested = without(toDecode ?? rest(first ?? 0, length, toEncode), invalid);
  // After a plain split the filter goes on through gaps in the tracking, as it does in Bonsai.
  const isPlain = first !== undefined && first < length && !toEncode && !toDecode && !invalid?.includes(1, first);
  const division: Division = {
    encoded: stretchesOf(bins, learnt),
    decoded: isPlain ? [[first, length]] : stretchesOf(bins, tested),
  };
  return {
    ...division,
    folds: options.folds ? foldsOf(division, options.folds) : [],
    invalidBins: invalid?.reduce((count, mark) => count + mark, 0) ?? 0,
    overlap:
      toEncode && toDecode && !options.folds ? learnt.reduce((count, mark, bin) => count + (mark & tested[bin]), 0) : 0,
  };
}
