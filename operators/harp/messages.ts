import { defineOperator, property, type OperatorDefinition } from '../../src/compiler/index.js';
import { nullValue } from '../../src/dotnet/faults.js';
import { identity, type Type } from '../../src/dotnet/index.js';
import { HarpMessage } from '../../src/harp/message.js';
import { groupBy } from '../../src/runtime/rx/group-by.js';
import { Bytes } from '../kit/bytes.js';
import { asMessage, Message } from './message-type.js';
import { filterTypeProperty, OptionalMessageType, passesKind } from './properties.js';
import type { Registers } from './registers.js';
import { AddressGroup, picking, RegisterGroup } from './sequences.js';

export const ConvertFromMessageBytes = defineOperator({
  name: 'ConvertFromMessageBytes',
  summary: 'Makes a Harp message of each array of bytes, without checking it.',
  inputs: 1,
  accepts: [Bytes],
  output: Message,
  transform: (bytes) => new HarpMessage((bytes as number[] | null) ?? nullValue('make a message')),
});

export const FilterMessageType = defineOperator({
  name: 'FilterMessageType',
  summary: 'Passes the messages of one kind, or of the others. It drops error replies.',
  properties: {
    FilterType: filterTypeProperty,
    MessageType: property(OptionalMessageType, null, 'Read, Write or Event; by default, any.'),
  },
  inputs: 1,
  accepts: [Message],
  create([source], properties) {
    const filter = { ...properties };
    return picking(source, (message) => !message.Error && passesKind(message.MessageType, filter));
  },
});

export const GroupByRegister = defineOperator({
  name: 'GroupByRegister',
  summary: 'Splits Harp messages into a sequence for each address.',
  inputs: 1,
  accepts: [Message],
  output: AddressGroup,
  create: ([source]) => groupBy(source, (value) => asMessage(value).Address, identity, identity),
});

export function groupByRegisterFor(registers: Registers): OperatorDefinition {
  return defineOperator({
    name: 'GroupByRegister',
    summary: "Splits a device's messages into a sequence for each register, whose class is its key.",
    inputs: 1,
    accepts: [Message],
    output: RegisterGroup,
    create: ([source]) =>
      groupBy(
        source,
        (value) => registers.keyOf(asMessage(value)),
        identity,
        (key) => (key as Type).fullName,
      ),
  });
}
