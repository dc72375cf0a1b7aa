import type { Observable } from 'rxjs';
import type { Type } from '../types/index.js';
import type { Execution, NodeWatcher } from './execution.js';
import { Edge, flow } from './flow.js';
import type { NodeRun } from './node-run.js';
import type { Frame, PlanNode, PropertyValues, Step } from './plan.js';
import type { Sink } from './sink.js';

export type Apply = (value: unknown, properties: PropertyValues, run: NodeRun) => unknown;

/** What a node does to each element. With no `apply`, it only marks where the node's output can be watched. */
export interface Stage {
  readonly node: PlanNode;
  readonly apply?: Apply;
  /** Whether `apply` tests the element, rather than replacing it. */
  readonly filters?: boolean;
}

interface BoundStage {
  readonly apply: Apply;
  readonly filters: boolean;
  readonly properties: PropertyValues;
  readonly run: NodeRun;
}

interface BoundChain {
  readonly stages: readonly BoundStage[];
  readonly watchers: readonly NodeWatcher[];
}

const DROPPED = Symbol('dropped');

function applyStages(stages: readonly BoundStage[], input: unknown): unknown {
  let value = input;
  let at = 0;
  try {
    for (; at < stages.length; at++) {
      const stage = stages[at];
      const result = stage.apply(value, stage.properties, stage.run);
      if (!stage.filters) value = result;
      else if (!result) return DROPPED;
    }
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    stages[at].run.blame(error);
    throw error;
  }
  return value;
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

  /** Whether every element that goes in gives exactly one that comes out. */
  get isFunction(): boolean {
    return this.listStages().every((stage) => !stage.filters);
  }

  /** For a chain that `isFunction`. */
  apply(value: unknown, execution: Execution): unknown {
    return applyStages(execution.shared(this, this.bind).stages, value);
  }

  instantiate(frame: Frame): Observable<unknown> {
    const { stages, watchers } = frame.execution.shared(this, this.bind);
    const source = this.source.instantiate(frame);
    if (stages.length === 0) return source;
    const applied = flow((out) => {
      const next = (value: unknown): void => {
        const result = applyStages(stages, value);
        if (result !== DROPPED) out.next(result);
      };
      if (watchers.length === 0) return void out.listen(source, { next });
      return reportStates(source, out, next, watchers);
    });
    return new Edge(applied, stages[stages.length - 1].run, frame.execution.trampoline);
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
      stages.push({ apply: bound, filters, properties: run.properties, run });
    }
    return { stages, watchers };
  };
}

function reportStates(
  source: Observable<unknown>,
  out: Sink,
  next: (value: unknown) => void,
  watchers: readonly NodeWatcher[],
): () => void {
  let ending: 'completed' | 'failed' | 'unsubscribed' = 'unsubscribed';
  for (const watcher of watchers) watcher.state?.('subscribed');
  out.listen(source, {
    next,
    error: (error) => ((ending = 'failed'), out.error(error)),
    complete: () => ((ending = 'completed'), out.complete()),
  });
  return () => watchers.forEach((watcher) => watcher.state?.(ending));
}
