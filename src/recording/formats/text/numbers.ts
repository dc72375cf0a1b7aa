import { ShohinError } from '../../../support/errors.js';
import { quote } from '../choices.js';
import type { Row } from './row.js';
import type { Table } from './table.js';

type DecimalMark = '.' | ',';

const MISSING = /^([-+]?nan|nat|na|#?n\/a|<na>|null|none|-|)$/i;
const INFINITE = /^[-+\u2212]?(inf|infinity|∞)$/i;
const PLAIN = /^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$/;
/** Thousands are told from decimals only in a number that has both. */
const GROUPED = { '.': /^[-+]?[1-9]\d{0,2}([, '’]\d{3})+\.\d+$/, ',': /^[-+]?[1-9]\d{0,2}([. '’]\d{3})+,\d+$/ };
const COULD_BE_THOUSANDS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const ROWS_TO_TELL_THE_MARK = 3000;
const LONGEST_NUMBER = 400;

export function isMissing(cell: string): boolean {
  return MISSING.test(cell.trim());
}

function decimalMarkOf(table: Table, columns: readonly number[]): DecimalMark | undefined {
  const markOf = (cell: string): DecimalMark => (cell.lastIndexOf(',') > cell.lastIndexOf('.') ? ',' : '.');
  const isQuoted = (): boolean => table.source.text!.bytes.includes('"');
  if (table.separator === ',' && !isQuoted()) return '.';
  let first: string | undefined;
  for (const cells of table.firstRows(ROWS_TO_TELL_THE_MARK)) {
    for (const cell of columns.map((column) => cells[column] ?? '').filter((text) => /[.,]\d/.test(text))) {
      if (!COULD_BE_THOUSANDS.test(cell)) return markOf(cell);
      first ??= cell;
    }
  }
  // Where commas separate the columns, "1,234" alone says nothing.
  return table.separator === ',' ? '.' : first === undefined ? undefined : markOf(first);
}

/** A missing value is NaN. */
export type NumberReader = (row: Row, column: number) => number;

/** Reads the numbers of these columns, which share one decimal mark. */
export function numberReader(table: Table, columns: readonly number[]): NumberReader {
  let mark = decimalMarkOf(table, columns);
  let markByte = mark?.charCodeAt(0) ?? -1;

  function valueOf(cell: string): number {
    const text = cell.replace('\u2212', '-').replace(/\s/g, ' ');
    if (mark === undefined && /[.,]/.test(text)) {
      mark = text.includes(',') ? ',' : '.';
      markByte = mark.charCodeAt(0);
    }
    const bare = mark && GROUPED[mark].test(text) ? text.replace(mark === '.' ? /[, '’]/g : /[. '’]/g, '') : text;
    if (mark === ',' && bare.includes('.')) return NaN;
    const plain = mark === ',' ? bare.replace(',', '.') : bare;
    return PLAIN.test(plain) ? Number(plain) : NaN;
  }

  function readUnusual(row: Row, column: number): number {
    const cell = row.text(column).trim();
    const value = cell.length > LONGEST_NUMBER ? NaN : valueOf(cell);
    if (Number.isFinite(value)) return value;
    if (isMissing(cell)) return NaN;
    if (INFINITE.test(cell)) return /^[-\u2212]/.test(cell) ? -Infinity : Infinity;
    const isOtherMark = /^[-+\d.,]+$/.test(cell) && cell.includes(mark === ',' ? '.' : ',');
    throw new ShohinError('bad-number', `${quote(cell)} in column ${quote(table.header[column])} is not a number`, {
      file: table.file,
      line: row.line,
      hint: isOtherMark
        ? `the file's decimal mark is "${mark}"; use one mark throughout, and none for thousands`
        : undefined,
    });
  }

  return (row, column) => {
    const value = row.plainNumber(column, markByte);
    return Number.isNaN(value) ? readUnusual(row, column) : value;
  };
}
