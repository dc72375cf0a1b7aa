import { formatterOf, inspect, isNumeric, nonNullable } from '../../dotnet/index.js';
import type { Type } from '../../dotnet/index.js';
import type { DataFormat, ScalarNode } from '../data/document.js';
import { pointerTo } from '../data/pointer.js';
import { enumModelOf, memberWithValue } from './derived-enum.js';
import type { Entry } from './outline.js';

export type Warn = (message: string, hint?: string) => void;

/** Hears of a part of a document that does not come back as it was. Each loss is Sgen's too, and so the rig's. */
export type OnLoss = (keys: readonly (string | number)[], loss: Loss) => void;

export type Loss = readonly [what: string, hint?: string];

/** A list's positions are left out, so that its thousand items give one warning. */
export function warningOf(warn: Warn): OnLoss {
  return (keys, [what, hint]) => {
    const path = pointerTo(keys.map((key) => (typeof key === 'number' ? '*' : key)));
    warn(`${JSON.stringify(path).slice(1, -1)}: ${what}`, hint);
  };
}

export const LOSSES = {
  dropped: ['the key is dropped, as it is with Bonsai.Sgen', 'list it under "properties" in the schema'],
  repeated: ['the key is repeated, and only its last value is read'],
  otherCase: ['the key is read as one that the schema spells in another case'],
  otherTag: ['the tag is not that of the class, and is dropped'],
  zeroed: ['null is read as zero or false and not as the default, as it is with Bonsai.Sgen'],
  untyped: [
    'a number or a boolean is read as text, as it is with Bonsai.Sgen',
    'give it one type in the schema, or read the document from JSON',
  ],
  retyped: ['the value is converted to the one type that Bonsai.Sgen gives it'],
  position: ['the number is read as a position in the enum, as it is with Bonsai.Sgen'],
  octal: ['the leading zero makes the number octal, as it does with Bonsai.Sgen'],
  rounded: ['the value is rounded to fit its type, as it is with Bonsai.Sgen'],
  calendar: ['a month is read as 30 days, and a year as 365'],
  local: ['the time has no offset, and is read as local time'],
  date: ['the date is written with a time, as it is with Bonsai.Sgen, and the schema does not allow that'],
  tuple: ['the list is written as an object of Item1, Item2…, as it is with Bonsai.Sgen'],
  tag: ['the tag is written as text, as it is with Bonsai.Sgen, and the schema does not allow that'],
  bare: ['the text is written without quotes, as it is with Bonsai.Sgen, and reads as a number, a boolean or null'],
  lineBreak: ['its line breaks are written as \\n, as they are with Bonsai.Sgen'],
} as const satisfies Record<string, Loss>;

/** Every digit counts in a whole number. A fraction is the double nearest to it, as it is to any other reader. */
function isSameNumber({ text, value }: ScalarNode, read: string): boolean {
  const isWhole = [text, read].every((digits) => /^-?[1-9]\d*$/.test(digits));
  return isWhole ? text === read : Object.is(Number(read) + 0, (value as number) + 0);
}

function lossOfNumber(node: ScalarNode, type: Type, value: unknown): Loss | undefined {
  if (/^[+-]?0\d+$/.test(node.text) && value !== Number(node.text)) return LOSSES.octal;
  if (value === node.value && node.text.length < 16) return undefined;
  const isLongWhole = type.name === 'Double' && Number.isInteger(value) && /^-?\d+$/.test(node.text);
  if (isLongWhole && BigInt(value as number) === BigInt(node.text)) return undefined;
  return !isLongWhole && isSameNumber(node, formatterOf(type)(value)) ? undefined : LOSSES.rounded;
}

function lossOfTime(text: string, type: Type): Loss | undefined {
  if (/\.\d{7}0*[1-9]/.test(text)) return LOSSES.rounded;
  if (type.kind === 'timeSpan') return /^-?P[^T]*[1-9]0*[YM]/.test(text) ? LOSSES.calendar : undefined;
  return /[T ]\d\d:[\d:.]+$/i.test(text) ? LOSSES.local : undefined;
}

/** How a value differs from the scalar that it was read from. */
export function lossOnReading(node: ScalarNode, type: Type, value: unknown): Loss | undefined {
  // Such a scalar has no type of its own: 007 may be text, and yes a boolean.
  const { isPlain } = node;
  const given = typeof node.value;
  if (type.kind === 'timeSpan' || type.kind === 'dateTimeOffset') return lossOfTime(node.text, type);
  if (type.kind === 'enum') {
    const model = enumModelOf(type);
    const isPosition = model?.isText && given === 'number' && !memberWithValue(model, node.value);
    const isNamed = isPlain && model?.members.some(({ json }) => json === node.text);
    return isPosition && !isNamed ? LOSSES.position : undefined;
  }
  const isNumber = isNumeric(type);
  if (isNumber && given === 'number') return lossOfNumber(node, type, value);
  const wanted = isNumber ? 'number' : type.kind === 'boolean' ? 'boolean' : 'string';
  // Json.NET writes these three as text.
  return given === wanted || isPlain || /^(NaN|-?Infinity)$/.test(node.text) ? undefined : LOSSES.retyped;
}

const NOT_TEXT_IN_YAML =
  /^(~|null|Null|NULL|true|True|TRUE|false|False|FALSE|0o[0-7]+|0x[\da-fA-F]+|[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?|[+-]?\.(inf|Inf|INF)|\.(nan|NaN|NAN))$/;

function textIn({ type, value }: Entry): unknown {
  if (type.kind === 'object') return inspect(value).value;
  const model = enumModelOf(nonNullable(type));
  return model ? model.members.find(({ number }) => number === value)?.json : value;
}

/** How what is written for an entry differs from what its schema means. */
export function lossOnWriting(entry: Entry, format: DataFormat): Loss | undefined {
  if (entry.value === null || entry.value === undefined) return undefined;
  if (entry.tag !== undefined && typeof entry.tag !== 'string') return format === 'json' ? LOSSES.tag : undefined;
  if (entry.isDate && entry.type.valueType) return LOSSES.date;
  if (entry.type.kind === 'tuple') return LOSSES.tuple;
  const text = format === 'yaml' ? textIn(entry) : undefined;
  if (typeof text !== 'string') return undefined;
  return NOT_TEXT_IN_YAML.test(text) ? LOSSES.bare : /[\r\x85]/.test(text) ? LOSSES.lineBreak : undefined;
}
