import {
  defineOperator,
  property,
  type Implementation,
  type NodeBuild,
  type NodeXml,
  type OperatorDefinition,
  type Properties,
  type Property,
} from '../../src/compiler/index.js';
import { childOf } from '../../src/document/xml.js';
import { explicitConverter, isDynamic, sameType, Types, type Long } from '../../src/dotnet/index.js';
import { HARP_NAMESPACE, PayloadType, READ } from '../../src/harp/enums.js';
import { messageOfValues, type HarpMessage } from '../../src/harp/message.js';
import { kindOf, KINDS, TIMESTAMPED, type ValueKind } from '../../src/harp/payload.js';
import { defer, just, type OperatorContext } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { heldClassProperty, heldType, strayChildren, withHeldValues } from './held.js';
import { asMessage, Message } from './message-type.js';
import { messageTypeProperty } from './properties.js';
import type { Holder, Registers } from './registers.js';
import { isTimestamped, timestampedValueOf } from './timestamped-type.js';

type Values = Readonly<Record<string, unknown>>;
type Make = (properties: Values, context: OperatorContext, seconds?: number) => HarpMessage;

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

function makeByAddress(properties: Values, value: unknown, seconds?: number): HarpMessage {
  const { MessageType: messageType, Address: address, PayloadType } = properties as Record<string, number>;
  const kind = requireKind(PayloadType);
  const values = messageType === READ ? [] : [explicitConverter(Types.Double, kind.type)!(value) as Long];
  return messageOfValues({ messageType, address, seconds }, kind, values);
}

const makeOfNumber: Make = (properties, _, seconds) => makeByAddress(properties, properties.Payload, seconds);

const makeOfValue: Make = (properties, context, seconds) => {
  if (properties.Payload !== CREATE_BY_ADDRESS)
    context.warn('as in Bonsai, what is mapped to Payload is not sent: map it to Value');
  return makeByAddress(properties, properties.Value, seconds);
};

/** How the node's file gives the payload. Before Bonsai.Harp 3.5, Payload was the number itself. */
function formOf(registers: Registers, xml: NodeXml): 'register' | 'address' | 'number' {
  if (registers.namespace !== HARP_NAMESPACE) return 'register';
  if ((childOf(xml.element, 'Payload')?.text ?? '') !== '') return 'number';
  return (heldType(xml, 'Payload')?.name ?? CREATE_BY_ADDRESS) === CREATE_BY_ADDRESS ? 'address' : 'register';
}

function payloadProperties(registers: Registers, xml: NodeXml): Properties {
  const { Value, ...heading } = BY_ADDRESS;
  const choosing = (fallback: string): Property =>
    heldClassProperty(fallback, "The register's payload, whose properties are the node's own.");
  switch (formOf(registers, xml)) {
    case 'number':
      return { ...heading, Payload: Value };
    case 'address':
      // An upgraded file may still map a number to Payload, which Bonsai allows.
      return {
        Payload: { ...choosing(CREATE_BY_ADDRESS), type: Types.Dynamic },
        ...withHeldValues(xml, 'Payload', BY_ADDRESS),
      };
    case 'register': {
      const { properties } = registers.chosenIn(xml, HOLDER).register;
      return { Payload: choosing(`Create${registers.first}Payload`), ...withHeldValues(xml, 'Payload', properties) };
    }
  }
}

function making(node: NodeBuild<Values>, make: Make, hasTime: boolean): Implementation<Values> {
  const [input] = node.inputs;
  if (!hasTime && input === undefined)
    return { create: (_, properties, context) => defer(() => just(make(properties, context))) };
  if (!hasTime) return { transform: (_, properties, context) => make(properties, context) };
  if (input === undefined || !(isDynamic(input) || sameType(input, Message) || timestampedValueOf(input))) {
    const cause = input === undefined ? 'it has no input' : `its input is ${input.name}`;
    throw new ShohinError(
      'type-mismatch',
      `a timestamped message takes its time from a HarpMessage or a Timestamped, but ${cause}`,
    );
  }
  return {
    transform: (value, properties, context) =>
      make(properties, context, isTimestamped(value) ? value.Seconds : asMessage(value).seconds()),
  };
}

export function createMessageFor(registers: Registers): OperatorDefinition {
  return defineOperator<Properties>({
    name: 'CreateMessage',
    summary: 'Makes a Harp message, once or for each element of its input.',
    properties: (xml) => ({ MessageType: messageTypeProperty, ...payloadProperties(registers, xml) }),
    inputs: [0, 1],
    output: Message,
    build(node) {
      const form = formOf(registers, node);
      if (form !== 'register') {
        const make = form === 'number' ? makeOfNumber : makeOfValue;
        return making(node, make, ((node.properties.PayloadType as number) & TIMESTAMPED) !== 0);
      }
      const { register, isTimestamped } = registers.chosenIn(node, HOLDER);
      for (const name of strayChildren(node, 'Payload', register.properties)) {
        node.warn(`the payload of ${register.name} has no member ${name}, so this is ignored`);
      }
      const make: Make = (properties, _, seconds) =>
        register.message(properties.MessageType as number, register.valueOf(properties), seconds);
      return making(node, make, isTimestamped);
    },
  });
}
