import { nullValue, outOfRange } from '../faults.js';
import {
  arrayOf,
  comparerOf,
  compositeFormatter,
  elementsOf,
  enumerableOf,
  formatterOf,
  SystemEnums,
  Types,
  type Method,
  type Type,
} from '../index.js';
import { checkedLength } from '../members/constructors.js';
import { CASES, WHITE_SPACE } from './characters.js';
import { method, repeated, staticMethod, staticValue, withOptional, type Statics } from './table.js';

const { Boolean: Bool, Char, Int32, Object: Any, String: Text } = Types;
const [Chars, Texts] = [arrayOf(Char), arrayOf(Text)];

const { StringComparison, StringSplitOptions } = SystemEnums;
const FIRST_ORDINAL = 4;

type MaybeText = string | null;

const given = <Value>(value: Value | null): Value => value ?? nullValue('use the argument');
const folded = (text: string, comparison = 0): string => (comparison % 2 === 1 ? CASES.ToUpper(text) : text);
const isSpace = (character: string): boolean => WHITE_SPACE.test(character);

/** The end of a range that must lie within the text. */
function endOf(text: string, start: number, length = text.length - start): number {
  if (start >= 0 && length >= 0 && start + length <= text.length) return start + length;
  return outOfRange(
    `${length < 0 || start < 0 ? `the start ${start} or length ${length}` : `the end ${start + length}`} is out of range for a string of ${text.length} characters`,
  );
}

function compareOrdinal(a: MaybeText, b: MaybeText): number {
  if (a === null || b === null) return Number(a !== null) - Number(b !== null);
  // .NET compares the first characters before it looks at the lengths.
  if (a === '' || b === '') return (a.charCodeAt(0) || 0) - (b.charCodeAt(0) || 0);
  for (let index = 0; index < Math.min(a.length, b.length); index++) {
    if (a[index] !== b[index]) return a.charCodeAt(index) - b.charCodeAt(index);
  }
  return a.length - b.length;
}

function compare(a: MaybeText, b: MaybeText, comparison = 0): number {
  return (comparison >= FIRST_ORDINAL ? compareOrdinal : comparerOf(Text)!)(
    a && folded(a, comparison),
    b && folded(b, comparison),
  );
}

const equals = (a: MaybeText, b: MaybeText, comparison = FIRST_ORDINAL): boolean => compare(a, b, comparison) === 0;

function trim(text: string, atStart: boolean, atEnd: boolean, characters?: string | string[] | null): string {
  const drops = characters?.length ? (character: string) => characters.includes(character) : isSpace;
  let [start, end] = [0, text.length];
  while (atStart && start < end && drops(text[start])) start++;
  while (atEnd && end > start && drops(text[end - 1])) end--;
  return text.slice(start, end);
}

function indexOf(text: string, sought: MaybeText, start = 0, count?: number, comparison?: number): number {
  return folded(text.slice(0, endOf(text, start, count)), comparison).indexOf(folded(given(sought), comparison), start);
}

/** Searches backwards from `start`, over `count` characters. */
function lastIndexOf(
  text: string,
  sought: MaybeText,
  start = text.length - 1,
  count = start + 1,
  comparison?: number,
): number {
  const first = start < 0 ? start : start + 1 - count;
  const end = text === '' || (start === text.length && first >= 0) ? text.length : endOf(text, first, count);
  const found = folded(text.slice(0, end), comparison).lastIndexOf(folded(given(sought), comparison));
  return found < first ? -1 : found;
}

function replace(text: string, old: MaybeText, replacement: MaybeText, comparison?: number): string {
  if (old === '') outOfRange('Replace cannot look for an empty string');
  let start = 0;
  const parts = folded(text, comparison).split(folded(given(old), comparison));
  return parts
    .map(({ length }) => text.slice(start, (start += length + old!.length) - old!.length))
    .join(replacement ?? '');
}

