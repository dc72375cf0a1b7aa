// The operators of Rx that join sequences, cut them, or keep time.
import { tester } from '../../../src/dotnet/framework/casts.js';
import { walk } from '../../../src/dotnet/framework/enumeration.js';
import { raise } from '../../../src/dotnet/framework/exceptions.js';
import { declareClass, forEach, staticClass, typed } from '../../../src/dotnet/framework/index.js';
import type { AnyRoutine, FrameworkClass, Linking, Members } from '../../../src/dotnet/framework/index.js';
import { identity, Types, type Converter, type TimeSpan } from '../../../src/dotnet/index.js';
import { defer, delayTicks, flow, map, merge, publish, ReplaySubject, Subject } from '../../../src/runtime/index.js';
import type { OperatorContext, SubjectLike } from '../../../src/runtime/index.js';
import * as rx from '../../../src/runtime/rx/index.js';
import { withContext } from './host.js';
import { connectable, LatestSubject, refCount, type Connectable, type Sequence } from './observers.js';
import { counting, SAME, SOURCE } from './sequences.js';

type Project<Result> = (value: unknown, index: number) => Result;
type Pairing = (a: unknown, b: unknown) => unknown;

const spread = (source: Sequence, select: AnyRoutine): Sequence =>
  map(source, (values) => select(...(values as unknown[])));
const asSequence = identity as (value: unknown) => Sequence;

function selectMany(source: Sequence, project: Project<Sequence>, pair?: Pairing): Sequence {
  const paired: Project<Sequence> = (value, index) => map(project(value, index), (inner) => pair!(value, inner));
  return defer(() => rx.mergeMap(source, counting(pair ? paired : project)));
}

function selectItems(source: Sequence, project: Project<unknown>, pair?: Pairing): Sequence {
  function* items(value: unknown, index: number): Generator<unknown> {
    for (const item of walk(project(value, index))) yield pair ? pair(value, item) : item;
  }
  return defer(() => rx.flattenItems(source, counting(items)));
}

/** An operator for two sequences, for any number, and for a list of them. */
function overSeveral(name: string, join: (sources: Sequence[]) => Sequence): Members {
  return {
    [`${SAME} ${name}<T>(this IObservable<T> first, IObservable<T> second)`]: (first: Sequence, second: Sequence) =>
      join([first, second]),
    [`${SAME} ${name}<T>(params IObservable<T>[] sources)`]: join,
    [`${SAME} ${name}<T>(this IEnumerable<IObservable<T>> sources)`]: (sources) =>
      defer(() => join([...walk<Sequence>(sources)])),
  };
}

function combining(name: string, join: (sources: Sequence[]) => Sequence): Members {
  return {
    ...forEach([2, 3, 4, 5, 6, 7], (count) => {
      const names = Array.from({ length: count }, (_, index) => `T${index + 1}`);
      const sources = names.map((each, index) => `IObservable<${each}> source${index + 1}`).join(', ');
      return {
        [`static IObservable<R> ${name}<${names},R>(this ${sources}, Func<${names},R> resultSelector)`]: (
          ...args: unknown[]
        ) => spread(join(args.slice(0, -1) as Sequence[]), args.at(-1) as AnyRoutine),
      };
    }),
    [`static IObservable<IList<T>> ${name}<T>(params IObservable<T>[] sources)`]: join,
    [`static IObservable<IList<T>> ${name}<T>(this IEnumerable<IObservable<T>> sources)`]: (sources) =>
      join([...walk<Sequence>(sources)]),
  };
}

const zipItems = (source: Sequence, items: unknown, pair: Pairing): Sequence =>
  flow((out) => {
    const others = walk(items)[Symbol.iterator]();
    const next = (value: unknown): void => {
      const other = others.next();
      return other.done ? out.complete() : out.next(pair(value, other.value));
    };
    out.listen(source, { next });
    return () => void others.return?.();
  });

const catching = typed(
  ({ E }) =>
    (source: Sequence, handle: (error: unknown) => Sequence) =>
      flow((out) => {
        const isHandled = tester(Types.Exception, E);
        out.listen(source, {
          error: (error) => (isHandled(error) ? void out.listen(handle(error), {}) : out.error(error)),
        });
      }),
);

/** The overloads that give a connectable sequence, and those that share the source within a function. */
function sharing(name: string, parameters: string, subjectOf: (...args: never[]) => SubjectLike): Members {
  return {
    [`static IConnectableObservable<T> ${name}<T>(${SOURCE}${parameters})`]: (source: Sequence, ...args) =>
      connectable(source, subjectOf(...args)),
    [`static IObservable<R> ${name}<T,R>(${SOURCE}, Func<IObservable<T>,IObservable<R>> selector${parameters})`]: (
      source: Sequence,
      use: (shared: Sequence) => Sequence,
      ...args
    ) => publish(source, use, () => subjectOf(...args)),
  };
}

