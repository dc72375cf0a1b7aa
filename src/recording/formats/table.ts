import { createRequire } from 'node:module';
import type { ParseResult } from 'papaparse';
import { ShohinError } from '../../support/errors.js';
import { MEGABYTE, readTextFile } from '../../support/text-file.js';

const MOST_BYTES = 500 * MEGABYTE;
const MOST_LINES_ABOVE_HEADER = 200;
const HEAD_LENGTH = 64 * 1024;
const SEPARATORS = ['\t', ';', ',', '|', ' '];

type RowVisitor = (cells: string[], line: number) => void;

/** Delimited text below a header. Rows are visited and never kept. */
export interface Table {
  readonly file: string;
  readonly separator: string;
  readonly header: readonly string[];
  readonly headerLine: number;
  /** The first rows, to tell how numbers are written. */
  readonly sample: readonly string[][];
  /** Visits each row that holds anything, having checked that it reaches the `lastColumn` to be read. */
  forEachRow(lastColumn: number, visit: RowVisitor): void;
}

/** How to know the header among the titles and notes that may stand above it. */
export interface HeaderRule {
  /** The column that every such table has, and that holds numbers. */
  isKeyColumn(name: string): boolean;
  readonly expected: string;
  readonly example: string;
}

function parse(text: string, separator: string, onRows: (result: ParseResult<string[]>) => void): void {
  const papa = createRequire(import.meta.url)('papaparse') as typeof import('papaparse');
  const tidy = separator === ' ' ? text.replace(/[ \t]+/g, ' ').replace(/^ | $/gm, '') : text;
  // The library recurses for each piece of a string, so a long text gets long pieces.
  const chunkSize = Math.max(HEAD_LENGTH, Math.ceil(text.length / 500));
  const config = { delimiter: separator, newline: '\n', chunkSize, chunk: onRows } as const;
  papa.parse<string[]>(tidy, config as never);
}

function cellsOf(line: string, separator: string): string[] {
  const cells: string[] = [];
  parse(line, separator, ({ data }) => cells.push(...data.flat()));
  return cells.map((cell) => cell.trim());
}

const isFilled = (cell: string): boolean => cell.trim() !== '';
/** A spreadsheet's `#DIV/0!` or `#N/A` is a value that went wrong, and no comment. */
const isComment = (cell: string): boolean => cell[0] === '#' && !/^#([A-Z/0]+[!?]|N\/A)$/.test(cell);
const holdsData = (cells: string[]): boolean => cells.some(isFilled) && !isComment(cells[0]);
const looksNumeric = (cell = ''): boolean => /^[-+\u2212]?[.,]?\d[\d.,:' eE+-]*$/.test(cell);

/** Some programs write the units of measure below the names: `s, cm, cm`. They are read as part of the names. */
function isRowOfMeasures(cells: string[]): boolean {
  return (
    cells.some(isFilled) &&
    cells.every((cell) => /^[([]?([mnuµμ]?s|sec|seconds|[cm]?m|px|pixels|deg|rad|-)?[)\]]?$/i.test(cell))
  );
}

function findHeader(
  lines: string[],
  rule: HeaderRule,
): { index: number; separator: string; names: string[] } | undefined {
  let withoutData;
  for (const [index, line] of lines.slice(0, MOST_LINES_ABOVE_HEADER).entries()) {
    for (const separator of SEPARATORS.filter((candidate) => line.includes(candidate))) {
      // NumPy writes its header as a comment.
      const names = cellsOf(line.replace(/^[#%] */, ''), separator);
      const key = names.findIndex(rule.isKeyColumn);
      if (key < 0 || names.length < 2 || names.some(looksNumeric)) continue;
      const below = lines.slice(index + 1).find((next) => holdsData(cellsOf(next, separator)));
      if (looksNumeric(cellsOf(below ?? '', separator)[key])) return { index, separator, names };
      if (separator !== ' ') withoutData = { index, separator, names };
    }
  }
  return withoutData;
}

function noHeader(file: string, lines: string[], rule: HeaderRule): ShohinError {
  const first = lines.findIndex(isFilled);
  const hint = `its columns need names, such as ${rule.example}`;
  if (first < 0) return new ShohinError('bad-table', 'the file is empty', { file, line: 1, hint });
  const message = `there is no header with ${rule.expected}; the file starts with ${quote(lines[first])}`;
  return new ShohinError('bad-table', message, { file, line: first + 1, hint });
}

/** A user's text, short and printable, for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

export function openTable(file: string, rule: HeaderRule): Table {
  const text = readTextFile(file, MOST_BYTES).replace(/\r\n?/g, '\n');
  const lines = text.slice(0, HEAD_LENGTH).split('\n');
  if (text.length > HEAD_LENGTH && lines.length > 1) lines.pop();
  const found = findHeader(lines, rule);
  if (!found) throw noHeader(file, lines, rule);

  const { separator, names } = found;
  const measures = cellsOf(lines[found.index + 1] ?? '', separator);
  const hasMeasures = isRowOfMeasures(measures);
  const header = names.map((name, column) => (hasMeasures && measures[column] ? `${name} ${measures[column]}` : name));
  const index = found.index + Number(hasMeasures);
  const body = text.slice(lines.slice(0, index + 1).join('\n').length + 1);
  const sample: string[][] = [];
  parse(lines.slice(index + 1).join('\n'), separator, ({ data }) => sample.push(...data.filter(holdsData)));

  function checkWidth(cells: string[], lastColumn: number, line: number): void {
    const isLong = cells.slice(header.length).some(isFilled);
    if (!isLong && cells.length > lastColumn) return;
    const message = `the row has ${cells.length} ${cells.length === 1 ? 'cell' : 'cells'}, but the header has ${header.length}`;
    const hint =
      isLong && separator === ',' ? 'with decimal commas, separate the columns by semicolons or tabs' : undefined;
    throw new ShohinError('bad-table', message, { file, line, hint });
  }

  function forEachRow(lastColumn: number, visit: RowVisitor): void {
    const hasQuotes = body.includes('"');
    let line = index + 1;
    parse(body, separator, ({ data: rows, errors }) => {
      for (let row = 0; row < rows.length; row++) {
        const cells = rows[row];
        line++;
        if (errors.length > 0 && errors[0].row === row) {
          throw new ShohinError('bad-table', 'a quotation mark is not closed where its cell ends', { file, line });
        }
        const repeatsHeader = cells[0] === header[0] && cells[1] === header[1];
        if (holdsData(cells) && !repeatsHeader) {
          if (cells.length !== header.length) checkWidth(cells, lastColumn, line);
          visit(cells, line);
        }
        if (hasQuotes) line += cells.join('').split('\n').length - 1;
      }
    });
  }

  return { file, separator, header, headerLine: found.index + 1, sample, forEachRow };
}
