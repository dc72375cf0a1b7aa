import { arrayOf, formatterOf, fromJavaScript, isList, type Long, type Type } from '../dotnet/index.js';
import { causeOf, ShohinError } from '../support/errors.js';
import { hintForName } from '../support/nearest.js';
import type { Board, Contents } from './board.js';
import type { RegisterType, RegisterValue } from './device-handle.js';
import { ownValues, type HarpMessage } from './message.js';
import { kindNamed, kindOf, KINDS, type ValueKind } from './payload.js';
import type { Register, RegisterCodec } from './register.js';

// Between the values that a test writes and reads, and the numbers in a payload.

const LONGEST_PAYLOAD = 245;

function numbersAsGiven(kind: ValueKind, value: unknown): Long[] {
  if (!isList(value)) return [fromJavaScript(kind.type, value) as Long];
  if (value.length * kind.size > LONGEST_PAYLOAD) throw new Error(`a message holds at most ${LONGEST_PAYLOAD} bytes`);
  return fromJavaScript(arrayOf(kind.type), value) as Long[];
}

/** Members that a test leaves out start as a payload's properties do. */
function recordFrom({ fields }: RegisterCodec, given: Record<string, unknown>): Record<string, unknown> {
  const record: Record<string, unknown> = {};
  for (const { name, type, initial } of fields) {
    record[name] = given[name] === undefined ? (initial ?? []) : fromJavaScript(type, given[name]);
  }
  for (const key in given) {
    if (Object.hasOwn(record, key)) continue;
    throw new ShohinError('bad-value', `it has no member ${key}`, { hint: hintForName(key, Object.keys(record)) });
  }
  return record;
}

function numbersFor({ codec, kind, length = 1 }: Register, value: unknown): Long[] {
  if (codec === undefined || typeof value === 'number' || typeof value === 'bigint' || isList(value)) {
    const numbers = numbersAsGiven(kind, value);
    if (numbers.length !== length)
      throw new Error(`it holds ${length} value${length === 1 ? '' : 's'}, not ${numbers.length}`);
    return numbers;
  }
  const isMembers = codec.isRecord && typeof value === 'object' && value !== null;
  return codec.numbersOf(
    isMembers ? recordFrom(codec, value as Record<string, unknown>) : fromJavaScript(codec.type, value),
  );
}

function kindFor(board: Board, address: number, type: RegisterType | undefined): ValueKind {
  const own = board.model.at(address)?.kind;
  const kind = type === undefined ? board.contentsOf(address)?.kind : kindNamed(type);
  if (kind === undefined) {
    const cause = type === undefined ? 'no device.yml gives its type' : `${type} is not a type`;
    throw new ShohinError('bad-value', cause, {
      hint: `after the value, give one of ${Object.keys(KINDS).join(', ')}`,
    });
  }
  if (own !== undefined && own !== kind) throw new Error(`it is ${own.name}, not ${kind.name}`);
  return kind;
}

export function contentsFrom(board: Board, address: number, value: unknown, type: RegisterType | undefined): Contents {
  try {
    const kind = kindFor(board, address, type);
    const register = board.model.at(address);
    return { kind, numbers: register === undefined ? numbersAsGiven(kind, value) : numbersFor(register, value) };
  } catch (cause) {
    const hint = cause instanceof ShohinError ? cause.hint : undefined;
    throw new ShohinError('bad-value', `cannot set ${board.model.label(address)}: ${causeOf(cause)}`, { hint });
  }
}

/** One number, or a list of them. */
export function plainValue(message: HarpMessage): RegisterValue {
  const numbers = ownValues(message);
  return numbers.length === 1 ? numbers[0] : numbers;
}

/** Whether a message has the type and the length that its register should. */
export function fits({ kind, length = 1 }: Register, message: HarpMessage): boolean {
  return kindOf(message.PayloadType) === kind && message.payloadLength === length * kind.size;
}

const shown = (type: Type, value: unknown): unknown => (type.kind === 'enum' ? formatterOf(type)(value) : value);

/** Masks by their names, and records as objects. */
export function shownValue(register: Register, message: HarpMessage): RegisterValue {
  const { codec } = register;
  if (codec === undefined || !fits(register, message)) return plainValue(message);
  const value = codec.read(message);
  if (!codec.isRecord) return shown(codec.type, value) as RegisterValue;
  const members = codec.fields.map(({ name, type }) => [name, shown(type, (value as Record<string, unknown>)[name])]);
  return Object.fromEntries(members) as RegisterValue;
}
