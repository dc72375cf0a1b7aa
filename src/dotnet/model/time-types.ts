import { DAY_NAMES, type Calendar, type DateTime, type DateTimeOffset } from '../values/date-time.js';
import { narrow } from '../values/long.js';
import { TICKS, type TimeSpan } from '../values/time-span.js';
import { defineEnum } from './define.js';
import { Double, Int32, Int64 } from './primitives.js';
import { createType, member, once, type Member, type Type } from './type.js';

export const DATE_KINDS = ['Unspecified', 'Utc', 'Local'] as const;

export const DayOfWeek = defineEnum({ name: 'DayOfWeek', namespace: 'System', members: DAY_NAMES });
export const DateTimeKind = defineEnum({ name: 'DateTimeKind', namespace: 'System', members: DATE_KINDS });

const spanPart = (name: string, unit: number, modulus: number): Member =>
  member<TimeSpan>(name, Int32, (span) => span.part(unit, modulus));
const spanTotal = (name: string, unit: number): Member =>
  member<TimeSpan>(name, Double, (span) => Number(span.ticks) / unit);

export const TimeSpanType = createType<TimeSpan>('timeSpan', 'System.TimeSpan', {
  valueType: true,
  members: once(() => [
    member<TimeSpan>('Ticks', Int64, (span) => span.ticks),
    spanPart('Days', TICKS.day, 2 ** 31),
    spanPart('Hours', TICKS.hour, 24),
    spanPart('Milliseconds', TICKS.millisecond, 1000),
    spanPart('Microseconds', TICKS.microsecond, 1000),
    member<TimeSpan>('Nanoseconds', Int32, (span) => span.part(1, 10) * 100),
    spanPart('Minutes', TICKS.minute, 60),
    spanPart('Seconds', TICKS.second, 60),
    spanTotal('TotalDays', TICKS.day),
    spanTotal('TotalHours', TICKS.hour),
    member<TimeSpan>('TotalMilliseconds', Double, (span) => span.totalMilliseconds),
    spanTotal('TotalMicroseconds', TICKS.microsecond),
    member<TimeSpan>('TotalNanoseconds', Double, (span) => Number(span.ticks) * 100),
    spanTotal('TotalMinutes', TICKS.minute),
    spanTotal('TotalSeconds', TICKS.second),
  ]),
});

/** The members that DateTime and DateTimeOffset share, with each one's own put where .NET declares them. */
function clockMembers<Value>(clockOf: (value: Value) => DateTime, own: Record<string, Member[]>): Member[] {
  const part = (name: string, read: (calendar: Calendar) => number, type: Type = Int32): Member =>
    member<Value>(name, type, (value) => read(clockOf(value).calendar));
  return [
    member<Value>('Date', DateTimeType, (value) => clockOf(value).date),
    part('Day', ({ day }) => day),
    part('DayOfWeek', ({ dayOfWeek }) => dayOfWeek, DayOfWeek),
    member<Value>('DayOfYear', Int32, (value) => clockOf(value).dayOfYear),
    part('Hour', ({ hour }) => hour),
    part('Millisecond', ({ fraction }) => Math.floor(fraction / TICKS.millisecond)),
    part('Microsecond', ({ fraction }) => Math.floor(fraction / TICKS.microsecond) % 1000),
    part('Nanosecond', ({ fraction }) => (fraction % 10) * 100),
    part('Minute', ({ minute }) => minute),
    part('Month', ({ month }) => month),
    part('Second', ({ second }) => second),
    member<Value>('Ticks', Int64, (value) => narrow(clockOf(value).ticks)),
    member<Value>('TimeOfDay', TimeSpanType, (value) => clockOf(value).timeOfDay),
    part('Year', ({ year }) => year),
  ].flatMap((shared) => [...(own[`before${shared.name}`] ?? []), shared]);
}

export const DateTimeType: Type<DateTime> = createType('dateTime', 'System.DateTime', {
  valueType: true,
  members: once(() =>
    clockMembers<DateTime>((value) => value, {
      beforeMillisecond: [member<DateTime>('Kind', DateTimeKind, (value) => DATE_KINDS.indexOf(value.kind))],
    }),
  ),
});

export const DateTimeOffsetType = createType<DateTimeOffset>('dateTimeOffset', 'System.DateTimeOffset', {
  valueType: true,
  members: once(() =>
    clockMembers<DateTimeOffset>((value) => value.dateTime, {
      beforeDate: [
        member<DateTimeOffset>('DateTime', DateTimeType, (value) => value.dateTime),
        member<DateTimeOffset>('UtcDateTime', DateTimeType, (value) => value.utcDateTime),
        member<DateTimeOffset>('LocalDateTime', DateTimeType, (value) => value.utcDateTime.toLocalTime()),
      ],
      beforeSecond: [
        member<DateTimeOffset>('Offset', TimeSpanType, (value) => value.offset),
        member<DateTimeOffset>('TotalOffsetMinutes', Int32, (value) => value.offsetMinutes),
      ],
      beforeTimeOfDay: [member<DateTimeOffset>('UtcTicks', Int64, (value) => narrow(value.utcTicks))],
    }),
  ),
});
