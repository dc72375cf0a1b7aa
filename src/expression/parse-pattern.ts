import { ShohinError } from '../support/errors.js';
import { MAX_MATCH_SECONDS, timedExec } from '../support/timed-regex.js';
import { nullValue, quote } from '../dotnet/faults.js';
import { arrayOf, parserOf, tupleOf, Types, unit, type Type } from '../dotnet/index.js';
import { badPattern, translateRegex, unescapeRegex } from './dotnet-regex.js';

export interface ParsePattern {
  readonly type: Type;
  readonly parse: (text: string) => unknown;
}

/** The text of each token, or undefined if the pattern does not match. */
type Matcher = (text: string) => string[] | undefined;

const MOST_TOKENS = 8;

const TOKEN_TYPES: Readonly<Record<string, Type>> = {
  B: Types.Byte,
  h: Types.Int16,
  H: Types.UInt16,
  i: Types.Int32,
  I: Types.UInt32,
  l: Types.Int64,
  L: Types.UInt64,
  f: Types.Single,
  d: Types.Double,
  b: Types.Boolean,
  c: Types.Char,
  t: Types.DateTimeOffset,
  T: Types.TimeSpan,
  s: Types.String,
};

/** The tokens' types, and the pieces of pattern before, between and after them. */
function splitPattern(pattern: string): { types: Type[]; between: string[] } {
  const types: Type[] = [];
  const between = [''];
  for (const [piece] of pattern.matchAll(/%[^]?|[^%]+/g)) {
    if (piece[0] !== '%' || piece === '%%') between[types.length] += piece === '%%' ? '%' : piece;
    else {
      types.push(
        TOKEN_TYPES[piece[1]] ??
          badPattern(pattern, `has an unknown token, ${piece}: there are %${Object.keys(TOKEN_TYPES).join(' %')}`),
      );
      between.push('');
    }
  }
  if (types.length > MOST_TOKENS) badPattern(pattern, `has more than ${MOST_TOKENS} tokens`);
  return { types, between };
}

/** `text.lastIndexOf(piece, from)`, whose call costs more than a look through a cell. */
function findLast(text: string, piece: string, from: number): number {
  if (piece.length !== 1) return text.lastIndexOf(piece, from);
  const code = piece.charCodeAt(0);
  let at = from;
  while (at >= 0 && text.charCodeAt(at) !== code) at--;
  return at;
}

/** Greedy tokens push each piece of plain text as far right as it goes, so no backtracking is needed. */
function plainMatcher(between: readonly string[]): Matcher {
  const count = between.length - 1;
  const [head, tail] = [between[0], between[count]];
  return (text) => {
    const found = head === '' ? 0 : text.indexOf(head);
    const start = found + head.length;
    let end = tail === '' ? text.length : text.lastIndexOf(tail);
    if (found < 0 || end < start) return undefined;
    const tokens = new Array<string>(count);
    for (let index = count - 1; index > 0; index--) {
      const piece = between[index];
      const at = end - piece.length < start ? -1 : findLast(text, piece, end - piece.length);
      if (at < start) return undefined;
      tokens[index] = text.slice(at + piece.length, end);
      end = at;
    }
    tokens[0] = text.slice(start, end);
    return tokens;
  };
}

function matcherOf(between: readonly string[]): Matcher {
  const isPlain = (piece: string): boolean => /^(?:[^\\^$.|?*+()[{]|\\[\Wtnr])*$/.test(piece);
  if (between.length > 1 && between.every(isPlain)) return plainMatcher(between.map(unescapeRegex));
  const { regex, groups } = translateRegex(between.join('(.*)'));
  const tooSlow = (text: string): Error =>
    new ShohinError(
      'limit',
      `the pattern cannot be matched within the limit of ${MAX_MATCH_SECONDS} s to ${quote(text)}`,
    );
  // Only a repeated group can take exponential time, and a clock would cost more than an ordinary match.
  const exec = /\)[*+{]/.test(regex.source) ? timedExec(regex, tooSlow) : (text: string) => regex.exec(text);
  return (text) => {
    const match = exec(text);
    return match ? between.slice(1).map((_, index) => match[groups[index]] ?? '') : undefined;
  };
}

function compilePattern(pattern: string): ParsePattern {
  const { types, between } = splitPattern(pattern);
  const match = matcherOf(between);
  const parsers = types.map((type) => parserOf(type)!);
  const parseAll = (text: string): unknown[] => {
    const values: unknown[] | undefined = match(text ?? nullValue('parse'));
    if (values === undefined)
      throw new ShohinError('no-match', `${quote(text)} does not match the pattern ${quote(pattern)}`);
    for (let index = 0; index < parsers.length; index++) values[index] = parsers[index](values[index] as string);
    return values;
  };
  if (types.length === 0) return { type: Types.Unit, parse: (text) => (parseAll(text), unit) };
  if (types.length === 1) return { type: types[0], parse: (text) => parseAll(text)[0] };
  if (types.length < MOST_TOKENS) return { type: tupleOf(types), parse: parseAll };
  const nest = <Item>(items: Item[], rest: (last: Item[]) => Item): Item[] => [
    ...items.slice(0, -1),
    rest(items.slice(-1)),
  ];
  return { type: tupleOf(nest(types, tupleOf)), parse: (text) => nest(parseAll(text), (last) => last) };
}

/**
 * Reads text by a pattern such as `%i,%f`. With a separator (in which `\t` is a tab), the text is split first, empty
 * parts are dropped, and the result is an array. With no pattern, text stays as it is.
 */
export function compileParsePattern(pattern: string | null | undefined, separator?: string | null): ParsePattern {
  const { type, parse } = pattern ? compilePattern(pattern) : { type: Types.String, parse: (text: string) => text };
  if (!separator) return { type, parse };
  const delimiter = unescapeRegex(separator);
  return {
    type: arrayOf(type),
    parse: (text) =>
      (text ?? nullValue('parse'))
        .split(delimiter)
        .filter((part) => part !== '')
        .map((part) => parse(part)),
  };
}
