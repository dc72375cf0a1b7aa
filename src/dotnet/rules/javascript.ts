import { ShohinError } from '../../support/errors.js';
import { hintForName } from '../../support/nearest.js';
import { Single, unit } from '../model/primitives.js';
import { canBeNull, defaultOf, elementsOf, storedMembersOf } from '../model/queries.js';
import { identity, type Converter, type Type } from '../model/type.js';
import { parseDuration } from '../text/parse-time-span.js';
import { parseText } from '../text/parse-value.js';
import { Boxed } from '../values/boxed.js';
import { DateTime, DateTimeOffset } from '../values/date-time.js';
import { Decimal } from '../values/decimal.js';
import { createDictionary, Lookup } from '../values/keyed-collections.js';
import { toLong, type Long } from '../values/long.js';
import { TimeSpan } from '../values/time-span.js';
import { describe, inspect, isList, isNull } from './run-time-type.js';

type Members = Record<string, unknown>;

const MOST_DEPTH = 200;

const HINTS: Partial<Record<Type['kind'], string>> = {
  timeSpan: "give a TimeSpan, or text such as '2.5s' or '00:00:02.5'",
  dateTime: 'give a Date, or ISO 8601 text',
  dateTimeOffset: 'give a Date, or ISO 8601 text',
  tuple: 'give an array with one value for each item',
};

const isObject = (value: unknown): value is Members => typeof value === 'object' && value !== null && !isList(value);
const isWhole = (value: unknown): value is Long => typeof value === 'bigint' || Number.isInteger(value);
const isDate = (value: unknown): value is Date => value instanceof Date && !Number.isNaN(value.getTime());

function refuse(path: readonly string[], message: string, hint?: string): never {
  throw new ShohinError(
    'bad-value',
    path.length === 0 ? message : `at ${path.join('').replace(/^\./, '')}: ${message}`,
    { hint },
  );
}

function readScalar(type: Type, value: unknown): unknown {
  switch (type.kind) {
    case 'boolean':
    case 'string':
      return typeof value === type.kind ? value : undefined;
    case 'char':
      return typeof value === 'string' && value.length === 1 ? value : undefined;
    case 'integer':
      return isWhole(value) && value >= type.traits.range!.min && value <= type.traits.range!.max
        ? toLong(value)
        : undefined;
    case 'float':
      if (typeof value !== 'number' && typeof value !== 'bigint' && !(value instanceof Decimal)) return undefined;
      return type === Single ? Math.fround(Number(value)) : Number(value);
    case 'decimal':
      if (value instanceof Decimal) return value;
      return ['number', 'bigint', 'string'].includes(typeof value) ? Decimal.parse(String(value)) : undefined;
    case 'enum':
      return typeof value === 'string'
        ? parseText(type, value)
        : readScalar(type.traits.enumeration!.underlying, value);
    case 'timeSpan':
      return value instanceof TimeSpan ? value : typeof value === 'string' ? parseDuration(value) : undefined;
    case 'dateTime':
      if (value instanceof DateTime) return value;
      return isDate(value) ? DateTime.fromDate(value) : typeof value === 'string' ? parseText(type, value) : undefined;
    case 'dateTimeOffset':
      if (value instanceof DateTimeOffset) return value;
      if (value instanceof DateTime) return DateTimeOffset.fromDateTime(value);
      return isDate(value)
        ? DateTimeOffset.fromDate(value)
        : typeof value === 'string'
          ? parseText(type, value)
          : undefined;
    default:
      return undefined;
  }
}

function readMembers(type: Type, value: Members, path: readonly string[]): Members {
  const members = storedMembersOf(type);
  const names = members.map(({ name }) => name);
  const stray = Object.keys(value).find((key) => !names.includes(key));
  if (stray !== undefined) refuse(path, `${type.name} has no member ${stray}`, hintForName(stray, names));
  return Object.fromEntries(
    members.map(({ name, type: memberType }) => {
      if (value[name] !== undefined) return [name, read(memberType, value[name], [...path, `.${name}`])];
      const optional = canBeNull(memberType) || memberType.kind === 'unit';
      return [name, optional ? defaultOf(memberType) : refuse(path, `the member ${name} of ${type.name} is missing`)];
    }),
  );
}

