import { isDeepStrictEqual } from 'node:util';
import type { Observer } from 'rxjs';
import type { Notice } from './channel.js';
import { refusal } from './refusal.js';
import { periodTicksOf, ticksOf, type Duration } from './time.js';

export interface MarbleOptions {
  /** How long one character lasts; by default, 100 ms. */
  readonly frame?: Duration;
  /** What letters stand for. Any other digit is that number, and any other letter is that text. */
  readonly values?: Readonly<Record<string, unknown>>;
}

const DEFAULT_FRAME = '100ms';
const MOST_FRAMES = 100_000;
/** A length of time between spaces, a group, or a character. */
const TOKEN = /(?<=^|\s)(\d+(?:\.\d+)?(?:ms|s|min|m|h))(?=\s|$)|\(([^()-]*)\)|(\S)/gu;

function noticeOf(mark: string, ticks: number, values: Readonly<Record<string, unknown>>): Notice {
  if (mark === '|') return { ticks, kind: 'completion' };
  if (mark === '#') return { ticks, kind: 'error', value: values['#'] ?? new Error('error in a marble diagram') };
  if (Object.hasOwn(values, mark)) return { ticks, kind: 'value', value: values[mark] };
  return { ticks, kind: 'value', value: /\d/.test(mark) ? Number(mark) : mark };
}

/** The events of a diagram, and how long it lasts, in ticks from its start. */
export function parseMarbles(
  diagram: string,
  { frame = DEFAULT_FRAME, values = {} }: MarbleOptions,
): { notices: Notice[]; length: number } {
  const frameTicks = periodTicksOf(frame);
  const notices: Notice[] = [];
  let length = 0;
  for (const [, pause, group, mark] of diagram.matchAll(TOKEN)) {
    if (mark === '(' || mark === ')') {
      const hint = 'put what happens in one frame between ( and ), with no - inside';
      throw refusal('bad-marbles', `a bracket does not make a group in '${diagram}'`, hint);
    }
    for (const each of (group ?? mark ?? '').replace(/[-\s]/g, '')) notices.push(noticeOf(each, length, values));
    length += pause === undefined ? frameTicks : ticksOf(pause);
  }
  return { notices, length };
}

export function sendNotice({ kind, value }: Notice, observer: Observer<unknown>): void {
  if (kind === 'value') observer.next(value);
  else if (kind === 'error') observer.error(value);
  else observer.complete();
}

function markOf({ kind, value }: Notice, values: MarbleOptions['values']): string {
  if (kind !== 'value') return kind === 'error' ? '#' : '|';
  const letter = Object.keys(values ?? {}).find((key) => isDeepStrictEqual(values![key], value));
  if (letter !== undefined) return letter;
  const isOwnMark = typeof value === 'number' ? /^\d$/ : typeof value === 'string' ? /^\p{L}$/u : undefined;
  if (isOwnMark?.test(String(value)) && !Object.hasOwn(values ?? {}, String(value))) return String(value);
  return values === undefined ? 'x' : '?';
}

/** A diagram from the start of the run until `end`. Each event is drawn in the frame that it falls in. */
export function drawMarbles(notices: readonly Notice[], end: number, options: MarbleOptions): string {
  const frameTicks = periodTicksOf(options.frame ?? DEFAULT_FRAME);
  const length = Math.ceil(end / frameTicks);
  if (length > MOST_FRAMES) {
    throw refusal('limit', `the diagram would pass the limit of ${MOST_FRAMES} frames`, 'give a longer frame');
  }
  const frames = Array.from({ length }, (): string[] => []);
  for (const notice of notices)
    (frames[Math.floor(notice.ticks / frameTicks)] ??= []).push(markOf(notice, options.values));
  return frames.map((marks) => (marks.length > 1 ? `(${marks.join('')})` : (marks[0] ?? '-'))).join('');
}
