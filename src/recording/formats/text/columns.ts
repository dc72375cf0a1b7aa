import { ShohinError } from '../../../support/errors.js';
import { nearestName } from '../../../support/nearest.js';
import { listed, quote } from '../choices.js';
import type { Table } from './table.js';

const UNIT = /^(spikes? ?)?(unit|cluster|cell|neuron|clu)s?( ?(id|name|label|number|no|index)s?)?$/;

/** A column's name as lower-case words, so that `Time (s)`, `time_s` and `timeS` are one. */
export function wordsOf(name: string): string {
  return name
    .replace(/(\p{Ll}{2})(\p{Lu})(?=\p{Ll}{2}|\P{L}|$)/gu, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

export function isUnitColumn(name: string): boolean {
  return UNIT.test(wordsOf(name));
}

export function headerError(table: Table, message: string, hint?: string): ShohinError {
  return new ShohinError('bad-header', message, { file: table.file, line: table.headerLine, hint });
}

export function columnsWhere(table: Table, matches: (name: string, column: number) => boolean): number[] {
  return table.header.flatMap((name, column) => (matches(name, column) ? [column] : []));
}

export function columnsLike(table: Table, words: RegExp): number[] {
  return columnsWhere(table, (name) => words.test(wordsOf(name)));
}

/** The names, for a message. */
export function namesOf(table: Table): string {
  return listed(table.header.filter(Boolean).map(quote));
}

/** The one column among these that holds `what`: the only one, or else the one that is simply called that. */
export function soleColumn(table: Table, columns: readonly number[], what: string, hint: string): number {
  const chosen = columns.length > 1 ? columns.filter((column) => wordsOf(table.header[column]) === what) : columns;
  if (chosen.length === 1) return chosen[0];
  const names = columns.map((column) => quote(table.header[column]));
  throw headerError(
    table,
    `${names.length > 4 ? listed(names) : names.join(' and ')} could each be the ${what} column`,
    hint,
  );
}

/** The columns that a user means by `name`: those spelt so, or else those with the same words. */
export function columnsNamed(table: Table, name: string): number[] {
  const exact = columnsWhere(table, (candidate) => candidate === name);
  return exact.length > 0 ? exact : columnsWhere(table, (candidate) => wordsOf(candidate) === wordsOf(name));
}

export function noSuchColumn(table: Table, name: string): ShohinError {
  const candidates = table.header.filter((candidate) => candidate.length > 2 || name.length <= 2).filter(Boolean);
  const nearest = table.hasHeader ? nearestName(name, candidates) : undefined;
  const numbers = `with no header, the columns go by their numbers, 1 to ${table.header.length}`;
  const hint = !table.hasHeader ? numbers : nearest && `did you mean ${nearest}?`;
  return headerError(table, `there is no column ${quote(name)} among ${namesOf(table)}`, hint);
}

export function columnNamed(table: Table, name: string): number {
  const columns = columnsNamed(table, name);
  if (columns.length === 0) throw noSuchColumn(table, name);
  return soleColumn(table, columns, name, 'give each column a name of its own');
}
