import { ShohinError } from '../../support/errors.js';
import { badText, nullValue, outOfRange } from '../faults.js';
import {
  arrayOf,
  chain,
  Decimal,
  defaultOf,
  explicitConverter,
  formatterOf,
  identity,
  inspect,
  isNumeric,
  parserOf,
  Types,
  type Converter,
  type Long,
  type Method,
  type Type,
} from '../index.js';
import { parseBits } from '../text/parse-number.js';
import { roundHalfToEven } from '../values/long.js';
import { INTEGER_TYPES, NUMERIC_TYPES, staticMethod, type Statics } from './table.js';

const { Boolean: Bool, Byte, Char, Int32, String: Text } = Types;
const TARGETS: readonly Type[] = [...NUMERIC_TYPES, Bool, Char, Text, Types.DateTime];
const Bytes = arrayOf(Byte);

const roundToWhole: Converter = (value) =>
  value instanceof Decimal ? value.round() : roundHalfToEven(value as number);

/** `Convert.To…`: unlike a cast it rounds, reads text, and treats a Boolean as 0 or 1. */
function converter(from: Type, to: Type): Converter {
  if (from === to) return identity;
  if (to === Text) return formatterOf(from);
  if (from.kind === 'object') {
    return (given) => {
      if (given === null) return defaultOf(to);
      const { type, value } = inspect(given);
      return converter(type.traits.enumeration?.underlying ?? type, to)(value);
    };
  }
  if (from === Text) {
    const parse = parserOf(to)!;
    return (text) =>
      text !== null ? parse(text as string) : to === Char ? nullValue('convert to Char') : defaultOf(to);
  }
  if (from === Bool && isNumeric(to)) return chain(Number, explicitConverter(Int32, to)!);
  if (isNumeric(from) && to === Bool) return (value) => Number(value) !== 0;
  const numbers = isNumeric(from) && isNumeric(to);
  if (numbers || [from, to].every(({ kind }) => kind === 'integer' || kind === 'char')) {
    const rounds = numbers && from.kind !== 'integer' && to.kind === 'integer';
    return chain(rounds ? roundToWhole : identity, explicitConverter(from, to, { checked: true })!);
  }
  return () => {
    throw new ShohinError('invalid-cast', `cannot convert ${from.name} to ${to.name}`);
  };
}

function radixOf(base: number): 2 | 8 | 10 | 16 {
  return base === 2 || base === 8 || base === 10 || base === 16
    ? base
    : outOfRange(`the base must be 2, 8, 10 or 16, not ${base}`);
}

function fromBase(type: Type): Method {
  return staticMethod(`To${type.name}`, [Text, Int32], type, (text: string | null, base: number) => {
    const radix = radixOf(base);
    return text === null ? 0 : radix === 10 ? parserOf(type)!(text) : parseBits(type, text, radix);
  });
}

function toBase(type: Type): Method {
  return staticMethod('ToString', [type, Int32], Text, (value: Long, base: number) =>
    radixOf(base) === 10 ? String(value) : BigInt.asUintN(type.traits.range!.bits, BigInt(value)).toString(base),
  );
}

function encodingMethods(name: string, encoding: 'hex' | 'base64', valid: RegExp): Method[] {
  const encode = (bytes: number[] | null): string => Buffer.from(bytes ?? nullValue('encode')).toString(encoding);
  const decode = (text: string | null): number[] => {
    const present = text ?? nullValue('decode');
    return valid.test(present) ? [...Buffer.from(present, encoding)] : badText(present, `${encoding} string`);
  };
  return [
    staticMethod(
      `To${name}String`,
      [Bytes],
      Text,
      encoding === 'hex' ? (bytes) => encode(bytes).toUpperCase() : encode,
    ),
    staticMethod(`From${name}String`, [Text], Bytes, decode),
  ];
}

export const convertStatics = (): Statics => ({
  members: [],
  methods: [
    ...TARGETS.flatMap((to) =>
      [...TARGETS, Types.Object].map((from) => staticMethod(`To${to.name}`, [from], to, converter(from, to))),
    ),
    ...INTEGER_TYPES.map(fromBase),
    ...[Byte, Types.Int16, Int32, Types.Int64].map(toBase),
    ...encodingMethods('Hex', 'hex', /^(?:[\da-f]{2})*$/i),
    ...encodingMethods('Base64', 'base64', /^\s*(?:(?:[A-Za-z\d+/]\s*){4})*(?:[A-Za-z\d+/]{2}==|[A-Za-z\d+/]{3}=)?$/),
  ],
});
