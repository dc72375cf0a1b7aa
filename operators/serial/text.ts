import { ShohinError } from '../../src/support/errors.js';
import { quote } from '../../src/dotnet/faults.js';

export interface TextEncoding {
  /** The bytes in the smallest character. */
  readonly unit: number;
  encode(text: string): Buffer;
  decode(bytes: Buffer): string;
}

function encodingOf(name: BufferEncoding, unit: number, outside?: RegExp): TextEncoding {
  const fit = (text: string): string => (outside === undefined ? text : text.replace(outside, '?'));
  return { unit, encode: (text) => Buffer.from(fit(text), name), decode: (bytes) => fit(bytes.toString(name)) };
}

const ENCODINGS: readonly (readonly [names: RegExp, encoding: TextEncoding])[] = [
  [/^((us-)?ascii)?$/i, encodingOf('latin1', 1, /[\u0080-\uffff]/g)],
  [/^(iso-8859-1|latin1)$/i, encodingOf('latin1', 1, /[\u0100-\uffff]/g)],
  [/^utf-8$/i, encodingOf('utf8', 1)],
  [/^(utf-16(le)?|unicode)$/i, encodingOf('utf16le', 2)],
];

export function encodingNamed(name: string): TextEncoding {
  const found = ENCODINGS.find(([names]) => names.test(name));
  if (found !== undefined) return found[1];
  throw new ShohinError('bad-value', `the encoding ${quote(name)} is not supported`, {
    hint: 'use us-ascii, utf-8, utf-16 or iso-8859-1',
  });
}

const ESCAPES = /\\(?:['"\\0abfnrtv]|u[\da-fA-F]{4}|U000[\da-fA-F]{5}|x[\da-fA-F]{1,4})/g;
const CONTROLS: Readonly<Record<string, string>> = {
  0: '\0',
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

/** The escapes of a C# string. Any other backslash stays. */
export function unescaped(text: string): string {
  return text.replace(ESCAPES, (escape) =>
    escape.length > 2 ? String.fromCodePoint(parseInt(escape.slice(2), 16)) : (CONTROLS[escape[1]] ?? escape[1]),
  );
}
