import type { Observable } from 'rxjs';
import type { NestedWorkflow } from '../../src/compiler/define-operator.js';
import { defineOperator, type NodeBuild, type OperatorDefinition } from '../../src/compiler/index.js';
import { flow, map, publish, type Sink } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { explicitConverter, isDynamic, sameType, Types } from '../../src/dotnet/index.js';
import { NAMED } from '../kit/named.js';
import { combineLatest, sample } from '../../src/runtime/rx/combine.js';

/** Makes, for each subscription, what is done with an element and the test's answer. */
type Decision = (out: Sink) => (value: unknown, answer: boolean) => void;

function testOf(node: NodeBuild<unknown>): NestedWorkflow {
  const test = node.nested(node.inputs[0]);
  if (sameType(test.type, Types.Boolean)) return test;
  if (!isDynamic(test.type)) {
    const found = sameType(test.type, Types.Unit) ? 'it has no output' : `it gives ${test.type.name}`;
    throw new ShohinError('type-mismatch', `the workflow inside must give a Boolean, but ${found}`);
  }
  const toBoolean = explicitConverter(test.type, Types.Boolean)!;
  const { asFunction } = test;
  return {
    type: Types.Boolean,
    start: (scope, input) => map(test.start(scope, input), toBoolean),
    asFunction: asFunction && ((value, context) => toBoolean(asFunction(value, context))),
  };
}

/** The workflow inside runs once, on the whole sequence, and each element meets the latest answer that it has given. */
function conditional(name: string, summary: string, decide: Decision, { isFilter = false } = {}): OperatorDefinition {
  return defineOperator({
    name,
    summary,
    kind: 'nested',
    properties: NAMED,
    inputs: 1,
    build: (node) => {
      const { start, asFunction } = testOf(node);
      if (isFilter && asFunction !== undefined)
        return { filter: (value, _, context) => asFunction(value, context) as boolean };
      return {
        create: ([source], _, __, scope) =>
          publish(source, (shared) => {
            const answered = sample(combineLatest([shared, start(scope, shared)]), shared) as Observable<
              [unknown, boolean]
            >;
            return flow((out) => {
              const act = decide(out);
              out.listen(answered, { next: ([value, answer]) => act(value, answer) });
            });
          }),
      };
    },
  });
}

export const Condition = conditional(
  'Condition',
  'Passes the elements for which the workflow inside gives true.',
  (out) => (value, answer) => answer && out.next(value),
  { isFilter: true },
);

export const TakeWhile = conditional(
  'TakeWhile',
  'Passes elements while the workflow inside gives true, then completes.',
  (out) => (value, answer) => (answer ? out.next(value) : out.complete()),
);

export const SkipWhile = conditional(
  'SkipWhile',
  'Drops elements until the workflow inside first gives false.',
  (out) => {
    let isOpen = false;
    return (value, answer) => (isOpen ||= !answer) && out.next(value);
  },
);
