// The operators of Rx that give one element.
import { addEntry } from '../../../src/dotnet/framework/dictionaries.js';
import { located, raise, ScriptException } from '../../../src/dotnet/framework/exceptions.js';
import { HashTable, keysOf } from '../../../src/dotnet/framework/hash-table.js';
import { forEach, typed, type Members, type Place, type TypeArguments } from '../../../src/dotnet/framework/index.js';
import { noneFound, tooMany } from '../../../src/dotnet/framework/linq.js';
import { extreme, noElements, totals, type Reduction } from '../../../src/dotnet/framework/reductions.js';
import { defaultOf, equalityOf, identity, type Converter } from '../../../src/dotnet/index.js';
import { flow, map } from '../../../src/runtime/index.js';
import { filter, first, last, reduce, sequenceEqual, skip, toArray } from '../../../src/runtime/rx/index.js';
import type { Sequence } from './observers.js';
import { notNegative, SAME, SOURCE } from './sequences.js';

type Test = (value: unknown) => boolean;
type Fold = (total: unknown, value: unknown) => unknown;

const PREDICATE = 'Func<T,bool> predicate';

const marked = (source: Sequence, place: Place): Sequence =>
  flow(
    (out) =>
      void out.listen(source, {
        error: (error) => out.error(error instanceof ScriptException ? located(error, place) : error),
      }),
  );

/** It throws when no line of a script is running, so its exception is given the line of the call. */
const aggregate = (link: (types: TypeArguments) => (source: Sequence, ...args: never[]) => Sequence): Members[string] =>
  typed(
    (types, { place }) =>
      (source: Sequence, ...args) =>
        marked(link(types)(source, ...args), place),
  );

const matching = (source: Sequence, test?: Test): Sequence => (test ? filter(source, () => test) : source);

function single(source: Sequence, otherwise: () => unknown, test?: Test): Sequence {
  return reduce(source, () => {
    let found: [unknown] | undefined;
    return {
      add: (value) => (found = found ? tooMany(test) : [value]),
      result: () => (found ? found[0] : otherwise()),
    };
  });
}

const FINDERS: Record<string, typeof single> = {
  First: (source, otherwise) => first(source, otherwise),
  Last: (source, otherwise) => last(source, otherwise),
  Single: single,
};

const folding = (source: Sequence, seed: [unknown] | [], fold: Fold, finish = identity): Sequence =>
  reduce(source, () => {
    let total = seed;
    return {
      add: (value) => (total = [total.length > 0 ? fold(total[0], value) : value]),
      result: () => (total.length > 0 ? finish(total[0]) : noElements()),
    };
  });

const reducing = (start: (types: TypeArguments) => () => Reduction): Members[string] =>
  aggregate((types) => (source, select?: Converter) => reduce(select ? map(source, select) : source, start(types)));

const any = (source: Sequence, test?: Test, found = true): Sequence =>
  first(
    matching(source, test),
    () => !found,
    () => found,
  );

const toDictionary = aggregate(
  ({ K }) =>
    (source, key: Converter, value: Converter = identity) =>
      reduce(source, () => {
        const table = new HashTable(keysOf(K));
        return { add: (item) => addEntry(table, K, key(item), value(item)), result: () => table };
      }),
);

export const aggregates = (): Members => ({
  ...forEach(Object.entries(FINDERS), ([name, find]) => ({
    [`${SAME} ${name}Async<T>(${SOURCE}, ${PREDICATE}?)`]: aggregate(
      () => (source, test?: Test) => find(matching(source, test), () => noneFound(test), test),
    ),
    [`${SAME} ${name}OrDefaultAsync<T>(${SOURCE}, ${PREDICATE}?)`]: aggregate(
      ({ T }) =>
        (source, test?: Test) =>
          find(matching(source, test), () => defaultOf(T), test),
    ),
  })),
  [`${SAME} ElementAt<T>(${SOURCE}, int index)`]: aggregate(
    () => (source, index: number) =>
      first(skip(source, notNegative(index)), () => raise('ArgumentOutOfRangeException', undefined, 'index')),
  ),
  [`static IObservable<bool> Any<T>(${SOURCE}, ${PREDICATE}?)`]: any,
  [`static IObservable<bool> All<T>(${SOURCE}, ${PREDICATE})`]: (source: Sequence, test: Test) =>
    any(source, (value) => !test(value), false),
  [`static IObservable<bool> IsEmpty<T>(${SOURCE})`]: (source: Sequence) => any(source, undefined, false),
  [`static IObservable<bool> Contains<T>(${SOURCE}, T value)`]: typed(
    ({ T }) =>
      (source: Sequence, sought) =>
        any(source, (value) => equalityOf(T)(value, sought)),
  ),
  [`static IObservable<bool> SequenceEqual<T>(${SOURCE}, IObservable<T> second)`]: typed(
    ({ T }) =>
      (source: Sequence, other: Sequence) =>
        sequenceEqual(source, other, equalityOf(T)),
  ),
  ...forEach(
    [
      ['int', 'Count'],
      ['long', 'LongCount'],
    ],
    ([type, name]) => ({
      [`static IObservable<${type}> ${name}<T>(${SOURCE}, ${PREDICATE}?)`]: (source: Sequence, test?: Test) =>
        folding(matching(source, test), [0], (count) => (count as number) + 1),
    }),
  ),
  [`${SAME} Aggregate<T>(${SOURCE}, Func<T,T,T> accumulator)`]: aggregate(
    () => (source, fold: Fold) => folding(source, [], fold),
  ),
  [`static IObservable<A> Aggregate<T,A>(${SOURCE}, A seed, Func<A,T,A> accumulator)`]: (
    source: Sequence,
    seed,
    fold: Fold,
  ) => folding(source, [seed], fold),
  [`static IObservable<R> Aggregate<T,A,R>(${SOURCE}, A seed, Func<A,T,A> accumulator, Func<A,R> resultSelector)`]: (
    source: Sequence,
    seed,
    fold: Fold,
    finish: Converter,
  ) => folding(source, [seed], fold, finish),
  ...forEach(totals(), ([name, element, result, start]) => ({
    [`static IObservable<${result}> ${name}(this IObservable<${element}> source)`]: reducing(() => start),
    [`static IObservable<${result}> ${name}<T>(${SOURCE}, Func<T,${element}> selector)`]: reducing(() => start),
  })),
  ...forEach(['Min', 'Max'] as const, (name) => ({
    [`${SAME} ${name}<T>(${SOURCE})`]: reducing(({ T }) => extreme(T, name)),
    [`static IObservable<R> ${name}<T,R>(${SOURCE}, Func<T,R> selector)`]: reducing(({ R }) => extreme(R, name)),
  })),
  [`static IObservable<T[]> ToArray<T>(${SOURCE})`]: toArray,
  [`static IObservable<IList<T>> ToList<T>(${SOURCE})`]: toArray,
  [`static IObservable<IDictionary<K,T>> ToDictionary<T,K>(${SOURCE}, Func<T,K> keySelector)`]: toDictionary,
  [`static IObservable<IDictionary<K,V>> ToDictionary<T,K,V>(${SOURCE}, Func<T,K> keySelector, Func<T,V> elementSelector)`]:
    toDictionary,
});
