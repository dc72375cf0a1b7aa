import type { ScalarName, ScalarShape, Shape } from '../model/model.js';
import { commentLines } from './code-text.js';

export const INDENT = '    ';
// Every name from .NET is written in full, as a type of the schema may be called List or System.
export const SYSTEM = 'global::System';
export const TEXT_JSON = `${SYSTEM}.Text.Json`;
export const GENERIC = `${SYSTEM}.Collections.Generic`;

const SCALAR_TYPES: Readonly<Record<ScalarName, string>> = {
  Boolean: 'bool',
  Byte: 'byte',
  Int32: 'int',
  Int64: 'long',
  Single: 'float',
  Double: 'double',
  Decimal: 'decimal',
  String: 'string',
  DateTimeOffset: `${SYSTEM}.DateTimeOffset`,
  TimeSpan: `${SYSTEM}.TimeSpan`,
  Uri: `${SYSTEM}.Uri`,
  Guid: `${SYSTEM}.Guid`,
};

/** By an integer's or a string's `format`. A TimeSpan has no room for the offset of a `time`. */
const FORMAT_TYPES = new Map([
  ...['int8', 'uint8', 'int16', 'uint16', 'int32'].map((format) => [`Int32 ${format}`, 'int'] as const),
  ['Int32 uint64', 'ulong'],
  ['DateTimeOffset date', `${SYSTEM}.DateOnly`],
  ['TimeSpan time', 'string'],
]);

/** The narrowest type that the bounds allow, and a long on a side that has none. */
function integerType([least, most]: readonly [number, number]): string {
  if (least >= -(2 ** 31) && most < 2 ** 31) return 'int';
  // The bounds are doubles, in which 2^63 - 1 is 2^63.
  const isPastLong = (bound: number): boolean => Number.isFinite(bound) && Math.abs(bound) > 2 ** 63;
  if (!isPastLong(least) && !isPastLong(most)) return 'long';
  return least >= 0 && most <= 2 ** 64 ? 'ulong' : `${SYSTEM}.Numerics.BigInteger`;
}

export function scalarTypeOf({ name, format, bounds }: ScalarShape): string {
  const isSized = name === 'Byte' || (name === 'Int64' && format !== undefined);
  return FORMAT_TYPES.get(`${name} ${format}`) ?? (bounds && !isSized ? integerType(bounds) : SCALAR_TYPES[name]);
}

export function typeOf(shape: Shape): string {
  switch (shape.kind) {
    case 'scalar':
      return scalarTypeOf(shape);
    case 'any':
      return 'object';
    case 'nullable':
      return `${typeOf(shape.inner)}?`;
    case 'list':
      return `${GENERIC}.List<${typeOf(shape.item)}>`;
    case 'tuple':
      return `${GENERIC}.List<object?>`;
    case 'dictionary': {
      const key = shape.key.kind === 'enum' && shape.key.isText ? typeOf(shape.key) : 'string';
      return `${GENERIC}.Dictionary<${key}, ${shape.allowsOthers ? 'object?' : typeOf(shape.value)}>`;
    }
    default:
      return shape.name;
  }
}

export function summary(description: string | undefined): string[] {
  const lines = commentLines(description).map((line) =>
    line.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
  );
  return lines.length === 0 ? [] : ['<summary>', ...lines, '</summary>'].map((line) => `/// ${line}`.trimEnd());
}
