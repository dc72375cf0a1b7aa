import { nullValue, outOfRange } from '../faults.js';
import {
  binaryOperation,
  comparerOf,
  DateTime,
  DateTimeOffset,
  formatterOf,
  TICKS,
  TimeSpan,
  Types,
  type BinaryName,
  type Long,
  type Method,
  type Type,
} from '../index.js';
import { DateTimeKind } from '../model/time-types.js';
import { toDateTime, toDateTimeOffset } from '../text/parse-date.js';
import { parseExactDate, parseExactTimeSpan } from '../text/parse-exact.js';
import { daysInMonth, isLeapYear, MOST_DATE_TICKS, UNIX_EPOCH_TICKS } from '../values/date-time.js';
import { narrow } from '../values/long.js';
import { dateKindOf, spanOfAmounts } from '../members/constructors.js';
import { parseMethod } from './numbers.js';
import { clockReading, method, repeated, staticMethod, staticValue, type Statics } from './table.js';

const { Boolean: Bool, Double, Int32, Int64, String: Text, TimeSpan: Span } = Types;

type Instant = DateTime | DateTimeOffset;

const UNITS = Object.entries({
  Day: TICKS.day,
  Hour: TICKS.hour,
  Minute: TICKS.minute,
  Second: TICKS.second,
  Millisecond: TICKS.millisecond,
  Microsecond: TICKS.microsecond,
});
const UNIX_UNITS = Object.entries({ Seconds: BigInt(TICKS.second), Milliseconds: BigInt(TICKS.millisecond) });

function operatorMethod(name: BinaryName, owner: Type, parameter: Type): Method {
  const { type, apply } = binaryOperation(name, owner, parameter)!;
  return method(name, [parameter], type, apply);
}

function sharedMethods(type: Type, parseExact: (text: string, format: string) => unknown): Method[] {
  const compare = comparerOf(type)!;
  return [
    parseMethod(type),
    // The last argument is a format provider, for which an expression can only give null.
    staticMethod('ParseExact', [Text, Text, Types.Object], type, (text: string | null, format: string | null) =>
      parseExact(text ?? nullValue('parse'), format ?? nullValue('parse')),
    ),
    staticMethod('Compare', [type, type], Int32, compare),
    staticMethod('Equals', [type, type], Bool, (a, b) => compare(a, b) === 0),
  ];
}

export const timeSpanMethods = (): Method[] => [
  operatorMethod('Add', Span, Span),
  operatorMethod('Subtract', Span, Span),
  operatorMethod('Multiply', Span, Double),
  operatorMethod('Divide', Span, Double),
  operatorMethod('Divide', Span, Span),
  method('Negate', [], Span, (span: TimeSpan) => span.negate()),
  method('Duration', [], Span, (span: TimeSpan) => (span.ticks < 0 ? span.negate() : span)),
];

function factories(unit: string, ticks: number, position: number): Method[] {
  const wholeParameters = [Int32, Int32, ...repeated(Int64, 4)].slice(position);
  const fromWhole = (...amounts: Long[]): TimeSpan => spanOfAmounts(position, amounts);
  return [
    staticMethod(`From${unit}s`, [Double], Span, (amount: number) =>
      Number.isNaN(amount) ? outOfRange('a time span cannot be NaN') : TimeSpan.fromTicks(amount * ticks),
    ),
    ...[...new Set([1, wholeParameters.length])].map((count) =>
      staticMethod(`From${unit}s`, wholeParameters.slice(0, count), Span, fromWhole),
    ),
  ];
}

export const timeSpanStatics = (): Statics => ({
  members: [
    staticValue('Zero', Span, TimeSpan.zero),
    staticValue('MinValue', Span, TimeSpan.fromTicks(Int64.traits.range!.min)),
    staticValue('MaxValue', Span, TimeSpan.fromTicks(Int64.traits.range!.max)),
    staticValue('NanosecondsPerTick', Int64, 100),
    ...UNITS.map(([unit, ticks]) => staticValue(`TicksPer${unit}`, Int64, ticks)),
    ...UNITS.flatMap(([large, ticks], position) =>
      UNITS.slice(position + 1).map(([small, part]) =>
        staticValue(`${small}sPer${large}`, small === 'Hour' ? Int32 : Int64, ticks / part),
      ),
    ),
  ],
  methods: [
    ...sharedMethods(Span, parseExactTimeSpan),
    ...UNITS.flatMap(([unit, ticks], position) => factories(unit, ticks, position)),
    staticMethod('FromTicks', [Int64], Span, TimeSpan.fromTicks),
  ],
});

/** The whole part and the fraction are scaled apart, as .NET does, which keeps the ticks exact. */
function addUnits(instant: Instant, amount: number, ticks: number): Instant {
  if (Math.abs(amount) === Infinity) outOfRange('cannot add infinity to a date');
  const whole = Math.trunc(amount) || 0;
  return instant.addTicks(BigInt(whole) * BigInt(ticks) + BigInt(Math.trunc((amount - whole) * ticks) || 0));
}

function addMonths(instant: Instant, count: number): Instant {
  const clock = instant instanceof DateTime ? instant : instant.dateTime;
  const { calendar } = clock;
  const months = calendar.year * 12 + calendar.month - 1 + count;
  const [year, month] = [Math.floor(months / 12), (months % 12) + 1];
  return instant.addTicks(
    DateTime.fromParts({ ...calendar, year, month, day: Math.min(calendar.day, daysInMonth(year, month)) }).ticks -
      clock.ticks,
  );
}

