import { createContext, Script } from 'node:vm';
import { quote } from '../data/document.js';

const MAX_MATCH_MS = 2000;
const REPETITION = /[*+?|{]/g;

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

/** The longest text whose match is sure to be quick. A clock costs a thread, so most matches go without one. */
function safeLengthFor(pattern: string): number {
  const choices = pattern.match(REPETITION)?.length ?? 0;
  // Each character may multiply the ways through a repeated group; without one, each repetition does.
  return /\)[*+{]/.test(pattern) ? Math.log(1e7) / Math.log(choices + 1) : 1e8 ** (1 / (choices + 1));
}

/** A pattern that gives up, since one such as `^(a+)+$` can take years over forty characters. */
export function timedPattern(pattern: string): { test(text: string): boolean; toString(): string } {
  const [expression, safeLength] = [compilePattern(pattern), safeLengthFor(pattern)];
  let timed: { script: Script; context: Record<string, unknown> } | undefined;
  return {
    toString: () => String(expression),
    test(text) {
      if (text.length <= safeLength) return expression.test(text);
      timed ??= { script: new Script('expression.test(text)'), context: createContext({ expression }) };
      try {
        return timed.script.runInContext(Object.assign(timed.context, { text }), { timeout: MAX_MATCH_MS }) as boolean;
      } catch (cause) {
        if ((cause as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw cause;
        const message = `the pattern ${quote(pattern)} takes more than the limit of ${MAX_MATCH_MS / 1000} s over ${quote(text)}`;
        throw new Error(message, { cause });
      }
    },
  };
}
