import { isUtf8 } from 'node:buffer';
import Papa from 'papaparse';
import { ShohinError } from '../support/errors.js';
import { shownPath } from '../support/paths.js';
import { decodeCodePage, decodeText, encodingOf, MEGABYTE, readBytes } from '../support/text-file.js';

const SEPARATORS = ['\t', ';', ',', '|'];
const DECLARED_SEPARATOR = /^"?sep=(.)"?\n/i;
const WORKBOOK = /^(504b0304|d0cf11e0)/;

export interface JobTable {
  readonly file: string;
  readonly columns: readonly string[];
  readonly headerLine: number;
  /** An empty cell is left out, so that its property keeps the workflow's value. */
  readonly rows: readonly { readonly line: number; readonly cells: ReadonlyMap<string, string> }[];
  /** Spreadsheets separate by semicolons where the comma is the decimal mark. */
  readonly hasDecimalCommas: boolean;
}

interface Line {
  readonly line: number;
  readonly cells: string[];
}

/** Reads jobs.csv as spreadsheets save it. */
export function readJobTable(path: string, log: (message: string) => void): JobTable {
  const file = shownPath(path);
  const fault = (message: string, line?: number, hint?: string): ShohinError =>
    new ShohinError('bad-jobs', message, { file, line, hint });
  const bytes = readBytes(path, 64 * MEGABYTE, file);
  if (WORKBOOK.test(bytes.toString('hex', 0, 4))) throw fault('this is a workbook', undefined, 'save it as CSV');
  const text = textOf(bytes, file, log).replace(/\r\n?/g, '\n');
  const delimiter = DECLARED_SEPARATOR.exec(text)?.[1] ?? separatorOf(text);
  const [header, ...body] = linesOf(unpadded(text.replace(DECLARED_SEPARATOR, '\n'), delimiter), delimiter, fault);
  if (body.length === 0)
    throw fault('it has no jobs', undefined, 'give a header of properties, and a row for each job');

  const names = header.cells.map((name) => name.trim());
  const repeated = names.find((name, column) => name !== '' && names.indexOf(name) < column);
  if (repeated !== undefined) throw fault(`two columns are named ${repeated}`, header.line);
  const rows = body.map(({ line, cells }) => {
    const filled = cells.flatMap((cell, column): [string, string][] => {
      if (cell.trim() === '') return [];
      if (names[column]) return [[names[column], cell]];
      throw fault(`column ${column + 1} has a value but no name`, line, 'quote a value that holds the separator');
    });
    return { line, cells: new Map(filled) };
  });
  const columns = names.filter((name) => name !== '');
  return { file, columns, headerLine: header.line, rows, hasDecimalCommas: delimiter === ';' };
}

/** Excel's plain CSV is in the system's code page, which the file does not name. */
function textOf(bytes: Buffer, file: string, log: (message: string) => void): string {
  const guessed = encodingOf(bytes) === 'utf-8' && !isUtf8(bytes) ? decodeCodePage(bytes, 'windows-1252') : undefined;
  if (guessed === undefined) return decodeText(bytes, file);
  const [word] = /[^\s,;|"]{0,20}\P{ASCII}[^\s,;|"]{0,20}/u.exec(guessed)!;
  log(`warning: ${file} is not UTF-8, so it is read as Windows-1252. If ${word} is wrong, save it as CSV UTF-8.`);
  return guessed;
}

const headerOf = (text: string): string => /\S.*/.exec(text.replace(/"[^"]*"/g, 'x'))?.[0] ?? '';

/** A table whose header has a space after the separator was typed, and its spaces are for the eye. */
function unpadded(text: string, separator: string): string {
  if (!SEPARATORS.includes(separator) || !headerOf(text).includes(`${separator} `)) return text;
  const quotedOrPadded = new RegExp(`("[^"]*")|(?:(?<! ) +)?[${separator}] *`, 'g');
  return text.replace(quotedOrPadded, (_, quoted?: string) => quoted ?? separator);
}

/** By the header alone, since paths and lists hold any of them. With one column, a row is one value. */
function separatorOf(text: string): string {
  const header = headerOf(text);
  return SEPARATORS.find((separator) => header.includes(separator)) ?? '\t';
}

function linesOf(text: string, delimiter: string, fault: (message: string, line: number) => Error): Line[] {
  const lines: Line[] = [];
  let [line, start] = [1, 0];
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    step({ data, errors, meta }) {
      if (errors.length > 0) throw fault('a quotation mark is not closed where its cell ends', line);
      if (data.some((cell) => cell.trim() !== '')) lines.push({ line, cells: data });
      line += text.slice(start, meta.cursor).split('\n').length - 1;
      start = meta.cursor;
    },
  });
  return lines;
}

/** The values of `--sweep Name=a,b,c`. One that holds a comma is quoted, as in CSV. */
export function sweptValues(name: string, text: string): string[] {
  const { data, errors } = Papa.parse<string[]>(text, { delimiter: ',', newline: '\n' });
  if (errors.length === 0 && data.length === 1 && data[0].every((value) => value.trim() !== '')) return data[0];
  throw new ShohinError('bad-jobs', `the sweep of ${name} has an empty value, or a quotation mark left open`, {
    hint: `write ${name}=a,b,c, with double quotes around a value that holds a comma`,
  });
}
