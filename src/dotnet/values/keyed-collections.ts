import { identity, type Converter, type Type } from '../model/type.js';
import { keyOf } from '../rules/equality.js';

/** A Map whose keys are equal by value: each stands in the Map as the first of its equals that was set. */
class ValueMap<Key, Value> extends Map<Key, Value> {
  readonly #firstKeys = new Map<unknown, Key>();
  readonly #keyOf: Converter;

  constructor(keyOf: Converter) {
    super();
    this.#keyOf = keyOf;
  }

  #stored(key: Key): Key {
    return this.#firstKeys.get(this.#keyOf(key)) ?? key;
  }

  override get(key: Key): Value | undefined {
    return super.get(this.#stored(key));
  }

  override has(key: Key): boolean {
    return super.has(this.#stored(key));
  }

  override set(key: Key, value: Value): this {
    const stored = this.#stored(key);
    if (!super.has(stored)) this.#firstKeys.set(this.#keyOf(key), key);
    return super.set(stored, value);
  }

  override delete(key: Key): boolean {
    const stored = this.#stored(key);
    this.#firstKeys.delete(this.#keyOf(key));
    return super.delete(stored);
  }

  override clear(): void {
    this.#firstKeys.clear();
    super.clear();
  }
}

export function createDictionary<Key = unknown, Value = unknown>(keyType: Type): Map<Key, Value> {
  const key = keyOf(keyType);
  return key === identity ? new Map() : new ValueMap(key);
}

/** An array of the elements that share a key. */
export type Grouping<Key = unknown, Element = unknown> = Element[] & { readonly Key: Key };

/** Groups of elements by key, in the order that the keys first came. */
export class Lookup<Key = unknown, Element = unknown> implements Iterable<Grouping<Key, Element>> {
  readonly #groups: Map<Key, Grouping<Key, Element>>;

  constructor(keyType: Type) {
    this.#groups = createDictionary(keyType);
  }

  get size(): number {
    return this.#groups.size;
  }

  add(key: Key, element: Element): void {
    const group = this.#groups.get(key);
    if (group === undefined) this.#groups.set(key, Object.assign([element], { Key: key }));
    else group.push(element);
  }

  has(key: Key): boolean {
    return this.#groups.has(key);
  }

  /** No elements for a key that is not there. */
  get(key: Key): Element[] {
    return this.#groups.get(key) ?? [];
  }

  [Symbol.iterator](): Iterator<Grouping<Key, Element>> {
    return this.#groups.values();
  }
}

export function createLookup<Key = unknown, Element = unknown>(keyType: Type): Lookup<Key, Element> {
  return new Lookup(keyType);
}