function readClass(type: Type, value: unknown, path: readonly string[]): unknown {
  const { is, from, parse } = type.traits;
  if (is?.(value)) return value;
  const made = from?.(value) ?? (typeof value === 'string' ? parse?.(value) : undefined);
  if (made !== undefined || is !== undefined || !isObject(value)) return made;
  const isPlain = [Object.prototype, null].includes(Object.getPrototypeOf(value));
  return isPlain && storedMembersOf(type).length > 0 ? readMembers(type, value, path) : value;
}

function readComposite(type: Type, value: unknown, path: readonly string[]): unknown {
  const [first, second] = type.args;
  switch (type.kind) {
    case 'tuple':
      if (isObject(value)) return Object.values(readMembers(type, value, path));
      if (!isList(value) || value.length !== type.args.length) return undefined;
      return type.args.map((item, index) => read(item, value[index], [...path, `.Item${index + 1}`]));
    case 'array':
    case 'list':
    case 'enumerable':
      if (typeof value === 'string' ? first.kind !== 'char' : !(Symbol.iterator in Object(value))) return undefined;
      return Array.from(elementsOf(value), (item, index) => read(first, item, [...path, `[${index}]`]));
    case 'dictionary': {
      if (!isObject(value)) return undefined;
      const entries =
        value instanceof Map
          ? value
          : Object.entries(value).map(([key, item]) => [first.valueType ? parseText(first, key) : key, item]);
      const dictionary = createDictionary(first);
      for (const [key, item] of entries)
        dictionary.set(read(first, key, path), read(second, item, [...path, `[${String(key)}]`]));
      return dictionary;
    }
    case 'lookup':
      return value instanceof Lookup ? value : undefined;
    case 'grouping':
      return Array.isArray(value) && 'Key' in value ? value : undefined;
    case 'observable':
      return isObject(value) && typeof value.subscribe === 'function' ? value : undefined;
    case 'record':
    case 'keyValuePair':
      return isObject(value) ? readMembers(type, value, path) : undefined;
    case 'class':
      return readClass(type, value, path);
    default:
      return readScalar(type, value);
  }
}

function read(type: Type, given: unknown, path: readonly string[]): unknown {
  if (type.kind === 'unit') return unit;
  if (path.length > MOST_DEPTH) refuse([], `the value is nested more than ${MOST_DEPTH} deep`);
  if (isNull(given) && canBeNull(type)) return null;
  if (type.kind === 'dynamic') return given;
  if (type.kind === 'object') return inspect(given);
  if (type.kind === 'nullable') return read(type.args[0], given, path);
  const value = given instanceof Boxed ? given.value : given;
  const result = isNull(value) ? undefined : readComposite(type, value, path);
  return result ?? refuse(path, `expected ${type.name}, but got ${describe(value)}`, HINTS[type.kind]);
}

/** Checks a value that a program gives, and converts it, at every depth, to how the engine holds that type. */
export function fromJavaScript<Value>(type: Type<Value>, value: unknown): Value {
  return read(type, value, []) as Value;
}

function holdsObject(type: Type, seen = new Set<string>()): boolean {
  if (type.kind === 'object') return true;
  if (type.kind !== 'class') return type.args.some((arg) => holdsObject(arg, seen));
  if (type.traits.holdsObject !== undefined) return type.traits.holdsObject();
  if (type.base !== undefined && holdsObject(type.base, seen)) return true;
  if (seen.has(type.fullName) || type.traits.is !== undefined) return false;
  seen.add(type.fullName);
  return storedMembersOf(type).some((member) => holdsObject(member.type, seen));
}

function unboxDeeply(value: unknown): unknown {
  if (value instanceof Boxed) return toJavaScript(value.type)(value.value);
  if (Array.isArray(value))
    return Object.assign(value.map(unboxDeeply), 'Key' in value && { Key: unboxDeeply(value.Key) });
  if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [unboxDeeply(key), unboxDeeply(item)]));
  if (!isObject(value) || value === unit) return value;
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype !== Object.prototype && !(Symbol.for('shohin.derivedClass') in value)) return value;
  const members = Object.fromEntries(Object.entries(value).map(([name, item]) => [name, unboxDeeply(item)]));
  return prototype === Object.prototype ? members : Object.assign(Object.create(prototype), members);
}

/** Makes values fit for a program to read: those of type Object lose their boxes, at every depth. */
export function toJavaScript(type: Type): Converter {
  return holdsObject(type) ? unboxDeeply : identity;
}
