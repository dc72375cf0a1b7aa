import { ShohinError } from '../../support/errors.js';
import { badText, quote } from '../faults.js';
import { TICKS, TimeSpan } from '../values/time-span.js';

const DAYS = /^(-?)(\d+)$/;
const CLOCK = /^(-?)(?:(\d+)\.)?(\d+):(\d+)(?::(\d+|(?=\.))(?:\.(\d+))?)?$/;
const CLOCK_AFTER_DAYS = /^(-?)(\d+):(\d+):(\d+):(\d+)(?:\.(\d+))?$/;
const ISO_DURATION =
  /^(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(?=\.?\d)(\d*)(?:\.(\d*))?S)?)?$/;
const AMOUNT = /(\d+(?:\.\d*)?|\.\d+) ?(ms|us|µs|min|s|m|h|d) ?/gy;

const UNIT_TICKS: Readonly<Record<string, number>> = {
  us: TICKS.microsecond,
  µs: TICKS.microsecond,
  ms: TICKS.millisecond,
  s: TICKS.second,
  m: TICKS.minute,
  min: TICKS.minute,
  h: TICKS.hour,
  d: TICKS.day,
};

type Digits = string | bigint | undefined;

export function spanOf(negative: boolean, [days, hours, minutes, seconds]: readonly Digits[], fraction = ''): TimeSpan {
  const whole =
    ((BigInt(days ?? 0) * 24n + BigInt(hours ?? 0)) * 60n + BigInt(minutes ?? 0)) * 60n + BigInt(seconds ?? 0);
  const ticks = whole * BigInt(TICKS.second) + BigInt(fraction.padEnd(7, '0').slice(0, 7));
  return TimeSpan.fromTicks(negative ? -ticks : ticks);
}

/** `TimeSpan.Parse`: days, or `[d.]h:m[:s[.f]]`, or `d:h:m:s[.f]`. */
export function parseTimeSpan(text: string): TimeSpan {
  const trimmed = text.trim();
  const match = DAYS.exec(trimmed) ?? CLOCK.exec(trimmed) ?? CLOCK_AFTER_DAYS.exec(trimmed);
  if (match === null) badText(text, 'TimeSpan', 'write it as hours:minutes:seconds, such as 00:00:02.5');
  const [, sign, days, hours, minutes, seconds, fraction] = match;
  // .NET reads 24:00:00 as 24 days.
  const shifted = days === undefined && seconds !== undefined && fraction === undefined && Number(hours) > 23;
  const parts = shifted ? [hours, minutes, seconds, '0'] : [days, hours, minutes, seconds];
  if (Number(parts[1]) > 23 || Number(parts[2]) > 59 || Number(parts[3]) > 59 || fraction?.length > 7) {
    throw new ShohinError('overflow', `a part of the time span ${quote(text)} is out of range`);
  }
  return spanOf(sign === '-', parts, fraction);
}

/** An ISO 8601 duration, as XmlConvert reads it: a year is 365 days, and a month 30. */
export function parseIsoDuration(text: string): TimeSpan {
  const [, sign, years = 0, months = 0, days = 0, hours, minutes, seconds, fraction] =
    ISO_DURATION.exec(text.trim()) ??
    badText(text, 'TimeSpan', 'a workflow file has ISO 8601 durations, such as PT2.5S');
  const allDays = (BigInt(years) + BigInt(months) / 12n) * 365n + (BigInt(months) % 12n) * 30n + BigInt(days);
  return spanOf(sign === '-', [allDays, hours, minutes, seconds], fraction);
}

/** A length of time as people write it: `2.1s`, `500ms`, `1h30m`, `00:00:02` or `PT2S`. */
export function parseDuration(text: string): TimeSpan {
  const trimmed = text.trim();
  if (/^-?P/.test(trimmed)) return parseIsoDuration(trimmed);
  if (trimmed.includes(':') || trimmed === '0') return parseTimeSpan(trimmed);
  const unsigned = trimmed.replace(/^-/, '');
  const amounts = [...unsigned.matchAll(AMOUNT)];
  if (amounts.length === 0 || amounts.map(([all]) => all).join('') !== unsigned) {
    badText(text, 'length of time', 'give it a unit, as in 500ms, 2.5s, 1h30m or 00:00:02');
  }
  const ticks = amounts.reduce((sum, [, amount, unit]) => sum + Math.round(Number(amount) * UNIT_TICKS[unit]), 0);
  return TimeSpan.fromTicks(unsigned === trimmed ? ticks : -ticks);
}
