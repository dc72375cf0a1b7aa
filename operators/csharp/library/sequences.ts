// The operators of Rx that make a sequence, or work on the elements of one.
import { caster, tester } from '../../../src/dotnet/framework/casts.js';
import { walk } from '../../../src/dotnet/framework/enumeration.js';
import { present, raise } from '../../../src/dotnet/framework/exceptions.js';
import { keysOf } from '../../../src/dotnet/framework/hash-table.js';
import { forEach, typed, type Members } from '../../../src/dotnet/framework/index.js';
import type { Disposable } from '../../../src/dotnet/framework/objects.js';
import { defaultOf, equalityOf, identity, unit, type Converter, type Notification } from '../../../src/dotnet/index.js';
import {
  defer,
  empty,
  flow,
  fromIterable,
  ignoreElements,
  just,
  map,
  never,
  Subject,
} from '../../../src/runtime/index.js';
import {
  concat,
  filter,
  groupBy,
  inSuccession,
  range,
  skip,
  skipLast,
  take,
  takeLast,
} from '../../../src/runtime/rx/index.js';
import { withContext } from './host.js';
import { connectable, observerFor, refCount, withObserver, type ScriptObserver, type Sequence } from './observers.js';

export const SOURCE = 'this IObservable<T> source';
export const SAME = 'static IObservable<T>';

type Indexed<Result = unknown> = (value: unknown, index: number) => Result;
type Fold = (total: unknown, value: unknown) => unknown;

/** `use` with an index that starts anew for each subscription. */
export const counting = <Result>(use: Indexed<Result>): ((value: unknown) => Result) => {
  let index = 0;
  return (value) => use(value, index++);
};

export const notNegative = (count: number): number =>
  count >= 0 ? count : raise('ArgumentOutOfRangeException', undefined, 'count');

/** At once, with no turn of the trampoline between them. */
export const immediately = (items: Iterable<unknown>): Sequence =>
  flow((out) => {
    for (const item of items) out.next(item);
    out.complete();
  });

const create = (subscribe: (observer: ScriptObserver) => Disposable | (() => void) | null): Sequence =>
  flow((out) => {
    const teardown = subscribe(observerFor(out));
    return () => (typeof teardown === 'function' ? teardown() : teardown?.Dispose());
  });

type Attach = (handler: (...args: unknown[]) => void) => void;

/** All subscribers share one handler. */
const fromEvent = (elementOf: (...args: unknown[]) => unknown): Members[string] =>
  withContext((context, add: Attach, remove: Attach) => {
    const events = flow((out) => {
      const handler = (...args: unknown[]): void => out.next(elementOf(...args));
      add(handler);
      return () => remove(handler);
    });
    return refCount(context, connectable(events, new Subject()));
  });

const eventPattern = fromEvent((Sender, EventArgs) => ({ Sender, EventArgs }));
const handlers = (type: string): string => `Action<${type}> addHandler, Action<${type}> removeHandler`;

