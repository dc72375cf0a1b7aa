import { badText, quote } from '../faults.js';
import { DateTime, DAY_NAMES, isValidDate, MONTH_NAMES } from '../values/date-time.js';
import type { TimeSpan } from '../values/time-span.js';
import { readDatePattern } from './format-date.js';
import { readSpanPattern } from './format-time-span.js';
import { fullYear, hourOfDay, indexOfName, offsetOf, type DateReading } from './parse-date.js';
import { parseTimeSpan, spanOf } from './parse-time-span.js';
import type { PatternToken } from './time-pattern.js';

type Fields = Partial<Record<string, string>>;

/** The name under which a part is kept, and the pattern of its text. */
function fieldOf(letter: string, count: number, ofSpan: boolean): [name: string, pattern: string] {
  if (letter === 'f' || letter === 'F') return ['f', `\\d{${letter === 'f' ? count : 0},${count}}`];
  if (letter === 'K' || letter === 'z')
    return ['zone', letter === 'K' ? '(?:Z|[+-]\\d\\d?:?\\d\\d)?' : count > 2 ? '[+-]\\d\\d?:?\\d\\d' : '[+-]\\d\\d?'];
  if (letter === 't') return ['half', count === 1 ? '[AP]' : '[AP]M'];
  if (letter === 'g') return ['era', 'A\\.D\\.'];
  if (ofSpan && letter === 'd') return ['d', count === 1 ? '\\d{1,8}' : `\\d{${count}}`];
  if (count > 2 && (letter === 'M' || letter === 'd')) return [`${letter}Name`, count === 3 ? '[a-z]{3}' : '[a-z]+'];
  return [letter.replace('H', 'h'), count === 1 ? '\\d\\d?' : `\\d{${letter === 'y' ? count : 2}}`];
}

function readFields(text: string, tokens: readonly PatternToken[], ofSpan: boolean): Fields | undefined {
  const fields: Fields = {};
  let rest = text;
  for (const [index, token] of tokens.entries()) {
    if ('text' in token) {
      const next = tokens[index + 1];
      const optional = token.text === '.' && next !== undefined && 'letter' in next && next.letter === 'F';
      if (rest.startsWith(token.text)) rest = rest.slice(token.text.length);
      else if (!optional) return undefined;
      if (!ofSpan && (token.text === 'GMT' || (token.text === 'Z' && token.bare))) fields.zone = 'Z';
      continue;
    }
    const [name, pattern] = fieldOf(token.letter, token.count, ofSpan);
    fields[name] = new RegExp(`^(?:${pattern})`, 'i').exec(rest)?.[0];
    if (fields[name] === undefined) return undefined;
    rest = rest.slice(fields[name].length);
  }
  return rest === '' ? fields : undefined;
}

/** `DateTime.ParseExact`. The format must have a year, where .NET would take today's. */
export function parseExactDate(text: string, format: string): DateReading {
  const refuse = (): never => badText(text, `date with a year, in the format ${quote(format)}`);
  const {
    y = refuse(),
    M,
    MName,
    d = 1,
    dName,
    h = 0,
    m = 0,
    s = 0,
    f = '',
    half,
    zone,
  } = readFields(text, readDatePattern(format), false) ?? refuse();
  const month = MName === undefined ? Number(M ?? 1) : indexOfName(MONTH_NAMES, MName) + 1;
  const parts = {
    year: fullYear(y),
    month,
    day: Number(d),
    hour: hourOfDay(Number(h), half),
    minute: Number(m),
    second: Number(s),
  };
  const clock = isValidDate(parts) ? DateTime.fromParts({ ...parts, fraction: Number(f.padEnd(7, '0')) }) : refuse();
  if (dName !== undefined && indexOfName(DAY_NAMES, dName) !== clock.calendar.dayOfWeek) refuse();
  if (!zone || /^[rRu]$/.test(format)) return { clock };
  const [, sign = '+', hours = '0', minutes] = /^([+-])(\d\d?):?(\d\d)?$/.exec(zone) ?? [];
  const offsetMinutes = offsetOf(sign, hours, minutes);
  return Number.isNaN(offsetMinutes) ? refuse() : { clock, offsetMinutes };
}

/** `TimeSpan.ParseExact`. */
export function parseExactTimeSpan(text: string, format: string): TimeSpan {
  if (/^[ctTgG]$/.test(format)) return parseTimeSpan(text);
  const refuse = (): never => badText(text, `time span in the format ${quote(format)}`);
  const { d, h, m, s, f } = readFields(text, readSpanPattern(format), true) ?? refuse();
  return Number(h) > 23 || Number(m) > 59 || Number(s) > 59 ? refuse() : spanOf(false, [d, h, m, s], f);
}
