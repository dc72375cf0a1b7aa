import type { Observable } from 'rxjs';
import type { Type } from '../dotnet/index.js';
import type { Execution, NodeWatcher } from './execution.js';
import { Edge, flow } from './flow.js';
import { Fused, type Apply, type BoundStage } from './fused.js';
import { Gauge } from './gauge.js';
import type { NodeRun } from './node-run.js';
import type { Frame, PlanNode, Step } from './plan.js';
import type { Sink } from './sink.js';

/** What a node does to each element. With no `apply`, it only marks where the node's output can be watched. */
export interface Stage {
  readonly node: PlanNode;
  readonly apply?: Apply;
  /** Whether `apply` tests the element, rather than replacing it. */
  readonly filters?: boolean;
}

interface BoundChain {
  /** The last node that does anything; undefined if none does. */
  readonly last: NodeRun | undefined;
  readonly fused: Fused;
  readonly watchers: readonly NodeWatcher[];
}

/** Consecutive per-element nodes, run as one function behind one subscription. */
export class Chain implements Step {
  readonly source: Step;
  readonly depth: number;
  private readonly previous: Chain | undefined;

  constructor(
    input: Step,
    private readonly stage: Stage,
    readonly type: Type = input.type,
  ) {
    this.previous = input instanceof Chain ? input : undefined;
    this.source = this.previous?.source ?? input;
    this.depth = this.source.depth + 1;
  }

  /** The same step for all that differ only in where they can be watched. */
  static unwatched(step: Step): Step {
    let inner = step;
    while (inner instanceof Chain && inner.stage.apply === undefined) inner = inner.previous ?? inner.source;
    return inner;
  }

  /** Whether every element that goes in gives exactly one that comes out. */
  get isFunction(): boolean {
    return this.listStages().every((stage) => !stage.filters);
  }

  /** For a chain that `isFunction`. */
  apply(value: unknown, execution: Execution): unknown {
    return execution.shared(this, this.bind).fused.apply(value);
  }

  instantiate(frame: Frame): Observable<unknown> {
    const { last, fused, watchers } = frame.execution.shared(this, this.bind);
    const source = this.source.instantiate(frame);
    if (last === undefined) return source;
    const applied = flow((out) =>
      watchers.length === 0 ? fused.connect(source, out) : connectWatched(source, fused, out, watchers),
    );
    return new Edge(applied, last, frame.execution.trampoline);
  }

  private listStages(): Stage[] {
    const stages = [this.stage];
    for (let link = this.previous; link !== undefined; link = link.previous) stages.push(link.stage);
    return stages.reverse();
  }

  private readonly bind = (execution: Execution): BoundChain => {
    const stages: BoundStage[] = [];
    const watchers: NodeWatcher[] = [];
    for (const { node, apply, filters = false } of this.listStages()) {
      const watcher = apply === undefined ? execution.settings.watch?.(node) : undefined;
      if (watcher !== undefined) watchers.push(watcher);
      const bound = watcher === undefined ? apply : (value: unknown): unknown => (watcher.next(value), value);
      if (bound === undefined) continue;
      const run = execution.nodeRun(node);
      const gauge = watcher instanceof Gauge ? watcher : undefined;
      stages.push({ apply: bound, filters, properties: run.properties, run, gauge });
    }
    return { last: stages.at(-1)?.run, fused: new Fused(stages), watchers };
  };
}

function connectWatched(
  source: Observable<unknown>,
  fused: Fused,
  out: Sink,
  watchers: readonly NodeWatcher[],
): () => void {
  let ending: 'completed' | 'failed' | 'unsubscribed' = 'unsubscribed';
  for (const watcher of watchers) watcher.state?.('subscribed');
  fused.connect(source, out, {
    error: (error) => ((ending = 'failed'), out.error(error)),
    complete: () => ((ending = 'completed'), out.complete()),
  });
  return () => watchers.forEach((watcher) => watcher.state?.(ending));
}