export const creators = (): Members => ({
  [`${SAME} Return<T>(T value)`]: just,
  [`${SAME} Empty<T>(T witness?)`]: () => empty(),
  [`${SAME} Never<T>(T witness?)`]: () => never(),
  [`${SAME} Throw<T>(Exception exception, T witness?)`]: (error) => flow((out) => out.error(error)),
  [`${SAME} Defer<T>(Func<IObservable<T>> observableFactory)`]: defer,
  [`${SAME} Create<T>(Func<IObserver<T>,IDisposable> subscribe)`]: create,
  [`${SAME} Create<T>(Func<IObserver<T>,Action> subscribe)`]: create,
  [`${SAME} Using<T,D>(Func<D> resourceFactory, Func<D,IObservable<T>> observableFactory)`]: (
    open: () => Disposable | null,
    use: (resource: unknown) => Sequence,
  ) =>
    flow((out) => {
      const resource = open();
      out.listen(
        defer(() => use(resource)),
        {},
      );
      return () => resource?.Dispose();
    }),
  'static IObservable<int> Range(int start, int count)': (start: number, count: number) =>
    range(start, notNegative(count)),
  [`${SAME} ToObservable<T>(this IEnumerable<T> source)`]: withContext((context, items: unknown) =>
    fromIterable(context, () => walk(present(items, 'source'))),
  ),
  [`${SAME} Repeat<T>(T value, int repeatCount?)`]: withContext((context, value: unknown, count: number = Infinity) =>
    fromIterable(context, function* () {
      for (let left = notNegative(count); left > 0; left--) yield value;
    }),
  ),
  'static IObservable<R> Generate<S,R>(S initialState, Func<S,bool> condition, Func<S,S> iterate, Func<S,R> resultSelector)':
    withContext((context, first: unknown, goesOn: Converter, step: Converter, result: Converter) =>
      fromIterable(context, function* () {
        for (let state = first; goesOn(state); state = step(state)) yield result(state);
      }),
    ),
  [`static IObservable<Unit> FromEvent(${handlers('Action')})`]: fromEvent(() => unit),
  [`${SAME} FromEvent<T>(${handlers('Action<T>')})`]: fromEvent(identity),
  [`${SAME} FromEvent<D,T>(${handlers('D')})`]: fromEvent(identity),
  [`static IObservable<EventPattern<object>> FromEventPattern(${handlers('EventHandler')})`]: eventPattern,
  [`static IObservable<EventPattern<T>> FromEventPattern<T>(${handlers('EventHandler<T>')})`]: eventPattern,
  [`static IObservable<EventPattern<T>> FromEventPattern<D,T>(${handlers('D')})`]: eventPattern,
});

const where = (source: Sequence, test: Indexed<boolean>): Sequence => filter(source, () => counting(test));

const watched = (source: Sequence, observer: ScriptObserver): Sequence =>
  flow((out) => {
    out.listen(source, {
      next: (value) => (observer.OnNext(value), out.next(value)),
      error: (error) => (observer.OnError(error), out.error(error)),
      complete: () => (observer.OnCompleted(), out.complete()),
    });
  });

const scan = (source: Sequence, seed: [unknown] | [], fold: Fold): Sequence =>
  defer(() => {
    let total = seed;
    return map(source, (value) => (total = [total.length > 0 ? fold(total[0], value) : value])[0]);
  });

const distinctUntilChanged = (keyName: string): Members[string] =>
  typed(
    (types) =>
      (source: Sequence, keyOf: Converter = identity) =>
        filter(source, () => {
          const equal = equalityOf(types[keyName]);
          let last: [unknown] | undefined;
          return (value) => {
            const key = keyOf(value);
            return (last === undefined || !equal(last[0], key)) && !!(last = [key]);
          };
        }),
  );

const distinct = (keyName: string): Members[string] =>
  typed(
    (types) =>
      (source: Sequence, keyOf: Converter = identity) =>
        filter(source, () => {
          const [seen, identify] = [new Set(), keysOf(types[keyName])];
          return (value) => seen.size < seen.add(identify(keyOf(value))).size;
        }),
  );

const materialize = (source: Sequence): Sequence =>
  flow((out) => {
    const end = (last: Notification): void => (out.next(last), out.complete());
    out.listen(source, {
      next: (Value) => out.next({ Kind: 0, Value }),
      error: (error) => end({ Kind: 1, Exception: error as Error }),
      complete: () => end({ Kind: 2 }),
    });
  });

const grouping = typed(
  ({ K }) =>
    (source: Sequence, key: Converter, element: Converter = identity) =>
      groupBy(source, key, element, keysOf(K)),
);

