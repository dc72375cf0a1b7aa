import type { DecodeOptions, ModelSettings } from '../../options.js';
import type { Evidence, Plan } from '../../plan.js';
import { PRECISIONS } from '../../precision.js';
import { usesSigma } from '../../settings.js';
import type { Spikes } from '../../spikes.js';
import type { Steps } from '../../steps.js';
import type { EncodedTotals, Estimator, SavedContents, SavedSource, Surroundings } from '../estimator.js';
import { Encoder } from './encoder.js';
import { Likelihood } from './likelihood.js';
import { ratesOf } from './rates.js';
import { restoreEncoder, savedContentsOf } from './saving.js';
import { planOf } from './transitions.js';

/** The mathematics of Bonsai.ML's PointProcessDecoder: kernel densities, and a movement that is given. */
export class BonsaiEstimator implements Estimator {
  private readonly settings: ModelSettings;
  private readonly encoder: Encoder;
  private readonly likelihood: Likelihood;
  private readonly fixedPlan: Plan;

  constructor({ given, settings, grid, backend, warn }: Surroundings) {
    this.settings = settings;
    this.encoder = new Encoder(settings, backend.evaluator(grid, settings));
    this.likelihood = new Likelihood(settings, this.encoder);
    this.fixedPlan = planOf(settings, grid);
    if (usesSigma(settings) && typeof given.sigmaRandomWalk !== 'number') {
      const sigma = Number(settings.sigmaRandomWalk.toPrecision(4));
      warn(`SigmaRandomWalk is not set, so it is ${sigma}, the square of the mean grid step`);
    }
  }

  get revision(): number {
    return this.encoder.revision;
  }

  encode(covariates: ArrayLike<number>, spikes: Spikes): void {
    this.encoder.encode(covariates, spikes);
  }

  *refresh(): Steps {
    for (const density of [this.encoder.occupancy, ...this.encoder.densities]) {
      if (density.isStale) yield* density.refresh();
    }
    yield* this.likelihood.refresh();
  }

  plan(): Plan {
    return this.fixedPlan;
  }

  evidence(spikes: Spikes, from: number, to: number, { ignoreNoSpikes }: Required<DecodeOptions>): Evidence {
    return this.likelihood.evidence(spikes, from, to, ignoreNoSpikes);
  }

  ratesOf(source: number): ArrayLike<number> {
    return ratesOf(this.encoder, source, PRECISIONS[this.settings.scalarType]);
  }

  occupancy(): ArrayLike<number> | undefined {
    return this.encoder.occupancy.onGrid();
  }

  totals(): EncodedTotals {
    const { rows, skippedRows, spikeCounts, occupancy, densities } = this.encoder;
    return {
      encodedRows: rows,
      skippedRows,
      spikeCounts: [...spikeCounts],
      occupancyKernels: occupancy.count,
      kernels: densities.map(({ count }) => count),
    };
  }

  save(): SavedContents {
    return savedContentsOf(this.settings, this.encoder);
  }

  restore(source: SavedSource): void {
    restoreEncoder(this.encoder, this.settings, source);
  }
}