const OTHER = 'IObservable<U> other';

export const joiners = (): Members => ({
  ...forEach(['T', 'T,int'], (takes) => ({
    [`static IObservable<R> SelectMany<T,R>(${SOURCE}, Func<${takes},IObservable<R>> selector)`]: selectMany,
    [`static IObservable<R> SelectMany<T,R>(${SOURCE}, Func<${takes},IEnumerable<R>> selector)`]: selectItems,
  })),
  [`static IObservable<R> SelectMany<T,C,R>(${SOURCE}, Func<T,IObservable<C>> collectionSelector, Func<T,C,R> resultSelector)`]:
    selectMany,
  [`static IObservable<R> SelectMany<T,C,R>(${SOURCE}, Func<T,IEnumerable<C>> collectionSelector, Func<T,C,R> resultSelector)`]:
    selectItems,
  [`static IObservable<U> SelectMany<T,U>(${SOURCE}, ${OTHER})`]: (source: Sequence, other: Sequence) =>
    rx.mergeMap(source, () => other),
  ...overSeveral('Merge', merge),
  ...overSeveral('Concat', (sources) => rx.concat(sources)),
  ...overSeveral('Catch', (sources) => rx.concat(sources, 'error')),
  ...overSeveral('OnErrorResumeNext', (sources) => rx.concat(sources, 'either')),
  ...overSeveral('Amb', rx.race),
  ...forEach(Object.entries({ Merge: rx.mergeMap, Concat: rx.concatMap, Switch: rx.switchMap }), ([name, flatten]) => ({
    [`${SAME} ${name}<T>(this IObservable<IObservable<T>> sources)`]: (sources: Sequence) =>
      flatten(sources, asSequence),
  })),
  [`${SAME} Catch<T,E>(${SOURCE}, Func<E,IObservable<T>> handler)`]: catching,
  ...combining('Zip', rx.zip),
  ...combining('CombineLatest', rx.combineLatest),
  [`static IObservable<R> Zip<T,U,R>(${SOURCE}, IEnumerable<U> second, Func<T,U,R> resultSelector)`]: zipItems,
  [`static IObservable<R> WithLatestFrom<T,U,R>(${SOURCE}, IObservable<U> second, Func<T,U,R> resultSelector)`]: (
    source: Sequence,
    other: Sequence,
    select: AnyRoutine,
  ) => spread(rx.withLatestFrom(source, other), select),
  [`${SAME} TakeUntil<T,U>(${SOURCE}, ${OTHER})`]: rx.takeUntil,
  [`${SAME} TakeUntil<T>(${SOURCE}, Func<T,bool> stopPredicate)`]: (source: Sequence, isLast: Converter) =>
    flow((out) => void out.listen(source, { next: (value) => (out.next(value), isLast(value) && out.complete()) })),
  [`${SAME} SkipUntil<T,U>(${SOURCE}, ${OTHER})`]: rx.skipUntil,
  [`${SAME} Sample<T,U>(${SOURCE}, IObservable<U> sampler)`]: rx.sample,
  ...sharing('Publish', '', () => new Subject()),
  ...sharing('Publish', ', T initialValue', (value) => new LatestSubject(value)),
  ...sharing('Replay', ', int bufferSize?', (size: number = Infinity) => new ReplaySubject(size)),
  [`${SAME} RefCount<T>(this IConnectableObservable<T> source)`]: withContext((context, source: Connectable) =>
    refCount(context, source),
  ),
});

const positive = (count: number): number =>
  count > 0 ? count : raise('ArgumentOutOfRangeException', undefined, 'count');

type Cutter = Parameters<typeof rx.windows>[0];

/** Buffer and Window, cut one way. */
const cutting = (
  parameters: string,
  keepsEmpty: boolean,
  cut: (context: OperatorContext, source: Sequence, ...args: never[]) => Cutter,
  names = 'T',
): Members => ({
  [`static IObservable<IList<T>> Buffer<${names}>(${SOURCE}, ${parameters})`]: withContext(
    (context, source: Sequence, ...args: never[]) => rx.buffers(cut(context, source, ...args), { keepsEmpty }),
  ),
  [`static IObservable<IObservable<T>> Window<${names}>(${SOURCE}, ${parameters})`]: withContext(
    (context, source: Sequence, ...args: never[]) => rx.windows(cut(context, source, ...args)),
  ),
});

const timed = (
  apply: (source: Sequence, span: TimeSpan, clock: OperatorContext['clock'], ...more: never[]) => Sequence,
): Members[string] =>
  withContext(({ clock }, source: Sequence, span: TimeSpan, ...more: never[]) => apply(source, span, clock, ...more));

