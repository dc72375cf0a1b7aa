import { createContext, Script } from 'node:vm';

export const MAX_MATCH_SECONDS = 2;
const REPETITION = /[*+?|{]/g;

/** The longest text whose match is sure to be quick. A clock costs a thread, so most matches go without one. */
function safeLengthFor(pattern: string): number {
  // A group that must match very many times can share out even a few characters in countless ways.
  if (/\)\{\d\d/.test(pattern)) return -1;
  const choices = pattern.match(REPETITION)?.length ?? 0;
  // Each character may multiply the ways through a repeated group; without one, each repetition does.
  return /\)[*+{]/.test(pattern) ? Math.log(1e7) / Math.log(choices + 1) : 1e8 ** (1 / (choices + 1));
}

/** `regex.exec`, which gives up, since a pattern such as `^(a+)+$` can take years over forty characters. */
export function timedExec(regex: RegExp, tooSlow: (text: string) => Error): (text: string) => RegExpExecArray | null {
  const safeLength = safeLengthFor(regex.source);
  let timed: { script: Script; context: Record<string, unknown> } | undefined;
  return (text) => {
    if (text.length <= safeLength) return regex.exec(text);
    timed ??= { script: new Script('regex.exec(text)'), context: createContext({ regex }) };
    try {
      const context = Object.assign(timed.context, { text });
      return timed.script.runInContext(context, { timeout: MAX_MATCH_SECONDS * 1000 }) as RegExpExecArray | null;
    } catch (cause) {
      // It has run out of time, or of room to go back.
      const { code, name } = cause as NodeJS.ErrnoException;
      throw code === 'ERR_SCRIPT_EXECUTION_TIMEOUT' || name === 'RangeError' ? tooSlow(text) : cause;
    }
  };
}
