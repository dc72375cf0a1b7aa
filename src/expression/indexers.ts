import { ShohinError } from '../support/errors.js';
import { nullValue, outOfRange, quote } from '../dotnet/faults.js';
import {
  describeValue,
  enumerableOf,
  formatterOf,
  fromJavaScript,
  isList,
  isNull,
  lineageOf,
  Lookup,
  Types,
  type Indexer,
  type Type,
} from '../dotnet/index.js';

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

function ownIndexerOf(type: Type, keyCount: number): Indexer | undefined {
  const [first, second] = type.args;
  const indexer = <Owner>(key: Type, returns: Type, get: Indexer<Owner>['get']): Indexer => ({
    parameters: [key],
    returns,
    get: get as Indexer['get'],
  });
  switch (type.kind) {
    case 'array':
    case 'list':
      return indexer<unknown[]>(Types.Int32, first, elementAt);
    case 'string':
      return indexer<string>(Types.Int32, Types.Char, elementAt);
    case 'dictionary':
      return indexer<Map<unknown, unknown>>(first, second, (map, key) => valueAt(map, key, first));
    case 'lookup':
      return indexer<Lookup>(first, enumerableOf(second), (lookup, key) => lookup.get(key));
    case 'dynamic':
      return {
        parameters: Array<Type>(keyCount).fill(type),
        returns: type,
        get: (owner, ...keys: unknown[]) => keys.reduce(indexAtRunTime, owner),
      };
    default: {
      const all = lineageOf(type).flatMap(({ traits }) => traits.indexer?.() ?? []);
      return all.find(({ parameters }) => parameters.length === keyCount) ?? all[0];
    }
  }
}

/** The indexer that takes so many keys, with a getter that refuses null. */
export function requireIndexer(type: Type, keyCount = 1): Indexer {
  const indexer = ownIndexerOf(type, keyCount);
  if (indexer?.parameters.length !== keyCount) {
    const hint = type.kind === 'tuple' ? 'the items of a tuple are Item1, Item2 and so on' : undefined;
    throw new ShohinError('no-indexer', `cannot index ${type.name}${indexer ? ` with ${keyCount} values` : ''}`, {
      hint,
    });
  }
  const { get } = indexer;
  return { ...indexer, get: (owner, ...keys) => (isNull(owner) ? nullValue('index') : get(owner, ...keys)) };
}
