import { ShohinError } from '../../support/errors.js';
import { Decimal, explicitConverter, formatterOf, parserOf, parseXmlValue, Types } from '../../dotnet/index.js';
import type { Type } from '../../dotnet/index.js';
import { roundHalfToEven } from '../../dotnet/values/long.js';
import type { ScalarNode } from '../data/document.js';
import { listOfChoices } from '../validation/describe-error.js';
import { enumModelOf, enumNumberOf, memberWithValue } from './derived-enum.js';

/**
 * Whose rules apply: YamlDotNet's, Json.NET's for text, or Json.NET's for tokens that it has parsed already. It reads
 * a tagged object the last way, so there `3.0` is an Int32 and `1.50` has lost its zero.
 */
export type Rules = 'yaml' | 'json' | 'token';

const WHOLE = /^[+-]?\d+$/;
const THOUSANDS = /^[+-]?[1-9]\d{0,2}((,\d{3})+\.\d*|(,\d{3}){2,})$/;
const YAML_INTEGER = /^([+-]?)(0x[\da-fA-F_]+|0b[01_]+|0o?[0-7_]*|[1-9][\d_]*(?::[\d_]+)*)$/;

function yamlInteger(text: string): bigint | undefined {
  const [, sign, written] = YAML_INTEGER.exec(text) ?? [];
  if (written === undefined) return undefined;
  const sixties = written
    .replaceAll('_', '')
    .replace(/^0(?=\d)/, '0o')
    .split(':');
  const magnitude = sixties.reduce((sum, digits) => sum * 60n + BigInt(digits), 0n);
  return sign === '-' ? -magnitude : magnitude;
}

function integerText(type: Type, { text, value }: ScalarNode, rules: Rules): string | undefined {
  if (rules === 'yaml') return yamlInteger(text)?.toString();
  if (typeof value !== 'number' || (WHOLE.test(text) && text[0] !== '0')) return text;
  const isRounded = rules === 'token' || type !== Types.Int32 || /^0(x.*|\d*)$/i.test(text);
  return isRounded && Number.isFinite(value) ? BigInt(roundHalfToEven(value)).toString() : undefined;
}

function readBoolean({ text, value }: ScalarNode, rules: Rules): boolean | undefined {
  if (rules !== 'yaml' && typeof value === 'number') return value !== 0;
  const [yes, no] = rules === 'yaml' ? [/^(true|y|yes|on)$/i, /^(false|n|no|off)$/i] : [/^true$/i, /^false$/i];
  return yes.test(text.trim()) ? true : no.test(text.trim()) ? false : undefined;
}

function readEnum(type: Type, { text, value }: ScalarNode, rules: Rules): number | undefined {
  const model = enumModelOf(type);
  const listed = model && memberWithValue(model, value);
  if (listed) return listed.number;
  // Where the schema lists numbers, another one is a mistake and no position.
  const listsNumbers = model?.isText && model.members.some(({ json }) => typeof json === 'number');
  if (listsNumbers && /^\s*[+-]?\d+\s*$/.test(text)) {
    return model.members.find(({ json }) => String(json) === text.trim())?.number;
  }
  if (rules !== 'yaml' && typeof value === 'number') return Number.isSafeInteger(value) ? value : undefined;
  return model && enumNumberOf(model, text);
}

function readFraction(type: Type, { text, value }: ScalarNode, rules: Rules): unknown {
  // Json.NET drops any comma, and so reads 12,5 as 125.
  if (text.includes(',') && (rules === 'yaml' || !THOUSANDS.test(text))) return undefined;
  if (type.kind === 'decimal' && typeof value === 'number' && rules !== 'token' && !/x/i.test(text))
    return Decimal.parse(text);
  const isParsed = typeof value === 'number' && (rules !== 'yaml' || !Number.isFinite(value));
  return isParsed
    ? explicitConverter(Types.Double, type)!(value)
    : parserOf(type)!(rules === 'yaml' ? text.replace(/(?<=\d)_+/g, '') : text);
}

/** .NET's reader of ISO 8601 knows no weeks. */
function withoutWeeks(duration: string): string {
  return duration.replace(
    /(?<!\d)(\d+)W(?:(\d+)D)?/,
    (_, weeks: string, days = '0') => `${7 * Number(weeks) + Number(days)}D`,
  );
}

function convert(type: Type, node: ScalarNode, rules: Rules): unknown {
  const { text, value } = node;
  switch (type.kind) {
    case 'string':
      return rules === 'token' && typeof value === 'number' && !WHOLE.test(text)
        ? formatterOf(Types.Double)(value)
        : text;
    case 'boolean':
      return readBoolean(node, rules);
    case 'integer': {
      const digits = integerText(type, node, rules);
      return digits === undefined ? undefined : parserOf(type)!(digits);
    }
    case 'float':
    case 'decimal':
      return readFraction(type, node, rules);
    case 'enum':
      return readEnum(type, node, rules);
    default:
      if (rules !== 'yaml' && typeof value !== 'string') return undefined;
      return type.kind === 'timeSpan' && /^-?P/.test(text)
        ? parseXmlValue(type, withoutWeeks(text))
        : parserOf(type)?.(type.kind === 'dateTimeOffset' ? text.toUpperCase() : text);
  }
}

/** A scalar that is not null, as a value of the type, or undefined if it cannot be one. */
export function readScalar(type: Type, node: ScalarNode, rules: Rules): unknown {
  try {
    return convert(type, node, rules);
  } catch (error) {
    if (error instanceof ShohinError || error instanceof SyntaxError) return undefined;
    throw error;
  }
}

const EXPECTED: Partial<Record<Type['kind'], string>> = {
  string: 'a string',
  boolean: 'true or false',
  float: 'a number',
  decimal: 'a number',
  timeSpan: 'a duration such as 00:00:05 or PT5S',
  dateTimeOffset: 'a date and time such as 2021-03-04T05:06:07Z',
  list: 'a list',
  dictionary: 'an object',
};

/** What a document must hold for a value of the type. */
export function expectationOf(type: Type): string {
  const { range } = type.traits;
  if (range) return range.bits < 32 ? `an integer from ${range.min} to ${range.max}` : `an integer (${type.name})`;
  if (type.kind === 'tuple') return `a list of ${type.args.length}`;
  const model = enumModelOf(type);
  if (model) return listOfChoices(model.members.map(({ json }) => json));
  return EXPECTED[type.kind] ?? (parserOf(type) ? `a ${type.name}` : `an object (${type.name})`);
}
