import { writeLogs } from '../logarithms.js';
import type { ScalarType } from '../options.js';
import type { Term } from '../plan.js';
import { PRECISIONS } from '../precision.js';
import type { FloatArray } from '../tensor.js';

/** The logs of terms, for a back end that only adds logs. Those of a factor are kept until it changes. */
export class TermLogs {
  private readonly kept = new WeakMap<Term, { revision: number; logs: FloatArray }>();

  constructor(private readonly scalarType: ScalarType) {}

  of(term: Term): FloatArray {
    const { values, form, revision } = term;
    if (form === 'logs') return values;
    const known = this.kept.get(term);
    if (known?.revision === revision) return known.logs;
    const logs = known?.logs ?? new PRECISIONS[this.scalarType].Array(values.length);
    writeLogs(values instanceof Float64Array ? values : Float64Array.from(values), PRECISIONS.Float64.leastSum, logs);
    this.kept.set(term, { revision, logs });
    return logs;
  }
}
