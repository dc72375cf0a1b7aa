import { outOfRange } from '../faults.js';
import type { Long } from './long.js';
import { pad, TICKS, TimeSpan } from './time-span.js';

export const DAY_NAMES = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'] as const;
export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');

export const UNIX_EPOCH_TICKS = 621_355_968_000_000_000n;
export const MOST_DATE_TICKS = 3_155_378_975_999_999_999n;
const UNIX_EPOCH_SECONDS = 62_135_596_800;
const SECOND = BigInt(TICKS.second);
const DAY = BigInt(TICKS.day);
const MOST_OFFSET_MINUTES = 14 * 60;

export type DateKind = 'Unspecified' | 'Utc' | 'Local';

export interface DateParts {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour?: number;
  readonly minute?: number;
  readonly second?: number;
  /** Ticks past the second. */
  readonly fraction?: number;
}

export interface Calendar extends Required<DateParts> {
  readonly dayOfWeek: number;
}

export const isLeapYear = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

export function daysInMonth(year: number, month: number): number {
  return month === 2 ? (isLeapYear(year) ? 29 : 28) : [4, 6, 9, 11].includes(month) ? 30 : 31;
}

export function isValidDate({ year, month, day, hour = 0, minute = 0, second = 0 }: DateParts): boolean {
  const within = (value: number, least: number, most: number): boolean => value >= least && value <= most;
  const date = within(year, 1, 9999) && within(month, 1, 12) && within(day, 1, daysInMonth(year, month));
  return date && within(hour, 0, 23) && within(minute, 0, 59) && within(second, 0, 59);
}

function checked(ticks: bigint): bigint {
  return ticks >= 0n && ticks <= MOST_DATE_TICKS ? ticks : outOfRange('the date is outside the years 1 to 9999');
}

const clamped = (ticks: bigint): bigint => (ticks < 0n ? 0n : ticks > MOST_DATE_TICKS ? MOST_DATE_TICKS : ticks);
const minutesAsTicks = (minutes: number): bigint => BigInt(minutes * TICKS.minute);
const ticksOfDate = (date: Date): bigint => BigInt(date.getTime()) * 10_000n + UNIX_EPOCH_TICKS;
const dateOfTicks = (ticks: bigint): Date => new Date(Number(ticks / 10_000n) - UNIX_EPOCH_SECONDS * 1000);
const localOffsetAt = (utcTicks: bigint): number => 0 - Math.round(dateOfTicks(utcTicks).getTimezoneOffset());

/** `+01:00` */
export function offsetText(minutes: number): string {
  return `${minutes < 0 ? '-' : '+'}${pad(Math.floor(Math.abs(minutes) / 60), 2)}:${pad(Math.abs(minutes) % 60, 2)}`;
}

function isoClock({ year, month, day, hour, minute, second, fraction }: Calendar): string {
  const time = `${pad(hour, 2)}:${pad(minute, 2)}:${pad(second, 2)}.${pad(fraction, 7)}`;
  return `${pad(year, 4)}-${pad(month, 2)}-${pad(day, 2)}T${time}`;
}

/** What a clock and a calendar show, exact to 100 ns. */
export class DateTime {
  static readonly minValue = new DateTime(0n, 'Unspecified');

  /** `ticks` counts from the start of the year 1. */
  private constructor(
    readonly ticks: bigint,
    readonly kind: DateKind,
  ) {}

  static fromTicks(ticks: Long, kind: DateKind = 'Unspecified'): DateTime {
    return new DateTime(checked(BigInt(ticks)), kind);
  }

  static fromDate(date: Date): DateTime {
    return DateTime.fromTicks(ticksOfDate(date), 'Utc');
  }

  static fromParts(parts: DateParts, kind: DateKind = 'Unspecified'): DateTime {
    const { year, month, day, hour = 0, minute = 0, second = 0, fraction = 0 } = parts;
    if (!isValidDate(parts)) outOfRange(`there is no date ${year}-${month}-${day} ${hour}:${minute}:${second}`);
    const date = new Date(0);
    date.setUTCFullYear(year, month - 1, day);
    date.setUTCHours(hour, minute, second);
    return DateTime.fromTicks(ticksOfDate(date) + BigInt(fraction), kind);
  }