function split(text: string, separators: readonly MaybeText[] | null, count: number, options: number): string[] {
  if (count < 0) outOfRange('Split cannot give fewer than no parts');
  const tidy = (part: string): string => (options & 2 ? trim(part, true, true) : part);
  const keeps = (part: string): boolean => part !== '' || !(options & 1);
  const separatorAt = (index: number): MaybeText | undefined =>
    separators?.length
      ? separators.find((separator) => separator && text.startsWith(separator, index))
      : isSpace(text[index])
        ? text[index]
        : undefined;
  const parts: string[] = [];
  let start = 0;
  for (let index = 0; index < text.length && count > 1; index++) {
    const separator = separatorAt(index);
    if (!separator) continue;
    const part = tidy(text.slice(start, index));
    if (keeps(part) && parts.length === count - 1) break;
    if (keeps(part)) parts.push(part);
    start = index + separator.length;
    index = start - 1;
  }
  return count === 0 ? [] : [...parts, tidy(text.slice(start))].filter(keeps);
}

function splitMethods(): Method[] {
  const list = (separators: MaybeText | MaybeText[], type: Type): MaybeText[] | null =>
    type.kind === 'array' ? (separators as MaybeText[] | null) : [separators as MaybeText];
  return [
    ...withOptional(
      1,
      method('Split', [Chars, Int32], Texts, (text, separators, count = Infinity) => split(text, separators, count, 0)),
    ),
    ...[Char, Text, Chars, Texts].flatMap((type) => [
      method('Split', [type, StringSplitOptions], Texts, (text, separators, options) =>
        split(text, list(separators, type), Infinity, options),
      ),
      method('Split', [type, Int32, StringSplitOptions], Texts, (text, separators, count, options) =>
        split(text, list(separators, type), count, options),
      ),
    ]),
  ];
}

function searchMethods(): Method[] {
  const test = (name: string, holds: (text: string, sought: string) => boolean): Method[] => {
    const call = (text: string, sought: MaybeText, comparison?: number): boolean =>
      holds(folded(text, comparison), folded(given(sought), comparison));
    return [method(name, [Char], Bool, call), ...withOptional(1, method(name, [Text, StringComparison], Bool, call))];
  };
  const search = (name: string, find: typeof indexOf): Method[] => [
    ...withOptional(1, method(name, [Char, Int32, Int32], Int32, find)),
    ...withOptional(1, method(name, [Text, Int32, Int32, StringComparison], Int32, find)),
    method(name, [Text, StringComparison], Int32, (text, sought, comparison) =>
      find(text, sought, undefined, undefined, comparison),
    ),
    method(name, [Text, Int32, StringComparison], Int32, (text, sought, start, comparison) =>
      find(text, sought, start, undefined, comparison),
    ),
  ];
  return [
    ...test('Contains', (text, sought) => text.includes(sought)),
    ...test('StartsWith', (text, sought) => text.startsWith(sought)),
    ...test('EndsWith', (text, sought) => text.endsWith(sought)),
    ...search('IndexOf', indexOf),
    ...search('LastIndexOf', lastIndexOf),
    method('IndexOf', [Char, StringComparison], Int32, (text, sought, comparison) =>
      indexOf(text, sought, 0, undefined, comparison),
    ),
    method('IndexOfAny', [Chars], Int32, (text: string, any: string[] | null) =>
      text.split('').findIndex((character) => given(any).includes(character)),
    ),
    method('LastIndexOfAny', [Chars], Int32, (text: string, any: string[] | null) =>
      text.split('').findLastIndex((character) => given(any).includes(character)),
    ),
  ];
}

