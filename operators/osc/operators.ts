import type { Observable } from 'rxjs';
import { defineOperator, property, type OperatorDefinition } from '../../src/compiler/index.js';
import { defer, flow, keepingAlive, map } from '../../src/runtime/index.js';
import { isAssignable, isDynamic, isList, Types, unit, type Type } from '../../src/dotnet/index.js';
import { Bytes, holdsBytes } from '../kit/bytes.js';
import { Handle } from '../kit/handle.js';
import { required } from '../kit/required.js';
import { matchesAddress } from './address-pattern.js';
import { argumentsReader } from './arguments-reader.js';
import { usingConnection } from './connection.js';
import { messagesOf } from './dispatch.js';
import { messageWriter } from './message-writer.js';
import { givenMessage, MessageType, type Message } from './message.js';
import { notAMessage } from './plain-message.js';
import { pushedMessages, recordingMessages } from './simulated.js';
import { TRANSPORTS, type Transport } from './transports.js';

const Connection = property(Types.String, null, 'The name of the connection.');
const TypeTag = property(
  Types.String,
  null,
  'The types of the arguments, such as if. If empty, whole messages are given.',
);
const sentAddress = property(Types.String, '/', 'The address of the messages.');
const WANTED_ADDRESS = 'The address to accept: any if empty.';

interface Parser {
  readonly type: Type;
  parse(messages: Observable<Message>): Observable<unknown>;
}

function parserOf({ Address, TypeTag }: { Address: string | null; TypeTag: string | null }): Parser {
  const { type, read } = TypeTag ? argumentsReader(TypeTag) : { type: MessageType, read: (whole: Message) => whole };
  const parse = (messages: Observable<Message>): Observable<unknown> =>
    flow((out) => {
      out.listen(messages, {
        next(message) {
          if (!Address || matchesAddress(message.Address, Address))
            out.next(read(TypeTag ? message.readAs(TypeTag) : message));
        },
      });
    });
  return { type, parse };
}

function creator({ operator, summary, properties, open }: Transport): OperatorDefinition {
  return defineOperator({
    name: operator,
    summary,
    properties: {
      Name: property(Types.String, null, 'The name by which other nodes use the connection.'),
      ...properties,
    },
    effects: ['port'],
    inputs: 0,
    output: Handle,
    create: (_, values, context) =>
      defer(() => {
        const opened = flow((out) => out.next(unit));
        return usingConnection(
          context,
          required(values.Name, 'Name'),
          () => opened,
          open.bind(undefined, { ...values }),
        );
      }),
  });
}

const receiving = {
  name: 'ReceiveMessage',
  summary: 'Gives the arguments of the OSC messages that arrive on a connection.',
  properties: { Address: property(Types.String, '/', WANTED_ADDRESS), TypeTag, Connection },
  inputs: 0,
};

const SimulatedReceiveMessage = defineOperator({
  ...receiving,
  build({ properties }) {
    const { type, parse } = parserOf(properties);
    return { output: type, create: (_, __, context) => parse(pushedMessages(context)) };
  },
});

const ReceiveMessage = defineOperator({
  ...receiving,
  effects: ['port'],
  simulation: { operator: SimulatedReceiveMessage },
  build({ properties }) {
    const { type, parse } = parserOf(properties);
    const { Connection: name } = properties;
    return {
      output: type,
      create: (_, __, context) =>
        defer(() =>
          usingConnection(context, required(name, 'Connection'), ({ packets }) =>
            keepingAlive(context, parse(messagesOf(packets, context))),
          ),
        ),
    };
  },
});

const sending = {
  name: 'SendMessage',
  summary: 'Sends each element as an OSC message, with an argument for each member.',
  kind: 'sink',
  properties: { Connection, Address: sentAddress },
  inputs: 1,
} as const;

const SimulatedSendMessage = defineOperator({
  ...sending,
  build({ inputs: [input], properties: { Address } }) {
    const write = messageWriter(Address, input);
    return { create: ([source], _, context) => recordingMessages(source, write, context) };
  },
});

const SendMessage = defineOperator({
  ...sending,
  effects: ['port'],
  simulation: { operator: SimulatedSendMessage },
  build({ inputs: [input], properties: { Address } }) {
    const write = messageWriter(Address, input);
    return {
      create: ([source], properties, context) =>
        defer(() =>
          usingConnection(context, required(properties.Connection, 'Connection'), (connection) =>
            map(source, (value) => (connection.send(write(value).bytes), value)),
          ),
        ),
    };
  },
});

const Parse = defineOperator({
  name: 'Parse',
  summary: 'Gives the arguments of OSC messages, or of the messages in packets of bytes.',
  kind: 'transform',
  properties: { Address: property(Types.String, null, WANTED_ADDRESS), TypeTag },
  inputs: 1,
  build(node) {
    const { type, parse } = parserOf(node.properties);
    const [input] = node.inputs;
    if (!isDynamic(input) && isAssignable(input, MessageType)) {
      return { output: type, create: ([source]) => parse(source as Observable<Message>) };
    }
    if (!holdsBytes(input) && !isDynamic(input)) node.convertInput(0, Bytes);
    const packetOf = (value: unknown): Buffer | Message =>
      givenMessage(value) ?? (isList(value) ? Buffer.from(value as number[]) : notAMessage());
    return { output: type, create: ([source], _, context) => parse(messagesOf(map(source, packetOf), context)) };
  },
});

const Format = defineOperator({
  name: 'Format',
  summary: 'Makes an OSC message of each element, with an argument for each member.',
  kind: 'transform',
  properties: { Address: sentAddress },
  inputs: 1,
  build: ({ inputs: [input], properties: { Address } }) => ({
    output: MessageType,
    transform: messageWriter(Address, input),
  }),
});

export const oscOperators = [...TRANSPORTS.map(creator), ReceiveMessage, SendMessage, Parse, Format];
