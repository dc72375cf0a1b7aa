import type { DecodeOptions } from '../../options.js';
import type { Evidence, Plan } from '../../plan.js';
import { PRECISIONS } from '../../precision.js';
import { isClusterless, sourceCount } from '../../settings.js';
import type { Spikes } from '../../spikes.js';
import { finish, type Steps } from '../../steps.js';
import type { Summary } from '../../summaries.js';
import type { Tensor } from '../../tensor.js';
import { addScaled } from '../../vectors.js';
import type { EncodedTotals, Estimator, SavedContents, SavedSource, Surroundings, UnitFields } from '../estimator.js';
import { type Fit, fitTo, SECONDS_FOR_CALIBRATION } from './fit.js';
import { History } from './history.js';
import { Likelihood } from './likelihood.js';
import { LEAST_POWER } from './calibration.js';
import { writeMedians } from './medians.js';
import { MOST_MODES, SECONDS_FOR_A_MODE } from './modes.js';
import { planInSteps } from './movement.js';
import { totalOf } from './places.js';
import { readFit, restoreHistory, savedContentsOf } from './saving.js';
import { unitFieldsOf } from './unit-fields.js';
import { Weigher } from './weigher.js';

/** A fit takes in the whole history, so while the model learns live it is made again only after this much growth. */
const GROWTH_FOR_A_NEW_FIT = 1.1;

/** A fit, and what decodes with it. */
interface InUse {
  readonly fit: Fit;
  readonly plan: Plan;
  readonly likelihood: Likelihood;
  unitFields?: UnitFields;
}

/** Learns the fields, the movement and its own uncertainty from the encoded rows, and has nothing to tune. */
export class AdaptiveEstimator implements Estimator {
  revision = 0;
  private readonly history: History;
  private readonly binWidth: number;
  private inUse!: InUse;
  /** The kinds of shortcoming that have been warned of. */
  private readonly warned = new Set<string>();

  constructor(private readonly surroundings: Surroundings) {
    const { settings } = surroundings;
    const features = isClusterless(settings) ? settings.markDimensions : 0;
    this.history = new History(
      settings.covariateDimensions,
      sourceCount(settings),
      features,
      PRECISIONS[settings.scalarType].round,
    );
    this.binWidth = settings.binWidth!;
  }

  encode(covariates: ArrayLike<number>, spikes: Spikes): void {
    this.history.add(covariates, spikes);
    this.revision++;
  }

  *refresh(): Steps {
    const { trackedRows } = this.history;
    const fitted = (this.inUse as InUse | undefined)?.fit.trackedRows;
    if (fitted !== undefined && (trackedRows === fitted || trackedRows < GROWTH_FOR_A_NEW_FIT * fitted)) return;
    yield* this.use(yield* fitTo(this.history, this.surroundings));
  }

  private *use(fit: Fit): Steps {
    const { binWidth } = this;
    const { grid, settings, warn } = this.surroundings;
    const plan = yield* planInSteps(fit, { grid, scalarType: settings.scalarType, binWidth, power: fit.power });
    this.inUse = { fit, plan, likelihood: new Likelihood(fit.fields, fit.occupancy.length, binWidth) };
    for (const [kind, message] of Object.entries(shortcomingsOf(this.inUse, binWidth))) {
      if (!this.warned.has(kind)) warn(message);
      this.warned.add(kind);
    }
  }

  plan(): Plan {
    return this.inUse.plan;
  }

  startWeighing(): (spikes: Spikes) => Spikes {
    let weigher: Weigher | undefined;
    return (spikes) => {
      const { fit } = this.inUse;
      // A new fit sorts marks into other units, which have no past.
      if (!weigher || weigher.units.markTree !== fit.markTree) weigher = new Weigher(fit, this.binWidth);
      else if (weigher.units !== fit) weigher.adopt(fit);
      return weigher.weigh(spikes);
    };
  }

  evidence(spikes: Spikes, from: number, to: number, { ignoreNoSpikes }: Required<DecodeOptions>): Evidence {
    return this.inUse.likelihood.evidence(spikes, from, to, ignoreNoSpikes);
  }

