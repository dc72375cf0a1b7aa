import { Types, type Long, type Type } from '../index.js';
import { narrow } from '../values/long.js';
import { forEach, staticClass, typed, type FrameworkClass, type Members } from './declare.js';
import { cannotRun, present, raise } from './exceptions.js';
import { copyItems, within } from './lists.js';

type Packed = new (buffer: ArrayBuffer) => ArrayLike<Long> & Iterable<Long>;
type Packing = Packed & { readonly BYTES_PER_ELEMENT: number; from(values: never): { buffer: ArrayBufferLike } };

const PACKINGS = new Map<Type, Packing>([
  [Types.SByte, Int8Array],
  [Types.Byte, Uint8Array],
  [Types.Int16, Int16Array],
  [Types.UInt16, Uint16Array],
  [Types.Int32, Int32Array],
  [Types.UInt32, Uint32Array],
  [Types.Int64, BigInt64Array],
  [Types.UInt64, BigUint64Array],
  [Types.Single, Float32Array],
  [Types.Double, Float64Array],
] as [Type, Packing][]);

const packingOf = (type: Type): Packing => PACKINGS.get(type) ?? cannotRun(`taking the bytes of ${type.name}`);

export const sizeInBytes = (type: Type): number | undefined => PACKINGS.get(type)?.BYTES_PER_ELEMENT;

export function toBytes(type: Type, values: readonly Long[]): number[] {
  const given = type.traits.range?.bits === 64 ? values.map(BigInt) : values;
  return [...new Uint8Array(packingOf(type).from(given as never).buffer)];
}

export function fromBytes(type: Type, bytes: readonly number[]): Long[] {
  const packing = packingOf(type);
  const whole = bytes.slice(0, bytes.length - (bytes.length % packing.BYTES_PER_ELEMENT));
  return Array.from(new packing(Uint8Array.from(whole).buffer), (value) =>
    typeof value === 'bigint' ? narrow(value) : value,
  );
}

function valueAt(type: Type, bytes: number[], start: number): Long {
  const end = within(start, present(bytes, 'value').length) + sizeInBytes(type)!;
  if (end > bytes.length) raise('ArgumentException', 'The array is too short for a value at that index.', 'value');
  return fromBytes(type, bytes.slice(start, end))[0];
}

const converterMembers = (): Members => ({
  ...forEach([...PACKINGS.keys()].slice(2), (type) => ({
    [`static byte[] GetBytes(${type.name} value)`]: (value: Long) => toBytes(type, [value]),
    [`static ${type.name} To${type.name}(byte[] value, int startIndex)`]: valueAt.bind(undefined, type),
  })),
  'static byte[] GetBytes(bool value)': (value) => [Number(value)],
  'static byte[] GetBytes(char value)': (value: string) => toBytes(Types.UInt16, [value.charCodeAt(0)]),
  'static bool ToBoolean(byte[] value, int startIndex)': (bytes: number[], start: number) =>
    valueAt(Types.Byte, bytes, start) !== 0,
  'static long DoubleToInt64Bits(double value)': (value: number) =>
    fromBytes(Types.Int64, toBytes(Types.Double, [value]))[0],
  'static double Int64BitsToDouble(long value)': (value: Long) =>
    fromBytes(Types.Double, toBytes(Types.Int64, [value]))[0],
  'static bool IsLittleEndian': () => true,
  'static string ToString(byte[] value, int startIndex?, int length?)': (
    bytes: number[],
    start = 0,
    count = bytes.length - start,
  ) =>
    bytes
      .slice(start, start + within(count, bytes.length - within(start, bytes.length || 1) + 1))
      .map((byte) => byte.toString(16).toUpperCase().padStart(2, '0'))
      .join('-'),
});

export const byteClasses: readonly FrameworkClass[] = [
  staticClass('System.BitConverter', converterMembers),
  staticClass('System.Buffer', () => ({
    'static void BlockCopy<A,B>(A[] src, int srcOffset, B[] dst, int dstOffset, int count)': typed(
      ({ A, B }) =>
        (from: Long[], start: number, to: Long[], at: number, count: number) => {
          const bytes = toBytes(B, to);
          copyItems(toBytes(A, from), start, bytes, at, count);
          Object.assign(to, fromBytes(B, bytes));
        },
    ),
  })),
];
