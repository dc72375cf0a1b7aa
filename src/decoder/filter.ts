import type { Backend, Recursion } from './backends/backend.js';
import { type Evidence, type Plan, posteriorSize, priorOf, stateSize } from './plan.js';
import { PRECISIONS } from './precision.js';
import type { Steps } from './steps.js';
import { checkResultSize, type FloatArray, unfilled } from './tensor.js';

/** Pieces of this size stay in the processor's cache. */
const MOST_VALUES_IN_A_CALL = 2 ** 19;

/** The evidence of the rows from `from` up to `to`. */
export type EvidenceOf = (from: number, to: number) => Evidence;

/** Runs a plan over whole batches, each going on from the one before. */
export class Filter {
  /** The values in one row of output. */
  readonly width: number;
  /** Whether it has left its prior. */
  hasRun = false;
  private readonly recursion: Recursion;
  private readonly rowsInACall: number;

  constructor(
    readonly plan: Plan,
    backend: Backend,
  ) {
    this.width = posteriorSize(plan);
    this.recursion = backend.recursion(plan);
    const fitting = Math.floor(MOST_VALUES_IN_A_CALL / stateSize(plan));
    this.rowsInACall = Math.max(1, Math.min(this.recursion.mostRows, fitting));
  }

  /** The posterior of each row. */
  run(rows: number, evidenceOf: EvidenceOf): FloatArray {
    const output = this.outputFor(rows);
    this.hasRun ||= rows > 0;
    if (rows > 0 && rows <= this.rowsInACall) this.recursion.run(evidenceOf(0, rows), output);
    else for (const step of this.steps(rows, evidenceOf, output)) void step;
    return output;
  }

  /** Room for so many rows, which holds anything until they are written. */
  outputFor(rows: number): FloatArray {
    checkResultSize('a posterior', [rows, this.width], 'decode fewer rows at a time');
    return unfilled(PRECISIONS[this.plan.scalarType].Array, rows * this.width);
  }

  /** As `Recursion.run`, for any number of rows. */
  *steps(rows: number, evidenceOf: EvidenceOf, output?: FloatArray, messages?: FloatArray): Steps {
    const { rowsInACall, width, plan } = this;
    const pieces = Math.ceil(rows / rowsInACall);
    for (let taken = 0; taken < pieces; taken++) {
      const from = rowsInACall * (plan.isBackward ? pieces - 1 - taken : taken);
      const to = Math.min(rows, from + rowsInACall);
      const own = messages?.subarray(from * stateSize(plan), to * stateSize(plan));
      this.recursion.run(evidenceOf(from, to), output?.subarray(from * width, to * width), own);
      yield;
    }
  }

  state(): FloatArray {
    return this.recursion.state();
  }

  setState(values: FloatArray): void {
    this.recursion.setState(values);
  }

  /** Takes over the state of a filter with as many states. */
  goOnFrom(earlier: Filter): void {
    this.setState(earlier.state());
    this.hasRun = true;
  }

  reset(): void {
    this.hasRun = false;
    this.recursion.setState(priorOf(this.plan));
  }

  dispose(): void {
    this.recursion.dispose();
  }
}
