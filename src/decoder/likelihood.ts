import type { Evidence } from './backends/backend.js';
import { MarkDensity } from './density/mark-density.js';
import type { Encoder } from './encoder.js';
import { writeLogs } from './logarithms.js';
import type { ModelSettings } from './options.js';
import { type Precision, PRECISIONS } from './precision.js';
import { isClusterless } from './settings.js';
import type { Spikes } from './spikes.js';
import type { FloatArray } from './tensor.js';
import { sumOf, writeWeightedSum } from './vectors.js';

/** Stands for log 0. It is finite, so that a weight of 0 leaves it out and a row that rules out everything is no NaN. */
const RULED_OUT = -1e30;
const GREATEST_RATE = 1e25;

// The terms that every batch has. The spikes' own follow.
const BASELINE = 0;
const OCCUPANCY = 1;
const SHARED_TERMS = 2;

/**
 * Writes the log likelihood of some rows as weighted terms, each a vector over the grid. Since log λ is
 * log p − log π plus a constant, a change in occupancy leaves the term of a unit that did not spike as it was.
 */
export class Likelihood {
  private readonly size: number;
  private readonly precision: Precision;
  private readonly markDensity?: MarkDensity;

  private revision = -1;
  /** −Σλ; and the same with nothing but the points that are ruled out. */
  private readonly silence: FloatArray;
  private readonly bounds: FloatArray;
  /** The baseline that `terms` holds now. */
  private baseline?: FloatArray;
  /** Σ spikes · p over all sources, and the number of spikes that it stands for. */
  private readonly pooled: Float64Array;
  private pooledSpikes = 0;
  /** log p of each unit, and the spike count that it stands for. */
  private readonly logDensities: { spikes: number; values: FloatArray }[] = [];

  private terms: FloatArray;
  private termCount = SHARED_TERMS;
  private weights: FloatArray;

  constructor(
    private readonly settings: ModelSettings,
    private readonly encoder: Encoder,
  ) {
    const { evaluator } = encoder;
    const precision = (this.precision = PRECISIONS[settings.scalarType]);
    this.size = evaluator.grid.size;
    this.silence = new precision.Array(this.size);
    this.bounds = new precision.Array(this.size);
    this.pooled = new Float64Array(this.size);
    this.terms = new precision.Array(SHARED_TERMS * this.size);
    this.weights = new precision.Array(0);
    if (isClusterless(settings)) {
      this.markDensity = new MarkDensity(evaluator, settings.numChannels, precision);
    }
  }

  /** The evidence of the rows from `from` up to `to`. It is valid until the next call. */
  evidence(spikes: Spikes, from: number, to: number, ignoreNoSpikes: boolean): Evidence {
    this.refresh();
    const baseline = ignoreNoSpikes ? this.bounds : this.silence;
    if (this.baseline !== baseline) this.terms.set((this.baseline = baseline), BASELINE * this.size);

    const { starts, values } = spikes;
    const entryTerms = this.gatherTerms(spikes, starts[from], starts[to]);
    const { termCount } = this;
    const rows = to - from;
    if (this.weights.length < rows * termCount) this.weights = new this.precision.Array(2 * rows * termCount);
    const weights = this.weights.fill(0, 0, rows * termCount);
    for (let row = from, offset = 0; row < to; row++, offset += termCount) {
      weights[offset + BASELINE] = 1;
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        const term = entryTerms[entry - starts[from]];
        if (term === undefined) continue;
        const count = this.markDensity ? 1 : values[entry];
        weights[offset + term] = count;
        weights[offset + OCCUPANCY] -= count;
      }
    }
    return { rows, termCount, weights, terms: this.terms };
  }

  /** Catches up with what has been encoded. */
  refresh(): void {
    if (this.revision === this.encoder.revision) return;
    const { encoder, size, silence, bounds, terms, pooled } = this;
    this.revision = encoder.revision;
    this.baseline = undefined;
    const occupancy = encoder.occupancy.onGrid();
    if (!occupancy) {
      for (const flat of [silence, bounds, terms]) flat.fill(0);
      return;
    }
    this.poolDensities();
    const allowed = this.settings.maskUnvisited ? encoder.visits.allowed() : undefined;
    const { leastOccupancy } = this.precision;
    const rows = Math.max(1, encoder.rows);
    for (let point = 0; point < size; point++) {
      const isPossible = occupancy[point] >= leastOccupancy && allowed?.[point] !== 0;
      bounds[point] = isPossible ? 0 : RULED_OUT;
      silence[point] = isPossible ? -Math.min(GREATEST_RATE, pooled[point] / (rows * occupancy[point])) : RULED_OUT;
    }
    writeLogs(occupancy, leastOccupancy, terms.subarray(OCCUPANCY * size));
  }

  /** For each entry the index of its term; or nothing, if it says nothing. */
  private gatherTerms({ sources, values }: Spikes, from: number, to: number): (number | undefined)[] {
    this.termCount = SHARED_TERMS;
    const entryTerms: (number | undefined)[] = [];
    const features = this.settings.markDimensions;
    for (let entry = from; entry < to; entry++) {
      const source = sources[entry];
      if (this.markDensity) {
        entryTerms.push(this.addMarkTerm(source, values.slice(entry * features, (entry + 1) * features)));
      } else {
        const earlier = sources.indexOf(source, from);
        entryTerms.push(earlier < entry ? entryTerms[earlier - from] : this.addUnitTerm(source));
      }
    }
    return entryTerms;
  }

  private addUnitTerm(unit: number): number | undefined {
    const density = this.encoder.densities[unit].onGrid();
    if (!density) return undefined;
    const kept = (this.logDensities[unit] ??= { spikes: 0, values: new this.precision.Array(this.size) });
    if (kept.spikes !== this.encoder.spikeCounts[unit]) {
      kept.spikes = this.encoder.spikeCounts[unit];
      writeLogs(density, this.precision.leastDensity, kept.values);
    }
    return this.addTerm(kept.values);
  }

  private addMarkTerm(channel: number, mark: readonly number[]): number | undefined {
    const logs = this.markDensity!.logAt(this.encoder.densities[channel], mark);
    return logs && this.addTerm(logs);
  }

  private addTerm(values: FloatArray): number {
    if (this.terms.length === this.termCount * this.size) {
      const grown = new this.precision.Array(Math.ceil(1.5 * this.termCount) * this.size);
      grown.set(this.terms);
      this.terms = grown;
    }
    this.terms.set(values, this.termCount * this.size);
    return this.termCount++;
  }

  private poolDensities(): void {
    const { densities, spikeCounts } = this.encoder;
    const spikes = sumOf(spikeCounts);
    if (spikes === this.pooledSpikes) return;
    this.pooledSpikes = spikes;
    const parts = densities.flatMap((density, source) => {
      const values = density.onGrid();
      return values ? [{ values, weight: spikeCounts[source] }] : [];
    });
    writeWeightedSum(parts, this.pooled);
  }
}
