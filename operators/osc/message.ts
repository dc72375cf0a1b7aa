import {
  Boxed,
  arrayOf,
  defineClass,
  enumerableOf,
  formatterOf,
  Types,
  type DateTimeOffset,
  type Type,
} from '../../src/dotnet/index.js';
import { Bytes, ByteSegment } from '../kit/bytes.js';
import { matchesAddress } from './address-pattern.js';
import { isPlainMessage, packetOf, plainArguments, type PlainMessage } from './plain-message.js';
import { badPacket, PacketReader } from './wire.js';

const MOST_DEPTH = 200;
const BUNDLE = '#bundle';

type Reading = 'int32' | 'int64' | 'float' | 'double' | 'char' | 'string' | 'blob' | 'time';

/** The type tags that have bytes of their own. */
export const ARGUMENTS: Readonly<Record<string, readonly [type: Type, read: Reading]>> = {
  i: [Types.Int32, 'int32'],
  h: [Types.Int64, 'int64'],
  f: [Types.Single, 'float'],
  d: [Types.Double, 'double'],
  c: [Types.Char, 'char'],
  s: [Types.String, 'string'],
  S: [Types.String, 'string'],
  b: [Bytes, 'blob'],
  t: [Types.DateTimeOffset, 'time'],
};

function readArgument(tag: string, reader: PacketReader): Boxed | null {
  if (tag === 'T' || tag === 'F') return new Boxed(Types.Boolean, tag === 'T');
  if (tag === 'I') return new Boxed(Types.Single, Infinity);
  // Bonsai has no type for a colour or a MIDI message.
  if (tag === 'r' || tag === 'm') reader.take(4);
  if (!(tag in ARGUMENTS)) return null;
  const [type, read] = ARGUMENTS[tag];
  return new Boxed(type, reader[read]());
}

function readContents(tags: string, reader: PacketReader): (Boxed | null)[] {
  const levels: (Boxed | null)[][] = [[]];
  for (const tag of tags) {
    if (tag === '[') {
      if (levels.push([]) > MOST_DEPTH) badPacket(`its arrays are nested more than ${MOST_DEPTH} deep`);
    } else {
      const content = tag === ']' ? new Boxed(arrayOf(Types.Object), levels.pop()) : readArgument(tag, reader);
      (levels.at(-1) ?? badPacket('it closes an array that is not open')).push(content);
    }
  }
  return levels[0];
}

export class Message {
  readonly Address: string;
  /** With its leading comma. */
  readonly TypeTag: string;
  private readonly tagOffset: number;
  private readonly contentOffset: number;

  /** `plain` is what a program wrote, whose numbers have no types until a reader gives them some. */
  constructor(
    readonly bytes: Buffer,
    private readonly plain?: PlainMessage,
  ) {
    const reader = new PacketReader(bytes);
    this.Address = reader.string();
    this.tagOffset = reader.offset;
    this.TypeTag = reader.string();
    this.contentOffset = reader.offset;
  }

  get address(): string {
    return this.Address;
  }

  get args(): unknown[] {
    return this.contents().map(plainArguments);
  }

  /** The same, as a reader that expects `typeTag` gets it. */
  readAs(typeTag: string): Message {
    return this.plain === undefined ? this : new Message(packetOf(this.plain, typeTag));
  }

  /** All that follows the address. */
  get body(): Buffer {
    return this.bytes.subarray(this.tagOffset);
  }

  read<Result>(parse: (reader: PacketReader) => Result): Result {
    const reader = new PacketReader(this.bytes, this.contentOffset);
    if (this.TypeTag.includes('b') && !this.fitsStandardPadding()) reader.blobPadding = 'bonsai';
    return parse(reader);
  }

  contents(): (Boxed | null)[] {
    return this.read((reader) => readContents(this.TypeTag.slice(1), reader));
  }

  private fitsStandardPadding(): boolean {
    const reader = new PacketReader(this.bytes, this.contentOffset);
    try {
      readContents(this.TypeTag.slice(1), reader);
      return reader.remaining === 0;
    } catch {
      return false;
    }
  }
}

/** A message as a program may give it: whole, or as an address and arguments. */
export function givenMessage(value: unknown): Message | undefined {
  return value instanceof Message ? value : isPlainMessage(value) ? new Message(packetOf(value), value) : undefined;
}

export interface Bundle {
  readonly time: DateTimeOffset;
  readonly packets: readonly Packet[];
}

export type Packet = Message | Bundle;

export function readPacket(bytes: Buffer, depth = 0): Packet {
  if (bytes.toString('latin1', 0, 1) === '/') return new Message(bytes);
  if (depth > MOST_DEPTH) badPacket(`its bundles are nested more than ${MOST_DEPTH} deep`);
  if (bytes.toString('latin1', 0, BUNDLE.length + 1) !== `${BUNDLE}\0`)
    badPacket('it is neither a message nor a bundle');
  const reader = new PacketReader(bytes, BUNDLE.length + 1);
  const time = reader.time();
  const packets: Packet[] = [];
  while (reader.remaining > 0) packets.push(readPacket(reader.take(reader.int32()), depth + 1));
  return { time, packets };
}

function contentText(content: Boxed | null): string {
  if (content === null) return '';
  const { type, value } = content;
  if (type === Bytes) return `Byte[${(value as number[]).length}]`;
  return Array.isArray(value) ? ['[', ...value.map(contentText), ']'].join(',') : formatterOf(type)(value);
}

export const MessageType: Type<Message> = defineClass<Message>({
  name: 'Message',
  namespace: 'Bonsai.Osc',
  members: [
    { name: 'Address', type: Types.String },
    { name: 'TypeTag', type: Types.String },
    { name: 'Buffer', type: ByteSegment, get: ({ bytes }) => Array.from(bytes) },
  ],
  methods: [
    {
      name: 'IsMatch',
      parameters: [Types.String],
      returns: Types.Boolean,
      call: ({ Address }, address: string) => matchesAddress(Address, address),
    },
    { name: 'GetContents', parameters: [], returns: enumerableOf(Types.Object), call: (message) => message.contents() },
  ],
  is: (value) => value instanceof Message,
  from: (value) => (value instanceof Uint8Array ? new Message(Buffer.from(value)) : givenMessage(value)),
  toText: (message) =>
    `Address: ${message.Address} TypeTag: ${message.TypeTag} Contents: {${message.contents().map(contentText).join(',')}}`,
});
