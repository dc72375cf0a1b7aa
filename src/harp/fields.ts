import { nullValue } from '../dotnet/faults.js';
import { arrayOf, defaultOf, explicitConverter, Types, type Long, type Type } from '../dotnet/index.js';
import type { MemberDescription } from './description.js';
import { bytesOf, KINDS, type ValueKind } from './payload.js';

/** A register's whole value or one member of it, and how it lies among the numbers of a payload. */
export interface Field {
  readonly name: string;
  readonly description: string;
  readonly type: Type;
  /** Where a property for it starts. */
  readonly initial: unknown;
  /** How many numbers a payload needs for it to be read. */
  readonly extent: number;
  read(numbers: readonly Long[]): unknown;
  write(numbers: Long[], value: unknown): void;
}

type Codec = Pick<Field, 'type' | 'read' | 'write'>;

const CSHARP_NUMBERS = new Map<string, ValueKind>(
  Object.entries({
    byte: KINDS.U8,
    sbyte: KINDS.S8,
    ushort: KINDS.U16,
    short: KINDS.S16,
    uint: KINDS.U32,
    int: KINDS.S32,
    ulong: KINDS.U64,
    long: KINDS.S64,
    float: KINDS.Float,
  }),
);

function scalarType({ interfaceType, maskType }: MemberDescription, masks: Masks, kind: ValueKind): Type | undefined {
  const name = interfaceType ?? maskType;
  if (name === undefined) return kind.type;
  if (name === 'bool') return Types.Boolean;
  return name === 'double' ? Types.Double : (masks.get(name) ?? CSHARP_NUMBERS.get(name)?.type);
}

export type Masks = ReadonlyMap<string, Type>;

const lowBits = (value: Long): number => (typeof value === 'number' ? value : Number(BigInt.asUintN(32, value)));

function scalarCodec(type: Type, kind: ValueKind, at: number, mask: number | undefined): Codec {
  const isBoolean = type === Types.Boolean;
  const decode = isBoolean ? (number: unknown) => number !== 0 : explicitConverter(kind.type, type)!;
  const encode = explicitConverter(type, kind.type)! as (value: unknown) => Long;
  if (mask === undefined) {
    return { type, read: (numbers) => decode(numbers[at]), write: (numbers, value) => (numbers[at] = encode(value)) };
  }
  const shift = 31 - Math.clz32(mask & -mask);
  const fit = explicitConverter(Types.UInt32, kind.type)! as (value: number) => Long;
  return {
    type,
    read: (numbers) => decode(fit((lowBits(numbers[at]) & mask) >>> shift)),
    write(numbers, value) {
      const bits = isBoolean ? (value ? mask : 0) : (lowBits(encode(value)) << shift) & mask;
      numbers[at] = fit((lowBits(numbers[at]) | bits) >>> 0);
    },
  };
}

function place(numbers: Long[], at: number, length: number, values: readonly Long[]): void {
  values.slice(0, length).forEach((value, index) => (numbers[at + index] = value));
}

function textCodec(at: number, length: number): Codec {
  return {
    type: Types.String,
    read(numbers) {
      const bytes = Buffer.from(numbers.slice(at, at + length) as number[]);
      return bytes.toString('utf8', 0, bytes.includes(0) ? bytes.indexOf(0) : undefined);
    },
    write: (numbers, text) => place(numbers, at, length, [...Buffer.from((text as string) ?? nullValue('send text'))]),
  };
}

/** A wider number that lies across several bytes. */
function packedCodec(type: Type, at: number, length: number): Codec | undefined {
  const storage = type.traits.enumeration?.underlying ?? type;
  const packed = Object.values(KINDS).find((kind) => kind.type === storage && kind.size <= length);
  return (
    packed && {
      type,
      read: (numbers) => packed.read(numbers as number[], at),
      write: (numbers, value) => place(numbers, at, length, bytesOf(packed, [value as Long])),
    }
  );
}

function codecOf(member: MemberDescription, masks: Masks, kind: ValueKind): Codec | undefined {
  const { offset: at = 0, length, interfaceType, maskType } = member;
  if (interfaceType === 'string') return kind === KINDS.U8 ? textCodec(at, length ?? 1) : undefined;
  const type = scalarType(member, masks, kind);
  if (type === undefined) return undefined;
  if (length === undefined || type === Types.Boolean) return scalarCodec(type, kind, at, member.mask);
  if ((interfaceType ?? maskType) !== undefined) return kind === KINDS.U8 ? packedCodec(type, at, length) : undefined;
  return {
    type: arrayOf(type),
    read: (numbers) => numbers.slice(at, at + length),
    write: (numbers, values) => place(numbers, at, length, (values as Long[]) ?? nullValue('send an array')),
  };
}

/** Undefined for a field that only the C# in the device's own package can convert. */
export function fieldOf(member: MemberDescription, masks: Masks, kind: ValueKind): Field | undefined {
  const codec = member.hasConverter ? undefined : codecOf(member, masks, kind);
  if (codec === undefined) return undefined;
  const { name, description = '', offset = 0, length = 1, defaultValue = member.minValue } = member;
  const fromNumber = codec.type === Types.Boolean ? Boolean : explicitConverter(Types.Double, codec.type);
  const initial = defaultValue === undefined || !fromNumber ? defaultOf(codec.type) : fromNumber(defaultValue);
  return { ...codec, name, description, initial, extent: offset + length };
}
