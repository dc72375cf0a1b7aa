// The operators of LINQ that give one value, and the class of them all.
import { createLookup, defaultOf, equalityOf, identity, type Converter, type Type } from '../index.js';
import { HashSet } from './containers.js';
import { forEach, staticClass, typed, type Members } from './declare.js';
import { addEntry } from './dictionaries.js';
import { walk } from './enumeration.js';
import { present, raise } from './exceptions.js';
import { HashTable, keysOf } from './hash-table.js';
import { linqQueries, SOURCE, where } from './linq-queries.js';
import type { EqualityValue } from './objects.js';
import { extreme, noElements, totals, type Reduction } from './reductions.js';

type Test = (item: unknown) => boolean;
type Fold = (total: unknown, item: unknown) => unknown;
type Found = [item: unknown] | undefined;

const PREDICATE = 'Func<T,bool> predicate';

const itemsOf = (source: unknown, test?: Test): Iterable<unknown> =>
  test ? where(source, test) : walk(present(source, 'source'));

export const tooMany = (test: unknown): never =>
  raise('InvalidOperationException', `Sequence contains more than one ${test ? 'matching ' : ''}element`);
export const noneFound = (test: unknown): never =>
  test ? raise('InvalidOperationException', 'Sequence contains no matching element') : noElements();

function first(source: unknown, test?: Test): Found {
  for (const item of itemsOf(source, test)) return [item];
  return undefined;
}

function last(source: unknown, test?: Test): Found {
  if (Array.isArray(source)) return first(test ? source.toReversed() : source.slice(-1), test);
  let found: Found;
  for (const item of itemsOf(source, test)) found = [item];
  return found;
}

function single(source: unknown, test?: Test): Found {
  let found: Found;
  for (const item of itemsOf(source, test)) found = found ? tooMany(test) : [item];
  return found;
}

function elementAt(source: unknown, index: number): Found {
  let at = 0;
  return index < 0
    ? undefined
    : Array.isArray(source)
      ? first(source.slice(index, index + 1))
      : first(source, () => at++ === index);
}

function count(source: unknown, test?: Test): number {
  if (test === undefined && Array.isArray(source)) return source.length;
  let total = 0;
  for (const items = itemsOf(source, test)[Symbol.iterator](); !items.next().done;) total++;
  return total;
}

const reducing =
  (start: () => Reduction) =>
  (source: unknown, select = identity): unknown => {
    const { add, result } = start();
    for (const item of itemsOf(source)) add(select(item));
    return result();
  };

function toDictionary(K: Type, source: unknown, key: Converter, value = identity, given?: EqualityValue): HashTable {
  const table = new HashTable(keysOf(K, given));
  for (const item of itemsOf(source)) addEntry(table, K, key(item), value(item));
  return table;
}

const toLookup = typed(({ K }) => (source, key: Converter, value: Converter = identity) => {
  const lookup = createLookup(K);
  for (const item of itemsOf(source)) lookup.add(key(item), value(item));
  return lookup;
});

