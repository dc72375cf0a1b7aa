// TorchSharp's file of one tensor: the type, the number of axes and each length in LEB128, then the values.
import { formatShape, sizeOf } from '../../tensor/tensor.js';
import type { FloatArray } from '../tensor.js';
import { corrupt } from './layout.js';

const ARRAYS_BY_TYPE = new Map<number, { new (buffer: ArrayBuffer): StoredArray; BYTES_PER_ELEMENT: number }>([
  [3, Int32Array],
  [4, BigInt64Array],
  [6, Float32Array],
  [7, Float64Array],
]);
const MOST_AXES = 8;

type StoredArray = FloatArray | Int32Array | BigInt64Array;

export interface StoredTensor {
  readonly shape: readonly number[];
  readonly data: FloatArray;
}

export function tensorFile(shape: readonly number[], data: StoredArray): Uint8Array {
  const [type] = [...ARRAYS_BY_TYPE].find(([, Values]) => data instanceof Values)!;
  const header: number[] = [];
  for (let rest of [type, shape.length, ...shape]) {
    for (; rest >= 128; rest = Math.floor(rest / 128)) header.push(128 + (rest % 128));
    header.push(rest);
  }
  return Buffer.concat([Uint8Array.from(header), new Uint8Array(data.buffer, data.byteOffset, data.byteLength)]);
}

export function parseTensorFile(bytes: Uint8Array, file: string): StoredTensor {
  let position = 0;
  const readNumber = (): number => {
    for (let value = 0, unit = 1; position < bytes.length; unit *= 128) {
      const byte = bytes[position++];
      value += (byte % 128) * unit;
      if (byte < 128) return value;
    }
    throw corrupt(file, 'the file is cut short in its header');
  };

  const Values = ARRAYS_BY_TYPE.get(readNumber());
  const axes = readNumber();
  if (!Values || !(axes <= MOST_AXES)) throw corrupt(file, 'the file does not hold a tensor of numbers');
  const shape = Array.from({ length: axes }, readNumber);
  const expected = sizeOf(shape) * Values.BYTES_PER_ELEMENT;
  const found = bytes.length - position;
  if (found !== expected) {
    const sizes = `a tensor of shape ${formatShape(shape)} takes ${expected} bytes, and it has ${found}`;
    throw corrupt(file, `the file is ${found < expected ? 'cut short' : 'too long'}: ${sizes}`);
  }
  // The copy aligns the values.
  const values = new Values(new Uint8Array(bytes.subarray(position)).buffer);
  const isFloat = values instanceof Float32Array || values instanceof Float64Array;
  return { shape, data: isFloat ? values : Float64Array.from<number | bigint>(values, Number) };
}
