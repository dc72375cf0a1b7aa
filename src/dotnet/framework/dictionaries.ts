import { defaultOf, dictionaryOf, equalityOf, formatterOf } from '../index.js';
import type { Converter, KeyValuePair, Type } from '../index.js';
import type { Reference } from './callable.js';
import { declareClass, forEach, typed, type FrameworkClass, type Members } from './declare.js';
import { walk } from './enumeration.js';
import { present, raise } from './exceptions.js';
import { HashTable, keysOf } from './hash-table.js';
import { orderOf, type EqualityValue } from './objects.js';
import { binarySearch } from './sorting.js';

type Dictionary = Map<unknown, unknown>;

export function addEntry(map: Dictionary, keyType: Type, key: unknown, value: unknown): void {
  if (!map.has(present(key, 'key'))) return void map.set(key, value);
  raise('ArgumentException', `An item with the same key has already been added. Key: ${formatterOf(keyType)(key)}`);
}

function filled<Table extends Dictionary>(map: Table, entries: unknown): Table {
  for (const { Key, Value } of walk<KeyValuePair>(present(entries, 'dictionary'))) map.set(Key, Value);
  return map;
}

const tryGet = (valueType: Type, map: Dictionary, key: unknown, found: Reference): boolean => {
  const has = map.has(present(key, 'key'));
  found.set(has ? map.get(key) : defaultOf(valueType));
  return has;
};

const commonMembers = (): Members => ({
  'V this(K key)': typed(({ K }) => (map: Dictionary, key) => {
    const value = map.get(present(key, 'key'));
    if (value !== undefined) return value;
    const message = `The given key '${formatterOf(K)(key)}' was not present in the dictionary.`;
    return raise('Collections.Generic.KeyNotFoundException', message);
  }),
  'set V this(K key)': (map: Dictionary, key, value) => map.set(present(key, 'key'), value),
  'void Add(K key, V value)': typed(
    ({ K }) =>
      (map: Dictionary, key, value) =>
        addEntry(map, K, key, value),
  ),
  'bool TryAdd(K key, V value)': (map: Dictionary, key, value) =>
    !map.has(present(key, 'key')) && !!map.set(key, value),
  'bool ContainsKey(K key)': (map: Dictionary, key) => map.has(present(key, 'key')),
  'bool ContainsValue(V value)': typed(
    ({ V }) =>
      (map: Dictionary, sought) =>
        [...map.values()].some((value) => equalityOf(V)(value, sought)),
  ),
  'bool TryGetValue(K key, out V value)': typed(({ V }) => tryGet.bind(undefined, V)),
  'bool Remove(K key)': (map: Dictionary, key) => map.delete(present(key, 'key')),
  'void Clear()': (map: Dictionary) => map.clear(),
});

const constructors = (): Members => ({
  'new(IEqualityComparer<K> comparer?)': typed(
    ({ K }) =>
      (given?: EqualityValue) =>
        new HashTable(keysOf(K, given)),
  ),
  'new(int capacity)': typed(
    ({ K }) =>
      () =>
        new HashTable(keysOf(K)),
  ),
  'new(IDictionary<K,V> dictionary)': typed(
    ({ K }) =>
      (entries) =>
        filled(new HashTable(keysOf(K)), entries),
  ),
});

/** A Map that is walked in the order of its keys. */
class SortedTable extends HashTable {
  readonly #keys: unknown[] = [];
  readonly #keyType: Type;

  constructor(keyType: Type) {
    super(keysOf(keyType));
    this.#keyType = keyType;
  }

  override set(key: unknown, value: unknown): this {
    if (!this.has(key)) this.#keys.splice(~binarySearch(this.#keys, key, orderOf(this.#keyType)), 0, key);
    return super.set(key, value);
  }

  override delete(key: unknown): boolean {
    if (this.has(key)) this.#keys.splice(binarySearch(this.#keys, key, orderOf(this.#keyType)), 1);
    return super.delete(key);
  }

  override clear(): void {
    this.#keys.length = 0;
    super.clear();
  }

  override *entries(): MapIterator<[unknown, unknown]> {
    for (const key of this.#keys) yield [key, this.get(key)];
  }
}

const sorted = (name: string, more: Members = {}): FrameworkClass =>
  declareClass(`System.Collections.Generic.${name}<K,V>`, {
    parts: (K, V) => ({ base: dictionaryOf(K, V), is: (value) => value instanceof SortedTable }),
    members: () => ({
      'new()': typed(
        ({ K }) =>
          () =>
            new SortedTable(K),
      ),
      'new(IDictionary<K,V> dictionary)': typed(
        ({ K }) =>
          (entries) =>
            filled(new SortedTable(K), entries),
      ),
      ...more,
    }),
  });

/** .NET walks it by hash buckets, which for small whole keys is the order of the keys, and for text differs each time. */
const concurrent = declareClass('System.Collections.Concurrent.ConcurrentDictionary<K,V>', {
  parts: (K, V) => ({ base: dictionaryOf(K, V) }),
  members: () => ({
    'new()': typed(
      ({ K }) =>
        () =>
          K.kind === 'integer' || K.kind === 'enum' ? new SortedTable(K) : new HashTable(keysOf(K)),
    ),
    'bool IsEmpty': (map: Dictionary) => map.size === 0,
    'bool TryRemove(K key, out V value)': typed(
      ({ V }) =>
        (map: Dictionary, key, found: Reference) =>
          tryGet(V, map, key, found) && map.delete(key),
    ),
    'V GetOrAdd(K key, V value)': (map: Dictionary, key, value) => (map.has(key) ? map : map.set(key, value)).get(key),
    'V GetOrAdd(K key, Func<K,V> valueFactory)': (map: Dictionary, key, make: Converter) =>
      (map.has(key) ? map : map.set(key, make(key))).get(key),
    'V AddOrUpdate(K key, V addValue, Func<K,V,V> updateValueFactory)': (
      map: Dictionary,
      key,
      value,
      update: (key: unknown, old: unknown) => unknown,
    ) => map.set(key, map.has(key) ? update(key, map.get(key)) : value).get(key),
  }),
});

export const dictionaryClasses: readonly FrameworkClass[] = [
  declareClass('System.Collections.Generic.Dictionary<K,V>', {
    existing: dictionaryOf,
    members: () => ({ ...constructors(), ...commonMembers() }),
  }),
  sorted('SortedDictionary'),
  sorted(
    'SortedList',
    forEach(['Keys', 'Values'] as const, (name) => ({
      [`IList<${name[0]}> ${name}`]: (map: Dictionary) => [...(name === 'Keys' ? map.keys() : map.values())],
    })),
  ),
  concurrent,
];
