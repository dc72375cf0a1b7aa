import { ShohinError } from '../../src/support/errors.js';
import { quote } from '../../src/dotnet/faults.js';
import { tupleOf, type Type } from '../../src/dotnet/index.js';
import { ARGUMENTS, type Message } from './message.js';
import type { PacketReader } from './wire.js';

type Part = readonly [type: Type, read: (reader: PacketReader) => unknown];

const MOST_ARGUMENTS = 8;
const MOST_DEPTH = 200;

function tupleOfParts(parts: readonly Part[]): Part {
  return [tupleOf(parts.map(([type]) => type)), (reader) => parts.map(([, read]) => read(reader))];
}

/** One part as it is, or several as a tuple, whose eighth item is a tuple of one as in .NET. */
function combine(parts: readonly Part[]): Part {
  if (parts.length === 1) return parts[0];
  return tupleOfParts(parts.map((part, index) => (index === MOST_ARGUMENTS - 1 ? tupleOfParts([part]) : part)));
}

function argumentOf(tag: string): Part | undefined {
  if (!(tag in ARGUMENTS)) return undefined;
  const [type, read] = ARGUMENTS[tag];
  return [type, (reader) => reader[read]()];
}

function partOf(typeTag: string): Part {
  const refuse = (cause: string, hint?: string): never => {
    throw new ShohinError('bad-type-tag', `the type tag ${quote(typeTag)} ${cause}`, { hint });
  };
  const levels: Part[][] = [[]];
  const closeLevel = (): Part => {
    const parts = levels.pop()!;
    if (parts.length === 0) refuse('has an empty array');
    if (parts.length > MOST_ARGUMENTS) refuse(`has more than ${MOST_ARGUMENTS} arguments in a row`);
    return combine(parts);
  };
  for (const tag of typeTag) {
    if (tag === '[') {
      if (levels.push([]) > MOST_DEPTH) refuse(`is nested more than ${MOST_DEPTH} deep`);
    } else {
      if (tag === ']' && levels.length === 1) refuse('has a ] with no [');
      const part = tag === ']' ? closeLevel() : argumentOf(tag);
      levels.at(-1)!.push(part ?? refuse(`has ${quote(tag)}`, `the tags are ${Object.keys(ARGUMENTS).join(' ')} [ ]`));
    }
  }
  return levels.length === 1 ? closeLevel() : refuse('has a [ that is not closed');
}

/** Reads the arguments of messages that have this type tag, which is given without its comma. */
export function argumentsReader(typeTag: string): { type: Type; read: (message: Message) => unknown } {
  const [type, parse] = partOf(typeTag);
  const read = (message: Message): unknown => {
    const actual = message.TypeTag.slice(1);
    if (actual === typeTag) return message.read(parse);
    throw new ShohinError(
      'wrong-type-tag',
      `the message to ${quote(message.Address)} has the type tag ${quote(actual)}, not ${quote(typeTag)}`,
    );
  };
  return { type, read };
}
