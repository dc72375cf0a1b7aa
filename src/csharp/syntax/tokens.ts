import { Types } from '../../dotnet/index.js';
import { refuse, unsupported } from '../fault.js';
import { MAX_SCRIPT_NESTING } from '../limits.js';
import { Directives } from './directives.js';
import { numberLiteral, unescape, type Literal } from './literals.js';

export interface HoleTokens {
  readonly tokens: Token[];
  readonly format?: string;
}

export interface Token {
  /** A `symbol` is a keyword or punctuation. */
  readonly kind: 'name' | 'symbol' | 'literal' | 'interpolation' | 'end';
  readonly text: string;
  readonly line: number;
  readonly start: number;
  readonly literal?: Literal;
  readonly parts?: readonly (string | HoleTokens)[];
}

const KEYWORDS: ReadonlySet<string> = new Set(
  `abstract as base bool break byte case catch char checked class const continue decimal default delegate do double else
  enum event explicit extern false finally fixed float for foreach goto if implicit in int interface internal is lock long
  namespace new null object operator out override params private protected public readonly ref return sbyte sealed short
  sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked unsafe ushort using
  virtual void volatile while`.split(/\s+/),
);

const SPACE = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)/y;
const PLAIN_NAME = /@?[A-Za-z_]\w*(?![\w\x80-\uffff])/y;
const NAME = /@?[\p{L}_][\p{L}\p{N}\p{Mn}\p{Pc}]*/uy;
const NUMBER =
  /0x[\da-f][\da-f_]*(?:ul|lu|u|l)?|0b[01][01_]*(?:ul|lu|u|l)?|\d[\d_]*(?:ul|lu|u|l)|(?:\d[\d_]*(?:\.\d[\d_]*)?|\.\d+)(?:e[+-]?\d+)?[fdm]?/iy;
// `>` always stands alone, since only the parser can tell `>>` from the end of two lists of type arguments.
const PUNCTUATION = /<<=?|\?\?|\?\.(?!\d)|::|=>|->|\+\+|--|&&|\|\||[-+*/%&|^!=<]=|[-+*/%&|^!=<>~?:;,.()[\]{}]/y;
const QUOTED = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)+'/y;
const VERBATIM = /@"(?:[^"]|"")*"/y;
const INTERPOLATED = /\$@?"|@\$"/y;
const PIECE = /(?:[^"\\{}\n]|\\.|\{\{|\}\})*/y;
const VERBATIM_PIECE = /(?:[^"{}]|""|\{\{|\}\})*/y;
const FORMAT = /[^}"]*/y;
const REST_OF_LINE = /.*/y;
const UP_TO_DIRECTIVE = /[^]*?(?:\n[ \t]*(?=#)|$)/y;

class Lexer {
  line = 1;
  private at = 0;
  private depth = 0;
  private readonly directives = new Directives();

  constructor(private readonly text: string) {}

  next(): Token {
    this.skipSpace();
    const { line, at: start } = this;
    const first = this.text[start];
    if (first === undefined) return { kind: 'end', text: 'the end of the file', line, start };
    let text = this.take(PLAIN_NAME) ?? (first > '?' && !'[]{}|'.includes(first) ? this.take(NAME) : undefined);
    if (text !== undefined) {
      // Fields are stored under their names, and this one means something to JavaScript.
      if (text.endsWith('__proto__')) unsupported(this, `the name ${text}`);
      return { kind: KEYWORDS.has(text) ? 'symbol' : 'name', text: first === '@' ? text.slice(1) : text, line, start };
    }
    if ((text = this.take(NUMBER))) return { kind: 'literal', text, line, start, literal: numberLiteral(text, line) };
    if (this.text.startsWith('/*', start)) refuse(this, 'a comment is not closed');
    if ((text = this.take(PUNCTUATION))) return { kind: 'symbol', text, line, start };
    if ((text = this.take(INTERPOLATED)))
      return { kind: 'interpolation', text, line, start, parts: this.interpolation(text.includes('@')) };
    text = this.take(QUOTED) ?? this.take(VERBATIM);
    if (text === undefined) refuse(this, /["']/.test(first) ? 'a quotation is not closed' : `${first} is out of place`);
    const value = first === '@' ? text.slice(2, -1).replaceAll('""', '"') : unescape(text.slice(1, -1), line);
    if (first === "'" && value.length !== 1) refuse(this, `${text} is not one character`);
    return { kind: 'literal', text, line, start, literal: { type: first === "'" ? Types.Char : Types.String, value } };
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const text = pattern.exec(this.text)?.[0];
    if (text === undefined) return undefined;
    this.at += text.length;
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) this.line++;
    return text;
  }

  private skipSpace(): void {
    for (;;) {
      while (this.take(SPACE));
      if (this.text[this.at] !== '#') return;
      this.directives.read(this.take(REST_OF_LINE)!, this.line);
      if (!this.directives.isActive) this.take(UP_TO_DIRECTIVE);
    }
  }

  private interpolation(verbatim: boolean): (string | HoleTokens)[] {
    if (++this.depth > MAX_SCRIPT_NESTING) refuse(this, `the code is nested past the limit of ${MAX_SCRIPT_NESTING}`);
    const decode = (raw: string): string => (verbatim ? raw.replaceAll('""', '"') : unescape(raw, this.line));
    const parts: (string | HoleTokens)[] = [];
    for (;;) {
      parts.push(decode(this.take(verbatim ? VERBATIM_PIECE : PIECE)!.replace(/([{}])\1/g, '$1')));
      const mark = this.text[this.at++];
      if (mark === '"') return (this.depth--, parts);
      if (mark !== '{') refuse(this, 'a quotation is not closed, or has a stray }');
      parts.push(this.hole(decode));
    }
  }

  private hole(decode: (raw: string) => string): HoleTokens {
    const tokens: Token[] = [];
    for (let open = 0; ;) {
      const token = this.next();
      if (token.kind === 'end') refuse(this, 'a { in a quotation is not closed');
      const symbol = token.kind === 'symbol' ? token.text : '';
      if (open === 0 && (symbol === '}' || symbol === ':')) {
        tokens.push({ ...token, kind: 'end' });
        if (symbol === '}') return { tokens };
        const format = decode(this.take(FORMAT)!);
        return this.text[this.at++] === '}' ? { tokens, format } : refuse(this, 'a { in a quotation is not closed');
      }
      open += Number(/^[([{]$/.test(symbol)) - Number(/^[)\]}]$/.test(symbol));
      tokens.push(token);
    }
  }
}

/** Adds the tokens of `text` to `tokens`, which keeps those before any fault. The last is the end. */
export function tokenize(text: string, tokens: Token[] = []): Token[] {
  const lexer = new Lexer(text.replace(/\r(?!\n)/g, '\n'));
  try {
    while (tokens.at(-1)?.kind !== 'end') tokens.push(lexer.next());
  } catch (error) {
    tokens.push({ kind: 'end', text: 'the end of the file', line: lexer.line, start: text.length });
    throw error;
  }
  return tokens;
}
