import { Types, type Long, type Type } from '../dotnet/index.js';
import { narrow } from '../dotnet/values/long.js';
import type { RegisterType } from './device-handle.js';

/** The bit of a message's type that says a time comes before its values. */
export const TIMESTAMPED = 0x10;

/** One of the nine kinds of value that a payload holds. */
export interface ValueKind {
  readonly name: RegisterType;
  /** A message's type byte, without `TIMESTAMPED`. */
  readonly code: number;
  readonly size: number;
  readonly type: Type;
  read(bytes: readonly number[], at: number): Long;
  /** Keeps the low bits of a whole number that does not fit. */
  append(bytes: number[], value: Long): void;
}

const scratch = new DataView(new ArrayBuffer(8));

function loaded(bytes: readonly number[], at: number, size: number): DataView {
  for (let index = 0; index < size; index++) scratch.setUint8(index, bytes[at + index]);
  return scratch;
}

function appendScratch(bytes: number[], size: number): void {
  for (let index = 0; index < size; index++) bytes.push(scratch.getUint8(index));
}

function integer(name: RegisterType, code: number, type: Type, read: ValueKind['read']): ValueKind {
  const size = code & 0xf;
  const append = (bytes: number[], value: Long): void => {
    if (size === 8 || typeof value === 'bigint') {
      scratch.setBigInt64(0, BigInt(value), true);
      return appendScratch(bytes, size);
    }
    for (let index = 0; index < size; index++) bytes.push((value >> (8 * index)) & 0xff);
  };
  return { name, code, size, type, read, append };
}

const int32At = (bytes: readonly number[], at: number): number =>
  bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);

export const KINDS: Readonly<Record<RegisterType, ValueKind>> = {
  U8: integer('U8', 0x01, Types.Byte, (bytes, at) => bytes[at]),
  S8: integer('S8', 0x81, Types.SByte, (bytes, at) => (bytes[at] << 24) >> 24),
  U16: integer('U16', 0x02, Types.UInt16, (bytes, at) => bytes[at] | (bytes[at + 1] << 8)),
  S16: integer('S16', 0x82, Types.Int16, (bytes, at) => ((bytes[at] | (bytes[at + 1] << 8)) << 16) >> 16),
  U32: integer('U32', 0x04, Types.UInt32, (bytes, at) => int32At(bytes, at) >>> 0),
  S32: integer('S32', 0x84, Types.Int32, int32At),
  U64: integer('U64', 0x08, Types.UInt64, (bytes, at) => narrow(loaded(bytes, at, 8).getBigUint64(0, true))),
  S64: integer('S64', 0x88, Types.Int64, (bytes, at) => narrow(loaded(bytes, at, 8).getBigInt64(0, true))),
  Float: {
    name: 'Float',
    code: 0x44,
    size: 4,
    type: Types.Single,
    read: (bytes, at) => loaded(bytes, at, 4).getFloat32(0, true),
    append(bytes, value) {
      scratch.setFloat32(0, Number(value), true);
      appendScratch(bytes, 4);
    },
  },
};

const BY_CODE = Array.from({ length: 256 }, (_, byte) =>
  Object.values(KINDS).find(({ code }) => code === (byte & ~TIMESTAMPED)),
);

/** The kind of the values in a message of this type, if it is a type at all. */
export function kindOf(payloadType: number): ValueKind | undefined {
  return BY_CODE[payloadType];
}

export function kindNamed(name: string): ValueKind | undefined {
  return Object.hasOwn(KINDS, name) ? KINDS[name as RegisterType] : undefined;
}

export function bytesOf(kind: ValueKind, values: readonly Long[]): number[] {
  const bytes: number[] = [];
  for (const value of values) kind.append(bytes, value);
  return bytes;
}
