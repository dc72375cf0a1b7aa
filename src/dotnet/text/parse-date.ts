import { badText } from '../faults.js';
import { DateTime, DateTimeOffset, DAY_NAMES, isValidDate, MONTH_NAMES, type DateParts } from '../values/date-time.js';

/** What a text says of a date: its clock, and its offset from UTC if it gives one. */
export interface DateReading {
  readonly clock: DateTime;
  readonly offsetMinutes?: number;
  /** The offset was written as `Z` or `GMT`. */
  readonly utc?: boolean;
}

const LONGEST_DATE = 200;
const TIME = /T?(?<!\d)(\d{1,2})(?::(\d{1,2})(?::(\d{1,2})(?:[.,](\d+))?)?|(?= *[AP]M\b)) *([AP]M\b)?/i;
const ZONE = /^ *(?:(Z|GMT)|([+-])(\d{1,2}):?(\d{2})?)(?![\w/-])/i;
const HINT = 'write it as 2020-01-31T12:00:00Z, or as month/day/year';

/** The index of a month or a day from its name, whole or in three letters; else -1. */
export function indexOfName(names: readonly string[], word: string): number {
  return names.findIndex((name) => [name, name.slice(0, 3)].some((form) => form.toLowerCase() === word.toLowerCase()));
}

export const fullYear = (digits: string): number =>
  Number(digits) + (digits.length > 2 ? 0 : Number(digits) < 50 ? 2000 : 1900);

/** The invariant culture puts the month first, unless the text starts with a year or names the month. */
function readDay(numbers: readonly string[], namedMonth: number): DateParts | undefined {
  const [first, second, third] = numbers;
  const yearFirst = first?.length > 2;
  const count = numbers.length + Math.sign(namedMonth);
  if (count === 2 && numbers.some((digits) => digits.length > 2)) {
    return {
      year: Number(yearFirst ? first : second),
      month: namedMonth || Number(yearFirst ? second : first),
      day: 1,
    };
  }
  if (count !== 3) return undefined;
  if (namedMonth > 0)
    return { year: fullYear(yearFirst ? first : second), month: namedMonth, day: Number(yearFirst ? second : first) };
  const [year, month, day] = yearFirst ? numbers : [third, first, second];
  return { year: fullYear(year), month: Number(month), day: Number(day) };
}

export function hourOfDay(hour: number, half: string | undefined): number {
  if (half === undefined) return hour;
  return /^p/i.test(half) ? (hour < 12 ? hour + 12 : hour) : hour > 12 ? NaN : hour % 12;
}

export function offsetOf(sign: string, hours: string, minutes = '0'): number {
  return Number(minutes) > 59 ? NaN : (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

function readDate(text: string): DateReading | undefined {
  if (text.length > LONGEST_DATE) return undefined;
  // In 2020-01-02+01:00 the digits after the sign are an offset, and there is no time.
  const time = /^[^:]*[+-]\d\d:\d\d *$/.test(text) ? null : TIME.exec(text);
  const zoneAt = time ? time.index + time[0].length : text.search(/ *(?:Z|GMT|[+-]\d\d:\d\d) *$|$/i);
  const zone = ZONE.exec(text.slice(zoneAt));
  const rest = `${text.slice(0, time?.index ?? zoneAt)} ${text.slice(zoneAt + (zone?.[0].length ?? 0))}`;
  if (/[^\dA-Za-z\s,./-]/.test(rest)) return undefined;
  const words = rest.match(/[a-z]+/gi) ?? [];
  const [month = -1, ...otherMonths] = words
    .map((word) => indexOfName(MONTH_NAMES, word))
    .filter((index) => index >= 0);
  const weekdays = words.map((word) => indexOfName(DAY_NAMES, word)).filter((index) => index >= 0);
  const day = readDay(rest.match(/\d+/g) ?? [], month + 1);
  if (day === undefined || otherMonths.length > 0 || words.length !== weekdays.length + Math.sign(month + 1))
    return undefined;
  const [, hour = 0, minute = 0, second = 0, fraction = 0, half] = time ?? [];
  const parts = { ...day, hour: hourOfDay(Number(hour), half), minute: Number(minute), second: Number(second) };
  if (!isValidDate(parts)) return undefined;
  const clock = DateTime.fromParts({ ...parts, fraction: Math.round(Number(`0.${fraction}`) * 1e7) });
  const offsetMinutes = zone ? (zone[1] ? 0 : offsetOf(zone[2], zone[3], zone[4])) : undefined;
  if (weekdays.some((weekday) => weekday !== clock.calendar.dayOfWeek) || Number.isNaN(offsetMinutes)) return undefined;
  return { clock, offsetMinutes, utc: Boolean(zone?.[1]) };
}

/** A text with an offset gives the local time, as in .NET. With `keepUtc`, one marked `Z` stays UTC. */
export function toDateTime({ clock, offsetMinutes, utc }: DateReading, keepUtc = false): DateTime {
  if (offsetMinutes === undefined) return clock;
  const { utcDateTime } = DateTimeOffset.fromDateTime(clock, offsetMinutes);
  return keepUtc && utc ? utcDateTime : utcDateTime.toLocalTime();
}

export const toDateTimeOffset = ({ clock, offsetMinutes }: DateReading): DateTimeOffset =>
  DateTimeOffset.fromDateTime(clock, offsetMinutes);

/** `DateTime.Parse`, except that a text must have its year: .NET would fill in today's date. */
export function parseDateTime(text: string, keepUtc = false): DateTime {
  return toDateTime(readDate(text) ?? badText(text, 'DateTime', HINT), keepUtc);
}

export function parseDateTimeOffset(text: string): DateTimeOffset {
  return toDateTimeOffset(readDate(text) ?? badText(text, 'DateTimeOffset', HINT));
}
