import { ShohinError } from '../../support/errors.js';
import { nullValue, outOfRange, quote } from '../faults.js';
import { Types } from '../model/catalogue.js';
import { enumerableOf } from '../model/primitives.js';
import { isDynamic, lineageOf } from '../model/queries.js';
import type { Indexer, Type } from '../model/type.js';
import { fromJavaScript } from '../rules/javascript.js';
import { describe as describeValue, isList, isNull } from '../rules/run-time-type.js';
import { formatterOf } from '../text/formatter.js';
import { Lookup } from '../values/keyed-collections.js';
import { lackOfIndexer } from './lacking.js';
import { entryOf, type SystemTable } from './table.js';

export function elementAt<Element>(items: ArrayLike<Element>, index: number): Element {
  if (index >= 0 && index < items.length) return items[index];
  return outOfRange(
    `the index ${index} is out of range: there ${items.length === 1 ? 'is 1 element' : `are ${items.length} elements`}`,
  );
}

function valueAt(map: ReadonlyMap<unknown, unknown>, key: unknown, keyType: Type): unknown {
  const value = map.get(key ?? nullValue('look up a key'));
  if (value !== undefined) return value;
  throw new ShohinError('key-not-found', `the dictionary has no key ${quote(formatterOf(keyType)(key))}`);
}

function indexAtRunTime(owner: unknown, key: unknown): unknown {
  if (isList(owner) || typeof owner === 'string') return elementAt<unknown>(owner, fromJavaScript(Types.Int32, key));
  if (owner instanceof Lookup) return owner.get(key);
  if (owner instanceof Map) return valueAt(owner, key, Types.Dynamic);
  if (typeof owner === 'object') return valueAt(new Map(Object.entries(owner!)), String(key), Types.String);
  throw new ShohinError('no-indexer', `cannot index ${describeValue(owner)}`);
}

function byOneKey<Owner>(key: Type, returns: Type, get: Indexer<Owner>['get'], set?: Indexer<Owner>['set']): Indexer {
  return { parameters: [key], returns, get, set } as Indexer;
}

const listIndexer = ({ args: [element] }: Type): Indexer =>
  byOneKey<unknown[]>(Types.Int32, element, elementAt, (items, value, index: number) => {
    elementAt(items, index);
    items[index] = value;
  });

const INDEXERS: SystemTable<Indexer> = {
  'System.Array': listIndexer,
  'System.Collections.Generic.List': listIndexer,
  'System.Collections.Generic.IList': listIndexer,
  'System.String': () => byOneKey<string>(Types.Int32, Types.Char, elementAt),
  'System.Collections.Generic.Dictionary': ({ args: [keyType, valueType] }) =>
    byOneKey<Map<unknown, unknown>>(
      keyType,
      valueType,
      (map, key) => valueAt(map, key, keyType),
      (map, value, key) => void map.set(key ?? nullValue('look up a key'), value),
    ),
  'System.Linq.ILookup': ({ args: [keyType, element] }) =>
    byOneKey<Lookup>(keyType, enumerableOf(element), (lookup, key) => lookup.get(key)),
};

/** A type's own indexers, then those that it inherits. */
export function indexersOf(type: Type): readonly Indexer[] {
  return lineageOf(type).flatMap((each) => entryOf(INDEXERS, each) ?? each.traits.indexer?.() ?? []);
}

function ownIndexerOf(type: Type, keyCount: number): Indexer | undefined {
  if (isDynamic(type)) {
    const parameters = Array<Type>(keyCount).fill(type);
    return { parameters, returns: type, get: (owner, ...keys: unknown[]) => keys.reduce(indexAtRunTime, owner) };
  }
  const all = indexersOf(type);
  return all.find(({ parameters }) => parameters.length === keyCount) ?? all[0];
}

/** The indexer that takes so many keys, with a getter that refuses null. */
export function requireIndexer(type: Type, keyCount = 1): Indexer {
  const indexer = ownIndexerOf(type, keyCount);
  if (indexer?.parameters.length !== keyCount) {
    const hint = type.kind === 'tuple' ? 'the items of a tuple are Item1, Item2 and so on' : undefined;
    const message = `cannot index ${type.name}${indexer ? ` with ${keyCount} values` : ''}`;
    throw lackOfIndexer(type) ?? new ShohinError('no-indexer', message, { hint });
  }
  const { get } = indexer;
  return { ...indexer, get: (owner, ...keys) => (isNull(owner) ? nullValue('index') : get(owner, ...keys)) };
}