export const elementwise = (): Members => ({
  [`static IObservable<R> Select<T,R>(${SOURCE}, Func<T,R> selector)`]: (source: Sequence, selector: Converter) =>
    map(present(source, 'source'), selector),
  [`static IObservable<R> Select<T,R>(${SOURCE}, Func<T,int,R> selector)`]: (source: Sequence, selector: Indexed) =>
    defer(() => map(source, counting(selector))),
  ...forEach(['T', 'T,int'], (takes) => ({
    [`${SAME} Where<T>(${SOURCE}, Func<${takes},bool> predicate)`]: where,
    [`${SAME} TakeWhile<T>(${SOURCE}, Func<${takes},bool> predicate)`]: (source: Sequence, test: Indexed) =>
      flow(
        (out) =>
          void out.listen(source, {
            next: counting((value, index) => (test(value, index) ? out.next(value) : out.complete())),
          }),
      ),
    [`${SAME} SkipWhile<T>(${SOURCE}, Func<${takes},bool> predicate)`]: (source: Sequence, test: Indexed<boolean>) =>
      filter(source, () => {
        let isOpen = false;
        return counting((value, index) => (isOpen ||= !test(value, index)));
      }),
  })),
  ...withObserver(
    (parameters) => `${SAME} Do<T>(${SOURCE}, ${parameters})`,
    (observerOf) =>
      (source: Sequence, ...args) =>
        defer(() => watched(source, observerOf(...args))),
  ),
  ...forEach(Object.entries({ Take: take, Skip: skip, TakeLast: takeLast, SkipLast: skipLast }), ([name, apply]) => ({
    [`${SAME} ${name}<T>(${SOURCE}, int count)`]: (source: Sequence, count: number) =>
      apply(source, notNegative(count)),
  })),
  [`${SAME} Scan<T>(${SOURCE}, Func<T,T,T> accumulator)`]: (source: Sequence, fold: Fold) => scan(source, [], fold),
  [`static IObservable<A> Scan<T,A>(${SOURCE}, A seed, Func<A,T,A> accumulator)`]: (
    source: Sequence,
    seed,
    fold: Fold,
  ) => scan(source, [seed], fold),
  [`${SAME} DistinctUntilChanged<T>(${SOURCE})`]: distinctUntilChanged('T'),
  [`${SAME} DistinctUntilChanged<T,K>(${SOURCE}, Func<T,K> keySelector)`]: distinctUntilChanged('K'),
  [`${SAME} Distinct<T>(${SOURCE})`]: distinct('T'),
  [`${SAME} Distinct<T,K>(${SOURCE}, Func<T,K> keySelector)`]: distinct('K'),
  [`static IObservable<IGroupedObservable<K,T>> GroupBy<T,K>(${SOURCE}, Func<T,K> keySelector)`]: grouping,
  [`static IObservable<IGroupedObservable<K,E>> GroupBy<T,K,E>(${SOURCE}, Func<T,K> keySelector, Func<T,E> elementSelector)`]:
    grouping,
  [`static IObservable<R> Cast<R;T>(${SOURCE})`]: typed(
    ({ T, R }) =>
      (source: Sequence) =>
        map(source, caster(T, R)),
  ),
  [`static IObservable<R> OfType<R;T>(${SOURCE})`]: typed(
    ({ T, R }) =>
      (source: Sequence) =>
        map(where(source, tester(T, R)), caster(T, R)),
  ),
  [`${SAME} IgnoreElements<T>(${SOURCE})`]: ignoreElements,
  [`${SAME} AsObservable<T>(${SOURCE})`]: identity,
  [`${SAME} Synchronize<T>(${SOURCE}, object gate?)`]: identity,
  [`static IObservable<Notification<T>> Materialize<T>(${SOURCE})`]: materialize,
  [`${SAME} StartWith<T>(${SOURCE}, params T[] values)`]: (source: Sequence, items: unknown[]) =>
    concat([immediately(items), source]),
  [`${SAME} StartWith<T>(${SOURCE}, IEnumerable<T> values)`]: (source: Sequence, items) =>
    concat([immediately([...walk(items)]), source]),
  [`${SAME} DefaultIfEmpty<T>(${SOURCE}, T defaultValue?)`]: typed(
    ({ T }) =>
      (source: Sequence, fallback: unknown = defaultOf(T)) =>
        defer(() => {
          let isEmpty = true;
          return concat([
            map(source, (value) => ((isEmpty = false), value)),
            defer(() => (isEmpty ? just(fallback) : empty())),
          ]);
        }),
  ),
  [`${SAME} Finally<T>(${SOURCE}, Action finallyAction)`]: (source: Sequence, action: () => void) =>
    flow((out) => (out.listen(source, {}), () => action())),
  ...forEach(
    [
      ['Repeat', 'completion'],
      ['Retry', 'error'],
    ] as const,
    ([name, after]) => ({
      [`${SAME} ${name}<T>(${SOURCE}, int ${name.toLowerCase()}Count?)`]: (
        source: Sequence,
        count: number = Infinity,
      ) => inSuccession({ count: notNegative(count), sourceAt: () => source, after }),
    }),
  ),
});
