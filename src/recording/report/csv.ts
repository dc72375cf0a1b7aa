import type { Decoding } from '../decoding.js';

const ROWS_A_PIECE = 10_000;

/** A name from a user's file, which a spreadsheet must not take for a formula. */
function headerCell(name: string): string {
  const text = /^[=+\-@\t\r]/.test(name) ? `'${name}` : name;
  return /[",;\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Drops the digits that only rounding made. */
const trimmed = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** `time`, the true position if there is tracking, the estimate and its spread: a row a bin. */
export function decodingAsCsv({ recording: { axes }, length, times, truth, estimates, spreads }: Decoding): Buffer {
  const header = ['time', ...(truth ? axes : []), ...axes.map((axis) => `${axis}_decoded`), 'spread'];
  const pieces = [Buffer.from(`${header.map(headerCell).join(',')}\n`)];
  for (let first = 0; first < length; first += ROWS_A_PIECE) {
    let text = '';
    for (let bin = first; bin < Math.min(first + ROWS_A_PIECE, length); bin++) {
      text += trimmed(times[bin], 15);
      for (let axis = 0; truth && axis < axes.length; axis++)
        text += `,${trimmed(truth[bin * axes.length + axis], 12)}`;
      for (let axis = 0; axis < axes.length; axis++) text += `,${trimmed(estimates[bin * axes.length + axis], 7)}`;
      text += `,${trimmed(spreads[bin], 5)}\n`;
    }
    pieces.push(Buffer.from(text));
  }
  return Buffer.concat(pieces);
}
