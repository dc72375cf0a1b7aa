import { ShohinError } from '../../support/errors.js';
import { quote, type Table } from './table.js';

type DecimalMark = '.' | ',';

const MISSING = /^([-+]?nan|na|#?n\/a|<na>|null|none|-|)$/i;
const PLAIN = /^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$/;
/** Thousands are told from decimals only in a number that has both. */
const GROUPED = { '.': /^[-+]?[1-9]\d{0,2}([, '’]\d{3})+\.\d+$/, ',': /^[-+]?[1-9]\d{0,2}([. '’]\d{3})+,\d+$/ };
const COULD_BE_THOUSANDS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

export function isMissing(cell: string): boolean {
  return MISSING.test(cell.trim());
}

/** Rules out what `Number` reads and a table does not mean: blank text, and prefixes such as `0x`. */
function startsAsDecimal(cell: string): boolean {
  return cell[0] >= '+' && !(cell[1] > '9');
}

function decimalMarkOf(table: Table, columns: readonly number[]): DecimalMark | undefined {
  const cells = table.sample.flatMap((row) => columns.map((column) => row[column]?.trim() ?? ''));
  const marked = cells.filter((cell) => /[.,]\d/.test(cell));
  // Where commas separate the columns, "1,234" alone says nothing.
  const telling = marked.find((cell) => !COULD_BE_THOUSANDS.test(cell)) ?? (table.separator === ',' ? '.' : marked[0]);
  if (telling === undefined) return undefined;
  return telling.lastIndexOf(',') > telling.lastIndexOf('.') ? ',' : '.';
}

/** Reads the numbers of these columns, which share one decimal mark. A missing value is NaN. */
export function numberReader(
  table: Table,
  columns: readonly number[],
): (cells: readonly string[], column: number, line: number) => number {
  let mark = decimalMarkOf(table, columns);

  function readUnusual(cell: string): number {
    const text = cell.trim().replace('\u2212', '-').replace(/\s/g, ' ');
    if (mark === undefined && /[.,]/.test(text)) mark = text.includes(',') ? ',' : '.';
    const bare = mark && GROUPED[mark].test(text) ? text.replace(mark === '.' ? /[, '’]/g : /[. '’]/g, '') : text;
    if (mark === ',' && bare.includes('.')) return NaN;
    const plain = mark === ',' ? bare.replace(',', '.') : bare;
    return PLAIN.test(plain) ? Number(plain) : NaN;
  }

  return (cells, column, line) => {
    const cell = cells[column];
    const quick = mark === '.' && startsAsDecimal(cell) ? Number(cell) : NaN;
    const value = Number.isNaN(quick) ? readUnusual(cell) : quick;
    if (Number.isFinite(value)) return value;
    if (isMissing(cell)) return NaN;
    const isOtherMark = /^[-+\d.,]+$/.test(cell.trim()) && cell.includes(mark === ',' ? '.' : ',');
    throw new ShohinError('bad-number', `${quote(cell)} in column ${quote(table.header[column])} is not a number`, {
      file: table.file,
      line,
      hint: isOtherMark
        ? `the file's decimal mark is "${mark}"; use one mark throughout, and none for thousands`
        : undefined,
    });
  };
}
