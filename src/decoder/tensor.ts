import { ShohinError } from '../support/errors.js';

export type FloatArray = Float32Array | Float64Array;

/** What the decoder reads: any typed array or array of numbers, the last axis varying fastest. */
export interface TensorLike {
  readonly shape: readonly number[];
  readonly data: ArrayLike<number> | BigInt64Array | BigUint64Array;
}

/** What the decoder gives, in the model's scalar type. */
export interface Tensor {
  readonly shape: readonly number[];
  readonly data: FloatArray;
}

export function sizeOf(shape: readonly number[]): number {
  let size = 1;
  for (const length of shape) size *= length;
  return size;
}

export function showShape(shape: readonly (number | string)[]): string {
  return `[${shape.join(', ')}]`;
}

const MOST_VALUES_IN_A_RESULT = 2 ** 30;

export function checkResultSize(what: string, shape: readonly number[], hint: string): void {
  if (sizeOf(shape) <= MOST_VALUES_IN_A_RESULT) return;
  const message = `${what} of ${shape.join(' × ')} values is past the limit of ${MOST_VALUES_IN_A_RESULT}`;
  throw new ShohinError('limit', message, { hint });
}

/** One row of a tensor, and in words what its axes are. */
export interface RowShape {
  readonly lengths: readonly number[];
  readonly meaning: string;
}

/** The values of a tensor that holds any number of such rows. */
export function rowValues(tensor: TensorLike, what: string, { lengths, meaning }: RowShape): ArrayLike<number> {
  if (!Array.isArray(tensor?.shape) || typeof tensor.data?.length !== 'number') {
    throw new ShohinError('bad-tensor', `the ${what} must be a tensor, with a shape and data`);
  }
  const { shape, data } = tensor;
  let fits = shape.length === lengths.length + 1 && Number.isInteger(shape[0]) && shape[0] >= 0;
  for (let axis = 0; fits && axis < lengths.length; axis++) fits = shape[axis + 1] === lengths[axis];
  if (!fits) {
    const expected = `${showShape(['M', ...lengths])} (rows × ${meaning})`;
    throw new ShohinError('bad-shape', `expected ${what} of shape ${expected}, but received ${showShape(shape)}`);
  }
  if (data.length !== sizeOf(shape)) {
    const needed = `the shape ${showShape(shape)} of the ${what} needs ${sizeOf(shape)} values`;
    throw new ShohinError('bad-shape', `${needed}, but there are ${data.length}`);
  }
  if (data instanceof BigInt64Array || data instanceof BigUint64Array) return widen(data);
  if (!ArrayBuffer.isView(data)) refuseOtherThanNumbers(data, what);
  return data;
}

function refuseOtherThanNumbers(data: ArrayLike<unknown>, what: string): void {
  for (let index = 0; index < data.length; index++) {
    if (typeof data[index] === 'number') continue;
    const found = data[index] === null ? 'null' : `of type ${typeof data[index]}`;
    throw new ShohinError('bad-tensor', `value ${index} of the ${what} is ${found}, and not a number`, {
      hint: 'write a missing value as NaN',
    });
  }
}

/** Reads each value as two halves, which is many times faster than making a bigint of it. */
function widen(data: BigInt64Array | BigUint64Array): Float64Array {
  const halves = new Int32Array(data.buffer, data.byteOffset, 2 * data.length);
  const values = new Float64Array(data.length);
  for (let index = 0; index < values.length; index++) {
    values[index] = halves[2 * index + 1] === 0 ? halves[2 * index] >>> 0 : Number(data[index]);
  }
  return values;
}
