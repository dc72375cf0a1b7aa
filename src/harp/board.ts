import type { Long } from '../dotnet/index.js';
import { CONTROL, CORE, FIRST_DEVICE_ADDRESS } from './core-registers.js';
import type { DeviceModel } from './device-model.js';
import { EVENT, READ, WRITE } from './enums.js';
import { ERROR_BIT, HarpMessage, messageOfValues, ownValues } from './message.js';
import { NamedMessage } from './named-message.js';
import { kindOf, type ValueKind } from './payload.js';
import type { Register } from './register.js';

const TICKS_PER_SECOND = 31_250;

export interface Contents {
  readonly kind: ValueKind;
  readonly numbers: readonly Long[];
}

/** An error reply that can say why, as no real device's does. */
export class Refusal extends HarpMessage {
  constructor(
    reply: HarpMessage,
    readonly reason: string,
  ) {
    super(reply.MessageBytes);
  }
}

function initialNumbers({ codec, length = 1, defaultValue, minValue }: Register): Long[] {
  const numbers = new Array<Long>(length).fill(0);
  if (codec === undefined || codec.type.kind === 'array') return numbers.fill(defaultValue ?? minValue ?? 0);
  for (const field of codec.fields) if (field.initial !== null) field.write(numbers, field.initial);
  return numbers;
}

function rangeFault(
  { name, minValue, maxValue }: Pick<Register, 'name' | 'minValue' | 'maxValue'>,
  value: unknown,
): string[] {
  // A Float's limits are compared as the device would hold them.
  const passes = (limit: number | undefined, sign: number): boolean =>
    limit !== undefined && sign * Number(value) > sign * limit && Number(value) !== Math.fround(limit);
  if (passes(minValue, -1)) return [`${name} must be at least ${minValue}, not ${String(value)}`];
  return passes(maxValue, 1) ? [`${name} must be at most ${maxValue}, not ${String(value)}`] : [];
}

function writeFault(register: Register, numbers: readonly Long[]): string | undefined {
  const { isWritable, length = 1, members, codec } = register;
  if (!isWritable) return 'the register is read-only';
  if (numbers.length !== length)
    return `the register holds ${length} value${length === 1 ? '' : 's'}, not ${numbers.length}`;
  if (members === undefined) return numbers.flatMap((number) => rangeFault(register, number))[0];
  return codec && members.flatMap((member, index) => rangeFault(member, codec.fields[index].read(numbers)))[0];
}

/**
 * The firmware of a simulated device: registers, a clock, and the answer to each command. Where no device.yml describes
 * it, each address past the core's is a register of whatever type it was last used with. An undescribed device
 * of a package is a stand-in, which invents nothing: it has no dump, and answers only a Read of what has been set.
 */
export class Board {
  private readonly contents = new Map<number, Contents>();
  /** The registers that are known only by name. */
  readonly named = new Map<string, unknown>();
  private clockOffset = 0;
  private control = 0;

  /** `elapsed` gives seconds, which the board's clock follows. */
  constructor(
    readonly model: DeviceModel,
    private readonly elapsed: () => number,
  ) {
    for (const register of model.registers) this.store(register.address, register.kind, initialNumbers(register));
    const { whoAmI = 0, name = '', firmwareVersion = [], hardwareVersion = [] } = model.description ?? {};
    const preset = (address: number, value: unknown): void => {
      const { kind, codec } = model.at(address)!;
      if (codec !== undefined) this.store(address, kind, codec.numbersOf(value));
    };
    preset(CORE.WhoAmI, whoAmI);
    preset(CORE.DeviceName, name);
    hardwareVersion.slice(0, 2).forEach((part, index) => preset(CORE.HardwareVersion + index, part));
    firmwareVersion.slice(0, 2).forEach((part, index) => preset(CORE.FirmwareVersion + index, part));
    this.clockOffset = 0;
  }

  get seconds(): number {
    return this.elapsed() + this.clockOffset;
  }

  set seconds(seconds: number) {
    this.clockOffset = seconds - this.elapsed();
  }

  get isActive(): boolean {
    return (this.control & CONTROL.mode) !== 0;
  }

