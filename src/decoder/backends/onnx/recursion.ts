import { type Evidence, type Plan, priorOf, stateSize, type Term, termSize } from '../../plan.js';
import { PRECISIONS } from '../../precision.js';
import type { FloatArray } from '../../tensor.js';
import type { Recursion } from '../backend.js';
import type { BuiltGraph } from './graph.js';
import { planeOf, recursionGraph } from './graphs.js';
import { type Feed, feed, type Session } from './runtime.js';

/** A plan as graphs: one for each number of rows, made when it is first needed. */
export class OnnxRecursion implements Recursion {
  private readonly sessions = new Map<number, Session>();
  private readonly current: FloatArray;
  private readonly columns: number;

  /** The terms of one call, a row for each; and which term, of which revision, each row holds. */
  private table: FloatArray;
  private readonly held: { term: Term; revision: number }[] = [];
  private weights: FloatArray;

  constructor(
    private readonly plan: Plan,
    readonly mostRows: number,
    private readonly open: (graph: BuiltGraph) => Session,
  ) {
    this.current = priorOf(plan);
    this.columns = planeOf(plan.grid)[1];
    this.table = this.weights = this.allocate(0);
    // A missing device shows now, and not at the first spike.
    this.sessionFor(1, false);
  }

  state(): FloatArray {
    return this.current.slice();
  }

  setState(values: FloatArray): void {
    this.current.set(values);
  }

  run(evidence: Evidence, output?: FloatArray, messages?: FloatArray): void {
    const { plan, current, columns } = this;
    const { rows } = evidence;
    const feeds = this.feedsOf(evidence);
    feeds.state = feed(current, current.length / columns, columns);
    if (messages) feeds.messages = feed(messages, (rows * current.length) / columns, columns);
    const [posterior, state] = this.sessionFor(rows, messages !== undefined).run(feeds);
    const last = plan.isBackward ? 0 : posterior.length - stateSize(plan);
    current.set(state ?? posterior.subarray(last, last + current.length));
    output?.set(posterior);
  }

  dispose(): void {
    for (const session of this.sessions.values()) session.dispose();
  }

  private allocate(length: number): FloatArray {
    return new PRECISIONS[this.plan.scalarType].Array(length);
  }

  private sessionFor(rows: number, hasMessages: boolean): Session {
    const key = hasMessages ? -rows : rows;
    const givesState = hasMessages || this.plan.report !== undefined;
    const session = this.sessions.get(key) ?? this.open(recursionGraph(this.plan, { rows, hasMessages, givesState }));
    this.sessions.set(key, session);
    return session;
  }

  /** The evidence as a product of two matrices, with only the terms that these rows use. */
  private feedsOf({ rows, starts, terms, weights }: Evidence): Record<string, Feed> {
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