export const stringMethods = (): Method[] => [
  ...searchMethods(),
  ...splitMethods(),
  ...Object.entries(CASES).flatMap(([name, change]) =>
    [name, `${name}Invariant`].map((each) => method(each, [], Text, change)),
  ),
  ...['Trim', 'TrimStart', 'TrimEnd'].flatMap((name) =>
    [[], [Char], [Chars]].map((parameters) =>
      method(name, parameters, Text, (text, characters) =>
        trim(text, name !== 'TrimEnd', name !== 'TrimStart', characters),
      ),
    ),
  ),
  ...withOptional(
    1,
    method('Substring', [Int32, Int32], Text, (text: string, start, length) =>
      text.slice(start, endOf(text, start, length)),
    ),
  ),
  ...withOptional(
    1,
    method(
      'Remove',
      [Int32, Int32],
      Text,
      (text: string, start, length) => text.slice(0, start) + text.slice(endOf(text, start, length)),
    ),
  ),
  ...withOptional(
    1,
    method('PadLeft', [Int32, Char], Text, (text: string, width, fill) => text.padStart(checkedLength(width), fill)),
  ),
  ...withOptional(
    1,
    method('PadRight', [Int32, Char], Text, (text: string, width, fill) => text.padEnd(checkedLength(width), fill)),
  ),
  ...withOptional(2, method('Replace', [Text, Text, StringComparison], Text, replace)),
  method('Replace', [Char, Char], Text, replace),
  method('ReplaceLineEndings', [Text], Text, (text: string, ending: MaybeText) =>
    text.split(/\r\n|[\r\n\f\x85\u2028\u2029]/).join(given(ending)),
  ),
  method(
    'Insert',
    [Int32, Text],
    Text,
    (text: string, at: number, inserted: MaybeText) =>
      text.slice(0, endOf(text, at, 0)) + given(inserted) + text.slice(at),
  ),
  method('ToCharArray', [], Chars, (text: string) => text.split('')),
  method('Normalize', [], Text, (text: string) => text.normalize()),
  method('Equals', [Text, StringComparison], Bool, equals),
];

export function stringStatics(): Statics {
  const write = formatterOf(Any);
  const join = (separator: MaybeText, items: unknown): string =>
    Array.from(elementsOf(items), write).join(separator ?? '');
  const format = (text: MaybeText, values: unknown[] | null): string =>
    compositeFormatter(given(text), repeated(Any, given(values).length))(values!);
  const lists = [Texts, arrayOf(Any), enumerableOf(Text)];
  return {
    members: [staticValue('Empty', Text, '')],
    methods: [
      staticMethod('IsNullOrEmpty', [Text], Bool, (text: MaybeText) => !text),
      staticMethod('IsNullOrWhiteSpace', [Text], Bool, (text: MaybeText) => trim(text ?? '', true, false) === ''),
      ...withOptional(2, staticMethod('Equals', [Text, Text, StringComparison], Bool, equals)),
      ...withOptional(2, staticMethod('Compare', [Text, Text, StringComparison], Int32, compare)),
      staticMethod('Compare', [Text, Text, Bool], Int32, (a, b, ignoreCase) => compare(a, b, Number(ignoreCase))),
      staticMethod('CompareOrdinal', [Text, Text], Int32, compareOrdinal),
      ...withOptional(
        2,
        staticMethod('Concat', repeated(Text, 4), Text, (...parts: MaybeText[]) => parts.join('')),
      ),
      ...withOptional(
        1,
        staticMethod('Concat', repeated(Any, 3), Text, (...parts: unknown[]) => join('', parts)),
      ),
      ...lists.map((list) => staticMethod('Concat', [list], Text, (items) => join('', items))),
      ...lists.map((list) => staticMethod('Join', [Text, list], Text, join)),
      ...lists.slice(0, 2).map((list) => staticMethod('Join', [Char, list], Text, join)),
      ...withOptional(
        2,
        staticMethod('Format', [Text, ...repeated(Any, 3)], Text, (text: MaybeText, ...values: unknown[]) =>
          format(text, values),
        ),
      ),
      staticMethod('Format', [Text, arrayOf(Any)], Text, format),
    ],
  };
}
