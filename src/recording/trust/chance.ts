import { shortWay } from '../../decoder/grid.js';
import type { Decoding } from '../decoding.js';
import { figure } from '../report/format.js';
import { median } from '../statistics.js';
import type { Finding } from './finding.js';

const LEAST_BINS = 20;
const MOST_ROWS = 500;
const SHIFTS = 11;
/** Estimates follow the animal if their mean error is below this share of what they give at other times. */
const FOLLOWS = 0.82;
/** An error this far below that of always guessing one place is clearly better, and one this near to it is not. */
const [CLEARLY_BETTER, NO_BETTER] = [0.7, 0.95];
/** An axis whose spread is under this share of the widest's, such as a track's width, need not be decodable. */
const MINOR_AXIS = 0.4;

/** The mean error of the estimates, of the estimates at other times, and of one guess. */
type MeanErrors = Record<'own' | 'shifted' | 'guess', number>;

const isBlind = ({ own, shifted, guess }: MeanErrors): boolean =>
  own > FOLLOWS * shifted && own > CLEARLY_BETTER * guess;

function meanErrors(decoding: Decoding, rows: readonly number[], axes: readonly number[]): MeanErrors {
  const { periods, decoded } = decoding.recording;
  const width = periods.length;
  const errorOf = (guesses: Float64Array, rowOf: (place: number) => number): number => {
    let total = 0;
    for (let place = 0; place < rows.length; place++) {
      let squared = 0;
      for (const axis of axes) {
        squared +=
          shortWay(
            decoded.positions[rows[place] * width + axis] - guesses[rowOf(place) * width + axis],
            periods[axis],
          ) ** 2;
      }
      total += Math.sqrt(squared);
    }
    return total / rows.length;
  };
  const shiftedBy = (share: number): number =>
    errorOf(decoding.estimates, (place) => rows[(place + Math.floor(share * rows.length)) % rows.length]);
  const shifted = median(
    Array.from({ length: SHIFTS }, (_, shift) => shiftedBy(0.1 + (0.8 * (shift + 0.37)) / SHIFTS)),
  );
  return { own: shiftedBy(0), shifted, guess: errorOf(decoding.score.guess, () => 0) };
}

function someScoredRows({ recording: { decoded, axes }, score }: Decoding): number[] {
  const rows: number[] = [];
  const stride = Math.ceil(score.bins / MOST_ROWS);
  for (let row = 0, seen = 0; row < decoded.length; row++) {
    if (!Number.isNaN(decoded.positions[row * axes.length]) && seen++ % stride === 0) rows.push(row);
  }
  return rows;
}

function doubtsOfAxes(decoding: Decoding, rows: readonly number[]): Finding[] {
  const { axes, periods } = decoding.recording;
  if (axes.length === 1) return [];
  const own = axes.map((_, axis) => meanErrors(decoding, rows, [axis]));
  const widest = Math.max(...own.map(({ guess }) => guess));
  // If no axis is decoded well, the fault is not with one of them.
  if (!own.some((errors) => errors.own < CLEARLY_BETTER * Math.min(errors.shifted, errors.guess))) return [];
  const isMajor = (axis: number): boolean => periods[axis] > 0 || own[axis].guess > MINOR_AXIS * widest;
  const blind = axes.filter((_, axis) => isBlind(own[axis]) && isMajor(axis));
  const hint = `if it is no position, leave it out: -p Axes=${axes.filter((name) => !blind.includes(name)).join()}`;
  return blind.map((name) => ({ message: `${name} is decoded no better than chance, and adds to the error`, hint }));
}

/** Whether the estimates, or those on one axis, know no more of the animal than a guess would. */
export function doubtsOfResult(decoding: Decoding): Finding[] {
  const { errors, chance, bins } = decoding.score;
  if (bins < LEAST_BINS) return [];
  const rows = someScoredRows(decoding);
  const findings = doubtsOfAxes(decoding, rows);
  const losesToGuess = errors.median >= NO_BETTER * chance.median && errors.mean >= NO_BETTER * chance.mean;
  if (!losesToGuess && !isBlind(meanErrors(decoding, rows, [...decoding.recording.axes.keys()]))) return findings;
  const message = `the result is no better than chance: the median error is ${figure(errors.median, 3)}, and always guessing one place gives ${figure(chance.median, 3)}`;
  const hint =
    'check that Position and Spikes are of one session and one animal, in seconds on one clock (SpikeOffset), and that Axes names its position';
  return [{ message, hint }, ...findings];
}
