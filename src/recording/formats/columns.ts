import { ShohinError } from '../../support/errors.js';
import { quote, type Table } from './table.js';

const TIME = /^(?:(?:spike|frame|event|sample) ?)?(?:t|ts|time ?stamps?|times?)(?: (?:in )?(\S+))?$/;
const SECONDS_IN: readonly [RegExp, number][] = [
  [/^(s|secs?|seconds?)$/, 1],
  [/^(ms|msecs?|milliseconds?)$/, 1e-3],
  [/^([uµμ]s|usecs?|microseconds?)$/, 1e-6],
  [/^(ns|nanoseconds?)$/, 1e-9],
  [/^(mins?|minutes?)$/, 60],
];
const UNIT = /^(unit|cluster|cell|neuron|clu)s?( ?(id|name|label|number|no|index))?$/;

/** A column's name as lower-case words, so that `Time (s)`, `time_s` and `timeS` are one. */
export function wordsOf(name: string): string {
  return name
    .replace(/(\p{Ll}{2})(\p{Lu})(?=\p{Ll}{2}|\P{L}|$)/gu, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

function secondsIn(unit: string): number | undefined {
  return SECONDS_IN.find(([names]) => names.test(unit))?.[1];
}

export function isTimeColumn(name: string): boolean {
  return TIME.test(wordsOf(name)) || /^(milli|micro)?seconds$/.test(wordsOf(name));
}

export function isUnitColumn(name: string): boolean {
  return UNIT.test(wordsOf(name));
}

export function headerError(table: Table, message: string, hint?: string): ShohinError {
  return new ShohinError('bad-header', message, { file: table.file, line: table.headerLine, hint });
}

export function columnsWhere(table: Table, matches: (name: string) => boolean): number[] {
  return table.header.flatMap((name, column) => (matches(name) ? [column] : []));
}

/** The one column among these that holds `what`: the only one, or else the one that is simply called that. */
export function soleColumn(table: Table, columns: readonly number[], what: string, hint: string): number {
  const chosen = columns.length > 1 ? columns.filter((column) => wordsOf(table.header[column]) === what) : columns;
  if (chosen.length === 1) return chosen[0];
  const names = columns.map((column) => quote(table.header[column])).join(' and ');
  throw headerError(table, `${names} could each be the ${what} column`, hint);
}

/** The time column, and how many seconds its unit of measure is. */
export function timeColumnOf(table: Table): { column: number; seconds: number } {
  const column = soleColumn(table, columnsWhere(table, isTimeColumn), 'time', 'keep one, or call it time');
  const words = wordsOf(table.header[column]);
  const match = TIME.exec(words);
  const seconds = secondsIn(match ? (match[1] ?? 's') : words);
  if (seconds !== undefined) return { column, seconds };
  const hint = 'give times in seconds, in a column called time; time_ms and time_us are read too';
  throw headerError(table, `cannot tell how to turn ${quote(table.header[column])} into seconds`, hint);
}
