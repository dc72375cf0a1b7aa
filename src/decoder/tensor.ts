import { ShohinError } from '../support/errors.js';
import { formatShape, MOST_ELEMENTS, sizeOf, type Tensor as AnyTensor } from '../tensor/tensor.js';

export type FloatArray = Float32Array | Float64Array;

/** What the decoder reads: any typed array or array of numbers, the last axis varying fastest. */
export interface TensorLike {
  readonly shape: readonly number[];
  readonly data: ArrayLike<number> | BigInt64Array | BigUint64Array;
}

/** What the decoder gives, in the model's scalar type. */
export type Tensor = AnyTensor<FloatArray>;

/** Below this, clearing an array costs less than asking for one that is not cleared. */
const LEAST_UNFILLED_LENGTH = 1024;

/** An array that holds anything, for a caller that writes all of it. */
export function unfilled(Values: Float32ArrayConstructor | Float64ArrayConstructor, length: number): FloatArray {
  if (length < LEAST_UNFILLED_LENGTH || length > 2 ** 28) return new Values(length);
  return new Values(Buffer.allocUnsafeSlow(length * Values.BYTES_PER_ELEMENT).buffer as ArrayBuffer);
}

export function checkResultSize(what: string, shape: readonly number[], hint: string): void {
  if (sizeOf(shape) <= MOST_ELEMENTS) return;
  const message = `${what} of ${shape.join(' × ')} values is past the limit of ${MOST_ELEMENTS}`;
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
  let size = shape[0];
  for (let axis = 0; fits && axis < lengths.length; size *= lengths[axis++]) fits = shape[axis + 1] === lengths[axis];
  if (!fits) {
    const expected = `${formatShape(['M', ...lengths])} (rows × ${meaning})`;
    throw new ShohinError('bad-shape', `expected ${what} of shape ${expected}, but received ${formatShape(shape)}`);
  }
  if (data.length !== size) {
    const needed = `the shape ${formatShape(shape)} of the ${what} needs ${size} values`;
    throw new ShohinError('bad-shape', `${needed}, but there are ${data.length}`);
  }
  if (!ArrayBuffer.isView(data)) refuseOtherThanNumbers(data, what);
  else if (typeof data[0] === 'bigint') return widen(data as BigInt64Array);
  return data as ArrayLike<number>;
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
