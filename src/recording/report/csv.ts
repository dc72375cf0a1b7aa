import type { Decoding } from '../decoding.js';

const ROWS_A_PIECE = 2000;

/** A name from a user's file, which a spreadsheet must not take for a formula. */
function headerCell(name: string): string {
  const text = /^[=+\-@\t\r]/.test(name) ? `'${name}` : name;
  return /[",;\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Drops the digits that only rounding made. */
const trimmed = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** `time`, the true position if there is tracking, the estimate and its spread: a row a bin, in pieces. */
export function* decodingAsCsv({ recording, length, times, truth, estimates, spreads }: Decoding): Generator<string> {
  const { axes, minSpeed, decoded } = recording;
  const width = axes.length;
  const header = ['time', ...(truth ? axes : []), ...axes.map((axis) => `${axis}_decoded`), 'spread'];
  yield `${header.map(headerCell).join(',')}${minSpeed > 0 ? ',scored' : ''}\n`;
  for (let first = 0; first < length; first += ROWS_A_PIECE) {
    let text = '';
    for (let row = first; row < Math.min(first + ROWS_A_PIECE, length); row++) {
      text += trimmed(times[row], 15);
      for (let axis = 0; truth && axis < width; axis++) text += `,${trimmed(truth[row * width + axis], 12)}`;
      for (let axis = 0; axis < width; axis++) text += `,${trimmed(estimates[row * width + axis], 7)}`;
      text += `,${trimmed(spreads[row], 5)}`;
      text += minSpeed > 0 ? (Number.isNaN(decoded.positions[row * width]) ? ',0\n' : ',1\n') : '\n';
    }
    yield text;
  }
}
