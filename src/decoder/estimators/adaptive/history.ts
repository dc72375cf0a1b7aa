import type { Spikes } from '../../spikes.js';

/** Rows of spikes that are written one after another. */
export class SpikeList implements Spikes {
  rows = 0;
  readonly starts = [0];
  readonly sources: number[] = [];
  readonly values: number[] = [];
  readonly skipped = 0;

  endRow(): void {
    this.starts[++this.rows] = this.sources.length;
  }
}

/** Every row that was encoded, in order. A fit is made from all of it at once. */
export class History {
  /** A row of axes for each row of spikes, all NaN where the position is not known. */
  readonly positions: number[] = [];
  readonly spikes = new SpikeList();
  /** The rows that do not follow on from the one before. */
  readonly gaps: number[] = [];
  /** The rows that have a position, and the spikes of each unit or channel in them. */
  trackedRows = 0;
  readonly spikeCounts: Float64Array;

  /** A mark has so many features; sorted spikes have none. Positions are rounded to the model's scalar type. */
  constructor(
    readonly axes: number,
    sources: number,
    readonly features: number,
    private readonly round: (coordinate: number) => number,
  ) {
    this.spikeCounts = new Float64Array(sources);
  }

  add(covariates: ArrayLike<number>, { rows, starts, sources, values, followsGap }: Spikes): void {
    const { axes, features, spikes, positions } = this;
    const width = features || 1;
    const step = covariates.length === axes ? 0 : axes;
    if (followsGap && spikes.rows > (this.gaps.at(-1) ?? 0)) this.gaps.push(spikes.rows);
    for (let row = 0; row < rows; row++) {
      let isTracked = true;
      for (let axis = 0; axis < axes; axis++) isTracked &&= Number.isFinite(Math.fround(covariates[row * step + axis]));
      for (let axis = 0; axis < axes; axis++)
        positions.push(isTracked ? this.round(covariates[row * step + axis]) : NaN);
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        spikes.sources.push(sources[entry]);
        for (let at = entry * width; at < (entry + 1) * width; at++) spikes.values.push(values[at]);
        if (isTracked) this.spikeCounts[sources[entry]] += features > 0 ? 1 : values[entry];
      }
      spikes.endRow();
      if (isTracked) this.trackedRows++;
    }
  }

  /** The stretches of rows that have no gap in them. */
  stretches(): [from: number, to: number][] {
    return [0, ...this.gaps].map((from, index) => [from, this.gaps[index] ?? this.spikes.rows]);
  }
}
