import { ShohinError } from '../../src/support/errors.js';
import { nullValue, quote } from '../../src/dotnet/faults.js';
import {
  DateTimeOffset,
  elementsOf,
  fromJavaScript,
  inspect,
  isAssignable,
  isDynamic,
  isList,
  sameType,
  Types,
  type DateTime,
  type Decimal,
  type Long,
  type Type,
} from '../../src/dotnet/index.js';
import { Bytes } from '../kit/bytes.js';
import { dataMembersOf } from '../kit/data-members.js';
import { Message, MessageType } from './message.js';
import { encode } from './wire.js';

type Argument = readonly [tag: string, bytes: Buffer];
type ArgumentsWriter = (value: unknown) => Argument[];

const MOST_DEPTH = 200;

function cannotSend(type: Type, hint?: string): never {
  throw new ShohinError('bad-input', `an OSC message cannot carry ${type.name}`, { hint });
}

const single =
  <Value>(tag: string, write: (value: Value) => Buffer): ArgumentsWriter =>
  (value) => [[tag, write((value ?? nullValue('send it over OSC')) as Value)]];

/** An array is sent as its bytes in memory, which are little-endian. */
function memoryOf(array: Type): (items: unknown[]) => ArrayBufferLike {
  const [element] = array.args;
  // A test's numbers have no size of their own, so they go as the commonest kind of blob.
  if (isDynamic(element)) return (items) => Uint8Array.from(fromJavaScript(Bytes, items)).buffer;
  if (element.kind === 'float') {
    return (items) => new (sameType(element, Types.Single) ? Float32Array : Float64Array)(items as number[]).buffer;
  }
  const bits = element.kind === 'boolean' ? 8 : element.traits.range?.bits;
  if (bits === undefined) return cannotSend(array, 'only an array of numbers can be a blob');
  if (bits === 64) return (items) => BigInt64Array.from(items as Long[], BigInt).buffer;
  return (items) => new { 8: Int8Array, 16: Int16Array, 32: Int32Array }[bits](items as number[]).buffer;
}

function blobWriter(array: Type): ArgumentsWriter {
  const memory = memoryOf(array);
  return single('b', (items: unknown[]) => encode.blob(Buffer.from(memory(items))));
}

/** A Dynamic list stands for a tuple, unless it is a Uint8Array. */
function dynamicWriter(enclosing: readonly Type[]): ArgumentsWriter {
  return (given) => {
    if (given instanceof Uint8Array) return [['b', encode.blob(Buffer.from(given))]];
    if (isList(given)) return Array.from(elementsOf(given)).flatMap(argumentsWriter(Types.Dynamic, enclosing));
    const { type, value } = inspect(given ?? nullValue('send it over OSC'));
    return argumentsWriter(type, enclosing)(value);
  };
}

function membersWriter(type: Type, enclosing: readonly Type[]): ArgumentsWriter {
  const members = dataMembersOf(type);
  if (members.length === 0) cannotSend(type, 'convert it to a number or a string first');
  const writers = members.map(({ type, get }) => ({ get, write: argumentsWriter(type, enclosing) }));
  return (owner) => writers.flatMap(({ get, write }) => write(get(owner ?? nullValue('send it over OSC'))));
}

function argumentsWriter(type: Type, enclosing: readonly Type[]): ArgumentsWriter {
  if (enclosing.length > MOST_DEPTH) cannotSend(enclosing[0], 'it contains itself, or is nested too deep');
  switch (type.kind) {
    case 'enum':
      return argumentsWriter(type.traits.enumeration!.underlying, enclosing);
    case 'integer':
      return type.traits.range!.bits === 64 ? single('h', encode.int64) : single('i', encode.int32);
    case 'float':
      return sameType(type, Types.Single) ? single('f', encode.float) : single('d', encode.double);
    case 'decimal':
      return single('d', (value: Decimal) => encode.double(value.toNumber()));
    case 'char':
      return single('c', encode.char);
    case 'string':
      return single('s', encode.string);
    case 'dateTimeOffset':
      return single('t', encode.time);
    case 'dateTime':
      return single('t', (value: DateTime) => encode.time(DateTimeOffset.fromDateTime(value)));
    case 'array':
      return blobWriter(type);
    case 'list':
      return cannotSend(type, 'convert it to an array, which is sent as a blob');
    case 'dynamic':
      return dynamicWriter([...enclosing, type]);
    default:
      return membersWriter(type, [...enclosing, type]);
  }
}

/** Makes the message that carries a value of `type`. A message keeps its arguments, and its address if none is given. */
export function messageWriter(address: string | null, type: Type): (value: unknown) => Message {
  const isMessage = isAssignable(type, MessageType);
  if (isMessage && !address) return (message) => message as Message;
  if (isDynamic(type) && !address) return (message) => fromJavaScript(MessageType, message);
  if (!address?.startsWith('/')) {
    throw new ShohinError('bad-address', `the OSC address ${quote(address ?? '')} does not start with /`);
  }
  const head = encode.string(address);
  const readdressed = (message: unknown): Message => new Message(Buffer.concat([head, (message as Message).body]));
  if (isMessage) return readdressed;
  const write = argumentsWriter(type, []);
  return (value) => {
    if (value instanceof Message) return readdressed(value);
    const parts = write(value);
    const typeTag = encode.string(`,${parts.map(([tag]) => tag).join('')}`);
    return new Message(Buffer.concat([head, typeTag, ...parts.map(([, bytes]) => bytes)]));
  };
}
