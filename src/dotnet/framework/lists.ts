import { arrayOf, defaultOf, equalityOf, icollectionOf, ilistOf, listOf, type Comparer, type Type } from '../index.js';
import { createType } from '../model/type.js';
import type { Reference } from './callable.js';
import { declareClass, staticClass, typed, type FrameworkClass, type Members } from './declare.js';
import { walk } from './enumeration.js';
import { present, raise } from './exceptions.js';
import { filledArray, outOfBounds } from './grids.js';
import { box, orderOf, type ComparerValue } from './objects.js';
import { binarySearch, introsort } from './sorting.js';

type List = unknown[];
type Test = (item: unknown) => boolean;

const OUTSIDE = 'Index was out of range. Must be non-negative and less than the size of the collection.';

export function within(index: number, size: number): number {
  return index >= 0 && index < size ? index : raise('ArgumentOutOfRangeException', OUTSIDE, 'index');
}

/** The end of a run of items, which must lie in the list. */
function endOf({ length }: List, start: number, count: number): number {
  if (start < 0 || count < 0)
    raise('ArgumentOutOfRangeException', 'Non-negative number required.', start < 0 ? 'index' : 'count');
  return start + count <= length ? start + count : raise('ArgumentException', 'The range is outside the collection.');
}

export function copyItems(from: List, start: number, to: List, at: number, count: number): void {
  endOf(present(to, 'destinationArray'), at, count);
  from.slice(start, endOf(from, start, count)).forEach((item, index) => (to[at + index] = item));
}

function insertAll(list: List, index: number, items: unknown): void {
  const added = [...walk(present(items, 'collection'))];
  for (const item of [...added, ...list.splice(within(index, list.length + 1))]) list.push(item);
}

function finder(element: Type): (list: List, sought: unknown, start?: number) => number {
  const equal = equalityOf(element);
  return (list, sought, start = 0) => {
    for (let at = within(start, list.length + 1); at < list.length; at++) if (equal(list[at], sought)) return at;
    return -1;
  };
}

const withFinder = (use: (at: number, list: List) => unknown): Members[string] =>
  typed(({ T }) => {
    const find = finder(T);
    return (list: List, sought) => use(find(list, sought), list);
  });

/** What List has as instance methods and Array as static ones. `sign` writes a signature from its parts. */
function searchAndSort(sign: (returns: string, name: string, parameters: string) => string): Members {
  const found = (find: (list: List, test: Test) => number): Members[string] =>
    typed(
      ({ T }) =>
        (list: List, test: Test) =>
          list[find(list, test)] ?? defaultOf(T),
    );
  const firstIndex = (list: List, test: Test): number => list.findIndex((item) => test(item));
  const lastIndex = (list: List, test: Test): number => list.findLastIndex((item) => test(item));
  return {
    [sign('int', 'IndexOf', 'T item, int index?')]: typed(({ T }) => finder(T)),
    [sign('int', 'LastIndexOf', 'T item')]: typed(
      ({ T }) =>
        (list: List, sought) =>
          lastIndex(list, (item) => equalityOf(T)(item, sought)),
    ),
    [sign('T', 'Find', 'Predicate<T> match')]: found(firstIndex),
    [sign('T', 'FindLast', 'Predicate<T> match')]: found(lastIndex),
    [sign('int', 'FindIndex', 'Predicate<T> match')]: firstIndex,
    [sign('int', 'FindLastIndex', 'Predicate<T> match')]: lastIndex,
    [sign('bool', 'Exists', 'Predicate<T> match')]: (list: List, test: Test) => firstIndex(list, test) >= 0,
    [sign('bool', 'TrueForAll', 'Predicate<T> match')]: (list: List, test: Test) => list.every((item) => test(item)),
    [sign('void', 'ForEach', 'Action<T> action')]: (list: List, action: Test) => {
      for (const item of walk(list)) action(item);
    },
    [sign('void', 'Reverse', '')]: (list: List) => list.reverse(),
    [sign('void', 'Reverse', 'int index, int count')]: (list: List, start: number, count: number) =>
      copyItems(list.slice(start, endOf(list, start, count)).reverse(), 0, list, start, count),
    [sign('void', 'Sort', 'IComparer<T> comparer?')]: typed(
      ({ T }) =>
        (list: List, given?: ComparerValue) =>
          introsort(list, orderOf(T, given)),
    ),
    [sign('void', 'Sort', 'Comparison<T> comparison')]: (list: List, compare: Comparer) => introsort(list, compare),
    [sign('int', 'BinarySearch', 'T item, IComparer<T> comparer?')]: typed(
      ({ T }) =>
        (list: List, sought, given?: ComparerValue) =>
          binarySearch(list, sought, orderOf(T, given)),
    ),
  };
}

const copyTo = (list: List, to: List, at = 0): void => copyItems(list, 0, to, at, list.length);

const collectionMembers = (): Members => ({
  'void Add(T item)': (list: List, item) => list.push(item),
  'void Clear()': (list: List) => (list.length = 0),
  'bool Contains(T item)': withFinder((at) => at >= 0),
  'bool Remove(T item)': withFinder((at, list) => at >= 0 && list.splice(at, 1).length > 0),
  'void CopyTo(T[] array, int arrayIndex?)': copyTo,
});

