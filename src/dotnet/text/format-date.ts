import { badFormat } from '../faults.js';
import {
  DateTimeOffset,
  DAY_NAMES,
  MONTH_NAMES,
  offsetText,
  type Calendar,
  type DateTime,
} from '../values/date-time.js';
import { pad } from '../values/time-span.js';
import { fractionText, readTimePattern, type PatternToken } from './time-pattern.js';

type Instant = DateTime | DateTimeOffset;

const STANDARD_PATTERNS: Readonly<Record<string, string>> = {
  d: 'MM/dd/yyyy',
  D: 'dddd, dd MMMM yyyy',
  f: 'dddd, dd MMMM yyyy HH:mm',
  F: 'dddd, dd MMMM yyyy HH:mm:ss',
  g: 'MM/dd/yyyy HH:mm',
  G: 'MM/dd/yyyy HH:mm:ss',
  m: 'MMMM dd',
  M: 'MMMM dd',
  o: 'yyyy-MM-ddTHH:mm:ss.fffffffK',
  O: 'yyyy-MM-ddTHH:mm:ss.fffffffK',
  r: "ddd, dd MMM yyyy HH:mm:ss 'GMT'",
  R: "ddd, dd MMM yyyy HH:mm:ss 'GMT'",
  s: 'yyyy-MM-ddTHH:mm:ss',
  t: 'HH:mm',
  T: 'HH:mm:ss',
  u: 'yyyy-MM-dd HH:mm:ssZ',
  U: 'dddd, dd MMMM yyyy HH:mm:ss',
  y: 'yyyy MMMM',
  Y: 'yyyy MMMM',
};

export function readDatePattern(format: string): PatternToken[] {
  const pattern =
    format.length === 1 ? (STANDARD_PATTERNS[format] ?? badFormat(format, 'does not suit a date')) : format;
  return readTimePattern(pattern, 'dfFghHKmMstyz');
}

function zoneText(value: Instant, letter: string, count: number): string {
  const kind = value instanceof DateTimeOffset ? 'Local' : value.kind;
  if (letter === 'K' && kind !== 'Local') return kind === 'Utc' ? 'Z' : '';
  const text = offsetText(value.offsetMinutes);
  if (letter === 'K' || count > 2) return text;
  return count === 2 ? text.slice(0, 3) : text[0] + Number(text.slice(1, 3));
}

function partText(value: Instant, calendar: Calendar, letter: string, count: number): string {
  const two = (part: number): string => pad(part, Math.min(count, 2));
  const name = (full: string): string => (count === 3 ? full.slice(0, 3) : full);
  switch (letter) {
    case 'y':
      return pad(count > 2 ? calendar.year : calendar.year % 100, count);
    case 'M':
      return count > 2 ? name(MONTH_NAMES[calendar.month - 1]) : two(calendar.month);
    case 'd':
      return count > 2 ? name(DAY_NAMES[calendar.dayOfWeek]) : two(calendar.day);
    case 'H':
      return two(calendar.hour);
    case 'h':
      return two(calendar.hour % 12 || 12);
    case 'm':
      return two(calendar.minute);
    case 's':
      return two(calendar.second);
    case 't':
      return (calendar.hour < 12 ? 'AM' : 'PM').slice(0, count);
    case 'g':
      return 'A.D.';
    case 'f':
    case 'F':
      return fractionText(calendar.fraction, letter, count);
    default:
      return zoneText(value, letter, count);
  }
}

function clockOf(value: Instant, format: string): DateTime {
  if (value instanceof DateTimeOffset) return /^[rRu]$/.test(format) ? value.utcDateTime : value.dateTime;
  return format === 'U' ? value.toUniversalTime() : value;
}

/** .NET's standard and custom date formats, in the invariant culture. */
export function dateFormatter(format: string, withOffset: boolean): (value: Instant) => string {
  if (format === 'o' || format === 'O') return String;
  if (format === 'U' && withOffset) badFormat(format, 'does not suit DateTimeOffset');
  const tokens = readDatePattern(format || (withOffset ? 'MM/dd/yyyy HH:mm:ss zzz' : 'G'));
  return (value) => {
    const { calendar } = clockOf(value, format);
    let text = '';
    for (const token of tokens) {
      const part = 'text' in token ? token.text : partText(value, calendar, token.letter, token.count);
      // A fraction with no digits takes its point with it.
      const dropsPoint = part === '' && 'letter' in token && token.letter === 'F' && text.endsWith('.');
      text = dropsPoint ? text.slice(0, -1) : text + part;
    }
    return text;
  };
}
