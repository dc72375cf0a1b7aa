import { ShohinError } from '../../../support/errors.js';
import { MEGABYTE } from '../../../support/text-file.js';
import { quote } from '../choices.js';
import type { Source } from '../source.js';
import { findLayout, holdsData, isComment, isFilled, type Layout } from './header.js';
import { Row } from './row.js';
import type { Line } from './text.js';

const BYTES_A_SLICE = 2 * MEGABYTE;
const SAMPLE_ROWS = 50;
/** The start of a number or a date. */
const CUT_VALUE = /^[-+]?[\d.,:TeE+-]*$/;

/** How to know the header among the titles and notes that may stand above it. */
export interface HeaderRule {
  /** The column that such a table mostly has, and that holds numbers. */
  isKeyColumn(name: string): boolean;
  readonly expected: string;
  readonly example: string;
}

/** Delimited text. Rows are visited and never kept. */
export class Table {
  readonly file: string;
  readonly separator: string;
  readonly header: readonly string[];
  readonly hasHeader: boolean;
  readonly headerLine: number;
  /** The first rows, to tell what the columns hold. */
  readonly sample: readonly string[][];

  private readonly bytes: Buffer;
  private readonly bodyStart: number;
  private readonly bodyLine: number;
  private readonly headerLines: readonly string[];

  constructor(
    readonly source: Source,
    { separator, header, hasHeader, index, height }: Layout,
  ) {
    const { bytes, lines } = source.text!;
    this.file = source.path;
    this.separator = separator;
    this.header = header;
    this.hasHeader = hasHeader;
    this.headerLine = index + 1;
    this.bytes = bytes;
    this.bodyStart = lines[index + height]?.start ?? bytes.length;
    this.bodyLine = index + height + 1;
    this.headerLines = lines.slice(index, index + height).map(({ text }) => text.trim());
    this.sample = [...this.firstRows(SAMPLE_ROWS)];
  }

  *firstRows(most: number): Generator<string[]> {
    for (const row = this.cursor(); most > 0 && row.advance();) {
      if (!this.isData(row)) continue;
      most--;
      yield row.cells();
    }
  }

  /**
   * Visits each row that holds anything, having checked that it reaches the `lastColumn` to be read. A visit must keep
   * nothing of a row that it refuses, since a last row that was cut short is only left out.
   */
  async forEachRow(lastColumn: number, visit: (row: Row) => void): Promise<void> {
    const row = this.cursor();
    try {
      while (this.visitSlice(row, lastColumn, visit)) await this.source.pause(row.end / this.bytes.length);
    } catch (error) {
      if (!(error instanceof ShohinError) || error.line !== row.line || !this.isCut(row)) throw error;
      this.source.warn('the last row is cut short, and is left out', undefined, row.line);
    }
  }

  /** Returns whether rows are left. */
  private visitSlice(row: Row, lastColumn: number, visit: (row: Row) => void): boolean {
    const [width, limit] = [this.header.length, row.end + BYTES_A_SLICE];
    while (row.end < limit) {
      if (!row.advance()) return false;
      const first = this.bytes[row.start];
      // Nearly every row starts with a digit or a sign.
      if ((first < 45 || first > 57) && !this.isData(row)) continue;
      if (row.width !== width || row.hasOpenQuote) this.checkShape(row, lastColumn);
      visit(row);
    }
    return true;
  }

  private cursor(): Row {
    return new Row(this.bytes, this.separator, this.bodyStart, this.bodyLine);
  }

  /** A file that was appended to has its header again. */
  private isData(row: Row): boolean {
    const first = row.text(0).trim();
    if (first === '' ? !holdsData(row.cells()) : isComment(first)) return false;
    if (first === this.header[0] && row.text(1).trim() === (this.header[1] ?? '')) return !this.hasHeader;
    const mayRepeat = this.headerLines.length > 1 && row.end - row.start >= this.headerLines[0].length / 4;
    return !mayRepeat || !this.headerLines.includes(this.bytes.toString('utf8', row.start, row.end).trim());
  }

  private isCut(row: Row): boolean {
    if (!row.isUnfinished || row.start === this.bodyStart || row.width > this.header.length) return false;
    return row.hasOpenQuote || row.width < this.header.length || CUT_VALUE.test(row.text(row.width - 1).trim());
  }

  private checkShape(row: Row, lastColumn: number): void {
    const { file, header } = this;
    const { line, width } = row;
    if (row.hasOpenQuote)
      throw new ShohinError('bad-table', 'a quotation mark is not closed where its cell ends', { file, line });
    const isLong = width > header.length && row.cells().slice(header.length).some(isFilled);
    const mayBeCut = width < header.length && width === lastColumn + 1 && row.isUnfinished;
    if (!isLong && width > lastColumn && !(mayBeCut && this.sample[0].length > width)) return;
    const other = this.hasHeader ? 'the header' : 'the first';
    const message = `the row has ${width} ${width === 1 ? 'cell' : 'cells'}, but ${other} has ${header.length}`;
    const hint =
      isLong && this.separator === ',' ? 'with decimal commas, separate the columns by semicolons or tabs' : undefined;
    throw new ShohinError('bad-table', message, { file, line, hint });
  }
}

export function noHeader(file: string, lines: readonly Line[], rule: HeaderRule, otherwise?: string): ShohinError {
  const first = lines.findIndex(({ text }) => isFilled(text));
  const hint = `its columns need names, such as ${rule.example}${otherwise ? `; or ${otherwise}` : ''}`;
  if (first < 0) return new ShohinError('bad-table', 'the file is empty', { file, line: 1, hint });
  const message = `there is no header with ${rule.expected}; the file starts with ${quote(lines[first].text)}`;
  return new ShohinError('bad-table', message, { file, line: first + 1, hint });
}

export function openTable(source: Source, rule: HeaderRule): Table {
  const lines = source.text?.lines ?? [];
  const layout = findLayout(lines, rule.isKeyColumn);
  if (!layout) throw noHeader(source.path, lines, rule);
  return new Table(source, layout);
}
