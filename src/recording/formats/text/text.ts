import { isUtf8 } from 'node:buffer';
import { ShohinError } from '../../../support/errors.js';
import { decodeText, MEGABYTE, readBytes } from '../../../support/text-file.js';

export const MOST_BYTES = 500 * MEGABYTE;
const MOST_HEAD_LINES = 210;
const MOST_HEAD_BYTES = 4 * MEGABYTE;

/** Files that are given for a table by mistake, by how they start. */
const OTHER_KINDS: readonly (readonly [RegExp, string, string])[] = [
  [/^PK\x03\x04/, 'a workbook or a zip archive', 'save the table as CSV'], // eslint-disable-line no-control-regex
  [/^\xd0\xcf\x11\xe0/, 'an Excel workbook', 'save the table as CSV'], // eslint-disable-line no-control-regex
  [/^\x1f\x8b/, 'compressed with gzip', 'unpack it first'], // eslint-disable-line no-control-regex
  [/^MATLAB \d/, 'a MAT-file', 'write a table from it, with writetable'],
  [/^\x80[\x02-\x05]/, 'a Python pickle', "give the tracker's .csv or .h5 file"], // eslint-disable-line no-control-regex
  [/^\x89HD/, 'HDF5 whose first bytes are damaged', 'copy it again, as binary'],
  [/^(RIFF|....ftyp)/s, 'a video', 'give the file that the tracker made from it'],
];

export interface Line {
  readonly text: string;
  /** Where it starts in the bytes. */
  readonly start: number;
}

export interface Text {
  /** UTF-8, with no byte-order mark. */
  readonly bytes: Buffer;
  /** The first lines, among which any header is. */
  readonly lines: readonly Line[];
}

function asUtf8(bytes: Buffer, file: string): Buffer {
  if (bytes[0] !== 0 && bytes[1] !== 0 && isUtf8(bytes))
    return bytes.subarray(bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0);
  return Buffer.from(decodeText(bytes, file));
}

function firstLines(bytes: Buffer): Line[] {
  const lines: Line[] = [];
  const limit = Math.min(bytes.length, MOST_HEAD_BYTES);
  for (let start = 0; start < limit && lines.length < MOST_HEAD_LINES;) {
    let end = start;
    while (end < limit && bytes[end] !== 10 && bytes[end] !== 13) end++;
    lines.push({ text: bytes.toString('utf8', start, end), start });
    start = end + (bytes[end] === 13 && bytes[end + 1] === 10 ? 2 : 1);
  }
  return lines;
}

export function readText(file: string, stored: Buffer = readBytes(file, MOST_BYTES)): Text {
  const other = OTHER_KINDS.find(([start]) => start.test(stored.toString('latin1', 0, 16)));
  if (other)
    throw new ShohinError('unknown-format', `the file is ${other[1]}, which is not read`, { file, hint: other[2] });
  const all = asUtf8(stored, file);
  // A power cut leaves zeros where the last rows were to go.
  let end = all.length;
  while (end > 0 && all[end - 1] === 0) end--;
  const bytes = all.subarray(0, end);
  return { bytes, lines: firstLines(bytes) };
}
