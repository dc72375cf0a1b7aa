import { property, readValue, type NodeXml, type Properties } from '../../src/compiler/index.js';
import { childOf, type XmlElement } from '../../src/document/xml.js';
import { defineClass, staticMethod, staticValue, Types, type Type } from '../../src/dotnet/index.js';
import type { DeviceModel } from '../../src/harp/device-model.js';
import { MessageType, PayloadType } from '../../src/harp/enums.js';
import type { HarpMessage } from '../../src/harp/message.js';
import { NamedMessage } from '../../src/harp/named-message.js';
import { messageTo, type Register } from '../../src/harp/register.js';
import { ShohinError } from '../../src/support/errors.js';
import { heldType, reportHeldMissing } from './held.js';
import { Message } from './message-type.js';
import { harpTimestampedOf } from './timestamped-type.js';

type Values = Readonly<Record<string, unknown>>;

/** A register as an operator uses it, whether a device.yml describes it or only the workflow names it. */
export interface RegisterUse {
  readonly name: string;
  readonly address: number | undefined;
  readonly type: Type;
  /** Those of its `Create…Payload` class. */
  readonly properties: Properties;
  has(message: HarpMessage): boolean;
  read(message: HarpMessage): unknown;
  message(messageType: number, value: unknown, seconds?: number): HarpMessage;
  valueOf(properties: Values): unknown;
}

export interface ChosenRegister {
  readonly register: RegisterUse;
  readonly isTimestamped: boolean;
}

/** The child that names a register, and how its class is spelled around the register's name. */
export interface Holder {
  readonly child: 'Register' | 'Payload';
  readonly prefix?: string;
  readonly suffix?: string;
  readonly mayBeTimestamped: boolean;
}

function described(register: Register): RegisterUse {
  const { name, address } = register;
  const { type, fields, isRecord, read } = register.codec!;
  return {
    ...{ name, address, type, read },
    properties: Object.fromEntries(
      fields.map((field) => [field.name, property(field.type, field.initial, field.description)]),
    ),
    has: (message) => message.Address === address,
    message: (messageType, value, seconds) => messageTo(register, messageType, value, seconds),
    valueOf: (properties) => (isRecord ? properties : properties[name]),
  };
}

/** A file parts flags with spaces, and everything else with commas. */
function readUndescribed(element: XmlElement): unknown {
  if (element.children.length > 0) return element.children.map(readUndescribed);
  const value = readValue(Types.Dynamic, element);
  return typeof value === 'string' ? value.trim().split(/\s+/).join(', ') : value;
}

function undescribed(name: string, held: XmlElement | undefined): RegisterUse {
  const written = held?.children.map((child) => child.name) ?? [];
  const members = written.length === 0 ? [name] : written;
  const isRecord = members.length > 1 || members[0] !== name;
  const unknown = property(Types.Dynamic, null, '', { read: readUndescribed });
  return {
    name,
    address: undefined,
    type: Types.Dynamic,
    properties: Object.fromEntries(members.map((member) => [member, unknown])),
    has: (message) => message instanceof NamedMessage && message.register === name,
    read: (message) => (message as NamedMessage).contents,
    message: (messageType, value, seconds) => new NamedMessage(messageType, name, value, seconds),
    valueOf: (properties) =>
      isRecord ? Object.fromEntries(members.map((member) => [member, properties[member]])) : properties[name],
  };
}