const linqValues = (): Members => ({
  ...forEach(Object.entries({ First: first, Last: last, Single: single }), ([name, find]) => ({
    [`static T ${name}<T>(${SOURCE}, ${PREDICATE}?)`]: (source, test?: Test) =>
      (find(source, test) ?? noneFound(test))[0],
    [`static T ${name}OrDefault<T>(${SOURCE}, ${PREDICATE}?)`]: typed(
      ({ T }) =>
        (source, test?: Test) =>
          find(source, test)?.[0] ?? defaultOf(T),
    ),
  })),
  [`static T ElementAt<T>(${SOURCE}, int index)`]: (source, index: number) =>
    (elementAt(source, index) ?? raise('ArgumentOutOfRangeException', undefined, 'index'))[0],
  [`static T ElementAtOrDefault<T>(${SOURCE}, int index)`]: typed(
    ({ T }) =>
      (source, index: number) =>
        elementAt(source, index)?.[0] ?? defaultOf(T),
  ),
  [`static bool Any<T>(${SOURCE}, ${PREDICATE}?)`]: (source, test?: Test) => first(source, test) !== undefined,
  [`static bool All<T>(${SOURCE}, ${PREDICATE})`]: (source, test: Test) =>
    first(source, (item) => !test(item)) === undefined,
  [`static int Count<T>(${SOURCE}, ${PREDICATE}?)`]: count,
  [`static long LongCount<T>(${SOURCE}, ${PREDICATE}?)`]: count,
  [`static bool Contains<T>(${SOURCE}, T value)`]: typed(({ T }) => {
    const equal = equalityOf(T);
    return (source: unknown, sought: unknown) =>
      source instanceof HashSet ? source.table.has(sought) : first(source, (item) => equal(item, sought)) !== undefined;
  }),
  [`static bool SequenceEqual<T>(${SOURCE}, IEnumerable<T> second)`]: typed(({ T }) => (source, second) => {
    const [mine, theirs, equal] = [[...itemsOf(source)], [...itemsOf(second)], equalityOf(T)];
    return mine.length === theirs.length && mine.every((item, index) => equal(item, theirs[index]));
  }),
  [`static T Aggregate<T>(${SOURCE}, Func<T,T,T> func)`]: (source, fold: Fold) => {
    let total: Found;
    for (const item of itemsOf(source)) total = [total ? fold(total[0], item) : item];
    return (total ?? noElements())[0];
  },
  ...forEach(
    [
      ['A', 'T,A', ''],
      ['R', 'T,A,R', ', Func<A,R> resultSelector'],
    ],
    ([returns, names, more]) => ({
      [`static ${returns} Aggregate<${names}>(${SOURCE}, A seed, Func<A,T,A> func${more})`]: (
        source,
        seed,
        fold: Fold,
        finish: Converter = identity,
      ) => {
        let total: unknown = seed;
        for (const item of itemsOf(source)) total = fold(total, item);
        return finish(total);
      },
    }),
  ),
  ...forEach(totals(), ([name, element, result, start]) => ({
    [`static ${result} ${name}(this IEnumerable<${element}> source)`]: reducing(start),
    [`static ${result} ${name}<T>(${SOURCE}, Func<T,${element}> selector)`]: reducing(start),
  })),
  ...forEach(['Min', 'Max'] as const, (name) => ({
    [`static T ${name}<T>(${SOURCE})`]: typed(({ T }) => reducing(extreme(T, name))),
    [`static R ${name}<T,R>(${SOURCE}, Func<T,R> selector)`]: typed(({ R }) => reducing(extreme(R, name))),
  })),
  [`static T[] ToArray<T>(${SOURCE})`]: (source) => [...itemsOf(source)],
  [`static List<T> ToList<T>(${SOURCE})`]: (source) => [...itemsOf(source)],
  [`static HashSet<T> ToHashSet<T>(${SOURCE})`]: typed(
    ({ T }) =>
      (source) =>
        new HashSet(keysOf(T), source),
  ),
  [`static Dictionary<K,T> ToDictionary<T,K>(${SOURCE}, Func<T,K> keySelector)`]: typed(({ K }) =>
    toDictionary.bind(undefined, K),
  ),
  [`static Dictionary<K,V> ToDictionary<T,K,V>(${SOURCE}, Func<T,K> keySelector, Func<T,V> elementSelector, IEqualityComparer<K> comparer?)`]:
    typed(({ K }) => toDictionary.bind(undefined, K)),
  [`static ILookup<K,T> ToLookup<T,K>(${SOURCE}, Func<T,K> keySelector)`]: toLookup,
  [`static ILookup<K,V> ToLookup<T,K,V>(${SOURCE}, Func<T,K> keySelector, Func<T,V> elementSelector)`]: toLookup,
});

export const Enumerable = staticClass('System.Linq.Enumerable', () => ({ ...linqQueries(), ...linqValues() }));
