import { arrayOf, dictionaryOf } from '../model/collections.js';
import { Bool, DecimalType, Double, Dynamic, Int64, Text, Unit, unit } from '../model/primitives.js';
import { recordOf } from '../model/structures.js';
import { Exception } from '../model/system-classes.js';
import { DateTimeOffsetType, DateTimeType, TimeSpanType } from '../model/time-types.js';
import type { Type } from '../model/type.js';
import { Boxed } from '../values/boxed.js';
import { DateTime, DateTimeOffset } from '../values/date-time.js';
import { Decimal } from '../values/decimal.js';
import { narrow } from '../values/long.js';
import { TimeSpan } from '../values/time-span.js';

export const isList = (value: unknown): value is ArrayLike<unknown> & Iterable<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));

function typeOfValue(value: unknown): Type {
  if (typeof value === 'number') return Double;
  if (typeof value === 'string') return Text;
  if (typeof value === 'boolean') return Bool;
  if (value === unit) return Unit;
  if (value instanceof TimeSpan) return TimeSpanType;
  if (value instanceof DateTime) return DateTimeType;
  if (value instanceof DateTimeOffset) return DateTimeOffsetType;
  if (value instanceof Decimal) return DecimalType;
  if (value instanceof Error) return Exception;
  if (value instanceof Map) return dictionaryOf(Dynamic, Dynamic);
  if (isList(value)) return arrayOf(Dynamic);
  return recordOf(Object.keys(value as object).map((name) => ({ name, type: Dynamic })));
}

/** A value of Object or Dynamic, not null, with the type that it has at run time. A bare number is a Double. */
export function inspect(value: unknown): Boxed {
  if (value instanceof Boxed) return value;
  if (typeof value === 'bigint') return new Boxed(Int64, narrow(value));
  if (value instanceof Date) return new Boxed(DateTimeOffsetType, DateTimeOffset.fromDate(value));
  return new Boxed(typeOfValue(value), value);
}

export const isNull = (value: unknown): value is null | undefined => value === null || value === undefined;

/** What a value is, for a message. */
export function describe(value: unknown): string {
  if (isNull(value)) return String(value);
  if (typeof value === 'string') return `the text ${JSON.stringify(value.slice(0, 60))}`;
  if (typeof value === 'function' || typeof value === 'symbol') return `a ${typeof value}`;
  if (typeof value !== 'object') return String(value);
  if (isList(value)) return `a list of ${value.length}`;
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'an invalid Date' : 'a Date';
  const { type } = inspect(value);
  return type.kind === 'record' ? 'an object' : `a value of ${type.name}`;
}
