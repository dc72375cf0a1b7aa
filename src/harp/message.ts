import { formatterOf, Types, type Long } from '../dotnet/index.js';
import { roundHalfToEven } from '../dotnet/values/long.js';
import { ShohinError } from '../support/errors.js';
import { EVENT, MessageType, PayloadType, READ } from './enums.js';
import { bytesOf, kindOf, KINDS, TIMESTAMPED, type ValueKind } from './payload.js';

export const ERROR_BIT = 0x08;
export const HEADER_BYTES = 5;
export const TIME_BYTES = 6;
export const DEVICE_PORT = 255;
const TICK_SECONDS = 32e-6;

export function badMessage(message: HarpMessage, cause: string): ShohinError {
  return new ShohinError('bad-harp-message', `the message "${message.toString()}" ${cause}`);
}

export function checksumOf(bytes: ArrayLike<number>, start: number, end: number): number {
  let sum = 0;
  for (let at = start; at < end; at++) sum += bytes[at];
  return sum & 0xff;
}

/** One frame of the Harp protocol. Its members have Bonsai's names, so that they read the same in a test. */
export class HarpMessage {
  constructor(readonly MessageBytes: number[]) {}

  get MessageType(): number {
    return this.MessageBytes[0] & ~ERROR_BIT;
  }

  get Address(): number {
    return this.MessageBytes[2];
  }

  get Port(): number {
    return this.MessageBytes[3];
  }

  get PayloadType(): number {
    return this.MessageBytes[4];
  }

  get Error(): boolean {
    return (this.MessageBytes[0] & ERROR_BIT) !== 0;
  }

  get Checksum(): number {
    return this.MessageBytes[this.MessageBytes.length - 1];
  }

  get IsTimestamped(): boolean {
    return (this.MessageBytes[4] & TIMESTAMPED) !== 0;
  }

  get IsValid(): boolean {
    const { MessageBytes: bytes, MessageType: kind, PayloadType: type } = this;
    if (kind < READ || kind > EVENT || bytes[1] !== bytes.length - 2) return false;
    if ((type & 0xc0) === 0xc0 || (type & 0x20) !== 0 || ![1, 2, 4, 8].includes(type & 0xf)) return false;
    return this.Checksum === checksumOf(bytes, 0, bytes.length - 1);
  }

  get payloadStart(): number {
    return this.IsTimestamped ? HEADER_BYTES + TIME_BYTES : HEADER_BYTES;
  }

  get payloadLength(): number {
    return this.MessageBytes.length - this.payloadStart - 1;
  }

  /** The time on the device's clock. */
  seconds(): number {
    const bytes = this.MessageBytes;
    if (!this.IsTimestamped || bytes.length < HEADER_BYTES + TIME_BYTES) throw badMessage(this, 'has no timestamp');
    return (KINDS.U32.read(bytes, HEADER_BYTES) as number) + (bytes[9] | (bytes[10] << 8)) * TICK_SECONDS;
  }

  payload(): number[] {
    return this.MessageBytes.slice(this.payloadStart, -1);
  }

  /** As in Bonsai, this checks no type, and only the end of the whole message stops it. */
  value(kind: ValueKind, index = 0): Long {
    const at = this.payloadStart + index * kind.size;
    if (at < 0 || at + kind.size > this.MessageBytes.length) throw badMessage(this, `has too few ${kind.name} values`);
    return kind.read(this.MessageBytes, at);
  }

  values(kind: ValueKind): Long[] {
    const { MessageBytes: bytes, payloadStart, payloadLength } = this;
    if (payloadLength < 0 || payloadLength % kind.size !== 0) {
      throw badMessage(this, `does not hold a whole number of ${kind.name} values`);
    }
    const values = new Array<Long>(payloadLength / kind.size);
    for (let index = 0; index < values.length; index++)
      values[index] = kind.read(bytes, payloadStart + index * kind.size);
    return values;
  }

  toString(): string {
    if (!this.IsValid) return 'Invalid';
    const kind = `${this.Error ? 'Error:' : ''}${formatterOf(MessageType)(this.MessageType)}`;
    const hasTime = this.IsTimestamped && this.payloadLength >= 0;
    const time = hasTime ? `@${formatterOf(Types.Double, '0.#####')(this.seconds())}` : '';
    const count = Math.trunc(this.payloadLength / (this.PayloadType & 0xf));
    return `${kind} ${this.Address} ${formatterOf(PayloadType)(this.PayloadType)}${time} Length:${count}`;
  }
}

export interface Heading {
  readonly messageType: number;
  readonly address: number;
  readonly seconds?: number | undefined;
  readonly port?: number;
}

function begin({ messageType, address, seconds, port = DEVICE_PORT }: Heading, payloadType: number): number[] {
  const bytes = [messageType & 0xff, 0, address & 0xff, port & 0xff, payloadType];
  if (seconds === undefined) return bytes;
  const whole = seconds > 0 ? Math.min(Math.trunc(seconds), 0xffffffff) : 0;
  bytes[4] |= TIMESTAMPED;
  KINDS.U32.append(bytes, whole);
  // As in Bonsai, the ticks are rounded and never carry into the seconds.
  KINDS.U16.append(bytes, roundHalfToEven((seconds - whole) / TICK_SECONDS));
  return bytes;
}

function finish(bytes: number[]): HarpMessage {
  bytes[1] = (bytes.length - 1) & 0xff;
  bytes.push(checksumOf(bytes, 0, bytes.length));
  return new HarpMessage(bytes);
}

export function messageOfValues(heading: Heading, kind: ValueKind, values: readonly Long[]): HarpMessage {
  const bytes = begin(heading, kind.code);
  for (const value of values) kind.append(bytes, value);
  return finish(bytes);
}

export function messageOfBytes(heading: Heading, payloadType: number, payload: readonly number[]): HarpMessage {
  return finish(begin(heading, payloadType).concat(bytesOf(KINDS.U8, payload)));
}

/** A message's values, read as the type that it states. */
export function ownValues(message: HarpMessage): Long[] {
  const kind = kindOf(message.PayloadType);
  return kind === undefined || message.payloadLength % kind.size !== 0 ? message.payload() : message.values(kind);
}
