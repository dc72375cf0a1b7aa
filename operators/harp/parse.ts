import type { Observable } from 'rxjs';
import {
  defineOperator,
  property,
  type Implementation,
  type NodeBuild,
  type NodeXml,
  type OperatorDefinition,
  type Properties,
} from '../../src/compiler/index.js';
import { arrayOf, sameType, Types, type Type } from '../../src/dotnet/index.js';
import { HARP_NAMESPACE, PayloadType } from '../../src/harp/enums.js';
import { badMessage, type HarpMessage } from '../../src/harp/message.js';
import { KINDS, TIMESTAMPED } from '../../src/harp/payload.js';
import { flow } from '../../src/runtime/index.js';
import { mergeMap } from '../../src/runtime/rx/flatten.js';
import { requireKind } from './create-message.js';
import { heldClassProperty, heldType, withHeldValues } from './held.js';
import { Message } from './message-type.js';
import { filterTypeProperty, INCLUDE, OptionalAddress } from './properties.js';
import type { ChosenRegister, Holder, Registers } from './registers.js';
import { AddressGroup, everyMessage, isGroup, picking, type Group, type Sequence } from './sequences.js';
import { harpTimestampedOf } from './timestamped-type.js';

type Values = Readonly<Record<string, unknown>>;
type Read = (message: HarpMessage) => unknown;

export const PARSE_BY_ADDRESS = 'ParseMessagePayload';
export const FILTER_BY_ADDRESS = 'FilterRegisterAddress';

const Address = property(OptionalAddress, null, "The register's address; by default, any.");

const PARSED_BY_ADDRESS = {
  Address,
  PayloadType: property(PayloadType, KINDS.U8.code, 'The type to read. Timestamp gives the seconds alone.', {
    aliases: ['Type'],
  }),
  IsArray: property(Types.Boolean, false, 'Whether to give all the values. Their type is then not checked.'),
};

/** Whether the node works by address: only Bonsai.Harp's own can. */
export function isByAddress(registers: Registers, xml: NodeXml, className: string): boolean {
  return registers.namespace === HARP_NAMESPACE && (heldType(xml, 'Register')?.name ?? className) === className;
}

export function registerProperty(registers: Registers, byAddress: string): Properties {
  const fallback = registers.namespace === HARP_NAMESPACE ? byAddress : registers.first;
  return { Register: heldClassProperty(fallback, 'The register, by name or by its address.') };
}

function sound(message: HarpMessage): HarpMessage {
  if (message.Error) throw badMessage(message, 'is an error reply, which cannot be parsed');
  return message;
}

function withTime(isTimestamped: boolean, type: Type, read: Read): { output: Type; read: Read } {
  if (!isTimestamped) return { output: type, read };
  return {
    output: harpTimestampedOf(type),
    read(message) {
      const Value = read(message);
      return { Seconds: message.seconds(), Value };
    },
  };
}

function readerByAddress(payloadType: number, isArray: boolean): { output: Type; read: Read } {
  if (payloadType === TIMESTAMPED) return { output: Types.Double, read: (message) => sound(message).seconds() };
  const kind = requireKind(payloadType);
  const isTimestamped = (payloadType & TIMESTAMPED) !== 0;
  if (isArray) return withTime(isTimestamped, arrayOf(kind.type), (message) => message.values(kind));
  return withTime(isTimestamped, kind.type, (message) => {
    if (sound(message).payloadLength === 0) throw badMessage(message, 'has no value');
    if ((message.PayloadType & ~TIMESTAMPED) !== kind.code) throw badMessage(message, `does not hold ${kind.name}`);
    return message.value(kind);
  });
}

function atAddress(source: Sequence, address: unknown, includes: boolean, read?: Read): Sequence {
  return picking(
    source,
    address === null ? everyMessage : (message) => (message.Address === address) === includes,
    read,
  );
}

/** Takes one register's messages, or all the others, from a sequence of messages or of groups of them. */
function selecting(
  node: NodeBuild<Values>,
  { register, isTimestamped }: ChosenRegister,
  namespace: string,
): (source: Sequence, includes: boolean, read?: Read) => Sequence {
  const [input] = node.inputs;
  if (!isGroup(input)) {
    node.convertInput(0, Message);
    const { has } = register;
    return (source, includes, read) => picking(source, includes ? has : (message) => !has(message), read);
  }
  // As in Bonsai, TimestampedR is a class of its own, and so the key of no group.
  const className = `${namespace}.${isTimestamped ? 'Timestamped' : ''}${register.name}`;
  const isOwn = sameType(input, AddressGroup)
    ? ({ Key }: Group): boolean => Key === register.address
    : ({ Key }: Group): boolean => (Key as Type).fullName === className;
  return (source, includes, read) => {
    const chosen = flow<Group>((out) => {
      out.listen(source as Observable<Group>, { next: (group: Group) => isOwn(group) === includes && out.next(group) });
    });
    return picking(
      mergeMap(chosen, (group) => group),
      everyMessage,
      read,
    );
  };
}

function parseByAddress(node: NodeBuild<Values>): Implementation<Values> {
  node.convertInput(0, Message);
  const { output, read } = readerByAddress(node.properties.PayloadType as number, node.properties.IsArray as boolean);
  return { output, create: ([source], { Address }) => atAddress(source, Address, true, read) };
}

export function parseFor(registers: Registers): OperatorDefinition {
  const holder: Holder = { child: 'Register', mayBeTimestamped: true };
  return defineOperator<Properties>({
    name: 'Parse',
    summary: "Gives the values in one register's messages.",
    kind: 'transform',
    properties: (xml) => ({
      ...registerProperty(registers, PARSE_BY_ADDRESS),
      ...(isByAddress(registers, xml, PARSE_BY_ADDRESS) && withHeldValues(xml, 'Register', PARSED_BY_ADDRESS)),
    }),
    inputs: 1,
    build(node) {
      if (isByAddress(registers, node, PARSE_BY_ADDRESS)) return parseByAddress(node);
      const chosen = registers.chosenIn(node, holder);
      const { register, isTimestamped } = chosen;
      const select = selecting(node, chosen, registers.namespace);
      const { output, read } = withTime(isTimestamped, register.type, (message) => register.read(sound(message)));
      return { output, create: ([source]) => select(source, true, read) };
    },
  });
}

export function filterRegisterFor(registers: Registers): OperatorDefinition {
  const holder: Holder = { child: 'Register', mayBeTimestamped: false };
  return defineOperator<Properties>({
    name: 'FilterRegister',
    summary: "Passes one register's messages, or all the others. Error replies pass too.",
    properties: (xml) => ({
      FilterType: filterTypeProperty,
      ...registerProperty(registers, FILTER_BY_ADDRESS),
      ...(isByAddress(registers, xml, FILTER_BY_ADDRESS) && withHeldValues(xml, 'Register', { Address })),
    }),
    inputs: 1,
    output: Message,
    build(node) {
      if (isByAddress(registers, node, FILTER_BY_ADDRESS)) {
        node.convertInput(0, Message);
        return { create: ([source], { Address, FilterType }) => atAddress(source, Address, FilterType === INCLUDE) };
      }
      const select = selecting(node, registers.chosenIn(node, holder), registers.namespace);
      return { create: ([source], { FilterType }) => select(source, FilterType === INCLUDE) };
    },
  });
}
