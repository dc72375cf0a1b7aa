import { isUtf8 } from 'node:buffer';
import type { Metadata } from 'h5wasm/node';

export const [INTEGER, FLOAT, STRING, COMPOUND, ENUM, ARRAY] = [0, 1, 3, 6, 8, 10];

type NumberGetter = (view: DataView, at: number) => number;

function halfFloat(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

const GETTERS: Readonly<Record<string, NumberGetter | undefined>> = {
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at) => view.getInt16(at, true),
  u2: (view, at) => view.getUint16(at, true),
  i4: (view, at) => view.getInt32(at, true),
  u4: (view, at) => view.getUint32(at, true),
  i8: (view, at) => view.getInt32(at + 4, true) * 2 ** 32 + view.getUint32(at, true),
  u8: (view, at) => view.getUint32(at + 4, true) * 2 ** 32 + view.getUint32(at, true),
  f2: (view, at) => halfFloat(view.getUint16(at, true)),
  f4: (view, at) => view.getFloat32(at, true),
  f8: (view, at) => view.getFloat64(at, true),
};

export function getterOf({ type, size, signed }: Metadata): NumberGetter | undefined {
  if (type !== INTEGER && type !== FLOAT && type !== ENUM) return undefined;
  return GETTERS[`${type === FLOAT ? 'f' : signed ? 'i' : 'u'}${size}`];
}

export function numbersIn(bytes: Uint8Array, metadata: Metadata): Float64Array {
  if (metadata.type === FLOAT && metadata.size === 8) return new Float64Array(bytes.buffer);
  const [get, view] = [getterOf(metadata)!, new DataView(bytes.buffer)];
  const values = new Float64Array(bytes.length / metadata.size);
  for (let i = 0; i < values.length; i++) values[i] = get(view, i * metadata.size);
  return values;
}

/** Writers mark UTF-8 as ASCII as often as not, so the bytes decide. */
export function textOf(bytes: Uint8Array, raw = false): string {
  const end = bytes.indexOf(0);
  const text = Buffer.from(bytes.subarray(0, end < 0 ? undefined : end));
  return text.toString(!raw && isUtf8(text) ? 'utf8' : 'latin1');
}
