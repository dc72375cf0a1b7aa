import { keyOf, type Converter, type Type } from '../index.js';
import { keyerOf } from '../rules/equality.js';
import type { EqualityValue } from './objects.js';

export function keysOf(type: Type, given?: EqualityValue | null): Converter {
  return given
    ? keyerOf({ equals: (a, b) => given.Equals(a, b), hash: (value) => given.GetHashCode(value) })
    : keyOf(type);
}

type Entry = [key: unknown, value: unknown];

/** A Map in the order of .NET's Dictionary and HashSet, where a new entry takes the place of the last one removed. */
export class HashTable extends Map<unknown, unknown> {
  readonly #identify: Converter;
  readonly #places = new Map<unknown, number>();
  #slots: (Entry | undefined)[] = [];
  #free: number[] = [];

  constructor(identify: Converter) {
    super();
    this.#identify = identify;
  }

  #entry(key: unknown): Entry | undefined {
    const place = this.#places.get(this.#identify(key));
    return place === undefined ? undefined : this.#slots[place];
  }

  override get size(): number {
    return this.#places.size;
  }

  override get(key: unknown): unknown {
    return this.#entry(key)?.[1];
  }

  override has(key: unknown): boolean {
    return this.#places.has(this.#identify(key));
  }

  override set(key: unknown, value: unknown): this {
    const identity = this.#identify(key);
    const place = this.#places.get(identity) ?? this.#free.pop() ?? this.#slots.length;
    this.#places.set(identity, place);
    this.#slots[place] = [this.#slots[place]?.[0] ?? key, value];
    // The Map's own entries are what a debugger or a test's matcher sees.
    return super.set(this.#slots[place][0], value);
  }

  override delete(key: unknown): boolean {
    const identity = this.#identify(key);
    const place = this.#places.get(identity);
    if (place === undefined) return false;
    super.delete(this.#slots[place]![0]);
    this.#slots[place] = undefined;
    this.#free.push(place);
    return this.#places.delete(identity);
  }

  override clear(): void {
    super.clear();
    this.#places.clear();
    [this.#slots, this.#free] = [[], []];
  }

  override *entries(): MapIterator<Entry> {
    for (let place = 0; place < this.#slots.length; place++) if (this.#slots[place]) yield [...this.#slots[place]!];
  }

  override *keys(): MapIterator<unknown> {
    for (const [key] of this.entries()) yield key;
  }

  override *values(): MapIterator<unknown> {
    for (const [, value] of this.entries()) yield value;
  }

  override [Symbol.iterator](): MapIterator<Entry> {
    return this.entries();
  }
}

// To a test it equals any Map with the same entries.
Object.defineProperty(HashTable.prototype, 'constructor', { value: Map });
