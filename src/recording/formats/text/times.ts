import { ShohinError } from '../../../support/errors.js';
import { quote } from '../choices.js';
import { columnNamed, columnsWhere, headerError, soleColumn, wordsOf } from './columns.js';
import { isDate, isDateOrSpan, lacksOffset, secondsOfDate, secondsOfSpan } from './dates.js';
import { isMissing, numberReader, type NumberReader } from './numbers.js';
import type { Row } from './row.js';
import type { Table } from './table.js';

const TIME = /^(?:(?:spike|frame|event|sample) ?)?(?:t|ts|time ?stamps?|times?)(?: (?:in )?(\S+))?$/;
const SECONDS_IN: readonly [RegExp, number][] = [
  [/^(s|secs?|seconds?)$/, 1],
  [/^(ms|msecs?|milliseconds?)$/, 1e-3],
  [/^([uµμ]s|usecs?|microseconds?)$/, 1e-6],
  [/^(ns|nanoseconds?)$/, 1e-9],
  [/^(mins?|minutes?)$/, 60],
];
const CHOOSE = 'name it with -p TimeColumn=';

function secondsIn(unit: string): number | undefined {
  return SECONDS_IN.find(([names]) => names.test(unit))?.[1];
}

export function isTimeColumn(name: string): boolean {
  return TIME.test(wordsOf(name)) || /^(milli|micro)?seconds$/.test(wordsOf(name));
}

function firstValueIn(table: Table, column: number): string {
  return table.sample.find((cells) => !isMissing(cells[column] ?? ''))?.[column] ?? '';
}

export const holdsDates = (table: Table, column: number): boolean => isDateOrSpan(firstValueIn(table, column));

/** The column that is named, or else the one with a time's name, or else the one of dates. */
export function findTimeColumn(table: Table, name?: string): number | undefined {
  if (name !== undefined) return columnNamed(table, name);
  const named = columnsWhere(table, isTimeColumn);
  const columns = named.length > 0 ? named : columnsWhere(table, (_, column) => holdsDates(table, column));
  if (columns.length === 0) return undefined;
  const column = soleColumn(table, columns, 'time', CHOOSE);
  const measure = TIME.exec(wordsOf(table.header[column]))?.[1];
  if (measure === undefined || secondsIn(measure) !== undefined || holdsDates(table, column)) return column;
  const hint = `if it is seconds, ${CHOOSE}; if it is frames, give FrameRate too. time_ms and time_us are read as they are`;
  throw headerError(table, `cannot tell how to turn ${quote(table.header[column])} into seconds`, hint);
}

export interface TimeReader {
  /** Seconds, or NaN for a missing value. */
  read(row: Row): number;
  /** 0 for dates, which are given as seconds since 1970. */
  readonly origin?: number;
}

/** Reads numbers in the unit of measure that the column's name ends with, dates, or spans such as 00:01:30.5. */
export function timeReader(table: Table, column: number, numbers?: NumberReader): TimeReader {
  const [name, first] = [table.header[column], firstValueIn(table, column)];
  if (!isDateOrSpan(first)) {
    const seconds = secondsIn(wordsOf(name).split(' ').at(-1)!) ?? 1;
    const read = numbers ?? numberReader(table, [column]);
    return { read: (row) => read(row, column) * seconds };
  }
  const [parse, kind] = isDate(first) ? [secondsOfDate, 'a date and time'] : [secondsOfSpan, 'a time'];
  if (isDate(first) && lacksOffset(first)) table.source.note('its dates have no time zone, so they are taken as UTC');
  function read(row: Row): number {
    const cell = row.text(column).trim();
    const seconds = parse(cell);
    if (!Number.isNaN(seconds) || isMissing(cell)) return seconds;
    const message = `${quote(cell)} in column ${quote(name)} is not ${kind} like ${quote(first)}`;
    throw new ShohinError('bad-time', message, { file: table.file, line: row.line });
  }
  return { read, origin: isDate(first) ? 0 : undefined };
}
