import {
  defineOperator,
  property,
  type Implementation,
  type NodeBuild,
  type OperatorDefinition,
  type Properties,
} from '../../src/compiler/index.js';
import { nullValue } from '../../src/dotnet/faults.js';
import {
  arrayOf,
  explicitConverter,
  findMember,
  isDynamic,
  isList,
  nullableOf,
  sameType,
  Types,
  type Converter,
  type Long,
  type Type,
} from '../../src/dotnet/index.js';
import { PayloadType, WRITE } from '../../src/harp/enums.js';
import { HarpMessage, messageOfBytes, messageOfValues, type Heading } from '../../src/harp/message.js';
import { KINDS, TIMESTAMPED } from '../../src/harp/payload.js';
import { ShohinError } from '../../src/support/errors.js';
import { ByteSegment } from '../kit/bytes.js';
import { requireKind } from './create-message.js';
import { withHeldValues } from './held.js';
import { asMessage, Message } from './message-type.js';
import { isByAddress, registerProperty } from './parse.js';
import { OptionalAddress, OptionalMessageType } from './properties.js';
import type { RegisterUse, Registers } from './registers.js';
import { isTimestamped, timestampedValueOf, type Timestamped } from './timestamped-type.js';

type Values = Readonly<Record<string, unknown>>;
type Pack = (heading: Heading, value: unknown) => HarpMessage;

export const FORMAT_BY_ADDRESS = 'FormatMessagePayload';

const BY_ADDRESS = {
  Address: property(OptionalAddress, null, "The register's address; by default, that of the message given."),
  PayloadType: property(
    nullableOf(PayloadType),
    KINDS.U8.code,
    'The type to write. With none, a message keeps its own.',
  ),
};

function requireCast(from: Type, to: Type): Converter {
  const convert = explicitConverter(from, to);
  if (convert === undefined)
    throw new ShohinError('type-mismatch', `cannot make a payload of ${to.name} from ${from.name}`);
  return convert;
}

function setting(name: string, value: unknown): number {
  if (value === null || value === undefined) throw new ShohinError('missing-property', `${name} is not set`);
  return value as number;
}

/** A message's own bytes go on unconverted, whatever type they are now said to have. */
function repacker(payloadType: number | null): Pack {
  return (heading, value) => {
    const message = asMessage(value);
    const keepsTime = payloadType === null && message.IsTimestamped;
    const type = payloadType === null || payloadType === TIMESTAMPED ? message.PayloadType : payloadType;
    return messageOfBytes(keepsTime ? { ...heading, seconds: message.seconds() } : heading, type, message.payload());
  };
}

function packer(input: Type, payloadType: number | null): Pack {
  const repack = repacker(payloadType);
  const needsMessage = payloadType === null || payloadType === TIMESTAMPED;
  if (sameType(input, Message) || (isDynamic(input) && needsMessage)) return repack;
  if (needsMessage) {
    throw new ShohinError(
      'type-mismatch',
      `with no type of value in PayloadType, Format needs messages, not ${input.name}`,
    );
  }
  if (sameType(input, ByteSegment)) return (heading, bytes) => messageOfBytes(heading, payloadType, bytes as number[]);
  const kind = requireKind(payloadType);
  if (sameType(input, arrayOf(kind.type))) {
    return (heading, values) =>
      messageOfValues(heading, kind, (values as Long[] | null) ?? nullValue('format an array'));
  }
  const convert = requireCast(input, kind.type) as (value: unknown) => Long;
  if (!isDynamic(input)) return (heading, value) => messageOfValues(heading, kind, [convert(value)]);
  return (heading, value) =>
    value instanceof HarpMessage
      ? repack(heading, value)
      : messageOfValues(heading, kind, isList(value) ? Array.from(value, convert) : [convert(value)]);
}

/** Any record with `Seconds` and `Value` will do, as well as Harp's Timestamped. */
function timeAndValue(input: Type): { type: Type; seconds: (element: unknown) => number; value: Converter } {
  const ownTime = (element: unknown): number => asMessage(element).seconds();
  if (sameType(input, Message)) return { type: input, seconds: ownTime, value: (message) => message };
  const [seconds, value] = ['Seconds', 'Value'].map((name) => findMember(input, name));
  if (seconds === undefined || value === undefined) {
    throw new ShohinError(
      'type-mismatch',
      `a timestamped PayloadType needs an input with Seconds and Value, not ${input.name}`,
    );
  }
  const toDouble = requireCast(seconds.type, Types.Double);
  return {
    type: value.type,
    seconds: (element) =>
      element instanceof HarpMessage ? element.seconds() : (toDouble(seconds.get(element)) as number),
    value: (element) => (element instanceof HarpMessage ? element : value.get(element)),
  };
}

function formatByAddress({ inputs: [input], properties }: NodeBuild<Values>): Implementation<Values> {
  const payloadType = properties.PayloadType as number | null;
  const timed = payloadType !== null && (payloadType & TIMESTAMPED) !== 0 ? timeAndValue(input) : undefined;
  const pack = packer(timed?.type ?? input, payloadType);
  return {
    transform(element, { Address, MessageType }) {
      const given = element instanceof HarpMessage ? element : undefined;
      const address = setting('Address', Address ?? given?.Address);
      const messageType = setting('MessageType', MessageType ?? given?.MessageType);
      return pack({ address, messageType, seconds: timed?.seconds(element) }, timed ? timed.value(element) : element);
    },
  };
}

function formatRegister(input: Type, register: RegisterUse): Implementation<Values> {
  const timedValue = timestampedValueOf(input);
  const convert = requireCast(timedValue ?? input, register.type);
  const hasTime = isDynamic(input) ? isTimestamped : (): boolean => timedValue !== undefined;
  return {
    transform(element, { MessageType }) {
      const { Value, Seconds } = hasTime(element) ? (element as Timestamped) : { Value: element, Seconds: undefined };
      return register.message(setting('MessageType', MessageType), convert(Value), Seconds);
    },
  };
}

export function formatFor(registers: Registers): OperatorDefinition {
  return defineOperator<Properties>({
    name: 'Format',
    summary: 'Makes a Harp message with each element as its payload.',
    kind: 'transform',
    properties: (xml) => ({
      MessageType: property(OptionalMessageType, WRITE, 'Read, Write or Event. With none, a message keeps its own.'),
      ...registerProperty(registers, FORMAT_BY_ADDRESS),
      ...(isByAddress(registers, xml, FORMAT_BY_ADDRESS) && withHeldValues(xml, 'Register', BY_ADDRESS)),
    }),
    inputs: 1,
    output: Message,
    build: (node) =>
      isByAddress(registers, node, FORMAT_BY_ADDRESS)
        ? formatByAddress(node)
        : formatRegister(
            node.inputs[0],
            registers.chosenIn(node, { child: 'Register', mayBeTimestamped: false }).register,
          ),
  });
}
