import { nullValue } from '../faults.js';
import { Bool } from './primitives.js';
import { createType, member, once, type Type } from './type.js';

export function nullableOf<Value>(type: Type<Value>): Type<Value | null> {
  if (!type.valueType || type.kind === 'nullable') return type;
  return createType('nullable', 'System.Nullable', {
    name: `${type.name}?`,
    args: [type],
    valueType: true,
    members: () => [
      member('HasValue', Bool, (value) => value !== null),
      member('Value', type, (value) => value ?? nullValue('read Value')),
    ],
  });
}

const ITEMS_BEFORE_REST = 7;

/** The eighth item is named `Rest`. Bonsai's own tuples never nest by themselves, so neither does this. */
export function tupleOf(items: readonly Type[]): Type<unknown[]> {
  const nameOf = (index: number): string =>
    index === ITEMS_BEFORE_REST && items.length === index + 1 ? 'Rest' : `Item${index + 1}`;
  return createType('tuple', 'System.Tuple', {
    args: items,
    equalByMembers: true,
    members: once(() => items.map((type, index) => member<unknown[]>(nameOf(index), type, (tuple) => tuple[index]))),
    constructors: () => [{ parameters: items, create: (...values) => values }],
  });
}

export interface Field {
  readonly name: string;
  readonly type: Type;
}

/** The type of `new(…)`. Records with the same members in the same order are one type. */
export function recordOf(members: readonly Field[] | Readonly<Record<string, Type>>): Type<Record<string, unknown>> {
  const fields: readonly Field[] = Array.isArray(members)
    ? members
    : Object.entries(members).map(([name, type]) => ({ name, type }));
  return createType('record', `DynamicClass(${fields.map(({ name }) => name).join(',')})`, {
    name: `{${fields.map(({ name, type }) => `${name}:${type.name}`).join(',')}}`,
    fullName: 'DynamicClass',
    args: fields.map(({ type }) => type),
    equalByMembers: true,
    members: once(() => fields.map(({ name, type }) => member(name, type))),
  });
}

export interface KeyValuePair<Key = unknown, Value = unknown> {
  readonly Key: Key;
  readonly Value: Value;
}

export function keyValuePairOf<Key, Value>(key: Type<Key>, value: Type<Value>): Type<KeyValuePair<Key, Value>> {
  return createType('keyValuePair', 'System.Collections.Generic.KeyValuePair', {
    args: [key, value],
    valueType: true,
    equalByMembers: true,
    members: () => [member('Key', key), member('Value', value)],
    constructors: () => [{ parameters: [key, value], create: (Key, Value) => ({ Key, Value }) }],
  });
}
