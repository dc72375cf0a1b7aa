import type { NestedWorkflow } from '../../src/compiler/define-operator.js';
import { isObservable, type Observable } from 'rxjs';
import { defineOperator, type NodeBuild, type OperatorDefinition } from '../../src/compiler/index.js';
import { defer, just, map, publish, withDependencies } from '../../src/runtime/index.js';
import { isDynamic, observableOf, sameType, Types, unit } from '../../src/dotnet/index.js';
import { NAMED } from '../kit/named.js';
import { asSequence } from './element-types.js';
import { mergeMap } from '../../src/runtime/rx/flatten.js';
import { noElements, reduce } from '../../src/runtime/rx/reduce.js';
import { REPLAY_LIMITS, replaySubjects } from './subjects.js';

type Sequence = Observable<unknown>;

/** The workflow inside, as started for one element. A window is its input sequence; anything else, a group too, is one element. */
function perElement(
  node: NodeBuild<unknown>,
): Pick<NestedWorkflow, 'type'> & { start(scope: Scope, value: unknown): Sequence } {
  const [input] = node.inputs;
  const isWindow =
    input.kind === 'observable' && input.args.length === 1 && sameType(input, observableOf(input.args[0]));
  const { type, start } = node.nested(isWindow ? input.args[0] : input);
  const sequenceOf = isWindow ? asSequence : isDynamic(input) ? windowOrElement : just;
  return { type, start: (scope, value) => start(scope, sequenceOf(value)) };
}

type Scope = Parameters<NestedWorkflow['start']>[0];

function windowOrElement(value: unknown): Sequence {
  return isObservable(value) && !('Key' in value) ? value : just(value);
}

export const SelectMany = defineOperator({
  name: 'SelectMany',
  summary: 'Starts the workflow inside for each element, and merges what they all give.',
  kind: 'nested',
  properties: NAMED,
  inputs: 1,
  build: (node) => {
    const { type, start } = perElement(node);
    return { output: type, create: ([source], _, __, scope) => mergeMap(source, (value) => start(scope, value)) };
  },
});

export const CreateObservable = defineOperator({
  name: 'CreateObservable',
  aliases: ['WindowWorkflow'],
  summary: 'Gives the workflow inside as a sequence that has not started: once, or for each element.',
  kind: 'nested',
  properties: NAMED,
  inputs: [0, 1],
  build: (node) => {
    if (node.inputs.length === 0) {
      const { type, start } = node.nested();
      return { output: observableOf(type), create: (_, __, ___, scope) => just(defer(() => start(scope))) };
    }
    const { type, start } = perElement(node);
    return {
      output: observableOf(type),
      create: ([source], _, __, scope) => map(source, (value) => start(scope, value)),
    };
  },
});

export const Defer = defineOperator({
  name: 'Defer',
  aliases: ['NestedWorkflow'],
  summary: 'Starts the workflow inside afresh for each subscription, with subjects of its own.',
  kind: 'nested',
  properties: NAMED,
  inputs: [0, Infinity],
  build: (node) => {
    const { type, start } = node.nested('own inputs');
    return { output: type, create: (_, __, ___, scope) => defer(() => start(scope)) };
  },
});

export const CreateAsync = defineOperator({
  name: 'CreateAsync',
  summary: 'Obsolete. Waits for the last value of the workflow inside, and gives it once or for each element.',
  kind: 'nested',
  properties: NAMED,
  inputs: [0, 1],
  build: (node) => {
    const { type, start } = node.nested(node.inputs.length === 0 ? undefined : Types.Unit);
    const lastValue = (scope: Scope): Sequence =>
      reduce(
        defer(() => start(scope, just(unit))),
        () => {
          let last: [unknown] | undefined;
          return { add: (value) => (last = [value]), result: () => (last ?? noElements())[0] };
        },
      );
    return {
      output: type,
      create: ([source], _, __, scope) =>
        source === undefined ? lastValue(scope) : mergeMap(lastValue(scope), (result) => map(source, () => result)),
    };
  },
});

function sideEffect(name: string, summary: string): OperatorDefinition {
  return defineOperator({
    name,
    summary,
    kind: 'sink',
    properties: NAMED,
    inputs: 1,
    build: (node) => {
      const { start } = node.nested(node.inputs[0]);
      return {
        create: ([source], _, __, scope) =>
          publish(source, (shared) => withDependencies(shared, [start(scope, shared)])),
      };
    },
  });
}

export const Sink = sideEffect('Sink', 'Runs the workflow inside on its input, and passes that input on unchanged.');
export const Visualizer = sideEffect('Visualizer', 'A Sink whose workflow makes what the editor plots.');

export const Publish = defineOperator({
  name: 'Publish',
  summary: 'Shares one subscription to its input within the workflow inside.',
  kind: 'nested',
  properties: NAMED,
  inputs: 1,
  build: (node) => {
    const { type, start } = node.nested(node.inputs[0]);
    return { output: type, create: ([source], _, __, scope) => publish(source, (shared) => start(scope, shared)) };
  },
});

export const Replay = defineOperator({
  name: 'Replay',
  summary: 'Shares one subscription to its input within the workflow inside, and replays it to latecomers.',
  kind: 'nested',
  properties: { ...REPLAY_LIMITS, ...NAMED },
  inputs: 1,
  build: (node) => {
    const { type, start } = node.nested(node.inputs[0]);
    return {
      output: type,
      create: ([source], limits, context, scope) =>
        publish(source, (shared) => start(scope, shared), replaySubjects(limits, context)),
    };
  },
});
