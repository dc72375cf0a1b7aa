import {
  arrayOf,
  defineClass,
  describeValue,
  isList,
  method,
  staticMethod,
  Types,
  type Long,
  type Method,
  type Type,
} from '../../src/dotnet/index.js';
import { HARP_NAMESPACE, MessageType, PayloadType, READ, WRITE } from '../../src/harp/enums.js';
import {
  checksumOf,
  HarpMessage,
  HEADER_BYTES,
  messageOfBytes,
  messageOfValues,
  type Heading,
} from '../../src/harp/message.js';
import { KINDS, type ValueKind } from '../../src/harp/payload.js';
import { ShohinError } from '../../src/support/errors.js';
import { Bytes, ByteSegment } from '../kit/bytes.js';
import { harpTimestampedOf } from './timestamped-type.js';

const { Boolean: Bool, Byte, Double, Int32 } = Types;

const variadic = <Signature extends object>(signature: Signature): Signature => ({ ...signature, params: true });

/** `GetPayloadX` and `GetTimestampedPayloadX`. */
function getters(
  name: string,
  parameters: Type[],
  type: Type,
  read: (message: HarpMessage, index: number) => unknown,
): Method[] {
  return [
    method(`GetPayload${name}`, parameters, type, read),
    method(`GetTimestampedPayload${name}`, parameters, harpTimestampedOf(type), (message: HarpMessage, index) => ({
      Seconds: message.seconds(),
      Value: read(message, index),
    })),
  ];
}

function instanceMethods(): Method[] {
  const matches = (message: HarpMessage, address: number, messageType?: number, payloadType?: number): boolean =>
    message.Address === address &&
    message.MessageType === (messageType ?? message.MessageType) &&
    message.PayloadType === (payloadType ?? message.PayloadType);
  return [
    method('GetTimestamp', [], Double, (message: HarpMessage) => message.seconds()),
    method('IsMatch', [Int32], Bool, matches),
    method('IsMatch', [Int32, MessageType], Bool, matches),
    method('IsMatch', [Int32, PayloadType], Bool, (message, address, type) =>
      matches(message, address, undefined, type),
    ),
    method('IsMatch', [Int32, MessageType, PayloadType], Bool, matches),
    ...getters('', [], ByteSegment, (message) => message.payload()),
    ...Object.values(KINDS).flatMap((kind) => [
      ...getters(kind.type.name, [], kind.type, (message) => message.value(kind)),
      ...getters(kind.type.name, [Int32], kind.type, (message, index) => message.value(kind, index)),
    ]),
  ];
}

/** A maker's four overloads: after the address may come a port, a time, or both. */
function makers(name: string, payload: Type[], make: (heading: Heading, ...payload: never[]) => HarpMessage): Method[] {
  return [[], [Int32], [Double], [Int32, Double]].map((middle) => {
    const maker = staticMethod(name, [Int32, ...middle, MessageType, ...payload], Message, (address, ...rest) => {
      const [port, seconds] = [Int32, Double].map((type) => rest[middle.indexOf(type)] as number | undefined);
      return make({ address, port, seconds, messageType: rest[middle.length] }, ...rest.slice(middle.length + 1));
    });
    return payload.at(-1)!.kind === 'array' ? variadic(maker) : maker;
  });
}

function valueMakers(kind: ValueKind): Method[] {
  const name = `From${kind.type.name}`;
  return [
    ...makers(name, [kind.type], (heading, value: Long) => messageOfValues(heading, kind, [value])),
    ...makers(name, [arrayOf(kind.type)], (heading, values: Long[]) => messageOfValues(heading, kind, values)),
  ];
}

function withChecksum(updates: boolean, bytes: number[]): HarpMessage {
  if (updates) bytes[bytes.length - 1] = checksumOf(bytes, 0, bytes.length - 1);
  return new HarpMessage(bytes);
}

const isBytes = (value: unknown): value is ArrayLike<number> =>
  isList(value) && Array.from(value).every((byte) => Number.isInteger(byte) && (byte as number) >>> 8 === 0);

/** HarpMessage, as workflows and scripts see it. A program may give one as its bytes. */
export const Message: Type<HarpMessage> = defineClass<HarpMessage>({
  name: 'HarpMessage',
  namespace: HARP_NAMESPACE,
  members: {
    MessageType,
    Address: Int32,
    Port: Int32,
    PayloadType,
    Error: Bool,
    Checksum: Byte,
    IsTimestamped: Bool,
    IsValid: Bool,
    MessageBytes: Bytes,
  },
  methods: instanceMethods,
  statics: () => ({
    members: [],
    methods: [
      ...makers('FromPayload', [PayloadType, Bytes], messageOfBytes),
      ...makers('FromPayload', [PayloadType, ByteSegment], messageOfBytes),
      ...Object.values(KINDS).flatMap(valueMakers),
    ],
  }),
  constructors: [
    variadic({ parameters: [Bytes], create: (bytes: number[]) => new HarpMessage(bytes) }),
    variadic({ parameters: [Bool, Bytes], create: withChecksum }),
  ],
  toText: String,
  is: (value) => value instanceof HarpMessage,
  // A test that replaces the nodes at both ends may send tokens of its own between them. `asMessage` stops those.
  from: (value) =>
    isBytes(value) && value.length > HEADER_BYTES ? new HarpMessage(Array.from(value)) : (value as HarpMessage),
});

export function asMessage(value: unknown): HarpMessage {
  if (value instanceof HarpMessage) return value;
  throw new ShohinError('bad-input', `expected a HarpMessage, but got ${describeValue(value)}`, {
    hint: "in a test, give a message's bytes, or use emit on a simulated device",
  });
}

function commands(kind: ValueKind): Method[] {
  const write = (address: number, values: Long[]): HarpMessage =>
    messageOfValues({ messageType: WRITE, address }, kind, values);
  const { name } = kind.type;
  return [
    staticMethod(`Read${name}`, [Int32], Message, (address) =>
      messageOfValues({ messageType: READ, address }, kind, []),
    ),
    staticMethod(`Write${name}`, [Int32, kind.type], Message, (address, value) => write(address, [value])),
    variadic(staticMethod(`Write${name}`, [Int32, arrayOf(kind.type)], Message, write)),
  ];
}

const writeBytes = (address: number, payloadType: number, payload: number[]): HarpMessage =>
  messageOfBytes({ messageType: WRITE, address }, payloadType, payload);

export const HarpCommand = defineClass({
  name: 'HarpCommand',
  namespace: HARP_NAMESPACE,
  statics: () => ({
    members: [],
    methods: [
      staticMethod('Read', [Int32, PayloadType], Message, (address, payloadType) =>
        messageOfBytes({ messageType: READ, address }, payloadType, []),
      ),
      variadic(staticMethod('Write', [Int32, PayloadType, Bytes], Message, writeBytes)),
      staticMethod('Write', [Int32, PayloadType, ByteSegment], Message, writeBytes),
      ...Object.values(KINDS).flatMap(commands),
    ],
  }),
});
