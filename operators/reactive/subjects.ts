import {
  defineOperator,
  property,
  type OperatorDefinition,
  type Properties,
  type ValuesOf,
} from '../../src/compiler/index.js';
import {
  AsyncSubject,
  ReplaySubject,
  Subject,
  type OperatorContext,
  type SubjectLike,
} from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { isDisposable, isDynamic, nullableOf, Types, type Type } from '../../src/dotnet/index.js';
import { copyingTo } from '../kit/copying-to.js';
import { atLeast, notNegative } from '../kit/require.js';

interface SubjectKind<Definitions extends Properties> {
  readonly name: string;
  readonly summary: string;
  readonly properties?: Definitions;
  check?(type: Type): void;
  create(properties: ValuesOf<Definitions>, context: OperatorContext): SubjectLike;
}

function declaring<Definitions extends Properties>(kind: SubjectKind<Definitions>): OperatorDefinition {
  return defineOperator({
    name: kind.name,
    summary: `Declares a subject that ${kind.summary}. It is fed by its input, or has a type and no input.`,
    kind: 'sink',
    properties: { Name: property(Types.String, null, 'The name of the subject.'), ...kind.properties },
    inputs: [0, 1],
    role: { kind: 'declares-subject', nameProperty: 'Name' },
    build: (node) => {
      const declared = node.typeArgument(0);
      if ((declared === undefined) === (node.inputs.length === 0)) {
        const cause = declared === undefined ? 'needs an input, or else a type' : 'has a type, so it takes no input';
        throw new ShohinError('input-count', `this ${kind.name} ${cause}`);
      }
      const output = declared ?? node.inputs[0];
      kind.check?.(output);
      const subject = node.declareSubject(output, (values, context) =>
        kind.create(values as ValuesOf<Definitions>, context),
      );
      return {
        output,
        create: ([source], _, __, scope) => (source ? copyingTo(source, subject.in(scope)) : subject.in(scope)),
      };
    },
  });
}

export const REPLAY_LIMITS = {
  BufferSize: property(nullableOf(Types.Int32), null, 'The most values to remember.'),
  Window: property(nullableOf(Types.TimeSpan), null, 'The longest time to remember them.'),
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

/** A variable: it has no first value, and never ends. */
export class LatestValue extends ReplaySubject {
  constructor() {
    super(1);
  }

  override error(): void {}
  override complete(): void {}
}

class OwnedResource extends AsyncSubject {
  override dispose(): void {
    if (this.ending === 'completed') (this.last?.[0] as { dispose?: () => void } | null | undefined)?.dispose?.();
    super.dispose();
  }
}

export const subjects: readonly OperatorDefinition[] = [
  declaring({
    name: 'PublishSubject',
    summary: 'passes each value to those listening at the time',
    create: () => new Subject(),
  }),
  declaring({
    name: 'BehaviorSubject',
    summary: 'gives a newcomer its latest value, and never ends',
    create: () => new LatestValue(),
  }),
  declaring({
    name: 'AsyncSubject',
    summary: 'gives only its last value, once it completes',
    create: () => new AsyncSubject(),
  }),
  declaring({
    name: 'ReplaySubject',
    summary: 'gives a newcomer its earlier values',
    properties: REPLAY_LIMITS,
    create: (limits, context) => replaySubjects(limits, context)(),
  }),
  declaring({
    name: 'ResourceSubject',
    summary: 'holds its last value, and disposes of it when the workflow ends',
    check: (type) => {
      if (isDynamic(type) || isDisposable(type)) return;
      throw new ShohinError('type-mismatch', `a ResourceSubject needs a disposable type, not ${type.name}`, {
        hint: 'an AsyncSubject holds any value',
      });
    },
    create: () => new OwnedResource(),
  }),
];