const indexedMembers = (): Members => ({
  'T this(int index)': (list: List, index: number) => list[within(index, list.length)],
  'set T this(int index)': (list: List, index: number, item) => (list[within(index, list.length)] = item),
  'int IndexOf(T item)': typed(({ T }) => finder(T)),
  'void Insert(int index, T item)': (list: List, index: number, item) =>
    list.splice(within(index, list.length + 1), 0, item),
  'void RemoveAt(int index)': (list: List, index: number) => list.splice(within(index, list.length), 1),
});

const listMembers = (): Members => ({
  'new()': () => [],
  'new(int capacity)': (capacity: number) => (within(capacity, Infinity), []),
  'new(IEnumerable<T> collection)': (items) => [...walk(present(items, 'collection'))],
  ...searchAndSort((returns, name, parameters) => `${returns} ${name}(${parameters})`),
  'void AddRange(IEnumerable<T> collection)': (list: List, items) => insertAll(list, list.length, items),
  'void InsertRange(int index, IEnumerable<T> collection)': insertAll,
  'void RemoveRange(int index, int count)': (list: List, start: number, count: number) =>
    list.splice(start, endOf(list, start, count) - start),
  'int RemoveAll(Predicate<T> match)': (list: List, test: Test) => {
    const { length } = list;
    insertAll(
      list,
      0,
      list.splice(0).filter((item) => !test(item)),
    );
    return length - list.length;
  },
  'List<T> GetRange(int index, int count)': (list: List, start: number, count: number) =>
    list.slice(start, endOf(list, start, count)),
  'List<T> FindAll(Predicate<T> match)': (list: List, test: Test) => list.filter((item) => test(item)),
  'List<R> ConvertAll<R>(Converter<T,R> converter)': (list: List, convert: Test) => list.map((item) => convert(item)),
  'T[] ToArray()': (list: List) => [...list],
  'IList<T> AsReadOnly()': (list) => list,
  'void TrimExcess()': () => undefined,
});

const arrayStatics = (): Members => ({
  ...searchAndSort(
    (returns, name, parameters) => `static ${returns} ${name}<T>(T[] array${parameters && ', '}${parameters})`,
  ),
  'static T[] FindAll<T>(T[] array, Predicate<T> match)': (list: List, test: Test) => list.filter((item) => test(item)),
  'static R[] ConvertAll<T,R>(T[] array, Converter<T,R> converter)': (list: List, convert: Test) =>
    list.map((item) => convert(item)),
  'static T[] Empty<T>()': () => [],
  'static void Sort<T>(T[] array, int index, int length)': typed(
    ({ T }) =>
      (list: List, start: number, count: number) =>
        introsort(list, orderOf(T), start, endOf(list, start, count) - start),
  ),
  'static void Sort<K,V>(K[] keys, V[] items)': typed(({ K }) => (keys: List, items: List) => {
    const [pairs, compare] = [keys.map((key, index) => [key, items[within(index, items.length)]]), orderOf(K)];
    introsort(pairs, (a, b) => compare((a as List)[0], (b as List)[0]));
    pairs.forEach((pair, index) => ([keys[index], items[index]] = pair));
  }),
  'static void Copy<T>(T[] sourceArray, T[] destinationArray, int length)': (from: List, to: List, count: number) =>
    copyItems(from, 0, to, 0, count),
  'static void Copy<T>(T[] sourceArray, int sourceIndex, T[] destinationArray, int destinationIndex, int length)':
    copyItems,
  'static void Clear<T>(T[] array, int index, int length)': typed(
    ({ T }) =>
      (list: List, start: number, count: number) =>
        start < 0 || count < 0 || start + count > list.length
          ? outOfBounds()
          : list.fill(defaultOf(T), start, start + count),
  ),
  'static void Resize<T>(ref T[] array, int newSize)': typed(
    ({ T }) =>
      (array: Reference<List | null>, size: number) => {
        const old = array.get();
        if (old?.length !== size) array.set(Object.assign(filledArray(T, within(size, Infinity)), old?.slice(0, size)));
      },
  ),
});

export const listClasses: readonly FrameworkClass[] = [
  declareClass('System.Collections.Generic.ICollection<T>', { existing: icollectionOf, members: collectionMembers }),
  declareClass('System.Collections.Generic.IList<T>', { existing: ilistOf, members: indexedMembers }),
  declareClass('System.Collections.Generic.List<T>', { existing: listOf, members: listMembers }),
  declareClass('System.Collections.ObjectModel.Collection<T>', {
    existing: (T) => createType('list', 'System.Collections.ObjectModel.Collection', { args: [T], base: ilistOf(T) }),
    members: () => ({ 'new()': () => [] }),
  }),
  staticClass('System.Array', arrayStatics),
  declareClass('System.Array<T>', {
    existing: arrayOf,
    members: () => ({
      'object Clone()': typed(
        (_, { owner }) =>
          (list: List) =>
            box(owner, [...list]),
      ),
      'int GetLength(int dimension)': (list: List, axis) => (axis === 0 ? list.length : outOfBounds()),
      'int GetUpperBound(int dimension)': (list: List, axis) => (axis === 0 ? list.length - 1 : outOfBounds()),
    }),
  }),
];
