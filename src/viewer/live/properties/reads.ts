import type { Observable } from 'rxjs';
import type { Node } from '../../../compiler/node.js';
import type { Execution, RunSettings } from '../../../runtime/execution.js';
import { Flow } from '../../../runtime/flow.js';
import type { NodeRun } from '../../../runtime/node-run.js';
import type { PlanNode } from '../../../runtime/plan.js';
import type { Sink } from '../../../runtime/sink.js';

/** When an operator reads a property: as its workflow starts, as it is subscribed to, or as it goes. */
export type Moment = 'made' | 'subscribed' | 'running';

/** One property of one node: what it holds, and what its operator has made of that. */
export class Reading {
  held: unknown;
  /** The latest kind of moment at which it has been read, or undefined if it has not been. */
  moment: Moment | undefined;
  /** What it held at first, if it has not been read. */
  lastRead: unknown;

  constructor(
    private readonly run: NodeRun,
    private readonly name: string,
  ) {
    this.lastRead = this.held = run.properties[name];
  }

  /** Whether the operator is told of each new value. */
  get isFollowed(): boolean {
    return this.run.follows(this.name);
  }

  /** Whether it holds a value that the operator has yet to see. */
  get isUnseen(): boolean {
    return !this.isFollowed && !Object.is(this.held, this.lastRead);
  }

  /** The value by which the operator goes. */
  get inForce(): unknown {
    return this.isFollowed || this.moment === undefined || this.moment === 'running' ? this.held : this.lastRead;
  }

  read(moment: Moment): unknown {
    if (this.moment !== 'running' && (moment !== 'made' || this.moment === undefined)) this.moment = moment;
    return (this.lastRead = this.held);
  }
}

/** A node's sequence, which tells when it is being subscribed to. */
class Announced extends Flow {
  constructor(
    private readonly inner: Observable<unknown>,
    private readonly around: (subscribe: () => void) => void,
  ) {
    super();
  }

  protected feed(out: Sink): void {
    this.around(() => this.inner.subscribe(out));
  }
}

/** Sees when operators read those of their properties that can change. No operator has to say so itself. */
export class PropertyReads {
  private readonly readings = new Map<Node, Map<string, Reading>>();
  /** While a node subscribes to its input, that is the one starting, so what it gives at once is no part of a start. */
  private starting: { readonly node: PlanNode; readonly moment: Moment } | undefined;

  /** The run must not have started. */
  constructor(execution: Execution, settable: ReadonlyMap<Node, ReadonlySet<string>>) {
    for (const [node, names] of settable) {
      const run = execution.nodeRun(node);
      this.readings.set(node, new Map([...names].map((name) => [name, this.watch(node, run, name)])));
    }
  }

  of(node: Node): ReadonlyMap<string, Reading> | undefined {
    return this.readings.get(node);
  }

  readonly watchStart: RunSettings['watchStart'] = (node, create) => {
    if (this.readings.size === 0) return create();
    const sequence = this.during(node, 'made', create);
    // The engine starts any other kind of Observable in its own way, which a wrapper would change.
    if (!(sequence instanceof Flow)) return sequence;
    return new Announced(sequence, (subscribe) => this.during(node, 'subscribed', subscribe));
  };

  private during<Result>(node: PlanNode, moment: Moment, action: () => Result): Result {
    const outer = this.starting;
    this.starting = { node, moment };
    try {
      return action();
    } finally {
      this.starting = outer;
    }
  }

  private watch(node: Node, run: NodeRun, name: string): Reading {
    const reading = new Reading(run, name);
    // A subject is made before any node of its workflow, and at the top level with the run itself.
    const isSubject = node.role?.kind === 'declares-subject';
    if (isSubject) reading.read('made');
    Object.defineProperty(run.properties, name, {
      enumerable: true,
      get: () => reading.read(isSubject ? 'made' : this.starting?.node === node ? this.starting.moment : 'running'),
      set: (value: unknown) => (reading.held = value),
    });
    return reading;
  }
}
