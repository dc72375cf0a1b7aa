import { ShohinError } from '../support/errors.js';

/** The class of a tensor's array is its scalar type, so a tensor needs nothing but a shape beside it. */
const ARRAYS = {
  Byte: Uint8Array,
  Int8: Int8Array,
  Int16: Int16Array,
  UInt16: Uint16Array,
  Int32: Int32Array,
  Int64: BigInt64Array,
  Float32: Float32Array,
  Float64: Float64Array,
  Bool: Uint8ClampedArray,
} as const;

export type ScalarType = keyof typeof ARRAYS;
export type TensorData = (typeof ARRAYS)[ScalarType]['prototype'];

/** Values with the last axis varying fastest. No operation changes a tensor, so results may share their arrays. */
export interface Tensor<Data extends TensorData = TensorData> {
  readonly shape: readonly number[];
  readonly data: Data;
}

const SCALAR_TYPES = Object.keys(ARRAYS) as ScalarType[];
export const MOST_ELEMENTS = 2 ** 30;

export function shapeError(message: string): ShohinError {
  return new ShohinError('bad-shape', message);
}

export function formatShape(shape: readonly (number | string)[]): string {
  return `[${shape.join(', ')}]`;
}

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}

export function stridesOf(shape: readonly number[]): number[] {
  return shape.map((_, axis) => sizeOf(shape.slice(axis + 1)));
}

export function scalarTypeOf({ data }: Tensor): ScalarType {
  // A plain array, which a program may hand in, holds doubles.
  return SCALAR_TYPES.find((type) => data instanceof ARRAYS[type]) ?? 'Float64';
}

export function isFloating(type: ScalarType): boolean {
  return type === 'Float32' || type === 'Float64';
}

export function bytesPerElement(type: ScalarType): number {
  return ARRAYS[type].BYTES_PER_ELEMENT;
}

/** An axis from 0, given one that may count back from the end. */
export function resolveAxis(axis: number, shape: readonly number[]): number {
  const rank = Math.max(shape.length, 1);
  if (axis < -rank || axis >= rank) throw shapeError(`a tensor of shape ${formatShape(shape)} has no axis ${axis}`);
  return axis < 0 ? axis + rank : axis;
}

export function zeros(shape: readonly number[], type: ScalarType = 'Float32'): Tensor {
  if (!shape.every((length) => Number.isInteger(length) && length >= 0)) {
    throw shapeError(`${formatShape(shape)} is not a shape: lengths are whole numbers from 0`);
  }
  if (sizeOf(shape) > MOST_ELEMENTS) {
    throw new ShohinError('limit', `a tensor of shape ${formatShape(shape)} is past the limit of 2^30 elements`);
  }
  return { shape, data: new ARRAYS[type](sizeOf(shape)) };
}

/** A tensor of these values, cast as Torch casts: fractions are dropped and integers wrap. */
export function tensorOf(
  values: ArrayLike<number | bigint | boolean>,
  shape: readonly number[],
  type: ScalarType,
): Tensor {
  const tensor = zeros(shape, type);
  const { data } = tensor;
  if (data instanceof BigInt64Array) {
    for (let i = 0; i < data.length; i++) data[i] = toBigInt(values[i]);
  } else if (type === 'Bool') {
    for (let i = 0; i < data.length; i++) data[i] = Number(Number(values[i]) !== 0);
  } else if (typeof values[0] === 'bigint' && !isFloating(type)) {
    for (let i = 0; i < data.length; i++) data[i] = Number(BigInt.asIntN(32, toBigInt(values[i])));
  } else {
    for (let i = 0; i < data.length; i++) data[i] = Number(values[i]);
  }
  return tensor;
}

function toBigInt(value: number | bigint | boolean): bigint {
  if (typeof value !== 'number') return BigInt(value);
  return Number.isFinite(value) ? BigInt(Math.trunc(value)) : -(2n ** 63n);
}

export function convert(tensor: Tensor, type: ScalarType): Tensor {
  return tensor.data instanceof ARRAYS[type] ? tensor : tensorOf(tensor.data, tensor.shape, type);
}

export function clone({ shape, data }: Tensor): Tensor {
  return { shape, data: data.slice() };
}

/** The only value of a tensor that holds one. */
export function item({ shape, data }: Tensor): number {
  if (data.length !== 1) throw shapeError(`a tensor of shape ${formatShape(shape)} is not a single number`);
  return Number(data[0]);
}

/** The values' own memory, which is little-endian wherever Node runs. */
export function bytesOf({ data }: Tensor): Uint8Array {
  return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
}
