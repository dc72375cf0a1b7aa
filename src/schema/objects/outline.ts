import { ShohinError } from '../../support/errors.js';
import {
  elementsOf,
  elementTypeOf,
  formatterOf,
  inspect,
  isNull,
  membersOf,
  parserOf,
  Types,
} from '../../dotnet/index.js';
import type { Type } from '../../dotnet/index.js';
import { MAX_DEPTH } from '../data/document.js';
import type { DataFormat } from '../data/document.js';
import type { JsonScalar } from '../model/model.js';
import { classOfValue } from './derived-class.js';
import type { DerivedClass, Instance } from './derived-class.js';
import { enumModelOf, enumTextOf } from './derived-enum.js';

export interface Entry {
  /** Absent in a list. */
  readonly key?: string;
  readonly type: Type;
  readonly value: unknown;
  /** JSON refuses a null here. */
  readonly isRequired?: boolean;
  /** Whether the schema has a date with no time here, or in the list or dictionary that is here. */
  readonly isDate?: boolean;
  /** For a tag, its value in the schema. */
  readonly tag?: JsonScalar;
}

/** One level of a value, as both writers see it. */
export type Outline =
  | { readonly kind: 'null' }
  | { readonly kind: 'scalar'; readonly type: Type; readonly value: unknown }
  | { readonly kind: 'list' | 'map'; readonly identity: object; readonly entries: readonly Entry[] };

export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw new ShohinError('limit', `the object is nested deeper than the limit of ${MAX_DEPTH}`);
}

/** An enum as the schema's value, and anything else as it prints. */
export function textOf(type: Type, value: unknown): string {
  const model = enumModelOf(type);
  return (
    (model && enumTextOf(model, value as number)) ?? (typeof value === 'string' ? value : formatterOf(type)(value))
  );
}

function entriesOfInstance(derived: DerivedClass, instance: Instance, format: DataFormat): Entry[] {
  const entries: Entry[] = [];
  for (const { model } of derived.taggedLineage()) {
    const key = model.tagKey!;
    // A bare base has no tag. JSON then writes the class's name, and YAML nothing.
    const tag = derived.tags().get(key)?.[0] ?? (format === 'json' ? derived.model.name : undefined);
    const isWritten = derived.properties().has(key) || entries.some((entry) => entry.key === key);
    if (tag !== undefined && !isWritten) entries.push({ key, type: Types.String, value: String(tag), tag });
  }
  for (const { key, name, type, isRequired, isDate, shape } of derived.properties().values()) {
    entries.push({ key, type, value: instance[name], isDate, isRequired: isRequired && shape.kind !== 'nullable' });
  }
  return entries;
}

export function outlineOf({ type, value, isDate }: Entry, format: DataFormat): Outline {
  if (isNull(value)) return { kind: 'null' };
  if (type.kind === 'nullable') return outlineOf({ type: type.args[0], value }, format);
  const identity = value as object;
  const derived = classOfValue(value);
  if (derived) return { kind: 'map', identity, entries: entriesOfInstance(derived, value as Instance, format) };
  if (type.kind === 'object' || type.kind === 'dynamic') {
    const boxed = inspect(value);
    return boxed.type.kind === 'object'
      ? { kind: 'map', identity, entries: [] }
      : outlineOf({ type: boxed.type, value: boxed.value }, format);
  }
  if (typeof value !== 'object' || (type.valueType && parserOf(type))) return { kind: 'scalar', type, value };
  const element = elementTypeOf(type);
  if (element && value instanceof Map) {
    const [keyType, valueType] = element.args;
    const entries = Array.from(value, ([key, item]) => ({
      key: textOf(keyType, key),
      type: valueType,
      value: item,
      isDate,
    }));
    return { kind: 'map', identity, entries };
  }
  if (element)
    return {
      kind: 'list',
      identity,
      entries: Array.from(elementsOf(value), (item) => ({ type: element, value: item, isDate })),
    };
  const entries = membersOf(type).map((member) => ({ key: member.name, type: member.type, value: member.get(value) }));
  return { kind: 'map', identity, entries };
}
