import { badFormat } from '../faults.js';
import { pad, partsOfSpan, type SpanParts, type TimeSpan } from '../values/time-span.js';
import { fractionText, readTimePattern, type PatternToken } from './time-pattern.js';

export const SPAN_PARTS = { d: 'days', h: 'hours', m: 'minutes', s: 'seconds' } as const;

export function readSpanPattern(format: string): PatternToken[] {
  if (format.length === 1) badFormat(format, 'does not suit TimeSpan');
  const tokens = readTimePattern(format, 'dhmsfF');
  for (const token of tokens) {
    if ('text' in token) {
      if (token.bare)
        badFormat(format, `does not suit TimeSpan: text such as ${token.text} needs a backslash or quotes`);
    } else if (token.count > ('hms'.includes(token.letter) ? 2 : 8))
      badFormat(format, `has too many of ${token.letter}`);
  }
  return tokens;
}

function general({ negative, days, hours, minutes, seconds, fraction }: SpanParts, long: boolean): string {
  const decimals = fractionText(fraction, long ? 'f' : 'F', 7);
  const clock = `${pad(hours, long ? 2 : 1)}:${pad(minutes, 2)}:${pad(seconds, 2)}`;
  return `${negative ? '-' : ''}${long || days ? `${days}:` : ''}${clock}${decimals && `.${decimals}`}`;
}

export function timeSpanFormatter(format: string): (span: TimeSpan) => string {
  if (['', 'c', 't', 'T'].includes(format)) return String;
  if (format === 'g' || format === 'G') return (span) => general(partsOfSpan(span), format === 'G');
  const tokens = readSpanPattern(format);
  return (span) => {
    const parts = partsOfSpan(span);
    const write = (token: PatternToken): string => {
      if ('text' in token) return token.text;
      const { letter, count } = token;
      return letter in SPAN_PARTS
        ? pad(parts[SPAN_PARTS[letter as 'd']], count)
        : fractionText(parts.fraction, letter, count);
    };
    return tokens.map(write).join('');
  };
}
