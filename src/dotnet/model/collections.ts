import type { Grouping, Lookup } from '../values/keyed-collections.js';
import { Bool, enumerableOf, Int32, Int64 } from './primitives.js';
import { keyValuePairOf } from './structures.js';
import { createType, member, type Member, type Type } from './type.js';

const GENERIC = 'System.Collections.Generic';

const length = (name: string, type: Type = Int32): Member => member<unknown[]>(name, type, (items) => items.length);

const isReadOnly = member('IsReadOnly', Bool, () => false);

export function icollectionOf<Element>(element: Type<Element>): Type<Element[]> {
  return createType('enumerable', `${GENERIC}.ICollection`, {
    args: [element],
    interfaces: [enumerableOf(element)],
    members: () => [length('Count'), isReadOnly],
  });
}

export function ilistOf<Element>(element: Type<Element>): Type<Element[]> {
  return createType('list', `${GENERIC}.IList`, {
    args: [element],
    interfaces: [icollectionOf(element)],
    members: () => [length('Count'), isReadOnly],
  });
}

export function listOf<Element>(element: Type<Element>): Type<Element[]> {
  return createType('list', `${GENERIC}.List`, {
    args: [element],
    interfaces: [ilistOf(element)],
    members: () => [length('Count')],
  });
}

export function arrayOf<Element>(element: Type<Element>): Type<Element[]> {
  return createType('array', 'System.Array', {
    name: `${element.name}[]`,
    fullName: `${element.fullName}[]`,
    args: [element],
    interfaces: [ilistOf(element)],
    covariant: true,
    members: () => [
      length('Length'),
      length('LongLength', Int64),
      member('Rank', Int32, () => 1),
      isReadOnly,
      member('IsFixedSize', Bool, () => true),
      member('IsSynchronized', Bool, () => false),
    ],
  });
}

export function orderedEnumerableOf<Element>(element: Type<Element>): Type<Iterable<Element>> {
  return createType('enumerable', 'System.Linq.IOrderedEnumerable', {
    args: [element],
    interfaces: [enumerableOf(element)],
  });
}

/** Stands for both IDictionary and Dictionary. */
export function dictionaryOf<Key, Value>(key: Type<Key>, value: Type<Value>): Type<Map<Key, Value>> {
  return createType('dictionary', `${GENERIC}.Dictionary`, {
    args: [key, value],
    interfaces: [enumerableOf(keyValuePairOf(key, value))],
    members: () => [
      member<Map<Key, Value>>('Count', Int32, (map) => map.size),
      member<Map<Key, Value>>('Keys', icollectionOf(key), (map) => [...map.keys()]),
      member<Map<Key, Value>>('Values', icollectionOf(value), (map) => [...map.values()]),
    ],
  });
}

export function groupingOf<Key, Element>(key: Type<Key>, element: Type<Element>): Type<Grouping<Key, Element>> {
  return createType('grouping', 'System.Linq.IGrouping', {
    args: [key, element],
    interfaces: [enumerableOf(element)],
    members: () => [member('Key', key)],
  });
}

export function lookupOf<Key, Element>(key: Type<Key>, element: Type<Element>): Type<Lookup<Key, Element>> {
  return createType('lookup', 'System.Linq.ILookup', {
    args: [key, element],
    interfaces: [enumerableOf(groupingOf(key, element))],
    members: () => [member<Lookup>('Count', Int32, (lookup) => lookup.size)],
  });
}
