// The operators of LINQ that give a sequence. None does anything until that is walked.
import { defaultOf, identity, type Comparer, type Converter, type Type } from '../index.js';
import { caster, tester } from './casts.js';
import { HashSet } from './containers.js';
import { forEach, typed, type Members } from './declare.js';
import { lazily, walk, type Sequence } from './enumeration.js';
import { present, raise } from './exceptions.js';
import { HashTable, keysOf } from './hash-table.js';
import { orderOf, type ComparerValue, type EqualityValue } from './objects.js';

type Indexed = (item: unknown, index: number) => unknown;
type Pairing = (a: unknown, b: unknown) => unknown;

export const SOURCE = 'this IEnumerable<T> source';

/** An operator from the generator that walks its result. */
const query =
  <Args extends unknown[]>(run: (source: Sequence, ...args: Args) => Iterator<unknown>) =>
  (source: unknown, ...args: Args): Sequence => {
    present(source, 'source');
    return lazily(() => run(walk(source), ...args));
  };

export const select = query(function* (source, project: Indexed) {
  let index = 0;
  for (const item of source) yield project(item, index++);
});

export const where = query(function* (source, test: Indexed) {
  let index = 0;
  for (const item of source) if (test(item, index++)) yield item;
});

const selectMany = query(function* (source, project: Indexed, pair?: Pairing) {
  let index = 0;
  for (const item of source) for (const inner of walk(project(item, index++))) yield pair ? pair(item, inner) : inner;
});

const takeWhile = query(function* (source, test: Indexed) {
  let index = 0;
  for (const item of source) {
    if (!test(item, index++)) return;
    yield item;
  }
});

const skipWhile = query(function* (source, test: Indexed) {
  let [index, isSkipping] = [0, true];
  for (const item of source) if (!(isSkipping &&= test(item, index++) as boolean)) yield item;
});

const concat = query(function* (source, second: unknown) {
  yield* source;
  yield* walk(second);
});

const zip = query(function* (source, second: unknown, pair: Pairing) {
  const others = walk(second)[Symbol.iterator]();
  try {
    for (const item of source) {
      const other = others.next();
      if (other.done) return;
      yield pair(item, other.value);
    }
  } finally {
    others.return?.();
  }
});

/** The groups by key, in the order that the keys first came. */
function groupsOf(
  source: unknown,
  keyType: Type,
  key: Converter,
  element = identity,
  given?: EqualityValue,
): Map<unknown, unknown[]> {
  const groups = new HashTable(keysOf(keyType, given)) as Map<unknown, unknown[]>;
  for (const item of walk(source)) {
    const Key = key(item);
    if (!groups.has(Key)) groups.set(Key, Object.assign([], { Key }));
    groups.get(Key)!.push(element(item));
  }
  return groups;
}

const grouping = (
  K: Type,
  finish?: Pairing,
): ((source: unknown, key: Converter, element?: Converter, given?: EqualityValue) => Sequence) =>
  query(function* (source, key: Converter, element?: Converter, given?: EqualityValue) {
    for (const [Key, group] of groupsOf(source, K, key, element, given)) yield finish ? finish(Key, group) : group;
  });

const joining = (flattens: boolean): Members[string] =>
  typed(({ K }) =>
    query(function* (source, inner: unknown, outerKey: Converter, innerKey: Converter, pair: Pairing) {
      const groups = groupsOf(inner, K, innerKey);
      groups.delete(null);
      for (const item of source) {
        const matches = groups.get(outerKey(item)) ?? [];
        if (flattens) for (const match of matches) yield pair(item, match);
        else yield pair(item, matches);
      }
    }),
  );

class Ordered implements Sequence {
  constructor(
    readonly source: unknown,
    readonly levels: readonly { key: Converter; compare: Comparer; sign: number }[],
  ) {}

  *[Symbol.iterator](): Iterator<unknown> {
    const items = [...walk(this.source)];
    const keys = this.levels.map(({ key }) => items.map((item) => key(item)));
    const compareAt = (a: number, b: number): number =>
      this.levels.reduce(
        (order, { compare, sign }, level) => order || sign * compare(keys[level][a], keys[level][b]),
        0,
      );
    for (const index of [...items.keys()].sort(compareAt)) yield items[index];
  }
}

const orderings = (): Members =>
  forEach(['', 'Descending'], (suffix) => {
    const rest = 'Func<T,K> keySelector, IComparer<K> comparer?';
    const level = (K: Type, key: Converter, given?: ComparerValue): Ordered['levels'] => [
      { key, compare: orderOf(K, given), sign: suffix ? -1 : 1 },
    ];
    return {
      [`static IOrderedEnumerable<T> OrderBy${suffix}<T,K>(${SOURCE}, ${rest})`]: typed(
        ({ K }) =>
          (source, key: Converter, given) =>
            new Ordered(present(source, 'source'), level(K, key, given)),
      ),
      [`static IOrderedEnumerable<T> ThenBy${suffix}<T,K>(this IOrderedEnumerable<T> source, ${rest})`]: typed(
        ({ K }) =>
          ({ source, levels }: Ordered, key: Converter, given) =>
            new Ordered(source, [...levels, ...level(K, key, given)]),
      ),
    };
  });

/** `keeps` decides on each item, given the set that starts as the items of the second sequence. */
const bySet = (
  keeps: (set: HashSet, item: unknown) => boolean,
  T: Type,
): ((source: unknown, second: unknown, given?: EqualityValue) => Sequence) =>
  query(function* (source, second: unknown, given?: EqualityValue) {
    const set = new HashSet(keysOf(T, given), second);
    for (const item of source) if (keeps(set, item)) yield item;
  });

