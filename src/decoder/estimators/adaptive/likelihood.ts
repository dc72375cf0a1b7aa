import { EvidenceBuilder } from '../../evidence.js';
import type { Evidence, Term } from '../../plan.js';
import type { Spikes } from '../../spikes.js';
import type { FloatArray } from '../../tensor.js';
import { addScaled, scale, sumOf } from '../../vectors.js';
import { planesOf } from './places.js';

/** Units fire together for reasons other than place, so their spikes say less than independent ones would. */
const LIKELIHOOD_POWER = 0.55;

/** Poisson evidence for each mode and place, from a `Weigher`'s rows. */
export class Likelihood {
  private readonly rates: FloatArray[];
  private readonly silence: Term;
  /** By a weigher's source. They are made when they are first needed; null is a unit that was never heard. */
  private readonly terms: (Term | null | undefined)[];
  private readonly builder = new EvidenceBuilder();

  constructor(
    fields: FloatArray,
    stateSize: number,
    private readonly binWidth: number,
  ) {
    this.rates = planesOf(fields, stateSize);
    this.terms = new Array<undefined>(2 * this.rates.length).fill(undefined);
    const total = new Float64Array(stateSize);
    for (const rates of this.rates) addScaled(total, rates, 1);
    const mean = sumOf(total) / stateSize;
    const values = this.rates[0].map((_, at) => (mean - total[at]) * LIKELIHOOD_POWER * binWidth);
    this.silence = { values, revision: 0 };
  }

  /** A row of the evidence may take in several of the spikes'. */
  evidence({ starts, sources, values }: Spikes, from: number, to: number, ignoreNoSpikes: boolean, step = 1): Evidence {
    const { builder, terms, rates } = this;
    builder.clear();
    for (let row = from; row < to; row++) {
      if (!ignoreNoSpikes) builder.add(this.silence, step);
      for (let entry = starts[row * step]; entry < starts[(row + 1) * step]; entry++) {
        const source = sources[entry];
        if (ignoreNoSpikes && source >= rates.length) continue;
        if (terms[source] === undefined) terms[source] = this.termOf(source);
        const term = terms[source];
        if (term) builder.add(term, LIKELIHOOD_POWER * values[entry]);
      }
      builder.endRow();
    }
    return builder;
  }

  private termOf(source: number): Term | null {
    const rates = this.rates[source % this.rates.length];
    if (rates[0] === 0) return null;
    const values = rates.slice();
    if (source < this.rates.length) writeLogRatios(values, sumOf(rates) / rates.length);
    // A lost unit's term takes back its part of the silence.
    else scale(values, this.binWidth);
    return { values, revision: 0 };
  }
}

function writeLogRatios(rates: FloatArray, mean: number): void {
  for (let at = 0; at < rates.length; at++) rates[at] = Math.log(rates[at] / mean);
}
