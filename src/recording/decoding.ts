import { type BinnedRecording, positionsIn } from './binned-recording.js';
import { columnOf, distance, median } from './statistics.js';

/** The estimates for a recording's decoded part: a few numbers a bin, and never a posterior. */
export class Decoding {
  readonly length: number;
  readonly times: Float64Array;
  /** A row of axes for each bin. Absent without tracking. */
  readonly truth?: Float64Array;
  readonly estimates: Float64Array;
  readonly spreads: Float64Array;
  /** How many bins have their estimate. */
  done = 0;

  constructor(readonly recording: BinnedRecording) {
    const { starts, split, axes, source } = recording;
    this.times = starts.subarray(split);
    this.length = this.times.length;
    this.truth = source.tracking && positionsIn(recording, split, starts.length);
    this.estimates = new Float64Array(this.length * axes.length);
    this.spreads = new Float64Array(this.length);
  }

  add(estimates: ArrayLike<number>, spreads: ArrayLike<number>): void {
    this.estimates.set(estimates, this.done * this.recording.axes.length);
    this.spreads.set(spreads, this.done);
    this.done += spreads.length;
  }

  /** For each bin, the distance from the estimate to the true position; NaN where that is not known. */
  errors(): Float64Array {
    return this.distancesFrom(this.estimates, (bin) => bin);
  }

  /** The errors of always guessing the median encoded position, or with no encoding part the median of all. */
  chanceErrors(): Float64Array {
    const { recording } = this;
    const positions = positionsIn(recording, 0, recording.split || recording.starts.length);
    const guess = Float64Array.from(recording.axes, (_, axis) =>
      median(columnOf(positions, recording.axes.length, axis)),
    );
    return this.distancesFrom(guess, () => 0);
  }

  private distancesFrom(guesses: Float64Array, rowOf: (bin: number) => number): Float64Array {
    const { truth, recording } = this;
    return this.times.map((_, bin) => (truth ? distance(truth, bin, guesses, rowOf(bin), recording.axes.length) : NaN));
  }
}
