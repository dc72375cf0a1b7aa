import { ShohinError } from '../../support/errors.js';
import { hintForName } from '../../support/nearest.js';
import { badText } from '../faults.js';
import { Text, UInt16 } from '../model/primitives.js';
import { isNumeric, nonNullable } from '../model/queries.js';
import type { Type } from '../model/type.js';
import { Boxed } from '../values/boxed.js';
import { DateTime, DateTimeOffset } from '../values/date-time.js';
import { Decimal } from '../values/decimal.js';
import { parseDateTime, parseDateTimeOffset } from './parse-date.js';
import { floatParser, integerParser, numberParser, parseBits, type Parser } from './parse-number.js';
import { parseDuration, parseIsoDuration, parseTimeSpan } from './parse-time-span.js';

function parseBoolean(text: string): boolean {
  const word = text.trim().toLowerCase();
  return word === 'true' || (word !== 'false' && badText(text, 'Boolean', 'write true or false'));
}

function parseEnumNames(type: Type, names: readonly string[], ignoreCase: boolean): number {
  const { members, underlying } = type.traits.enumeration!;
  const valueOf = (name: string): number => {
    const found =
      members.find(([known]) => known === name) ??
      members.find(([known]) => ignoreCase && known.toLowerCase() === name.toLowerCase());
    return (
      found?.[1] ??
      badText(
        name,
        type.name,
        hintForName(
          name,
          members.map(([known]) => known),
        ),
      )
    );
  };
  const isNumber = (name: string): boolean => ignoreCase && /^[+-]?\d/.test(name);
  const values = names.map((name) => (isNumber(name) ? integerParser(underlying)(name) : valueOf(name)));
  return Number(values.reduce<bigint>((bits, value) => bits | BigInt(value), 0n));
}

/** The type's own `Parse`, if it has one. */
export function parserOf(type: Type): Parser | undefined {
  if (isNumeric(type)) return numberParser(type);
  switch (type.kind) {
    case 'string':
      return (text) => text;
    case 'boolean':
      return parseBoolean;
    case 'char':
      return (text) => (text.length === 1 ? text : badText(text, 'Char'));
    case 'timeSpan':
      return parseTimeSpan;
    case 'dateTime':
      return (text) => parseDateTime(text);
    case 'dateTimeOffset':
      return parseDateTimeOffset;
    case 'enum':
      return (text) =>
        parseEnumNames(
          type,
          text.split(',').map((name) => name.trim()),
          true,
        );
    default:
      return type.traits.parse;
  }
}

function noTextForm(type: Type): never {
  throw new ShohinError('bad-value', `a value of ${type.name} cannot be given as text`);
}

const isSequence = ({ kind }: Type): boolean => kind === 'array' || kind === 'list';

/** Whether `parseText` can read the type. */
export function hasTextForm(type: Type): boolean {
  const scalar = nonNullable(isSequence(type) ? type.args[0] : type);
  return scalar.kind === 'dynamic' || scalar.kind === 'object' || parserOf(scalar) !== undefined;
}

/** With no type to go by, text that looks like a number or a Boolean is one. */
function guess(text: string): unknown {
  if (/^(true|false)$/i.test(text)) return parseBoolean(text);
  return /^[+-]?\.?\d/.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;
}

/** `TypeConverter.ConvertFromString`, which is how Bonsai reads `-p`. Time spans may also have units. */
export function parseText(type: Type, text: string): unknown {
  const trimmed = text.trim();
  switch (type.kind) {
    case 'nullable':
      return text === '' ? null : parseText(type.args[0], text);
    case 'integer': {
      const hexadecimal = /^(?:#|0x|&h)(.+)$/i.exec(trimmed);
      return hexadecimal ? parseBits(type, hexadecimal[1], 16) : integerParser(type)(trimmed);
    }
    case 'float':
      return floatParser(type, false)(trimmed);
    case 'decimal':
      return Decimal.parse(trimmed);
    case 'char':
      return text.length === 1 ? text : trimmed === '' ? '\0' : parserOf(type)!(trimmed);
    case 'timeSpan':
      return /[a-z]/i.test(text) ? parseDuration(text) : parseTimeSpan(text);
    case 'dateTime':
      return trimmed === '' ? DateTime.minValue : parseDateTime(text);
    case 'dateTimeOffset':
      return trimmed === '' ? DateTimeOffset.fromUtcTicks(0n) : parseDateTimeOffset(text);
    case 'array':
    case 'list':
      return trimmed === '' ? [] : trimmed.split(',').map((item) => parseText(type.args[0], item.trim()));
    case 'object':
      return new Boxed(Text, text);
    case 'dynamic':
      return guess(text);
    default:
      return (parserOf(type) ?? noTextForm(type))(text);
  }
}

const XML_WORDS = new Map<string, unknown>([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
  ['INF', Infinity],
  ['-INF', -Infinity],
]);

/** The text of an element, as XmlSerializer reads it. */
export function parseXmlValue(type: Type, text: string): unknown {
  const trimmed = text.trim();
  const word = XML_WORDS.get(trimmed);
  switch (type.kind) {
    case 'nullable':
      return trimmed === '' ? null : parseXmlValue(type.args[0], text);
    case 'boolean':
      return typeof word === 'boolean'
        ? word
        : badText(text, 'Boolean', 'a workflow file has true or false, in lower case');
    case 'float':
      return typeof word === 'number' ? word : parseText(type, text);
    case 'integer':
      return integerParser(type)(trimmed);
    case 'char':
      return String.fromCharCode(integerParser(UInt16)(trimmed) as number);
    case 'timeSpan':
      return parseIsoDuration(text);
    case 'dateTime':
      return parseDateTime(text, true);
    case 'enum':
      return parseEnumNames(type, type.traits.enumeration!.flags ? (trimmed.match(/\S+/g) ?? []) : [trimmed], false);
    default:
      return parseText(type, text);
  }
}
