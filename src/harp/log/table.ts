import { formatterOf, type Long, type Type } from '../../dotnet/index.js';
import type { DeviceModel } from '../device-model.js';
import { MessageType } from '../enums.js';
import type { Field } from '../fields.js';
import { HEADER_BYTES, ownValues, type HarpMessage } from '../message.js';
import { kindOf, KINDS } from '../payload.js';
import type { Register } from '../register.js';
import type { Shape } from './survey.js';

const MICROSECONDS_PER_TICK = 32;

/** How one register's messages are laid out as columns of text. */
export interface Columns {
  /** The register's, or else its address. */
  readonly name: string;
  readonly headings: readonly string[];
  /** Empty for a message with no value. */
  cells(message: HarpMessage): string[];
}

/** Why a device's description does not suit what a log has at an address. */
export function misfitOf(model: DeviceModel, address: number, { kinds, counts }: Shape): string | undefined {
  const register = model.at(address);
  const device = model.description?.name ?? 'every device';
  if (register === undefined) return `${device} has no register at address ${address}`;
  const { kind, length = 1 } = register;
  if ([...kinds].every((each) => each === kind) && [...counts].every((count) => count === length)) return undefined;
  const found = `${[...counts].join(' or ')} × ${[...kinds].map(({ name }) => name).join(' or ')}`;
  return `${model.label(address)} is ${length} × ${kind.name} in ${device}, but ${found} in the log`;
}

/** Exact, where the Double of a time since 1904 is not. */
export function timeText({ IsTimestamped, MessageBytes: bytes }: HarpMessage): string {
  if (!IsTimestamped) return '';
  const microseconds = (KINDS.U16.read(bytes, HEADER_BYTES + 4) as number) * MICROSECONDS_PER_TICK;
  const seconds = (KINDS.U32.read(bytes, HEADER_BYTES) as number) + Math.floor(microseconds / 1e6);
  return `${seconds}.${String(1e6 + (microseconds % 1e6)).slice(1)}`.replace(/\.?0+$/, '');
}

const KIND_NAMES = [0, 1, 2, 3].map((kind) => formatterOf(MessageType)(kind));

export const kindText = (message: HarpMessage): string =>
  KIND_NAMES[message.MessageType] + (message.Error ? 'Error' : '');

const numbered = (name: string, count: number): string[] =>
  Array.from({ length: count }, (_, index) => `${name}_${index}`);

const writerOf = (type: Type): ((value: unknown) => string) => (type.kind === 'integer' ? String : formatterOf(type));

const hasValues = (message: HarpMessage): boolean => !message.Error && message.payloadLength > 0;

function plainColumns(name: string, heading: string, { counts }: Shape): Columns {
  const count = Math.max(1, ...counts);
  const writers = new Map(Object.values(KINDS).map((kind) => [kind, writerOf(kind.type)]));
  return {
    name,
    headings: count === 1 ? [heading] : numbered(heading, count),
    cells: (message) =>
      hasValues(message) ? ownValues(message).map((value) => writers.get(kindOf(message.PayloadType)!)!(value)) : [],
  };
}

type Part = Pick<Columns, 'headings'> & { cells(numbers: readonly Long[]): string[] };

/** As harp-python has it, a register that is a bit mask has a column for each bit; a member stays one column. */
function partOf({ name, type, read }: Field, { length = 1, members }: Register): Part {
  if (type.kind === 'array') {
    const write = writerOf(type.args[0]);
    const count = members?.find((member) => member.name === name)?.length ?? length;
    return {
      headings: numbered(name, count),
      cells: (numbers) => (read(numbers) as unknown[]).map((value) => write(value)),
    };
  }
  const { enumeration } = type.traits;
  const bits = members === undefined && enumeration?.flags ? enumeration.members.filter(([, bit]) => bit !== 0) : [];
  const write = writerOf(type);
  if (bits.length === 0) return { headings: [name], cells: (numbers) => [write(read(numbers))] };
  return {
    headings: bits.map(([bitName]) => bitName),
    cells: ([number]) => bits.map(([, bit]) => ((Number(number) & bit) === 0 ? 'False' : 'True')),
  };
}

export function columnsOf(model: DeviceModel, address: number, shape: Shape): Columns {
  const register = model.at(address);
  if (register === undefined || misfitOf(model, address, shape) !== undefined)
    return plainColumns(String(address), 'Value', shape);
  const { name, codec, kind } = register;
  if (codec === undefined) return plainColumns(name, name, shape);
  const parts = codec.fields.map((field) => partOf(field, register));
  return {
    name,
    headings: parts.flatMap(({ headings }) => headings),
    cells(message) {
      const cells: string[] = [];
      const numbers = hasValues(message) ? message.values(kind) : undefined;
      if (numbers !== undefined) for (const part of parts) cells.push(...part.cells(numbers));
      return cells;
    },
  };
}
