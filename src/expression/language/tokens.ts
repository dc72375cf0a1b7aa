import { ExpressionError } from './source.js';

export interface Token {
  readonly kind: 'name' | 'number' | 'text' | 'symbol' | 'end';
  readonly text: string;
  readonly position: number;
}

const PATTERNS = [
  ['name', /[\p{L}@_][\p{L}\p{Nd}_]*/uy],
  ['number', /\d+(?:\.\d*)?(?:[eE][+-]?\d*)?[fF]?/y],
  ['text', /(?:"[^"]*")+|(?:'[^']*')+/y],
  ['symbol', /[!<>=]=|<>|&&|\|\||[!%&()*+,\-./:<=>?[\]]/y],
] as const;

const SPACE = /[\s\x85]*/y;

const HINTS: Readonly<Record<string, string>> = {
  '|': 'there is no bitwise or in an expression: use the BitwiseOr operator, or || for Booleans',
  '^': 'use Math.Pow for a power, or the Xor operator',
  '~': 'use the BitwiseNot operator',
};

function matchAt(pattern: RegExp, text: string, position: number): string | undefined {
  pattern.lastIndex = position;
  return pattern.exec(text)?.[0];
}

/** The token that starts at or after `from`. */
export function readToken(text: string, from: number): Token {
  const position = from + matchAt(SPACE, text, from)!.length;
  if (position === text.length) return { kind: 'end', text: '', position };
  for (const [kind, pattern] of PATTERNS) {
    const found = matchAt(pattern, text, position);
    if (found !== undefined) return { kind, text: found, position };
  }
  const character = text[position];
  const message = `"'`.includes(character)
    ? 'the quote is not closed'
    : `the character ${JSON.stringify(character)} has no meaning`;
  throw new ExpressionError(text, position, { code: 'bad-expression', message, hint: HINTS[character] });
}
