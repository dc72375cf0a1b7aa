import { ShohinError } from '../support/errors.js';
import { quote } from '../dotnet/faults.js';

const CONTROL_ESCAPES: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

/** What .NET's escapes mean, where JavaScript has none or means something else by them. */
const ESCAPES: Readonly<Record<string, string>> = {
  A: '(?<![^])',
  z: '(?![^])',
  Z: '(?=\\n?(?![^]))',
  a: '\\x07',
  e: '\\x1b',
  d: '\\p{Nd}',
  D: '\\P{Nd}',
};
const SHARED_ESCAPES = 'bBcfknrsStuvx';
/** To .NET, digits and letters are those of any script. */
const WORD = '\\p{L}\\p{Mn}\\p{Nd}\\p{Pc}';
const PIECE =
  /\\[pP]\{\w+\}|\\[^]?|\[\^?\]?(?:\\[^]|[^\]\\])*\]|\(\?#[^)]*\)|\(\?'\w+'|\(\?<\w+>|\(\?|\{\d+(?:,\d*)?\}|[^]/g;

export function badPattern(pattern: string, cause: string): never {
  throw new ShohinError('bad-pattern', `the pattern ${quote(pattern)} ${cause}`);
}

/** `Regex.Unescape`, so that `\t` is a tab. */
export function unescapeRegex(text: string): string {
  return text.replace(/\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|[0-7]{1,3}|c[A-Za-z]|[^]?)/g, (_, escape: string) => {
    if (/^[0-7]/.test(escape)) return String.fromCharCode(parseInt(escape, 8) & 0xff);
    if (escape.length > 1)
      return String.fromCharCode(escape[0] === 'c' ? escape.charCodeAt(1) & 0x1f : parseInt(escape.slice(1), 16));
    return (
      CONTROL_ESCAPES[escape] ?? (/^\W$/.test(escape) ? escape : badPattern(text, `has an unknown escape, \\${escape}`))
    );
  });
}

const literal = (character: string): string => `\\u{${character.charCodeAt(0).toString(16)}}`;

function translateEscape(escape: string, pattern: string, inClass = false): string {
  const character = escape.slice(1);
  if (character === 'w') return inClass ? WORD : `[${WORD}]`;
  if (character === 'W') return inClass ? escape : `[^${WORD}]`;
  if (/^\W$/.test(character)) return literal(character);
  if (character.length > 1 || /\d/.test(character) || (character !== '' && SHARED_ESCAPES.includes(character)))
    return escape;
  return ESCAPES[character] ?? badPattern(pattern, `has an unknown escape, ${escape}`);
}

export interface Translation {
  readonly regex: RegExp;
  /** Where each of .NET's groups is in a match: it numbers the named ones last. */
  readonly groups: readonly number[];
}

/** A .NET regular expression, with the Singleline option, as a JavaScript one. */
export function translateRegex(pattern: string): Translation {
  const ignoreCase = pattern.startsWith('(?i)');
  const [plain, named]: number[][] = [[], []];
  const source = pattern.slice(ignoreCase ? 4 : 0).replace(PIECE, (piece) => {
    if (piece[0] === '\\') return translateEscape(piece, pattern);
    if (/^\[.*[^\\]-\[/s.test(piece))
      badPattern(pattern, 'subtracts one character class from another, which we cannot do');
    if (piece[0] === '[')
      return piece.replace(/\\[^]/g, (escape) => translateEscape(escape, pattern, true)).replace(/^(\[\^?)\]/, '$1\\]');
    if (piece.startsWith('(?#')) return '';
    if (piece === '(') plain.push(plain.length + named.length + 1);
    if (/^\(\?[<']/.test(piece)) {
      named.push(plain.length + named.length + 1);
      return `(?<${piece.slice(3, -1)}>`;
    }
    return piece === '$' ? ESCAPES.Z : '{}]'.includes(piece) ? literal(piece) : piece;
  });
  try {
    return { regex: new RegExp(source, ignoreCase ? 'sui' : 'su'), groups: [...plain, ...named] };
  } catch (error) {
    return badPattern(
      pattern,
      `is not a regular expression that we can read: ${(error as Error).message.split(': ').at(-1)!.toLowerCase()}`,
    );
  }
}