  get calendar(): Calendar {
    const date = dateOfTicks(this.ticks);
    return {
      year: date.getUTCFullYear(),
      month: date.getUTCMonth() + 1,
      day: date.getUTCDate(),
      hour: date.getUTCHours(),
      minute: date.getUTCMinutes(),
      second: date.getUTCSeconds(),
      fraction: Number(this.ticks % SECOND),
      dayOfWeek: date.getUTCDay(),
    };
  }

  get date(): DateTime {
    return new DateTime(this.ticks - (this.ticks % DAY), this.kind);
  }

  get timeOfDay(): TimeSpan {
    return TimeSpan.fromTicks(this.ticks % DAY);
  }

  get dayOfYear(): number {
    return Number((this.ticks - DateTime.fromParts({ year: this.calendar.year, month: 1, day: 1 }).ticks) / DAY) + 1;
  }

  /** Minutes ahead of UTC. A time that is not marked as UTC is taken to be local. */
  get offsetMinutes(): number {
    return this.kind === 'Utc' ? 0 : localOffsetAt(this.ticks - minutesAsTicks(localOffsetAt(this.ticks)));
  }

  addTicks(ticks: Long): DateTime {
    return DateTime.fromTicks(this.ticks + BigInt(ticks), this.kind);
  }

  toUniversalTime(): DateTime {
    return new DateTime(clamped(this.ticks - minutesAsTicks(this.offsetMinutes)), 'Utc');
  }

  toLocalTime(): DateTime {
    if (this.kind === 'Local') return this;
    return new DateTime(clamped(this.ticks + minutesAsTicks(localOffsetAt(this.ticks))), 'Local');
  }

  toDate(): Date {
    return dateOfTicks(this.toUniversalTime().ticks);
  }

  /** ISO 8601, as .NET's round-trip format has it. */
  toString(): string {
    return (
      isoClock(this.calendar) +
      (this.kind === 'Local' ? offsetText(this.offsetMinutes) : this.kind === 'Utc' ? 'Z' : '')
    );
  }

  toJSON(): string {
    return this.toString();
  }
}

/** An instant, exact to 100 ns, and the offset from UTC at which it is shown. */
export class DateTimeOffset {
  private constructor(
    readonly utcTicks: bigint,
    readonly offsetMinutes: number,
  ) {}

  static fromUtcTicks(utcTicks: bigint, offsetMinutes = 0): DateTimeOffset {
    if (offsetMinutes !== 0) {
      if (!Number.isInteger(offsetMinutes) || Math.abs(offsetMinutes) > MOST_OFFSET_MINUTES) {
        outOfRange('an offset from UTC must be whole minutes, and at most 14 hours');
      }
      checked(utcTicks + minutesAsTicks(offsetMinutes));
    }
    return new DateTimeOffset(checked(utcTicks), offsetMinutes + 0);
  }

  static fromDate(date: Date): DateTimeOffset {
    return DateTimeOffset.fromUtcTicks(ticksOfDate(date));
  }

  static fromDateTime(clock: DateTime, offsetMinutes: number = clock.offsetMinutes): DateTimeOffset {
    return DateTimeOffset.fromUtcTicks(clock.ticks - minutesAsTicks(Math.trunc(offsetMinutes)), offsetMinutes);
  }

  /** What a clock at the offset shows. */
  get dateTime(): DateTime {
    return DateTime.fromTicks(this.utcTicks + minutesAsTicks(this.offsetMinutes));
  }

  get utcDateTime(): DateTime {
    return DateTime.fromTicks(this.utcTicks, 'Utc');
  }

  get offset(): TimeSpan {
    return TimeSpan.fromTicks(this.offsetMinutes * TICKS.minute);
  }

  addTicks(ticks: Long): DateTimeOffset {
    return DateTimeOffset.fromUtcTicks(this.utcTicks + BigInt(ticks), this.offsetMinutes);
  }

  toLocalTime(): DateTimeOffset {
    return DateTimeOffset.fromUtcTicks(this.utcTicks, localOffsetAt(this.utcTicks));
  }

  toDate(): Date {
    return dateOfTicks(this.utcTicks);
  }

  /** ISO 8601, as .NET's round-trip format has it. */
  toString(): string {
    return isoClock(this.dateTime.calendar) + offsetText(this.offsetMinutes);
  }

  toJSON(): string {
    return this.toString();
  }
}
