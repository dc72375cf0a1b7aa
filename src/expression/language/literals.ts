import { ShohinError } from '../../support/errors.js';
import { Decimal, isNumeric, nonNullable, parseText, Types, type Type } from '../../dotnet/index.js';
import { constant, type Term } from './term.js';

const { Double, Int32, Int64, Single, UInt32, UInt64 } = Types;

const fits = (value: bigint, { traits: { range } }: Type): boolean =>
  range === undefined || (value >= range.min && value <= range.max);

export const literal = (type: Type, value: unknown, text: string): Term => ({
  ...constant(type, value),
  literal: text,
});

export function numberLiteral(text: string): Term {
  if (/f$/i.test(text)) return literal(Single, parseText(Single, text.slice(0, -1)), text);
  if (/[.e]/i.test(text)) return literal(Double, Number(text), text);
  const value = BigInt(text);
  const type = [Int32, UInt32, Int64, UInt64].find((candidate) => fits(value, candidate));
  if (type === undefined) throw new ShohinError('bad-expression', 'the number is too large for any integer type');
  return literal(type, parseText(type, text), text);
}

/** The value of a literal when it is read as another type, if it can be: `1` as a Byte, `"Monday"` as an enum. */
export function rereadLiteral({ type, literal: text }: Term, wanted: Type): unknown {
  if (text === undefined) return undefined;
  const target = nonNullable(wanted);
  if (type.kind === 'integer')
    return isNumeric(target) && fits(BigInt(text), target) ? parseText(target, text) : undefined;
  if (type === Double)
    return target === Types.Decimal && /^-?\d{1,28}\.\d+$/.test(text) ? Decimal.parse(text) : undefined;
  if (type !== Types.String) return undefined;
  return target.traits.enumeration?.members.find(([name]) => name.toLowerCase() === text.toLowerCase())?.[1];
}
