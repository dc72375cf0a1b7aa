import type { KernelEvaluator } from '../../backends/backend.js';
import { Density } from '../../density/density.js';
import { wrapOn } from '../../grid.js';
import type { ModelSettings } from '../../options.js';
import { PRECISIONS } from '../../precision.js';
import { isClusterless, sourceCount } from '../../settings.js';
import type { Spikes } from '../../spikes.js';
import { Visits } from './visits.js';

/** All that a model has learnt. Encoding only gathers kernels: they are put on the grid when they are next needed. */
export class Encoder {
  readonly occupancy: Density;
  /** One for each unit or channel. */
  readonly densities: readonly Density[];
  readonly spikeCounts: Float64Array;
  readonly visits: Visits;
  rows = 0;
  skippedRows = 0;
  /** Grows with every batch. */
  revision = 0;

  /** A covariate and then, for a channel, a mark. */
  private readonly sample: Float64Array;

  constructor(
    private readonly settings: ModelSettings,
    readonly evaluator: KernelEvaluator,
  ) {
    const { covariateBandwidth, markBandwidth } = settings;
    const bandwidth = isClusterless(settings) ? [...covariateBandwidth, ...markBandwidth] : covariateBandwidth;
    this.occupancy = new Density(covariateBandwidth, settings, evaluator);
    this.densities = Array.from({ length: sourceCount(settings) }, () => new Density(bandwidth, settings, evaluator));
    this.spikeCounts = new Float64Array(this.densities.length);
    this.visits = new Visits(evaluator.grid, covariateBandwidth);
    this.sample = new Float64Array(bandwidth.length);
  }

  encode(values: ArrayLike<number>, spikes: Spikes): void {
    const covariateRows = values.length / this.settings.covariateDimensions;
    const rowsEach = covariateRows === 1 ? spikes.rows : 1;
    for (let row = 0; row < covariateRows; row++) {
      if (!this.takeCovariate(values, row)) {
        this.skippedRows += rowsEach;
        continue;
      }
      this.occupancy.add(this.sample);
      this.visits.add(this.sample);
      this.rows += rowsEach;
      for (let entry = spikes.starts[row]; entry < spikes.starts[row + rowsEach]; entry++)
        this.addSpikes(spikes, entry);
    }
    this.revision++;
  }

  /** False where tracking was lost. */
  private takeCovariate(values: ArrayLike<number>, row: number): boolean {
    const { covariateDimensions, scalarType } = this.settings;
    for (let axis = 0; axis < covariateDimensions; axis++) {
      const value = wrapOn(this.evaluator.grid, axis, values[row * covariateDimensions + axis]);
      this.sample[axis] = PRECISIONS[scalarType].round(value);
      if (!Number.isFinite(this.sample[axis])) return false;
    }
    return true;
  }

  private addSpikes({ sources, values }: Spikes, entry: number): void {
    const { sample } = this;
    const { covariateDimensions } = this.settings;
    const features = sample.length - covariateDimensions;
    for (let feature = 0; feature < features; feature++) {
      sample[covariateDimensions + feature] = values[entry * features + feature];
    }
    const count = features > 0 ? 1 : values[entry];
    for (let spike = 0; spike < count; spike++) this.densities[sources[entry]].add(sample);
    this.spikeCounts[sources[entry]] += count;
  }
}
