import { ShohinError } from '../../support/errors.js';
import { nullValue } from '../faults.js';
import { DateTime, DateTimeOffset } from '../values/date-time.js';
import { Decimal } from '../values/decimal.js';
import { TimeSpan } from '../values/time-span.js';
import { unit } from './primitives.js';
import { sameType, type Member, type Type } from './type.js';

export const isInteger = (type: Type): boolean => type.kind === 'integer';
export const isNumeric = ({ kind }: Type): boolean => kind === 'integer' || kind === 'float' || kind === 'decimal';
export const isDynamic = (type: Type): boolean => type.kind === 'dynamic';
export const mentionsDynamic = (type: Type): boolean => type.kind === 'dynamic' || type.args.some(mentionsDynamic);
export const canBeNull = (type: Type): boolean => !type.valueType || type.kind === 'nullable';

/** `Int32` for `Int32?`, and any other type as it is. */
export const nonNullable = (type: Type): Type => (type.kind === 'nullable' ? type.args[0] : type);

/** The type, then its base classes. */
export function lineageOf(type: Type): Type[] {
  return type.base === undefined ? [type] : [type, ...lineageOf(type.base)];
}

/** The type, then all that it derives from or implements. */
export function ancestryOf(type: Type): Type[] {
  return [type, ...[...(type.base ? [type.base] : []), ...type.interfaces].flatMap(ancestryOf)];
}

/** In the order of .NET's reflection: a class's own members as declared, then those that it inherits. */
export function membersOf(type: Type): readonly Member[] {
  const own = type.traits.members?.() ?? [];
  if (type.base === undefined) return own;
  return [...own, ...membersOf(type.base).filter(({ name }) => !own.some((member) => member.name === name))];
}

/** The members that a value is made of. */
export const storedMembersOf = (type: Type): readonly Member[] => membersOf(type).filter(({ derived }) => !derived);

function argumentOf(type: Type, definition: string): Type | undefined {
  return ancestryOf(type).find((ancestor) => ancestor.definition === definition)?.args[0];
}

export const elementTypeOf = (type: Type): Type | undefined =>
  argumentOf(type, 'System.Collections.Generic.IEnumerable');

export const observedTypeOf = (type: Type): Type | undefined => argumentOf(type, 'System.IObservable');

export const isDisposable = (type: Type): boolean => ancestryOf(type).some(({ traits }) => traits.disposable);

/** The elements of any enumerable value. */
export function elementsOf(value: unknown): Iterable<unknown> {
  if (Array.isArray(value)) return value;
  if (typeof value === 'string') return value.split('');
  if (value instanceof Map) return Array.from(value, ([Key, Value]) => ({ Key, Value }));
  if (Symbol.iterator in Object(value ?? nullValue('list the elements'))) return value as Iterable<unknown>;
  throw new ShohinError('type-mismatch', 'cannot list the elements: the value is not a collection');
}

export function iterate(type: Type): (value: unknown) => Iterable<unknown> {
  if (type.kind !== 'array' && type.kind !== 'list') return elementsOf;
  return (value) => (value as unknown[] | null) ?? nullValue('list the elements');
}

function isVariantOf(from: Type, to: Type): boolean {
  return (
    to.traits.covariant === true &&
    from.definition === to.definition &&
    from.args.every((arg, index) => isAssignable(arg, to.args[index]))
  );
}

/** Whether there is an identity or a reference conversion. */
export function isAssignable(from: Type, to: Type): boolean {
  if (sameType(from, to)) return true;
  if (from.valueType) return false;
  return to.kind === 'object' || ancestryOf(from).some((type) => sameType(type, to) || isVariantOf(type, to));
}

/** Whether two types would be one if each Dynamic in them turned out right. */
export function mayBeSame(a: Type, b: Type): boolean {
  if (a === b || isDynamic(a) || isDynamic(b)) return true;
  return (
    a.definition === b.definition &&
    a.args.length === b.args.length &&
    a.args.every((arg, index) => mayBeSame(arg, b.args[index]))
  );
}

/** Whether it is only because of a Dynamic that one type is not known to be assignable to the other. */
export function mayBeAssignable(from: Type, to: Type): boolean {
  if (!mentionsDynamic(from) && !mentionsDynamic(to)) return false;
  const mayBeVariant = ({ definition, args }: Type): boolean =>
    to.traits.covariant === true &&
    definition === to.definition &&
    args.every((arg, index) => mayBeAssignable(arg, to.args[index]));
  return ancestryOf(from).some((type) => mayBeSame(type, to) || mayBeVariant(type));
}

/** `default(T)`. */
export function defaultOf(type: Type): unknown {
  if (canBeNull(type)) return null;
  switch (type.kind) {
    case 'integer':
    case 'float':
    case 'enum':
      return 0;
    case 'boolean':
      return false;
    case 'char':
      return '\0';
    case 'decimal':
      return Decimal.zero;
    case 'unit':
      return unit;
    case 'timeSpan':
      return TimeSpan.zero;
    case 'dateTime':
      return DateTime.minValue;
    case 'dateTimeOffset':
      return DateTimeOffset.fromUtcTicks(0n);
    default:
      return (
        type.traits.defaultValue?.() ??
        Object.fromEntries(storedMembersOf(type).map((member) => [member.name, defaultOf(member.type)]))
      );
  }
}