const isNew = (set: HashSet, item: unknown): boolean => set.add(item);

function counted(count: number, itemAt: (index: number) => unknown): Sequence {
  if (count < 0) raise('ArgumentOutOfRangeException', undefined, 'count');
  return lazily(function* () {
    for (let index = 0; index < count; index++) yield itemAt(index);
  });
}

const SAME = 'static IEnumerable<T>';
const SECOND = 'IEnumerable<T> second, IEqualityComparer<T> comparer?';
const JOIN = `${SOURCE}, IEnumerable<I> inner, Func<T,K> outerKeySelector, Func<I,K> innerKeySelector`;

export const linqQueries = (): Members => ({
  ...forEach(['T', 'T,int'], (takes) => ({
    [`static IEnumerable<R> Select<T,R>(${SOURCE}, Func<${takes},R> selector)`]: select,
    [`static IEnumerable<R> SelectMany<T,R>(${SOURCE}, Func<${takes},IEnumerable<R>> selector)`]: selectMany,
    [`static IEnumerable<R> SelectMany<T,C,R>(${SOURCE}, Func<${takes},IEnumerable<C>> collectionSelector, Func<T,C,R> resultSelector)`]:
      selectMany,
    [`${SAME} Where<T>(${SOURCE}, Func<${takes},bool> predicate)`]: where,
    [`${SAME} TakeWhile<T>(${SOURCE}, Func<${takes},bool> predicate)`]: takeWhile,
    [`${SAME} SkipWhile<T>(${SOURCE}, Func<${takes},bool> predicate)`]: skipWhile,
  })),
  [`${SAME} Take<T>(${SOURCE}, int count)`]: query(function* (source, count: number) {
    let left = count;
    if (left <= 0) return;
    for (const item of source) {
      yield item;
      if (--left === 0) return;
    }
  }),
  [`${SAME} Skip<T>(${SOURCE}, int count)`]: (source, count: number) => skipWhile(source, (_, index) => index < count),
  [`${SAME} Concat<T>(${SOURCE}, IEnumerable<T> second)`]: concat,
  [`${SAME} Append<T>(${SOURCE}, T element)`]: (source, item) => concat(source, [item]),
  [`${SAME} Prepend<T>(${SOURCE}, T element)`]: (source, item) => concat([item], source),
  [`${SAME} Reverse<T>(${SOURCE})`]: query((source) => [...source].reverse().values()),
  [`${SAME} AsEnumerable<T>(${SOURCE})`]: identity,
  [`${SAME} DefaultIfEmpty<T>(${SOURCE}, T defaultValue?)`]: typed(({ T }) =>
    query(function* (source, fallback: unknown = defaultOf(T)) {
      let isEmpty = true;
      for (const item of source) yield ((isEmpty = false), item);
      if (isEmpty) yield fallback;
    }),
  ),
  [`static IEnumerable<R> Zip<T,S,R>(${SOURCE}, IEnumerable<S> second, Func<T,S,R> resultSelector)`]: zip,
  [`${SAME} Distinct<T>(${SOURCE}, IEqualityComparer<T> comparer?)`]: typed(
    ({ T }) =>
      (source, given) =>
        bySet(isNew, T)(source, [], given),
  ),
  [`${SAME} Union<T>(${SOURCE}, ${SECOND})`]: typed(
    ({ T }) =>
      (source, second, given) =>
        bySet(isNew, T)(concat(source, second), [], given),
  ),
  [`${SAME} Except<T>(${SOURCE}, ${SECOND})`]: typed(({ T }) => bySet(isNew, T)),
  [`${SAME} Intersect<T>(${SOURCE}, ${SECOND})`]: typed(({ T }) => bySet((set, item) => set.table.delete(item), T)),
  ...orderings(),
  [`static IEnumerable<IGrouping<K,T>> GroupBy<T,K>(${SOURCE}, Func<T,K> keySelector, IEqualityComparer<K> comparer?)`]:
    typed(
      ({ K }) =>
        (source, key: Converter, given) =>
          grouping(K)(source, key, identity, given),
    ),
  [`static IEnumerable<IGrouping<K,E>> GroupBy<T,K,E>(${SOURCE}, Func<T,K> keySelector, Func<T,E> elementSelector)`]:
    typed(({ K }) => grouping(K)),
  [`static IEnumerable<R> GroupBy<T,K,R>(${SOURCE}, Func<T,K> keySelector, Func<K,IEnumerable<T>,R> resultSelector)`]:
    typed(
      ({ K }) =>
        (source, key: Converter, finish: Pairing) =>
          grouping(K, finish)(source, key),
    ),
  [`static IEnumerable<R> Join<T,I,K,R>(${JOIN}, Func<T,I,R> resultSelector)`]: joining(true),
  [`static IEnumerable<R> GroupJoin<T,I,K,R>(${JOIN}, Func<T,IEnumerable<I>,R> resultSelector)`]: joining(false),
  [`static IEnumerable<R> Cast<R;T>(${SOURCE})`]: typed(
    ({ T, R }) =>
      (source) =>
        select(source, caster(T, R)),
  ),
  [`static IEnumerable<R> OfType<R;T>(${SOURCE})`]: typed(
    ({ T, R }) =>
      (source) =>
        select(where(source, tester(T, R)), caster(T, R)),
  ),
  'static IEnumerable<int> Range(int start, int count)': (start: number, count: number) =>
    counted(start + count > 2 ** 31 ? -1 : count, (index) => start + index),
  [`${SAME} Repeat<T>(T element, int count)`]: (item, count: number) => counted(count, () => item),
  [`${SAME} Empty<T>()`]: () => [],
});