/** Each element is worked out as soon as the one before has gone, and then waits for its time. */
function generate(
  { clock }: OperatorContext,
  first: unknown,
  ...[goesOn, step, resultOf, delayOf]: Converter[]
): Sequence {
  return flow((out) => {
    let cancel: (() => void) | undefined;
    const proceed = (state: unknown): void => {
      if (!goesOn(state)) return out.complete();
      const result = resultOf(state);
      cancel = clock.after(delayOf(state) as TimeSpan, () => {
        out.next(result);
        try {
          if (!out.closed) proceed(step(state));
        } catch (error) {
          out.error(error);
        }
      });
    };
    proceed(first);
    return () => cancel?.();
  });
}

const clocked = (): Members => ({
  'static IObservable<long> Timer(TimeSpan dueTime, TimeSpan period?)': withContext(
    ({ clock }, due: TimeSpan, period?: TimeSpan) =>
      period ? rx.periodicTimer(clock, due, period) : rx.timer(clock, due),
  ),
  'static IObservable<long> Interval(TimeSpan period)': withContext(({ clock }, period: TimeSpan) =>
    rx.periodicTimer(clock, period, period),
  ),
  'static IObservable<R> Generate<S,R>(S initialState, Func<S,bool> condition, Func<S,S> iterate, Func<S,R> resultSelector, Func<S,TimeSpan> timeSelector)':
    withContext(generate),
  [`${SAME} Delay<T>(${SOURCE}, TimeSpan dueTime)`]: timed(rx.delay),
  [`${SAME} DelaySubscription<T>(${SOURCE}, TimeSpan dueTime)`]: timed(rx.delaySubscription),
  [`${SAME} Throttle<T>(${SOURCE}, TimeSpan dueTime)`]: timed(rx.throttle),
  [`${SAME} Timeout<T>(${SOURCE}, TimeSpan dueTime, IObservable<T> other?)`]: timed(rx.timeout),
  [`${SAME} Sample<T>(${SOURCE}, TimeSpan interval)`]: timed((source, span, clock) =>
    rx.sample(source, rx.periodicTimer(clock, span, span)),
  ),
  [`${SAME} Take<T>(${SOURCE}, TimeSpan duration)`]: timed((source, span, clock) =>
    rx.takeUntil(source, rx.timer(clock, span)),
  ),
  [`${SAME} Skip<T>(${SOURCE}, TimeSpan duration)`]: timed((source, span, clock) =>
    rx.filter(source, () => {
      const opens = clock.elapsedTicks + delayTicks(span);
      return () => clock.elapsedTicks >= opens;
    }),
  ),
  [`static IObservable<Timestamped<T>> Timestamp<T>(${SOURCE})`]: withContext(({ clock }, source: Sequence) =>
    map(source, (Value) => ({ Value, Timestamp: clock.now() })),
  ),
  [`static IObservable<TimeInterval<T>> TimeInterval<T>(${SOURCE})`]: withContext(({ clock }, source: Sequence) =>
    rx.timeInterval(source, clock),
  ),
  ...cutting('int count, int skip?', false, (_, source, count: number, skip: number = count) =>
    rx.byCount(source, positive(count), positive(skip)),
  ),
  ...cutting('TimeSpan timeSpan, TimeSpan timeShift?', true, ({ clock }, source, span: TimeSpan, shift?: TimeSpan) =>
    rx.byTime(source, delayTicks(span), shift && delayTicks(shift), clock),
  ),
  ...cutting(
    'IObservable<U> boundaries',
    true,
    (_, source, boundaries: Sequence) => rx.atBoundaries(source, boundaries),
    'T,U',
  ),
});

/** The schedulers that scripts have are all the run's clock, so naming one changes nothing. */
export function timers(): Members {
  const members = clocked();
  const scheduled = Object.keys(members).filter((signature) => /TimeSpan|Timestamp|TimeInterval/.test(signature));
  return {
    ...members,
    ...forEach(scheduled, (signature) => {
      const code = members[signature] as Linking;
      const link: Linking['link'] = (types, site) => {
        const call = code.link(types, site) as AnyRoutine;
        return (...args: unknown[]) => call(...args.slice(0, -1));
      };
      const forms = [signature.replace('?', ''), signature.replace(/, [^,]*\?/, '')];
      return forEach(forms, (form) => ({ [form.replace(/\)$/, ', IScheduler scheduler)')]: { ...code, link } }));
    }),
  };
}

const IScheduler = declareClass('System.Reactive.Concurrency.IScheduler');

export const schedulerClasses: readonly FrameworkClass[] = [
  IScheduler,
  ...['System.Reactive.Concurrency.Scheduler', 'Bonsai.HighResolutionScheduler'].map((name) =>
    staticClass(name, () => ({
      'static IScheduler Default': () => IScheduler,
      'static DateTimeOffset Now': withContext(({ clock }) => clock.now()),
    })),
  ),
  staticClass('System.Reactive.Timestamped', () => ({
    'static Timestamped<T> Create<T>(T value, DateTimeOffset timestamp)': (Value, Timestamp) => ({ Value, Timestamp }),
  })),
];
