import { EvidenceBuilder } from '../../evidence.js';
import type { ModelSettings } from '../../options.js';
import { type Evidence, RULED_OUT, type Term } from '../../plan.js';
import { type Precision, PRECISIONS } from '../../precision.js';
import { isClusterless } from '../../settings.js';
import type { Spikes } from '../../spikes.js';
import type { Steps } from '../../steps.js';
import { sumOf } from '../../vectors.js';
import type { Encoder } from './encoder.js';

const GREATEST_RATE = 1e25;
/** So many values are pooled between pauses. */
const VALUES_IN_A_STEP = 2 ** 20;

/** The likelihood of rows: a term for silence, and one for each spike. A unit's is made when it next spikes. */
export class Likelihood {
  private readonly size: number;
  private readonly precision: Precision;
  private readonly builder = new EvidenceBuilder();

  private revision = -1;
  /** −Σλ; and the same with nothing but the points that are ruled out. */
  private readonly silence: Term;
  private readonly bounds: Term;
  private readonly occupancy: Term;
  /** Σ spikes · p over all sources, and the number of spikes that it stands for. */
  private readonly pooled: Float64Array;
  private pooledSpikes = 0;
  private readonly units: Term[] = [];
  /** A term for each mark of one call. */
  private readonly marks: Term[] = [];
  private marksInUse = 0;
  private readonly mark: Float64Array;

  constructor(
    private readonly settings: ModelSettings,
    private readonly encoder: Encoder,
  ) {
    const { evaluator } = encoder;
    this.precision = PRECISIONS[settings.scalarType];
    this.size = evaluator.grid.size;
    [this.silence, this.bounds, this.occupancy] = [this.newTerm(), this.newTerm(), this.newTerm()];
    this.pooled = new Float64Array(this.size);
    this.mark = new Float64Array(isClusterless(settings) ? settings.markDimensions : 0);
  }

  evidence({ starts, sources, values }: Spikes, from: number, to: number, ignoreNoSpikes: boolean): Evidence {
    const { builder, mark } = this;
    builder.clear();
    this.marksInUse = 0;
    for (let row = from; row < to; row++) {
      builder.add(ignoreNoSpikes ? this.bounds : this.silence, 1);
      const earlierMarks = this.marksInUse;
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        for (let feature = 0; feature < mark.length; feature++) mark[feature] = values[entry * mark.length + feature];
        const term = mark.length > 0 ? this.markTerm(sources[entry]) : this.unitTerm(sources[entry]);
        if (term) builder.add(term, mark.length > 0 ? 1 : values[entry]);
      }
      if (this.marksInUse > earlierMarks) builder.add(this.occupancy, earlierMarks - this.marksInUse);
      builder.endRow();
    }
    return builder;
  }

  /** Catches up with what has been encoded. */
  *refresh(): Steps {
    const { encoder, size, pooled } = this;
    if (this.revision === encoder.revision) return;
    yield* this.poolDensities();
    this.revision = this.silence.revision = this.bounds.revision = this.occupancy.revision = encoder.revision;
    const occupancy = encoder.occupancy.onGrid();
    const [silence, bounds] = [this.silence.values, this.bounds.values];
    if (!occupancy) {
      for (const flat of [silence, bounds, this.occupancy.values]) flat.fill(0);
      return;
    }
    const allowed = this.settings.maskUnvisited ? encoder.visits.allowed() : undefined;
    const { leastOccupancy } = this.precision;
    const rows = Math.max(1, encoder.rows);
    for (let point = 0; point < size; point++) {
      const isPossible = occupancy[point] >= leastOccupancy && allowed?.[point] !== 0;
      bounds[point] = isPossible ? 0 : RULED_OUT;
      silence[point] = isPossible ? -Math.min(GREATEST_RATE, pooled[point] / (rows * occupancy[point])) : RULED_OUT;
    }
    encoder.evaluator.writeLogs(occupancy, leastOccupancy, this.occupancy.values);
  }

  private newTerm(): Term {
    return { values: new this.precision.Array(this.size), revision: -1 };
  }

  /** log λ, plus a constant; or nothing, for a unit that has not spiked. */
  private unitTerm(unit: number): Term | undefined {
    if (this.units[unit]?.revision === this.revision) return this.units[unit];
    const density = this.encoder.densities[unit].onGrid();
    if (!density) return undefined;
    const term = (this.units[unit] ??= this.newTerm());
    this.encoder.evaluator.writeLogs(density, this.precision.leastDensity, term.values, this.occupancy.values);
    term.revision = this.revision;
    return term;
  }

  /** Σₖ Kₖ(m) Kₖ(x), on any scale; or nothing, if it is 0 everywhere. */
  private markTerm(channel: number): Term | undefined {
    const { evaluator, densities } = this.encoder;
    const term = (this.marks[this.marksInUse] ??= this.newTerm());
    if (!evaluator.writeMarkLogs(densities[channel].blocks, this.mark, term.values)) return undefined;
    this.marksInUse++;
    term.revision++;
    return term;
  }

  private *poolDensities(): Steps {
    const { densities, spikeCounts, evaluator } = this.encoder;
    const spikes = sumOf(spikeCounts);
    if (spikes === this.pooledSpikes) return;
    const parts = densities.flatMap((density, source) => {
      const values = density.onGrid();
      return values ? [{ values, weight: spikeCounts[source] }] : [];
    });
    const inAStep = Math.ceil(VALUES_IN_A_STEP / this.size);
    this.pooled.fill(0);
    for (let from = 0; from < parts.length; from += inAStep) {
      evaluator.addWeighted(parts.slice(from, from + inAStep), this.pooled);
      yield;
    }
    this.pooledSpikes = spikes;
  }
}
