import { nullValue, outOfRange } from '../faults.js';
import { Types } from '../model/catalogue.js';
import { arrayOf } from '../model/collections.js';
import { enumerableOf } from '../model/primitives.js';
import { defaultOf, elementsOf } from '../model/queries.js';
import type { Constructor, Type } from '../model/type.js';
import { DateTime, DateTimeOffset } from '../values/date-time.js';
import type { Long } from '../values/long.js';
import { TICKS, TimeSpan } from '../values/time-span.js';
import { entryOf, type SystemTable } from './table.js';
import { DATE_KINDS, DateTimeKind } from '../model/time-types.js';

const { Char, Int32, Int64 } = Types;
const MOST_ELEMENTS = 100_000_000;
const SPAN_UNITS = [TICKS.day, TICKS.hour, TICKS.minute, TICKS.second, TICKS.millisecond, TICKS.microsecond];

const integers = (count: number): Type[] => Array<Type>(count).fill(Int32);
const constructor = (parameters: Type[], create: Constructor['create']): Constructor => ({ parameters, create });

export function checkedLength(length: number): number {
  return length >= 0 && length <= MOST_ELEMENTS
    ? length
    : outOfRange(`a length must be from 0 to ${MOST_ELEMENTS}, but is ${length}`);
}

/** Amounts of days, hours, minutes, seconds, milliseconds and microseconds, starting at `firstUnit` of those. */
export function spanOfAmounts(firstUnit: number, amounts: readonly Long[]): TimeSpan {
  return TimeSpan.fromTicks(
    amounts.reduce<bigint>((sum, amount, index) => sum + BigInt(amount) * BigInt(SPAN_UNITS[firstUnit + index]), 0n),
  );
}

export const dateKindOf = (kind: number): DateTime['kind'] =>
  DATE_KINDS[kind] ?? outOfRange(`${kind} is not a DateTimeKind`);

function dateOf(
  [year, month, day, hour, minute, second, millisecond = 0, microsecond = 0]: number[],
  kind = 0,
): DateTime {
  if ([millisecond, microsecond].some((part) => part < 0 || part > 999))
    outOfRange('milliseconds and microseconds must be from 0 to 999');
  const fraction = millisecond * TICKS.millisecond + microsecond * TICKS.microsecond;
  return DateTime.fromParts({ year, month, day, hour, minute, second, fraction }, dateKindOf(kind));
}

function atOffset(clock: DateTime, offset: TimeSpan): DateTimeOffset {
  const minutes = Number(offset.ticks) / TICKS.minute;
  if (clock.kind !== 'Unspecified' && minutes !== clock.offsetMinutes)
    outOfRange(`the offset does not suit a ${clock.kind} time`);
  return DateTimeOffset.fromDateTime(clock, minutes);
}

const timeSpanConstructors = (): Constructor[] => [
  constructor([Int64], (ticks: Long) => TimeSpan.fromTicks(ticks)),
  constructor(integers(3), (...amounts: number[]) => spanOfAmounts(1, amounts)),
  ...[4, 5, 6].map((count) => constructor(integers(count), (...amounts: number[]) => spanOfAmounts(0, amounts))),
];

const dateTimeConstructors = (): Constructor[] => [
  constructor([Int64], (ticks: Long) => DateTime.fromTicks(ticks)),
  constructor([Int64, DateTimeKind], (ticks: Long, kind: number) => DateTime.fromTicks(ticks, dateKindOf(kind))),
  ...[3, 6, 7, 8].map((count) => constructor(integers(count), (...parts: number[]) => dateOf(parts))),
  ...[6, 7, 8].map((count) =>
    constructor([...integers(count), DateTimeKind], (...parts: number[]) => dateOf(parts.slice(0, -1), parts.at(-1))),
  ),
];

const dateTimeOffsetConstructors = (): Constructor[] => [
  constructor([Types.DateTime], (clock: DateTime) => DateTimeOffset.fromDateTime(clock)),
  constructor([Types.DateTime, Types.TimeSpan], atOffset),
  constructor([Int64, Types.TimeSpan], (ticks: Long, offset: TimeSpan) => atOffset(DateTime.fromTicks(ticks), offset)),
  ...[6, 7, 8].map((count) =>
    constructor([...integers(count), Types.TimeSpan], (...parts: unknown[]) =>
      atOffset(dateOf(parts.slice(0, -1) as number[]), parts.at(-1) as TimeSpan),
    ),
  ),
];

const CONSTRUCTORS: SystemTable<Constructor[]> = {
  'System.TimeSpan': timeSpanConstructors,
  'System.DateTime': dateTimeConstructors,
  'System.DateTimeOffset': dateTimeOffsetConstructors,
  'System.String': () => [
    constructor([arrayOf(Char)], (characters: string[] | null) => characters?.join('') ?? ''),
    constructor([Char, Int32], (character: string, count: number) => character.repeat(checkedLength(count))),
  ],
  'System.Array': ({ args: [element] }) => [
    constructor([Int32], (length: number) => Array<unknown>(checkedLength(length)).fill(defaultOf(element))),
  ],
  'System.Collections.Generic.List': ({ args: [element] }) => [
    constructor([Int32], (capacity: number) => (checkedLength(capacity), [])),
    constructor([enumerableOf(element)], (items: unknown) => [...elementsOf(items ?? nullValue('make a list'))]),
  ],
};

export function constructorsOf(type: Type): readonly Constructor[] {
  return entryOf(CONSTRUCTORS, type) ?? type.traits.constructors?.() ?? [];
}
