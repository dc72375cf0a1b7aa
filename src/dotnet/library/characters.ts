import { nullValue } from '../faults.js';
import { Types } from '../index.js';
import { elementAt } from '../members/indexers.js';
import { parseMethod } from './numbers.js';
import { staticMethod, staticValue, type Statics } from './table.js';

const { Boolean: Bool, Char, Int32, String: Text } = Types;

export const WHITE_SPACE = /[\t-\r\x85\p{Z}]/u;

/** .NET changes case one character at a time, so ß stays ß. */
function caseChanger(change: (character: string) => string): (text: string) => string {
  return (text) =>
    text.replace(/\p{ASCII}+|[^ıİ]/gu, (part) => (change(part).length === part.length ? change(part) : part));
}

export const CASES = {
  ToUpper: caseChanger((text) => text.toUpperCase()),
  ToLower: caseChanger((text) => text.toLowerCase()),
};

const CLASSES = {
  IsDigit: /\p{Nd}/u,
  IsLetter: /\p{L}/u,
  IsLetterOrDigit: /[\p{L}\p{Nd}]/u,
  IsNumber: /\p{N}/u,
  IsUpper: /\p{Lu}/u,
  IsLower: /\p{Ll}/u,
  IsWhiteSpace: WHITE_SPACE,
  IsPunctuation: /\p{P}/u,
  IsSymbol: /\p{S}/u,
  IsSeparator: /\p{Z}/u,
  IsControl: /\p{Cc}/u,
};

const ASCII_CLASSES = {
  IsAscii: /\p{ASCII}/u,
  IsAsciiDigit: /\d/,
  IsAsciiLetter: /[A-Za-z]/,
  IsAsciiLetterOrDigit: /[A-Za-z\d]/,
  IsAsciiHexDigit: /[A-Fa-f\d]/,
};

export const charStatics = (): Statics => ({
  members: [staticValue('MinValue', Char, '\0'), staticValue('MaxValue', Char, '\uffff')],
  methods: [
    ...Object.entries({ ...CLASSES, ...ASCII_CLASSES }).map(([name, pattern]) =>
      staticMethod(name, [Char], Bool, (character: string) => pattern.test(character)),
    ),
    ...Object.entries(CLASSES).map(([name, pattern]) =>
      staticMethod(name, [Text, Int32], Bool, (text: string | null, index: number) =>
        pattern.test(elementAt(text ?? nullValue('index'), index)),
      ),
    ),
    ...Object.entries(CASES).flatMap(([name, change]) =>
      [name, `${name}Invariant`].map((each) => staticMethod(each, [Char], Char, change)),
    ),
    staticMethod('GetNumericValue', [Char], Types.Double, (character: string) =>
      /\d/.test(character) ? Number(character) : -1,
    ),
    staticMethod('ToString', [Char], Text, String),
    parseMethod(Char),
  ],
});