/** The classes that Bonsai generates for a register, as a `TypeArguments` or a script names them. */
function classesOf(register: Register): Type[] {
  const { name, namespace, address, kind, length = 1, codec, isPrivate } = register;
  const members = [
    staticValue('Address', Types.Int32, address),
    staticValue('RegisterType', PayloadType, kind.code),
    staticValue('RegisterLength', Types.Int32, length),
  ];
  if (codec === undefined || isPrivate) return [defineClass({ name, namespace, statics: { members, methods: [] } })];
  const { type, read } = codec;
  const timestamped = (method: string): ReturnType<typeof staticMethod> =>
    staticMethod(method, [Message], harpTimestampedOf(type), (message: HarpMessage) => ({
      Seconds: message.seconds(),
      Value: read(message),
    }));
  const methods = (): ReturnType<typeof staticMethod>[] => [
    staticMethod('GetPayload', [Message], type, read),
    timestamped('GetTimestampedPayload'),
    staticMethod('FromPayload', [MessageType, type], Message, (kind, value) => messageTo(register, kind, value)),
    staticMethod('FromPayload', [Types.Double, MessageType, type], Message, (seconds, kind, value) =>
      messageTo(register, kind, value, seconds),
    ),
  ];
  return [
    defineClass({ name, namespace, statics: () => ({ members, methods: methods() }) }),
    defineClass({
      name: `Timestamped${name}`,
      namespace,
      statics: () => ({ members: members.slice(0, 1), methods: [timestamped('GetPayload')] }),
    }),
    ...['Create', 'CreateTimestamped'].map((prefix) => defineClass({ name: `${prefix}${name}Payload`, namespace })),
  ];
}

/** The registers that one namespace's operators choose among. */
export class Registers {
  /** Its masks, records and the classes of its registers. */
  readonly types: readonly Type[];
  private readonly classes: ReadonlyMap<number, readonly Type[]>;

  constructor(readonly model: DeviceModel) {
    this.classes = new Map(model.registers.map((register) => [register.address, classesOf(register)]));
    const own = model.ownRegisters.filter(({ isPrivate, codec }) => !isPrivate && codec);
    const records = own.flatMap(({ codec }) => (codec!.isRecord ? [codec!.type] : []));
    const classes = own.flatMap(({ address }) => this.classes.get(address)!);
    this.types = [...model.masks, ...records, ...classes];
  }

  get namespace(): string {
    return this.model.namespace;
  }

  /** The one that a node with no choice in its file has. */
  get first(): string {
    return this.model.ownRegisters.find(({ isPrivate }) => !isPrivate)?.name ?? '';
  }

  /** The class that is the key of a message's group. */
  keyOf(message: HarpMessage): Type {
    const { namespace, model } = this;
    if (message instanceof NamedMessage) return defineClass({ name: message.register, namespace });
    const found = this.classes.get(message.Address)?.[0];
    if (found !== undefined) return found;
    if (model.isUndescribed) return defineClass({ name: String(message.Address), namespace });
    throw new ShohinError(
      'unknown-register',
      `${model.description!.name} has no register at address ${message.Address}`,
      {
        hint: `the device's firmware may be newer than ${model.description!.file}`,
      },
    );
  }

  chosenIn(xml: NodeXml, { child, prefix = '', suffix = '', mayBeTimestamped }: Holder): ChosenRegister {
    const { name: spelled = prefix + this.first + suffix, namespace = this.namespace } = heldType(xml, child) ?? {};
    if (namespace !== this.namespace || !spelled.startsWith(prefix) || !spelled.endsWith(suffix)) {
      throw new ShohinError(
        'bad-value',
        `${namespace}.${spelled} cannot be the ${child} of a node of ${this.namespace}`,
      );
    }
    const whole = spelled.slice(prefix.length, spelled.length - suffix.length);
    const own = this.model.ownRegisters;
    const isTimestamped = /^Timestamped./.test(whole) && !own.some(({ name }) => name === whole);
    if (isTimestamped && !mayBeTimestamped) throw new ShohinError('bad-value', `only Parse can have ${spelled}`);
    const name = isTimestamped ? whole.slice('Timestamped'.length) : whole;
    const register = own.find((each) => each.name === name);
    if (register?.isPrivate) {
      throw new ShohinError('unknown-register', `the register ${name} is private in ${this.model.description!.file}`);
    }
    if (register?.codec !== undefined) return { register: described(register), isTimestamped };
    if (!this.model.isUndescribed) reportHeldMissing(xml, child);
    return { register: undescribed(name, childOf(xml.element, child)), isTimestamped };
  }
}
