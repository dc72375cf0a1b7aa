import { ShohinError } from '../../support/errors.js';
import { storedMembersOf } from '../model/queries.js';
import { Guid } from '../model/system-classes.js';
import { identity, once, sameType, type Converter, type OwnEquality, type Type } from '../model/type.js';
import type { DateTime, DateTimeOffset } from '../values/date-time.js';
import type { Decimal } from '../values/decimal.js';
import { compareNumbers, type Long } from '../values/long.js';
import type { TimeSpan } from '../values/time-span.js';
import { inspect, isList, isNull } from './run-time-type.js';

export type Equality = (a: unknown, b: unknown) => boolean;
export type Comparer = (a: unknown, b: unknown) => number;

const sameValue: Equality = (a, b) => a === b || (a !== a && b !== b);

/** For the types that are equal and ordered by one number. */
function measureOf(type: Type): ((value: unknown) => Long) | undefined {
  if (type.kind === 'timeSpan' || type.kind === 'dateTime') return (value) => (value as TimeSpan | DateTime).ticks;
  if (type.kind === 'dateTimeOffset') return (value) => (value as DateTimeOffset).utcTicks;
  return undefined;
}

/** Makes text from keys, one to one. Objects are numbered as they are met. */
function keySpeller(): (key: unknown) => string {
  const numbers = new WeakMap<object, number>();
  let count = 0;
  return (key) => {
    if (typeof key === 'string') return `${key.length}:${key}`;
    if (typeof key !== 'object' || key === null) return String(key);
    if (!numbers.has(key)) numbers.set(key, count++);
    return `#${numbers.get(key)}`;
  };
}

/** Gives for each value the first that it has met of its equals. */
export function keyerOf({ equals, hash }: OwnEquality): Converter {
  const met = new Map<unknown, unknown[]>();
  return (value) => {
    const code = value === null ? null : hash(value);
    if (code === value && typeof value === 'object') return value;
    const alike = met.get(code) ?? [];
    met.set(code, alike);
    return alike.find((other) => equals(other, value)) ?? (alike.push(value), value);
  };
}

function keyWith(type: Type, spell: (key: unknown) => string): Converter {
  if (type.traits.ownEquality !== undefined) return keyerOf(type.traits.ownEquality);
  const measure = measureOf(type);
  if (measure !== undefined) return measure;
  if (type.kind === 'decimal') return (value) => (value as Decimal).trimmed().toString();
  if (type.kind === 'unit') return () => 0;
  if (type.kind === 'nullable') {
    const key = keyWith(type.args[0], spell);
    return key === identity ? key : (value) => (value === null ? null : key(value));
  }
  if (type.kind === 'object' || type.kind === 'dynamic') {
    const key: Converter = (value) => {
      if (isNull(value)) return null;
      // A Dynamic list may stand for a tuple, which is equal by value.
      if (type.kind === 'dynamic' && isList(value)) return `[${Array.from(value, (item) => spell(key(item))).join()}`;
      const boxed = inspect(value);
      return `${boxed.type.name} ${spell(keyWith(boxed.type, spell)(boxed.value))}`;
    };
    return key;
  }
  if (!type.traits.equalByMembers) return identity;
  const parts = once(() => storedMembersOf(type).map(({ type, get }) => ({ get, key: keyWith(type, spell) })));
  return (value) =>
    value === null
      ? null
      : parts()
          .map(({ get, key }) => spell(key(get(value))))
          .join();
}

/** Gives keys for a Map or a Set that are the same exactly when the values are equal. Keep to one such function. */
export function keyOf(type: Type): Converter {
  return keyWith(type, keySpeller());
}

/** `EqualityComparer<T>.Default`. */
export function equalityOf(type: Type): Equality {
  const { ownEquality } = type.traits;
  if (ownEquality !== undefined) return (a, b) => (a === null || b === null ? a === b : ownEquality.equals(a, b));
  if (type.traits.equalByMembers) {
    const parts = once(() => storedMembersOf(type).map(({ type, get }) => ({ get, equal: equalityOf(type) })));
    return (a, b) => a === b || (a !== null && b !== null && parts().every(({ get, equal }) => equal(get(a), get(b))));
  }
  const key = keyOf(type);
  return key === identity ? sameValue : (a, b) => sameValue(key(a), key(b));
}

/** The invariant culture sorts `a`, `A`, `b`, as ICU's root collation does. */
const collator = once(() => new Intl.Collator('en'));

export function compareText(a: string, b: string): number {
  return a === b ? 0 : collator().compare(a, b);
}

const compareOrdered = compareNumbers as Comparer;

function compareFloats(a: unknown, b: unknown): number {
  return compareOrdered(a, b) || Number(a === a) - Number(b === b);
}

function nullsFirst(compare: Comparer): Comparer {
  return (a, b) => (isNull(a) || isNull(b) ? Number(!isNull(a)) - Number(!isNull(b)) : compare(a, b));
}

function cannotOrder(a: Type, b: Type): never {
  throw new ShohinError('not-comparable', `cannot put ${a.name} and ${b.name} in order`);
}

function compareAtRunTime(a: unknown, b: unknown): number {
  const [left, right] = [inspect(a), inspect(b)];
  const compare = sameType(left.type, right.type) ? comparerOf(left.type) : undefined;
  return compare ? compare(left.value, right.value) : cannotOrder(left.type, right.type);
}

function tupleComparer({ args }: Type): Comparer {
  const comparers = args.map((item) => comparerOf(item) ?? (() => cannotOrder(item, item)));
  return (a, b) => {
    for (let index = 0; index < comparers.length; index++) {
      const order = comparers[index]((a as unknown[])[index], (b as unknown[])[index]);
      if (order !== 0) return order;
    }
    return 0;
  };
}

/** `Comparer<T>.Default`, or undefined if the type has no order. */
export function comparerOf(type: Type): Comparer | undefined {
  switch (type.kind) {
    case 'integer':
    case 'enum':
    case 'char':
    case 'boolean':
      return compareOrdered;
    case 'float':
      return compareFloats;
    case 'decimal':
      return (a, b) => (a as Decimal).compare(b as Decimal);
    case 'string':
      return nullsFirst(compareText as Comparer);
    case 'tuple':
      return nullsFirst(tupleComparer(type));
    case 'object':
    case 'dynamic':
      return nullsFirst(compareAtRunTime);
    case 'nullable': {
      const compare = comparerOf(type.args[0]);
      return compare && nullsFirst(compare);
    }
    default: {
      if (type.traits.ownOrder !== undefined) return nullsFirst(type.traits.ownOrder);
      const measure = measureOf(type);
      if (measure !== undefined) return (a, b) => compareNumbers(measure(a), measure(b));
      return type === Guid ? compareOrdered : undefined;
    }
  }
}