  summarize({ data }: Tensor, summary: Summary): Summary {
    const { grid, backend } = this.surroundings;
    const estimate = { shape: summary.map.shape, data: summary.map.data.slice() };
    // The estimate is that of the filter's own posterior, so the calibration is undone.
    writeMedians(grid, backend.marginals(grid, data, 1 / this.inUse.fit.power), estimate.data);
    return { ...summary, estimate };
  }

  unitFields(): UnitFields {
    return (this.inUse.unitFields ??= unitFieldsOf(
      this.history,
      this.inUse.fit,
      this.surroundings.grid,
      this.binWidth,
    ));
  }

  ratesOf(source: number): ArrayLike<number> {
    const { rates, sources } = this.unitFields();
    const sum = new Float64Array(this.surroundings.grid.size);
    rates.forEach((field, unit) => field && sources[unit] === source && addScaled(sum, field, this.binWidth));
    return sum;
  }

  occupancy(): ArrayLike<number> | undefined {
    const { fit } = this.inUse;
    return fit.usedRows > 0 ? totalOf(fit.occupancy, this.surroundings.grid.size) : undefined;
  }

  totals(): EncodedTotals {
    const { trackedRows, spikes, spikeCounts } = this.history;
    const encoded = {
      encodedRows: trackedRows,
      skippedRows: spikes.rows - trackedRows,
      spikeCounts: [...spikeCounts],
      occupancyKernels: 0,
      kernels: Array.from(spikeCounts, () => 0),
    };
    if ((this.inUse as InUse | undefined) === undefined) return encoded;
    const { fit, plan } = this.inUse;
    const { usedRows: rows, unitCount: units, power, isCalibrated } = fit;
    const notes = Object.values(shortcomingsOf(this.inUse, this.binWidth));
    return { ...encoded, fit: { rows, modes: plan.states, units, power, isCalibrated, notes } };
  }

  /** What is saved has learnt from every row, while the fit in use stays as it is: saving changes no estimate. */
  save(): SavedContents {
    const { history, surroundings } = this;
    const { fit } = this.inUse;
    const whole = fit.trackedRows === history.trackedRows ? fit : finish(fitTo(history, surroundings));
    return savedContentsOf(history, whole, surroundings);
  }

  restore(source: SavedSource): void {
    restoreHistory(this.history, source);
    finish(this.use(readFit(source, this.history, this.surroundings)));
    this.revision++;
  }
}

/** What a fit had to leave out, in words, by kind. */
function shortcomingsOf({ fit, plan }: InUse, binWidth: number): Record<string, string> {
  const { trackedRows, usedRows, isCalibrated, power } = fit;
  const notes: Record<string, string> = {};
  if (usedRows < 0.9 * trackedRows) {
    notes.outside = `${trackedRows - usedRows} of ${trackedRows} encoded rows lie outside the grid, and teach it nothing`;
  }
  if (usedRows === 0) return notes;
  const seconds = usedRows * binWidth;
  const only = `only ${Number(seconds.toPrecision(3))} s have been encoded`;
  const enough = MOST_MODES * SECONDS_FOR_A_MODE;
  if (plan.states < MOST_MODES) {
    const learnt = `${plan.states} of ${MOST_MODES} modes of movement ${plan.states === 1 ? 'is' : 'are'} learnt`;
    notes.modes =
      seconds < enough
        ? `${only}, so ${learnt}; all need ${enough} s`
        : `the encoded position hardly moves, so ${learnt}`;
  }
  if (!isCalibrated) {
    const need = seconds < SECONDS_FOR_CALIBRATION ? `${SECONDS_FOR_CALIBRATION} s` : 'more rows';
    notes.calibration = `${only}, so the 95% region is not calibrated; that needs ${need}`;
  } else if (power === LEAST_POWER) {
    notes.coverage =
      'the end of the encoded part is so unlike the rest that the 95% region could not be calibrated on it';
  }
  return notes;
}
