import { elementsOf, enumerableOf, type Type } from '../index.js';
import { declareClass, declareInterface, type FrameworkClass } from './declare.js';
import { raise } from './exceptions.js';
import { IDisposable } from './objects.js';

export type Sequence<Item = unknown> = Iterable<Item>;

/** A sequence that starts anew each time that it is walked. */
export const lazily = <Item>(walk: () => Iterator<Item>): Sequence<Item> => ({ [Symbol.iterator]: walk });

export const changedWhileWalked = (): never =>
  raise('InvalidOperationException', 'Collection was modified; enumeration operation may not execute.');

class ListWalk implements IterableIterator<unknown> {
  private at = 0;
  private readonly length: number;

  constructor(private readonly items: readonly unknown[]) {
    this.length = items.length;
  }

  next(): IteratorResult<unknown> {
    if (this.items.length !== this.length) changedWhileWalked();
    return this.at < this.length ? { done: false, value: this.items[this.at++] } : { done: true, value: undefined };
  }

  [Symbol.iterator](): this {
    return this;
  }
}

function* walkEntries(map: ReadonlyMap<unknown, unknown>): Generator<unknown> {
  const { size } = map;
  for (const [Key, Value] of map) {
    yield { Key, Value };
    if (map.size > size) changedWhileWalked();
  }
}

/** For one walk over any enumerable value. It fails if a list grows or shrinks meanwhile. */
export function walk<Item = unknown>(value: unknown): Iterable<Item> {
  if (Array.isArray(value)) return new ListWalk(value) as Iterable<Item>;
  return (value instanceof Map ? walkEntries(value) : elementsOf(value)) as Iterable<Item>;
}

export interface Enumerator {
  MoveNext(): boolean;
  get_Current(): unknown;
  Dispose(): void;
}

export function enumeratorOf(iterator: Iterator<unknown>, current: unknown = null): Enumerator {
  return {
    MoveNext() {
      const { done, value } = iterator.next();
      if (!done) current = value;
      return !done;
    },
    get_Current: () => current,
    Dispose: () => void iterator.return?.(),
  };
}

export function* iteratorOf(enumerator: Enumerator): Generator<unknown> {
  try {
    while (enumerator.MoveNext()) yield enumerator.get_Current();
  } finally {
    enumerator.Dispose();
  }
}

const UntypedEnumerator = declareInterface('System.Collections.IEnumerator', ['bool MoveNext()']);

export const IEnumerator = declareInterface('System.Collections.Generic.IEnumerator<T>', ['T Current'], {
  parts: () => ({ interfaces: [UntypedEnumerator.of(), IDisposable.of()] }),
});

export const IEnumerable = declareClass('System.Collections.Generic.IEnumerable<T>', {
  existing: enumerableOf,
  isOpenToScripts: true,
  members: () => ({ 'IEnumerator<T> GetEnumerator()': (self) => enumeratorOf(walk(self)[Symbol.iterator]()) }),
});

/** The parts of a collection's type. */
export const holding = (
  element: Type,
  value: abstract new (...args: never[]) => unknown,
): { interfaces: Type[]; is(value: unknown): boolean } => ({
  interfaces: [enumerableOf(element)],
  is: (given) => given instanceof value,
});

export const enumerationClasses: readonly FrameworkClass[] = [
  ...[UntypedEnumerator, IEnumerator, IEnumerable],
  // A class that implements the generic one must name this too.
  declareInterface('System.Collections.IEnumerable', []),
];
