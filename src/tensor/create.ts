import { ShohinError } from '../support/errors.js';
import { type ScalarType, shapeError, type Tensor, tensorOf, zeros } from './tensor.js';

function generate(shape: readonly number[], type: ScalarType, valueAt: (index: number) => number): Tensor {
  const values = zeros(shape, 'Float64').data as Float64Array;
  return tensorOf(
    values.map((_, index) => valueAt(index)),
    shape,
    type,
  );
}

export function ones(shape: readonly number[], type: ScalarType = 'Float32'): Tensor {
  return generate(shape, type, () => 1);
}

/** From `start` up to, but not including, `end`. */
export function arange(start: number, end: number, step: number, type: ScalarType = 'Int64'): Tensor {
  if (step === 0 || (end - start) * step < 0) throw shapeError(`steps of ${step} do not lead from ${start} to ${end}`);
  return generate([Math.abs(Math.ceil((end - start) / step))], type, (index) => start + index * step);
}

/** Evenly spaced, with both ends included. */
export function linspace(start: number, end: number, count: number, type: ScalarType = 'Float32'): Tensor {
  const step = count > 1 ? (end - start) / (count - 1) : 0;
  // Counting the second half back from the end makes the last value exact.
  return generate([count], type, (i) => (i < count / 2 ? start + i * step : end - (count - 1 - i) * step));
}

const WORDS = new Map([
  ['true', 1],
  ['false', 0],
  ['nan', NaN],
  ['inf', Infinity],
  ['infinity', Infinity],
  ['-inf', -Infinity],
  ['-infinity', -Infinity],
]);
const MOST_AXES = 64;

/** Reads a number, or lists of them written as in Python: `[[1, 2], [3, 4]]`. */
export function parseTensor(text: string, type: ScalarType): Tensor {
  const tokens = text.match(/[[\],]|[^\s[\],]+/g) ?? [];
  const values: (number | bigint)[] = [];
  let next = 0;
  const refuse = (cause: string): never => {
    throw new ShohinError('bad-tensor', `the values are not a tensor: ${cause}`, { hint: 'write [[1, 2], [3, 4]]' });
  };

  function readNumber(token: string | undefined): number | bigint {
    if (token === undefined) return refuse('they end too soon');
    if (type === 'Int64' && /^-?\d+$/.test(token)) return BigInt(token);
    return WORDS.get(token.toLowerCase()) ?? (Number.isNaN(+token) ? refuse(`"${token}" is not a number`) : +token);
  }

  function readShape(depth: number): number[] {
    if (depth > MOST_AXES) refuse(`they nest deeper than the limit of ${MOST_AXES}`);
    const token = tokens[next++];
    if (token !== '[') {
      values.push(readNumber(token));
      return [];
    }
    const rows: number[][] = [];
    while (tokens[next] !== ']') {
      if (rows.length > 0 && tokens[next++] !== ',') refuse('a comma or a closing bracket is missing');
      rows.push(readShape(depth + 1));
    }
    next++;
    if (rows.some((row) => row.join() !== rows[0].join())) refuse('the rows differ in length');
    return [rows.length, ...(rows[0] ?? [])];
  }

  const shape = readShape(0);
  if (next < tokens.length) refuse(`"${tokens[next]}" follows their end`);
  return tensorOf(values, shape, type);
}
