import { type Grid, spacingOf } from '../decoder/grid.js';
import { holdsTruth, regionOf } from '../decoder/regions.js';
import type { FloatArray } from '../decoder/tensor.js';
import type { BinnedRecording } from './binned-recording.js';
import { knownRows } from './part.js';
import { columnOf, distance, mean, meanAngle, median } from './statistics.js';

/** Bins close in time are alike, so in a long recording only so many, evenly spaced, are tested against their regions. */
const MOST_REGIONS_TESTED = 4000;

/** Rows of the decoded part: every `stride`th, from one up to another. */
export interface Rows {
  readonly from: number;
  readonly to: number;
  readonly stride: number;
}

/** The ends of some rows' 95% regions, a row of axes each. */
export interface Regions extends Rows {
  readonly lows: Float64Array;
  readonly highs: Float64Array;
}

export interface Errors {
  /** One for each bin; NaN where it is not scored. */
  readonly values: Float64Array;
  readonly median: number;
  readonly mean: number;
}

export interface Score {
  /** How many bins it is taken over. */
  readonly bins: number;
  readonly errors: Errors;
  /** What is guessed without spikes, and its errors. */
  readonly guess: Float64Array;
  readonly chance: Errors;
  /** The share of them whose 95% region holds the truth. */
  readonly coverage: number;
}

function errorsOf(values: Float64Array): Errors {
  return { values, median: median(values), mean: mean(values) };
}

/** The estimates for a recording's decoded part: a few numbers a bin, and never a posterior. */
export class Decoding {
  readonly length: number;
  readonly times: Float64Array;
  /** A row of axes for each bin. Absent without tracking. */
  readonly truth?: Float64Array;
  readonly estimates: Float64Array;
  readonly spreads: Float64Array;
  readonly regions?: Regions;
  /** How many bins have their estimate. */
  done = 0;
  private readonly testedEvery: number;
  private tested = 0;
  private held = 0;
  private finalScore?: Score;

  /** It keeps the regions of the rows that are `shown`. */
  constructor(
    readonly recording: BinnedRecording,
    shown?: Rows,
  ) {
    const { decoded, axes, source } = recording;
    this.times = decoded.times;
    this.length = decoded.length;
    this.truth = source.tracking && decoded.truth;
    this.estimates = new Float64Array(this.length * axes.length);
    this.spreads = new Float64Array(this.length);
    this.testedEvery = Math.ceil(knownRows(decoded.positions, axes.length) / MOST_REGIONS_TESTED);
    if (!shown) return;
    const size = Math.ceil((shown.to - shown.from) / shown.stride) * axes.length;
    this.regions = { ...shown, lows: new Float64Array(size), highs: new Float64Array(size) };
  }

  /** The rows from `first` on. Batches may come in any order. */
  add(first: number, estimates: ArrayLike<number>, spreads: ArrayLike<number>): void {
    this.estimates.set(estimates, first * this.recording.axes.length);
    this.spreads.set(spreads, first);
    this.done += spreads.length;
  }

  addPosteriors(first: number, posteriors: FloatArray, grid: Grid): void {
    const { regions, testedEvery } = this;
    const { positions } = this.recording.decoded;
    const width = grid.axes.length;
    for (let row = first, at = 0; at < posteriors.length; row++, at += grid.size) {
      if (row % testedEvery === 0 && !Number.isNaN(positions[row * width])) {
        const truth = positions.subarray(row * width, (row + 1) * width);
        this.tested++;
        if (isOnGrid(grid, truth) && holdsTruth(grid, posteriors.subarray(at, at + grid.size), truth)) this.held++;
      }
      if (!regions || row < regions.from || row >= regions.to || (row - regions.from) % regions.stride !== 0) continue;
      const { low, high } = regionOf(grid, posteriors.subarray(at, at + grid.size));
      regions.lows.set(low, ((row - regions.from) / regions.stride) * width);
      regions.highs.set(high, ((row - regions.from) / regions.stride) * width);
    }
  }

  /** For when every bin has its estimate. */
  get score(): Score {
    if (this.finalScore) return this.finalScore;
    const guess = this.bestGuess();
    const [errors, chance] = [errorsOf(this.distancesFrom(this.estimates, 1)), errorsOf(this.distancesFrom(guess, 0))];
    const bins = knownRows(errors.values, 1);
    return (this.finalScore = { bins, errors, guess, chance, coverage: this.held / this.tested });
  }

  /** The median encoded position, or with no encoding part that of the decoded. */
  private bestGuess(): Float64Array {
    const { encoded, decoded, periods } = this.recording;
    const { positions } = encoded.positions.some((value) => !Number.isNaN(value)) ? encoded : decoded;
    return Float64Array.from(periods, (period, axis) => {
      const values = columnOf(positions, periods.length, axis);
      return period > 0 ? meanAngle(values, period) : median(values);
    });
  }

  /** `step` is 1 for a guess a row, and 0 for one guess. */
  private distancesFrom(guesses: Float64Array, step: number): Float64Array {
    const { decoded, periods } = this.recording;
    const distances = new Float64Array(this.length);
    for (let row = 0; row < distances.length; row++)
      distances[row] = distance(decoded.positions, row, guesses, row * step, periods);
    return distances;
  }
}

/** No region holds a position that is more than a step beyond the grid. */
function isOnGrid({ axes, periods }: Grid, position: Float64Array): boolean {
  for (let axis = 0; axis < axes.length; axis++) {
    const points = axes[axis];
    const beyond = Math.max(points[0] - position[axis], position[axis] - points[points.length - 1]);
    if (!periods?.[axis] && !(beyond <= spacingOf(points))) return false;
  }
  return true;
}
