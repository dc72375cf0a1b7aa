// Sets, queues and stacks.
import { defaultOf, equalityOf, Types, type Converter, type Type } from '../index.js';
import { member, type TypeParts } from '../model/type.js';
import type { Reference } from './callable.js';
import { declareClass, typed, type FrameworkClass, type Members } from './declare.js';
import { changedWhileWalked, holding, walk } from './enumeration.js';
import { present, raise } from './exceptions.js';
import { HashTable, keysOf } from './hash-table.js';
import type { EqualityValue } from './objects.js';

abstract class Container implements Iterable<unknown> {
  abstract readonly Count: number;
  protected abstract items(): Iterable<unknown>;

  *[Symbol.iterator](): Iterator<unknown> {
    const count = this.Count;
    for (const item of this.items()) {
      yield item;
      if (this.Count !== count) changedWhileWalked();
    }
  }
}

export class HashSet extends Container {
  readonly table: HashTable;

  constructor(
    private readonly identify: Converter,
    items: unknown = [],
  ) {
    super();
    this.table = new HashTable(identify);
    for (const item of walk(present(items, 'collection'))) this.add(item);
  }

  get Count(): number {
    return this.table.size;
  }

  protected items(): Iterable<unknown> {
    return this.table.keys();
  }

  add(item: unknown): boolean {
    return !this.table.has(item) && !!this.table.set(item, true);
  }

  like(items: unknown): HashSet {
    return new HashSet(this.identify, items);
  }

  removeWhere(test: (item: unknown) => boolean): number {
    return [...this].filter((item) => test(item) && this.table.delete(item)).length;
  }

  covers(items: unknown): boolean {
    return [...walk(items)].every((item) => this.table.has(item));
  }
}

/** A queue, or a stack, which gives from the end at which it takes. */
class Line extends Container {
  constructor(
    readonly isStack: boolean,
    readonly held: unknown[] = [],
  ) {
    super();
  }

  get Count(): number {
    return this.held.length;
  }

  protected items(): Iterable<unknown> {
    return this.isStack ? this.held.toReversed() : this.held;
  }

  peek(): unknown {
    if (this.Count === 0) raise('InvalidOperationException', `${this.isStack ? 'Stack' : 'Queue'} empty.`);
    return this.held.at(this.isStack ? -1 : 0);
  }

  take(): unknown {
    this.peek();
    return this.isStack ? this.held.pop() : this.held.shift();
  }
}

const partsOf = (element: Type, value: abstract new (...args: never[]) => unknown): TypeParts => ({
  ...holding(element, value),
  members: () => [member('Count', Types.Int32)],
});

const setMembers = (): Members => ({
  'new(IEqualityComparer<T> comparer?)': typed(
    ({ T }) =>
      (given?: EqualityValue) =>
        new HashSet(keysOf(T, given)),
  ),
  'new(IEnumerable<T> collection, IEqualityComparer<T> comparer?)': typed(
    ({ T }) =>
      (items, given?: EqualityValue) =>
        new HashSet(keysOf(T, given), items),
  ),
  'bool Add(T item)': (set: HashSet, item) => set.add(item),
  'bool Remove(T item)': (set: HashSet, item) => set.table.delete(item),
  'bool Contains(T item)': (set: HashSet, item) => set.table.has(item),
  'void Clear()': (set: HashSet) => set.table.clear(),
  'int RemoveWhere(Predicate<T> match)': (set: HashSet, test: (item: unknown) => boolean) => set.removeWhere(test),
  'void UnionWith(IEnumerable<T> other)': (set: HashSet, items) => [...walk(items)].forEach((item) => set.add(item)),
  'void ExceptWith(IEnumerable<T> other)': (set: HashSet, items) =>
    [...walk(items)].forEach((item) => set.table.delete(item)),
  'void IntersectWith(IEnumerable<T> other)': (set: HashSet, items) => {
    const { table } = set.like(items);
    set.removeWhere((item) => !table.has(item));
  },
  'bool IsSubsetOf(IEnumerable<T> other)': (set: HashSet, items) => set.like(items).covers(set),
  'bool IsSupersetOf(IEnumerable<T> other)': (set: HashSet, items) => set.covers(items),
  'bool SetEquals(IEnumerable<T> other)': (set: HashSet, items) => set.covers(items) && set.like(items).covers(set),
  'bool Overlaps(IEnumerable<T> other)': (set: HashSet, items) => [...walk(items)].some((item) => set.table.has(item)),
});

function declareLine(name: string, add: string, take: string): FrameworkClass {
  const isStack = name.endsWith('Stack');
  const attempt = (get: (line: Line) => unknown): Members[string] =>
    typed(({ T }) => (line: Line, result: Reference) => {
      const has = line.Count > 0;
      result.set(has ? get(line) : defaultOf(T));
      return has;
    });
  return declareClass(`System.Collections.${name}<T>`, {
    parts: (T) => partsOf(T, Line),
    members: () => ({
      'new(int capacity?)': () => new Line(isStack),
      'new(IEnumerable<T> collection)': (items) => new Line(isStack, [...walk(present(items, 'collection'))]),
      [`void ${add}(T item)`]: (line: Line, item) => line.held.push(item),
      [`T ${take}()`]: (line: Line) => line.take(),
      [`bool Try${take}(out T result)`]: attempt((line) => line.take()),
      'T Peek()': (line: Line) => line.peek(),
      'bool TryPeek(out T result)': attempt((line) => line.peek()),
      'bool IsEmpty': (line: Line) => line.Count === 0,
      'bool Contains(T item)': typed(
        ({ T }) =>
          (line: Line, sought) =>
            line.held.some((item) => equalityOf(T)(item, sought)),
      ),
      'void Clear()': (line: Line) => (line.held.length = 0),
      'T[] ToArray()': (line: Line) => [...line],
    }),
  });
}

export const containerClasses: readonly FrameworkClass[] = [
  declareClass('System.Collections.Generic.HashSet<T>', { parts: (T) => partsOf(T, HashSet), members: setMembers }),
  declareLine('Generic.Queue', 'Enqueue', 'Dequeue'),
  declareLine('Concurrent.ConcurrentQueue', 'Enqueue', 'Dequeue'),
  declareLine('Generic.Stack', 'Push', 'Pop'),
];
