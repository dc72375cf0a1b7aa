import { MAX_MATCH_SECONDS, timedExec } from '../../support/timed-regex.js';
import { quote } from '../data/document.js';

/** Takes patterns as Python and .NET users write them too: `\_`, a leading `(?i)`, `(?P<name>`. */
export function compilePattern(pattern: string): RegExp {
  const [prefix = '', flags = ''] = /^\(\?([ims]+)\)/.exec(pattern) ?? [];
  const body = pattern.slice(prefix.length).replaceAll('(?P<', '(?<');
  try {
    return new RegExp(body, `${flags}u`);
  } catch {
    return new RegExp(body, flags);
  }
}

/** A pattern as Ajv takes it, which gives up on a match that takes too long. */
export function timedPattern(pattern: string): { test(text: string): boolean; toString(): string } {
  const expression = compilePattern(pattern);
  const exec = timedExec(
    expression,
    (text) =>
      new Error(
        `the pattern ${quote(pattern)} takes more than the limit of ${MAX_MATCH_SECONDS} s over ${quote(text)}`,
      ),
  );
  return { toString: () => String(expression), test: (text) => exec(text) !== null };
}
