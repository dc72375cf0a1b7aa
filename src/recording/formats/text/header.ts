import { isDateOrSpan } from './dates.js';
import { isMissing } from './numbers.js';
import { cellsOf } from './row.js';
import type { Line } from './text.js';

const MOST_LINES_ABOVE_HEADER = 200;
export const SEPARATORS = ['\t', ';', ',', '|', ' '];

/** Where a table is in its file. */
export interface Layout {
  readonly separator: string;
  /** Without a header, the columns' numbers from 1. */
  readonly header: readonly string[];
  readonly hasHeader: boolean;
  /** The place among the lines of the header, or without one of the first row. */
  readonly index: number;
  /** How many lines the header takes. */
  readonly height: number;
}

export const isFilled = (cell: string): boolean => cell.trim() !== '';
/** A spreadsheet's `#DIV/0!` or `#N/A` is a value that went wrong, and no comment. */
export const isComment = (cell = ''): boolean => cell[0] === '#' && !/^#([A-Z/0]+[!?]|N\/A)$/.test(cell);
export const holdsData = (cells: string[]): boolean => cells.some(isFilled) && !isComment(cells[0]);
export const looksNumeric = (cell = ''): boolean =>
  /^[-+\u2212]?[.,]?\d[\d.,:' eE+-]*$/.test(cell) || isDateOrSpan(cell);
const isValue = (cell: string): boolean => looksNumeric(cell) || isMissing(cell) || /^(true|false)$/i.test(cell);

/** Some programs write the units of measure below the names: `s, cm, cm`. They are read as part of the names. */
function isRowOfMeasures(cells: string[]): boolean {
  return (
    cells.some(isFilled) &&
    cells.every((cell) => /^[([]?([mnuµμ]?s|sec|seconds|[cm]?m|px|pixels|deg|rad|-)?[)\]]?$/i.test(cell))
  );
}

function layoutAt(lines: readonly Line[], index: number, separator: string, names: string[]): Layout {
  const measures = cellsOf(lines[index + 1]?.text ?? '', separator);
  const hasMeasures = isRowOfMeasures(measures);
  const header = names.map((name, column) => (hasMeasures && measures[column] ? `${name} ${measures[column]}` : name));
  return { separator, header, hasHeader: true, index, height: hasMeasures ? 2 : 1 };
}

/** NumPy writes its header as a comment. */
const namesIn = (line: string, separator: string): string[] => cellsOf(line.replace(/^[#%] */, ''), separator);

function rowBelow(lines: readonly Line[], index: number, separator: string): string[] {
  for (const { text } of lines.slice(index + 1)) {
    const cells = cellsOf(text, separator);
    // A file that was appended to has its header again.
    if (holdsData(cells) && text !== lines[index - 1]?.text) return cells;
  }
  return [];
}

/** The header that has a known column, among the titles and notes that may stand above it. */
function headerWithKey(lines: readonly Line[], isKeyColumn: (name: string) => boolean): Layout | undefined {
  let withoutData: Layout | undefined;
  for (const [index, { text }] of lines.slice(0, MOST_LINES_ABOVE_HEADER).entries()) {
    if (!/\p{L}/u.test(text)) continue;
    for (const separator of SEPARATORS.filter((candidate) => text.includes(candidate))) {
      const names = namesIn(text, separator);
      const key = names.findIndex(isKeyColumn);
      if (key < 0 || names.length < 2 || names.some(looksNumeric)) continue;
      const below = rowBelow(lines, index, separator);
      if (looksNumeric(below[key]) && (separator !== ' ' || below.length > 1))
        return layoutAt(lines, index, separator, names);
      if (separator !== ' ') withoutData = layoutAt(lines, index, separator, names);
    }
  }
  return withoutData;
}

/** The separator that makes a row of values of this line, if one does. */
function separatorOfValues(text: string): string | undefined {
  if (isDateOrSpan(text.trim())) return '\t';
  const present = SEPARATORS.filter((candidate) => text.trim().includes(candidate));
  return (present.length > 0 ? present : ['\t']).find((separator) => {
    const cells = cellsOf(text, separator);
    return holdsData(cells) && cells.some(looksNumeric) && (separator !== ' ' || cells.every(isValue));
  });
}

/** The first two like rows of values, and the line above them if it has as many names. */
function anyTable(lines: readonly Line[]): Layout | undefined {
  for (const [index, { text }] of lines.slice(0, MOST_LINES_ABOVE_HEADER).entries()) {
    const separator = separatorOfValues(text);
    if (separator === undefined) continue;
    const [cells, below] = [cellsOf(text, separator), rowBelow(lines, index, separator)];
    if (below.length > 0 && (below.length !== cells.length || !isValue(below[cells.findIndex(looksNumeric)]))) continue;
    const above = lines.slice(0, index).findLastIndex((line) => isFilled(line.text));
    const names = above < 0 ? [] : namesIn(lines[above].text, separator);
    if (names.length === cells.length) return layoutAt(lines, above, separator, names);
    // Names that the separator of the rows does not split: the rows are one column, with decimal commas.
    if (names.length === 1 && separator === ',' && cells.length === 2 && /^\d+$/.test(cells[1]))
      return layoutAt(lines, above, '\t', names);
    return { separator, header: cells.map((_, column) => String(column + 1)), hasHeader: false, index, height: 0 };
  }
  return undefined;
}

export function findLayout(lines: readonly Line[], isKeyColumn: (name: string) => boolean): Layout | undefined {
  return headerWithKey(lines, isKeyColumn) ?? anyTable(lines);
}
