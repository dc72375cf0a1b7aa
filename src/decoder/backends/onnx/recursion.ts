import type { Device } from '../../options.js';
import { type Evidence, type Plan, priorOf, stateSize, type Term, termSize } from '../../plan.js';
import { PRECISIONS } from '../../precision.js';
import type { FloatArray } from '../../tensor.js';
import type { Recursion } from '../backend.js';
import type { BuiltGraph } from './graph.js';
import { copyGraph, keepsState, planeOf, recursionGraph } from './graphs.js';
import { feed, type Feeds, type Result, type Session } from './runtime.js';

/** A plan as graphs: one for each number of rows, made when it is first needed. */
export class OnnxRecursion implements Recursion {
  readonly mostRows: number;
  private readonly sessions = new Map<number, Session>();
  private readonly current: FloatArray;
  /** The state, in place of `current`, once it is on the device. */
  private onDevice?: Result;
  private copier?: Session;
  private readonly columns: number;

  /** The terms of one call, a row for each; and which term, of which revision, each row holds. */
  private table: FloatArray;
  private readonly held: { term: Term; revision: number }[] = [];
  private weights: FloatArray;

  constructor(
    private readonly plan: Plan,
    private readonly device: Device,
    private readonly open: (graph: BuiltGraph) => Session,
  ) {
    // The rows are split apart by one shader, and WebGPU promises a shader only eight buffers.
    this.mostRows = device === 'webgpu' ? 7 : 16;
    this.current = priorOf(plan);
    this.columns = planeOf(plan.grid)[1];
    this.table = this.weights = this.allocate(0);
    // A missing device shows now, and not at the first spike.
    this.sessionFor(1, false);
  }

  state(): FloatArray {
    if (!this.onDevice) return this.current.slice();
    return (this.copier ??= this.open(copyGraph(this.plan))).run({ state: this.onDevice })[0].data;
  }

  setState(values: FloatArray): void {
    this.keep(undefined);
    this.current.set(values);
  }

  run(evidence: Evidence, output?: FloatArray, messages?: FloatArray): void {
    const { plan, current, columns } = this;
    const { rows } = evidence;
    const feeds = this.feedsOf(evidence);
    feeds.state = this.onDevice ?? feed(current, current.length / columns, columns);
    if (messages) feeds.messages = feed(messages, (rows * current.length) / columns, columns);
    const [{ data: posterior }, state] = this.sessionFor(rows, messages !== undefined).run(feeds);
    const last = plan.isBackward ? 0 : posterior.length - stateSize(plan);
    if (keepsState(this.device)) this.keep(state);
    else current.set(state?.data ?? posterior.subarray(last, last + current.length));
    output?.set(posterior);
  }

  dispose(): void {
    this.keep(undefined);
    this.copier?.dispose();
    for (const session of this.sessions.values()) session.dispose();
  }

  private keep(state: Result | undefined): void {
    this.onDevice?.dispose();
    this.onDevice = state;
  }

  private allocate(length: number): FloatArray {
    return new PRECISIONS[this.plan.scalarType].Array(length);
  }

  private sessionFor(rows: number, hasMessages: boolean): Session {
    const key = hasMessages ? -rows : rows;
    const session =
      this.sessions.get(key) ?? this.open(recursionGraph(this.plan, { rows, hasMessages, device: this.device }));
    this.sessions.set(key, session);
    return session;
  }

  /** The evidence as a product of two matrices, with only the terms that these rows use. */
  private feedsOf({ rows, starts, terms, weights }: Evidence): Feeds {
    const size = termSize(this.plan);
    const slots = new Map<Term, number>();
    for (let entry = 0; entry < starts[rows]; entry++) {
      if (!slots.has(terms[entry])) slots.set(terms[entry], slots.size);
    }
    const count = Math.max(1, slots.size);
    if (this.table.length < count * size) {
      this.table = this.allocate(Math.ceil(1.5 * count) * size);
      this.held.length = 0;
    }
    for (const [term, slot] of slots) {
      if (this.held[slot]?.term === term && this.held[slot].revision === term.revision) continue;
      this.table.set(term.values, slot * size);
      this.held[slot] = { term, revision: term.revision };
    }
    if (this.weights.length < rows * count) this.weights = this.allocate(2 * rows * count);
    this.weights.fill(0, 0, rows * count);
    for (let row = 0; row < rows; row++) {
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        this.weights[row * count + slots.get(terms[entry])!] += weights[entry];
      }
    }
    return { weights: feed(this.weights, rows, count), terms: feed(this.table, count, size) };
  }
}
