import type { Backend, Recursion, RecursionPlan } from './backends/backend.js';
import type { Likelihood } from './likelihood.js';
import { PRECISIONS } from './precision.js';
import type { Spikes } from './spikes.js';
import { checkResultSize, type FloatArray } from './tensor.js';

const MOST_VALUES_IN_A_CALL = 2 ** 19;

/** Runs a recursion over whole batches, in pieces that stay in the processor's cache. */
export class Filter {
  /** The values in one state: one row of output. */
  readonly width: number;
  private readonly recursion: Recursion;
  private readonly rowsInACall: number;

  constructor(
    readonly plan: RecursionPlan,
    backend: Backend,
    private readonly likelihood: Likelihood,
  ) {
    this.width = plan.states * plan.grid.size;
    this.recursion = backend.recursion(plan);
    this.rowsInACall = Math.max(1, Math.min(backend.mostRows, Math.floor(MOST_VALUES_IN_A_CALL / this.width)));
  }

  /** Every transition predicts the uniform prior from itself, so a first row needs no case of its own. */
  uniformState(): FloatArray {
    return new PRECISIONS[this.plan.scalarType].Array(this.width).fill(1 / this.width);
  }

  /** The state after each row. `state` is moved on, in place, past them all. */
  run(spikes: Spikes, state: FloatArray, ignoreNoSpikes: boolean): FloatArray {
    const { rows } = spikes;
    const { rowsInACall, width } = this;
    if (rows > 0 && rows <= rowsInACall) return this.runPiece(spikes, 0, rows, state, ignoreNoSpikes);
    checkResultSize('a posterior', [rows, width], 'decode fewer rows at a time');
    const output = new PRECISIONS[this.plan.scalarType].Array(rows * width);
    const pieces = Math.ceil(rows / rowsInACall);
    for (let taken = 0; taken < pieces; taken++) {
      const from = rowsInACall * (this.plan.direction === 'forward' ? taken : pieces - 1 - taken);
      output.set(this.runPiece(spikes, from, Math.min(rows, from + rowsInACall), state, ignoreNoSpikes), from * width);
    }
    return output;
  }

  private runPiece(spikes: Spikes, from: number, to: number, state: FloatArray, ignoreNoSpikes: boolean): FloatArray {
    const output = this.recursion(this.likelihood.evidence(spikes, from, to, ignoreNoSpikes), state);
    const last = this.plan.direction === 'forward' ? output.length - this.width : 0;
    state.set(output.length === this.width ? output : output.subarray(last, last + this.width));
    return output;
  }
}