const instantMethods = (type: Type): Method[] => [
  operatorMethod('Add', type, Span),
  operatorMethod('Subtract', type, Span),
  operatorMethod('Subtract', type, type),
  ...UNITS.map(([unit, ticks]) =>
    method(`Add${unit}s`, [Double], type, (instant, amount) => addUnits(instant, amount, ticks)),
  ),
  method('AddTicks', [Int64], type, (instant: Instant, ticks: Long) => instant.addTicks(ticks)),
  method('AddMonths', [Int32], type, addMonths),
  method('AddYears', [Int32], type, (instant, years: number) => addMonths(instant, years * 12)),
  method('ToLocalTime', [], type, (instant: Instant) => instant.toLocalTime()),
];

const OLE_EPOCH_TICKS = 599_264_352_000_000_000n;
const FILE_EPOCH_TICKS = 504_911_232_000_000_000n;

export const dateTimeMethods = (): Method[] => [
  ...instantMethods(Types.DateTime),
  method('ToUniversalTime', [], Types.DateTime, (value: DateTime) => value.toUniversalTime()),
  method('ToOADate', [], Double, ({ ticks }: DateTime) => Number((ticks - OLE_EPOCH_TICKS) / 10_000n) / 86_400_000),
  method('ToFileTimeUtc', [], Int64, (value: DateTime) =>
    narrow((value.kind === 'Local' ? value.toUniversalTime() : value).ticks - FILE_EPOCH_TICKS),
  ),
  ...Object.entries({ ShortDate: 'd', LongDate: 'D', ShortTime: 't', LongTime: 'T' }).map(([name, letter]) =>
    method(`To${name}String`, [], Text, formatterOf(Types.DateTime, letter)),
  ),
];

export const dateTimeOffsetMethods = (): Method[] => [
  ...instantMethods(Types.DateTimeOffset),
  method('ToUniversalTime', [], Types.DateTimeOffset, ({ utcTicks }: DateTimeOffset) =>
    DateTimeOffset.fromUtcTicks(utcTicks),
  ),
  method('ToOffset', [Span], Types.DateTimeOffset, ({ utcTicks }: DateTimeOffset, offset: TimeSpan) =>
    DateTimeOffset.fromUtcTicks(utcTicks, Number(offset.ticks) / TICKS.minute),
  ),
  method('ToFileTime', [], Int64, ({ utcTicks }: DateTimeOffset) => narrow(utcTicks - FILE_EPOCH_TICKS)),
  method(
    'EqualsExact',
    [Types.DateTimeOffset],
    Bool,
    (a: DateTimeOffset, b: DateTimeOffset) => a.utcTicks === b.utcTicks && a.offsetMinutes === b.offsetMinutes,
  ),
  ...UNIX_UNITS.map(([unit, ticks]) =>
    method(`ToUnixTime${unit}`, [], Int64, ({ utcTicks }: DateTimeOffset) =>
      narrow(utcTicks / ticks - UNIX_EPOCH_TICKS / ticks),
    ),
  ),
];

export function dateTimeStatics(): Statics {
  const type = Types.DateTime;
  return {
    members: [
      clockReading('Now', type, (now) => now.utcDateTime.toLocalTime()),
      clockReading('UtcNow', type, (now) => now.utcDateTime),
      clockReading('Today', type, (now) => now.utcDateTime.toLocalTime().date),
      staticValue('MinValue', type, DateTime.minValue),
      staticValue('MaxValue', type, DateTime.fromTicks(MOST_DATE_TICKS)),
      staticValue('UnixEpoch', type, DateTime.fromTicks(UNIX_EPOCH_TICKS, 'Utc')),
    ],
    methods: [
      ...sharedMethods(type, (text, format) => toDateTime(parseExactDate(text, format))),
      staticMethod('IsLeapYear', [Int32], Bool, (year: number) =>
        isLeapYear(DateTime.fromParts({ year, month: 1, day: 1 }).calendar.year),
      ),
      staticMethod('DaysInMonth', [Int32, Int32], Int32, (year: number, month: number) =>
        daysInMonth(DateTime.fromParts({ year, month, day: 1 }).calendar.year, month),
      ),
      staticMethod('SpecifyKind', [type, DateTimeKind], type, ({ ticks }: DateTime, kind: number) =>
        DateTime.fromTicks(ticks, dateKindOf(kind)),
      ),
      staticMethod('FromFileTimeUtc', [Int64], type, (ticks: Long) =>
        DateTime.fromTicks(FILE_EPOCH_TICKS + BigInt(ticks), 'Utc'),
      ),
    ],
  };
}

export function dateTimeOffsetStatics(): Statics {
  const type = Types.DateTimeOffset;
  return {
    members: [
      clockReading('Now', type, (now) => now.toLocalTime()),
      clockReading('UtcNow', type, ({ utcTicks }) => DateTimeOffset.fromUtcTicks(utcTicks)),
      ...Object.entries({ MinValue: 0n, MaxValue: MOST_DATE_TICKS, UnixEpoch: UNIX_EPOCH_TICKS }).map(([name, ticks]) =>
        staticValue(name, type, DateTimeOffset.fromUtcTicks(ticks)),
      ),
    ],
    methods: [
      ...sharedMethods(type, (text, format) => toDateTimeOffset(parseExactDate(text, format))),
      ...UNIX_UNITS.map(([unit, ticks]) =>
        staticMethod(`FromUnixTime${unit}`, [Int64], type, (amount: Long) =>
          DateTimeOffset.fromUtcTicks(UNIX_EPOCH_TICKS + BigInt(amount) * ticks),
        ),
      ),
    ],
  };
}
