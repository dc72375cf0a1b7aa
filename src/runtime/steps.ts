import type { Observable } from 'rxjs';
import { Types, type Type } from '../dotnet/index.js';
import { Edge, flow } from './flow.js';
import type { NodeRun } from './node-run.js';
import type { Frame, PlanNode, PropertyValues, Step, SubjectScope } from './plan.js';
import { shareLatest } from './replay-subject.js';
import { defer, empty, ignoreElements, merge, publish, withDependencies } from './sequences.js';
import { Sink } from './sink.js';

type Sequence = Observable<unknown>;

/** Deeper than this, a step is cut loose from the stack. A node takes up to some 20 frames of Node's 10,000. */
const MAX_DEPTH = 250;

const deepest = (steps: readonly Step[]): number => steps.reduce((most, { depth }) => Math.max(most, depth), 0);

/** A nested workflow may start for every element, so the usual lengths take no callback. */
function instantiateAll(steps: readonly Step[], frame: Frame): Sequence[] {
  if (steps.length === 0) return [];
  if (steps.length === 1) return [steps[0].instantiate(frame)];
  const sequences: Sequence[] = [];
  for (const each of steps) sequences.push(each.instantiate(frame));
  return sequences;
}

function step(type: Type, depthBelow: number, instantiate: (frame: Frame) => Sequence): Step {
  return withinStack({ type, depth: depthBelow + 1, instantiate });
}

export function withinStack(made: Step): Step {
  return made.depth > MAX_DEPTH ? cutLoose(made) : made;
}

/** The same sequence in the same order, with every call across it made from a shallow stack. */
function cutLoose(deep: Step): Step {
  const instantiate = (frame: Frame): Sequence => {
    const { trampoline } = frame.execution;
    let source: Sequence | undefined;
    return flow((out) => {
      const upstream = new Sink(trampoline, out, {
        next: (value) => trampoline.detour(() => out.next(value)),
        error: (error) => trampoline.detour(() => out.error(error)),
        complete: () => trampoline.detour(() => out.complete()),
      });
      trampoline.detour(() => upstream.attach((source ??= deep.instantiate(frame))));
      return () => trampoline.detour(() => upstream.unsubscribe());
    });
  };
  return { type: deep.type, depth: 0, instantiate };
}

/** A sequence that something around it provides: a branch's shared source, or a nested workflow's input. */
export class Parameter implements Step {
  constructor(
    readonly type: Type,
    readonly depth: number = 0,
  ) {}

  instantiate(frame: Frame): Sequence {
    return frame.get(this) as Sequence;
  }
}

export type Create = (inputs: Sequence[], properties: PropertyValues, run: NodeRun, frame: Frame) => Sequence;

/** `nestedDepth` is that of the workflow inside the node, if it has one. */
export function operatorStep(
  node: PlanNode,
  type: Type,
  inputs: readonly Step[],
  create: Create,
  nestedDepth = 0,
): Step {
  return step(type, deepest(inputs) + nestedDepth, (frame) => {
    const sources = instantiateAll(inputs, frame);
    const run = frame.execution.nodeRun(node);
    try {
      const make = (): Sequence => create(sources, run.properties, run, frame);
      return new Edge(frame.execution.settings.watchStart?.(node, make) ?? make(), run, run.trampoline);
    } catch (error) {
      run.blame(error);
      throw error;
    }
  });
}

/** `target`, made only once its mappings are subscribed, so that it starts from the values that they give at once. */
export function mappedStep(target: Step, mappings: readonly Step[]): Step {
  return step(target.type, deepest([target, ...mappings]), (frame) => {
    let made: Sequence | undefined;
    const lazy = defer(() => (made ??= target.instantiate(frame)));
    const dependencies = instantiateAll(mappings, frame);
    return withDependencies(lazy, dependencies);
  });
}

/** `body`, in which all uses of `shared` are one subscription to `source`. */
export function branchStep(source: Step, shared: Parameter, body: Step, replaysLatest: boolean): Step {
  return step(body.type, deepest([source, body]), (frame) => {
    const use = (sequence: Sequence): Sequence => body.instantiate(frame.with(shared, sequence));
    const input = source.instantiate(frame);
    return replaysLatest ? use(shareLatest(input)) : publish(input, use);
  });
}

/** A workflow's output, with the parts that run beside it. With no output it is silent, and ends when they all have. */
export function outputStep(output: Step | undefined, sideParts: readonly Step[]): Step {
  if (output !== undefined && sideParts.length === 0) return output;
  return step(output?.type ?? Types.Unit, deepest(output ? [output, ...sideParts] : sideParts), (frame) => {
    const main = output?.instantiate(frame);
    const parts = instantiateAll(sideParts, frame);
    if (main !== undefined) return withDependencies(main, parts);
    return parts.length === 0 ? empty() : ignoreElements(merge(parts));
  });
}

/** `body` with subjects of its own, which end when it does. */
export function scopedStep(scope: SubjectScope, body: Step): Step {
  if (scope.slots.length === 0) return body;
  return step(body.type, body.depth, (outer) => {
    const frame = scope.open(outer);
    const source = body.instantiate(frame);
    return flow((out) => {
      source.subscribe(out);
      return () => scope.close(frame);
    });
  });
}
