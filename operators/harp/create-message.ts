import {
  defineOperator,
  property,
  type Implementation,
  type NodeBuild,
  type NodeXml,
  type OperatorDefinition,
  type Properties,
} from '../../src/compiler/index.js';
import { childOf } from '../../src/document/xml.js';
import { explicitConverter, isDynamic, sameType, Types, type Long } from '../../src/dotnet/index.js';
import { HARP_NAMESPACE, PayloadType, READ } from '../../src/harp/enums.js';
import { messageOfValues, type HarpMessage } from '../../src/harp/message.js';
import { kindOf, KINDS, TIMESTAMPED, type ValueKind } from '../../src/harp/payload.js';
import { defer, just } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { heldClassProperty, heldType, readHeld, strayChildren, withHeldValues } from './held.js';
import { asMessage, Message } from './message-type.js';
import { messageTypeProperty } from './properties.js';
import type { Holder, Registers } from './registers.js';
import { isTimestamped, timestampedValueOf } from './timestamped-type.js';

type Values = Readonly<Record<string, unknown>>;
type Make = (properties: Values, seconds?: number) => HarpMessage;

export const CREATE_BY_ADDRESS = 'CreateMessagePayload';

const HOLDER: Holder = { child: 'Payload', prefix: 'Create', suffix: 'Payload', mayBeTimestamped: true };

const BY_ADDRESS = {
  Address: property(Types.Int32, 32, "The register's address."),
  PayloadType: property(PayloadType, KINDS.U8.code, 'The type of its value. A timestamped one needs an input.'),
  Value: property(Types.Double, 0, 'The value, which is truncated and wraps.'),
};

export function requireKind(payloadType: number): ValueKind {
  const kind = kindOf(payloadType);
  if (kind === undefined) throw new ShohinError('bad-value', 'PayloadType must name a type of value, such as U8');
  return kind;
}

function makeByAddress(properties: Values, seconds?: number): HarpMessage {
  const { MessageType: messageType, Address: address, PayloadType, Value } = properties as Record<string, number>;
  const kind = requireKind(PayloadType);
  const values = messageType === READ ? [] : [explicitConverter(Types.Double, kind.type)!(Value) as Long];
  return messageOfValues({ messageType, address, seconds }, kind, values);
}

/** Older files have the value as the text of Payload. */
function byAddressProperties(xml: NodeXml): Properties {
  const payload = childOf(xml.element, 'Payload');
  if (payload === undefined || payload.text === '') return withHeldValues(xml, 'Payload', BY_ADDRESS);
  return { ...BY_ADDRESS, Value: { ...BY_ADDRESS.Value, default: readHeld(BY_ADDRESS.Value, payload) } };
}

function making(node: NodeBuild<Values>, make: Make, hasTime: boolean): Implementation<Values> {
  const [input] = node.inputs;
  if (!hasTime && input === undefined) return { create: (_, properties) => defer(() => just(make(properties))) };
  if (!hasTime) return { transform: (_, properties) => make(properties) };
  if (input === undefined || !(isDynamic(input) || sameType(input, Message) || timestampedValueOf(input))) {
    const cause = input === undefined ? 'it has no input' : `its input is ${input.name}`;
    throw new ShohinError(
      'type-mismatch',
      `a timestamped message takes its time from a HarpMessage or a Timestamped, but ${cause}`,
    );
  }
  return {
    transform: (value, properties) =>
      make(properties, isTimestamped(value) ? value.Seconds : asMessage(value).seconds()),
  };
}

export function createMessageFor(registers: Registers): OperatorDefinition {
  const isPlain = registers.namespace === HARP_NAMESPACE;
  const isByAddress = (xml: NodeXml): boolean =>
    isPlain && (heldType(xml, 'Payload')?.name ?? CREATE_BY_ADDRESS) === CREATE_BY_ADDRESS;
  // Bonsai 2.5 saved a value in an object-typed Payload as xsd:double.
  const isOldValue = (xml: NodeXml): boolean => isPlain && (childOf(xml.element, 'Payload')?.text ?? '') !== '';
  return defineOperator<Properties>({
    name: 'CreateMessage',
    summary: 'Makes a Harp message, once or for each element of its input.',
    properties: (xml) => ({
      MessageType: messageTypeProperty,
      Payload: heldClassProperty(
        isPlain ? CREATE_BY_ADDRESS : `Create${registers.first}Payload`,
        "The register's payload, whose properties are the node's own.",
      ),
      ...(isByAddress(xml) || isOldValue(xml)
        ? byAddressProperties(xml)
        : withHeldValues(xml, 'Payload', registers.chosenIn(xml, HOLDER).register.properties)),
    }),
    inputs: [0, 1],
    output: Message,
    build(node) {
      if (isByAddress(node) || isOldValue(node)) {
        return making(node, makeByAddress, ((node.properties.PayloadType as number) & TIMESTAMPED) !== 0);
      }
      const { register, isTimestamped } = registers.chosenIn(node, HOLDER);
      for (const name of strayChildren(node, 'Payload', register.properties)) {
        node.warn(`the payload of ${register.name} has no member ${name}, so this is ignored`);
      }
      const make: Make = (properties, seconds) =>
        register.message(properties.MessageType as number, register.valueOf(properties), seconds);
      return making(node, make, isTimestamped);
    },
  });
}
