import { badFormat } from '../faults.js';

/** A run of one letter, such as `yyyy`, or else literal text. */
export type PatternToken =
  { readonly letter: string; readonly count: number } | { readonly text: string; readonly bare: boolean };

const TOKEN = /'(?:\\[^]|[^'\\])*'|"(?:\\[^]|[^"\\])*"|\\[^]|%[^%'"\\]|K|([A-Za-z])\1*|[^]/g;

/** Reads a custom date or time-span format, in which `letters` stand for parts. */
export function readTimePattern(format: string, letters: string): PatternToken[] {
  return Array.from(format.matchAll(TOKEN), ([token]) => {
    if (token.length === 1 && `'"\\%`.includes(token)) badFormat(format, `has a ${token} that is left open`);
    if (token[0] === '\\') return { text: token[1], bare: false };
    if (token[0] === "'" || token[0] === '"')
      return { text: token.slice(1, -1).replace(/\\([^])/g, '$1'), bare: false };
    const run = token.replace('%', '');
    if (/^[fF]{8}/.test(run)) badFormat(format, 'has more than seven digits of a second');
    return letters.includes(run[0]) ? { letter: run[0], count: run.length } : { text: run, bare: true };
  });
}

/** The first digits of a fraction of a second. `F` drops trailing zeros, and `f` does not. */
export function fractionText(ticks: number, letter: string, count: number): string {
  const digits = String(ticks).padStart(7, '0').slice(0, count);
  return letter === 'F' ? digits.replace(/0+$/, '') : digits;
}