  get hasHeartbeat(): boolean {
    return this.isActive && (this.control & CONTROL.heartbeat) !== 0;
  }

  /** Undefined for an address that nothing has described or used. */
  contentsOf(address: number): Contents | undefined {
    const held = this.contents.get(address);
    if (address === CORE.TimestampSeconds) return { ...held!, numbers: [Math.floor(this.seconds)] };
    if (address !== CORE.TimestampMicroseconds) return held;
    return { ...held!, numbers: [Math.floor((this.seconds % 1) * TICKS_PER_SECOND)] };
  }

  store(address: number, kind: ValueKind, numbers: readonly Long[]): void {
    if (address === CORE.TimestampSeconds) this.seconds = Number(numbers[0]);
    if (address === CORE.OperationControl) numbers = [(this.control = Number(numbers[0]) & ~CONTROL.dump)];
    this.contents.set(address, { kind, numbers });
  }

  /** Sets a register. Gives the Event that tells of it, unless the device is on standby. */
  raise(address: number, kind: ValueKind, numbers: readonly Long[]): HarpMessage | undefined {
    this.store(address, kind, numbers);
    return this.isActive ? this.stamped(EVENT, address, { kind, numbers }) : undefined;
  }

  /** The Event for the whole second that the clock has just reached. */
  heartbeat(): HarpMessage {
    const seconds = Math.round(this.seconds);
    const address = CORE.TimestampSeconds;
    return messageOfValues({ messageType: EVENT, address, seconds }, this.contents.get(address)!.kind, [seconds]);
  }

  /** All that the device sends back for one command. */
  answer(command: HarpMessage): HarpMessage[] {
    const { MessageType: messageType, Address: address } = command;
    const kind = kindOf(command.PayloadType);
    if (!command.IsValid || command.Error || messageType === EVENT || kind === undefined) return [];
    if (command instanceof NamedMessage) return this.answerNamed(command);
    const numbers = ownValues(command);
    const fault = this.faultOf(messageType, address, kind, numbers);
    if (fault === undefined && messageType === WRITE) this.store(address, kind, numbers);
    if ((this.control & CONTROL.mute) !== 0) return [];

    const held = this.contentsOf(address);
    if (fault !== undefined) {
      const contents = held?.kind === kind ? held : { kind, numbers: [] };
      return [new Refusal(this.stamped(messageType | ERROR_BIT, address, contents), fault)];
    }
    const isControl = messageType === WRITE && address === CORE.OperationControl;
    if (this.model.isUndescribed && !isControl && (messageType === WRITE || held === undefined)) return [];
    const reply = this.stamped(messageType, address, held ?? { kind, numbers: [0] });
    const dumps = isControl && !this.model.isUndescribed && Number(numbers[0]) & CONTROL.dump;
    if (!dumps) return [reply];
    const addresses = [...this.contents.keys()].sort((a, b) => a - b);
    return [reply, ...addresses.map((each) => this.stamped(READ, each, this.contentsOf(each)!))];
  }

  private answerNamed({ MessageType: messageType, register, contents }: NamedMessage): HarpMessage[] {
    if (messageType === WRITE) this.named.set(register, contents);
    if (messageType === WRITE || (this.control & CONTROL.mute) !== 0 || !this.named.has(register)) return [];
    return [new NamedMessage(messageType, register, this.named.get(register), this.seconds)];
  }

  private faultOf(messageType: number, address: number, kind: ValueKind, numbers: Long[]): string | undefined {
    const register = this.model.at(address);
    const isOpen = this.model.description === undefined && address >= FIRST_DEVICE_ADDRESS;
    if (register === undefined && !isOpen) return 'it has no such register';
    const held = register?.kind ?? (messageType === READ ? this.contents.get(address)?.kind : kind) ?? kind;
    if (held !== kind) return `the register is ${held.name}, not ${kind.name}`;
    return register !== undefined && messageType === WRITE ? writeFault(register, numbers) : undefined;
  }

  private stamped(messageType: number, address: number, { kind, numbers }: Contents): HarpMessage {
    return messageOfValues({ messageType, address, seconds: this.seconds }, kind, numbers);
  }
}
