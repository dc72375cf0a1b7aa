import { defineOperator, property, type OperatorDefinition, type ValuesOf } from '../../src/compiler/index.js';
import { isDisposable, isDynamic, nullableOf, Types } from '../../src/dotnet/index.js';
import { AsyncSubject, ReplaySubject, type OperatorContext, type SubjectLike } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { atLeast, notNegative } from '../kit/require.js';

export const REPLAY_LIMITS = {
  BufferSize: property(nullableOf(Types.Int32), null, 'The most values to remember.', { least: 0 }),
  Window: property(nullableOf(Types.TimeSpan), null, 'The longest time to remember them.', { least: 0 }),
};

export function replaySubjects(
  limits: ValuesOf<typeof REPLAY_LIMITS>,
  { clock, trampoline }: OperatorContext,
): () => SubjectLike {
  const size = atLeast(0, 'BufferSize', limits.BufferSize ?? Infinity);
  const window =
    limits.Window === null ? undefined : { ticks: notNegative('Window', limits.Window), clock, trampoline };
  return () => new ReplaySubject(size, window);
}

class OwnedResource extends AsyncSubject {
  override dispose(): void {
    if (this.ending === 'completed') (this.last?.[0] as { dispose?: () => void } | null | undefined)?.dispose?.();
    super.dispose();
  }
}

const declaring = (name: string, what: string): Pick<OperatorDefinition, 'name' | 'summary' | 'inputs'> => ({
  name,
  summary: `Declares a subject that ${what}. It is fed by its input, or has a type and no input.`,
  inputs: [0, 1],
});

const holdingResource = defineOperator({
  ...declaring('ResourceSubject', 'holds its last value, and disposes of it when the workflow ends'),
  subject: 'async',
  makeSubject: () => new OwnedResource(),
});

const ResourceSubject = defineOperator({
  ...holdingResource,
  build(node) {
    const type = node.typeArgument(0) ?? node.inputs[0] ?? Types.Dynamic;
    if (isDynamic(type) || isDisposable(type)) return holdingResource.build!(node);
    throw new ShohinError('type-mismatch', `a ResourceSubject needs a disposable type, not ${type.name}`, {
      hint: 'an AsyncSubject holds any value',
    });
  },
});

export const subjects: readonly OperatorDefinition[] = [
  defineOperator({
    ...declaring('PublishSubject', 'passes each value to those listening at the time'),
    subject: 'publish',
  }),
  defineOperator({
    ...declaring('BehaviorSubject', 'gives a newcomer its latest value, and never ends'),
    subject: 'behavior',
  }),
  defineOperator({ ...declaring('AsyncSubject', 'gives only its last value, once it completes'), subject: 'async' }),
  defineOperator({
    ...declaring('ReplaySubject', 'gives a newcomer its earlier values'),
    subject: 'replay',
    properties: REPLAY_LIMITS,
    makeSubject: (limits, context) => replaySubjects(limits, context)(),
  }),
  ResourceSubject,
];
