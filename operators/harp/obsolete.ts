import { defineOperator, property, type Implementation, type NodeBuild } from '../../src/compiler/index.js';
import { overflow } from '../../src/dotnet/faults.js';
import { explicitConverter, isDynamic, Types, type Long, type Type } from '../../src/dotnet/index.js';
import { roundHalfToEven, toLong } from '../../src/dotnet/values/long.js';
import { CORE } from '../../src/harp/core-registers.js';
import { EVENT, harpEnum, PayloadType, READ } from '../../src/harp/enums.js';
import { messageOfBytes, type HarpMessage } from '../../src/harp/message.js';
import { bytesOf, kindOf, KINDS, TIMESTAMPED, type ValueKind } from '../../src/harp/payload.js';
import { defer, just, never } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { heldClassProperty, heldType, reportHeldMissing } from './held.js';
import { Message } from './message-type.js';
import { messageTypeProperty, OptionalAddress, OptionalMessageType } from './properties.js';
import { picking } from './sequences.js';
import { harpSecondsAt, settingClock } from './timestamps.js';

export const FilterMessage = defineOperator({
  name: 'FilterMessage',
  aliases: ['FilterHarpMessage'],
  summary: 'Obsolete. Passes the messages with an address and a kind. With either set, it drops error replies.',
  properties: {
    MessageType: property(OptionalMessageType, null, 'Read, Write or Event; by default, any.'),
    Address: property(OptionalAddress, null, "The register's address; by default, any."),
  },
  inputs: 1,
  accepts: [Message],
  create: ([source], { Address, MessageType }) =>
    Address === null && MessageType === null
      ? source
      : picking(
          source,
          (message) =>
            message.Address === (Address ?? message.Address) &&
            message.MessageType === (MessageType ?? message.MessageType) &&
            !message.Error,
        ),
});

function plainKind(payloadType: number): ValueKind {
  const kind = payloadType & TIMESTAMPED ? undefined : kindOf(payloadType);
  if (kind === undefined)
    throw new ShohinError('bad-value', 'PayloadType must be a type with no timestamp, such as U8');
  return kind;
}

const widest = ({ name }: ValueKind): ValueKind =>
  name === 'Float' ? KINDS.Float : name[0] === 'S' ? KINDS.S64 : KINDS.U64;

/** As `Convert` does it: rounded, and refused if it does not fit. */
function rounded(value: number, { type }: ValueKind): Long {
  const { range } = type.traits;
  const whole = roundHalfToEven(value);
  if (range === undefined) return value;
  return whole >= range.min && whole <= range.max ? toLong(whole) : overflow(type.name, String(value));
}

type OldSettings = { MessageType: number; Address: number; PayloadType: number };

/** The payload is the first bytes of a wider number, even where PayloadType says that they are a Float. */
function oldMessage({ MessageType, Address, PayloadType }: OldSettings, wide: ValueKind, value: Long): HarpMessage {
  const payload = MessageType === READ ? [] : bytesOf(wide, [value]).slice(0, plainKind(PayloadType).size);
  return messageOfBytes({ messageType: MessageType, address: Address }, PayloadType, payload);
}

export const CreateHarpMessage = defineOperator({
  name: 'CreateHarpMessage',
  summary: 'Obsolete. Makes a Harp message from Payload, or one from each number of its input.',
  properties: {
    MessageType: messageTypeProperty,
    Address: property(Types.Byte as Type<number>, 32, "The register's address."),
    PayloadType: property(PayloadType, KINDS.U8.code, 'The type of its value.'),
    Payload: property(Types.Double, 0, 'The value, when there is no input.'),
  },
  inputs: [0, 1],
  output: Message,
  build(node) {
    const [input] = node.inputs;
    if (input === undefined) {
      const make = (properties: OldSettings & { Payload: number }): HarpMessage => {
        const wide = widest(plainKind(properties.PayloadType));
        return oldMessage(properties, wide, explicitConverter(Types.Double, wide.type)!(properties.Payload) as Long);
      };
      return { create: (_, properties) => defer(() => just(make(properties))) };
    }
    if (input.kind === 'integer')
      return { transform: (value, properties) => oldMessage(properties, KINDS.S64, value as Long) };
    if (input.kind !== 'float' && !isDynamic(input)) {
      throw new ShohinError('type-mismatch', `CreateHarpMessage needs numbers, not ${input.name}`);
    }
    node.convertInput(0, Types.Single);
    return {
      transform(value, properties) {
        const wide = widest(plainKind(properties.PayloadType));
        return oldMessage(properties, wide, rounded(value as number, wide));
      },
    };
  },
});

export const DeviceCommandType = harpEnum('DeviceCommandType', { Timestamp: 0, SynchronizeTimestamp: 1 });
export const DeviceEventType = harpEnum('DeviceEventType', { Heartbeat: 0, MessageTimestamp: 1 });

const COMMANDS = ['SetTimestamp', 'SynchronizeTimestamp'];
const EVENTS = ['Heartbeat', 'MessageTimestamp'];
export const OBSOLETE_CLASSES = [COMMANDS[0], ...EVENTS];

/** The oldest files choose with Type, and later ones with an object. */
function choiceOf(node: NodeBuild<{ Type: number }>, child: string, choices: readonly string[]): string | undefined {
  const name = heldType(node, child)?.name ?? choices[node.properties.Type];
  if (choices.includes(name)) return name;
  reportHeldMissing(node, child);
  return undefined;
}

export const DeviceCommand = defineOperator({
  name: 'DeviceCommand',
  summary: "Obsolete. Makes the command that sets a device's clock, to each number or to the computer's time.",
  kind: 'transform',
  properties: {
    Type: property(DeviceCommandType, 0, 'Which command, in the oldest files.'),
    Command: heldClassProperty(COMMANDS[0], 'Which command.'),
  },
  inputs: [0, 1],
  output: Message,
  build(node) {
    const choice = choiceOf(node, 'Command', COMMANDS);
    if (choice === undefined) return { create: never };
    if (node.inputs.length === 0) throw new ShohinError('input-count', `${choice} takes 1 input, but has none`);
    if (choice !== COMMANDS[0]) return { transform: (_, __, { clock }) => settingClock(harpSecondsAt(clock.now())) };
    node.convertInput(0, Types.UInt32);
    return { transform: (seconds) => settingClock(seconds as number) };
  },
});

export const isEventAt =
  (address: number) =>
  (message: HarpMessage): boolean =>
    message.Address === address && message.MessageType === EVENT && !message.Error;

export const DeviceEvent = defineOperator({
  name: 'DeviceEvent',
  summary: "Obsolete. Gives a device's heartbeats, or the time of each of its events.",
  properties: {
    Type: property(DeviceEventType, 0, 'Which events, in the oldest files.'),
    Event: heldClassProperty(EVENTS[0], 'Which events.'),
  },
  inputs: 1,
  accepts: [Message],
  build(node): Implementation<unknown> {
    if (choiceOf(node, 'Event', EVENTS) === EVENTS[0]) {
      const isHeartbeat = isEventAt(CORE.TimestampSeconds);
      return {
        output: Types.UInt32,
        create: ([source]) => picking(source, isHeartbeat, (beat) => beat.value(KINDS.U32)),
      };
    }
    const isTimedEvent = (message: HarpMessage): boolean => message.MessageType === EVENT && message.IsTimestamped;
    return { output: Types.Double, create: ([source]) => picking(source, isTimedEvent, (event) => event.seconds()) };
  },
});
