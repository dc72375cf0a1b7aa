import { ShohinError, type ErrorCode } from '../../support/errors.js';
import { ExpressionError } from './source.js';
import { TYPE_NAMES, type BinarySymbol, type NewMember, type Syntax, type SyntaxBody } from './syntax.js';
import { readToken, type Token } from './tokens.js';

const MOST_DEPTH = 200;
/** A long sum is not nested as it is written, but is as it is evaluated. */
const MOST_CHAINED = 1000;
const MOST_LENGTH = 1_000_000;

/** From the loosest to the tightest. */
const LEVELS: readonly (readonly string[])[] = [
  ['||'],
  ['&&'],
  ['==', '!=', '<', '<=', '>', '>='],
  ['+', '-', '&'],
  ['*', '/', '%'],
];
const SPELLINGS = new Map([
  ['or', '||'],
  ['and', '&&'],
  ['mod', '%'],
  ['not', '!'],
  ['=', '=='],
  ['<>', '!='],
]);
const KEYWORDS = ['true', 'false', 'null', 'it', 'outerit'] as const;

class Parser {
  #token: Token;
  #depth = -1;
  #chained = 0;

  constructor(private readonly text: string) {
    this.#token = readToken(text, 0);
  }

  whole(): Syntax {
    const syntax = this.#expression();
    return this.#token.kind === 'end' ? syntax : this.#fail('expected an operator');
  }

  #fail(message: string, hint?: string, code: ErrorCode = 'bad-expression'): never {
    throw new ExpressionError(this.text, this.#token.position, { code, message, hint });
  }

  /** The current token in its one spelling. */
  get #symbol(): string {
    const word = this.#token.text.toLowerCase();
    return SPELLINGS.get(word) ?? word;
  }

  #next(): Token {
    const token = this.#token;
    this.#token = readToken(this.text, token.position + token.text.length);
    return token;
  }

  #accept(symbol: string): boolean {
    if (this.#symbol !== symbol) return false;
    this.#next();
    return true;
  }

  #expect(symbol: string, hint?: string): void {
    if (!this.#accept(symbol)) this.#fail(`expected ${symbol}`, hint);
  }

  #nested(parse: () => Syntax): Syntax {
    if (++this.#depth > MOST_DEPTH)
      this.#fail(`the expression is nested more than ${MOST_DEPTH} deep`, undefined, 'too-deep');
    const syntax = parse();
    this.#depth--;
    return syntax;
  }

  #link(): void {
    if (++this.#chained > MOST_CHAINED)
      this.#fail(`the expression chains more than ${MOST_CHAINED} operations`, undefined, 'too-deep');
  }

  /** Parses things that stand side by side, so that only the longest of them counts towards a chain. */
  #beside<Result>(parse: () => Result): Result {
    const longest = this.#chained;
    this.#chained = 0;
    const result = parse();
    this.#chained = Math.max(longest, this.#chained);
    return result;
  }

  #expression(): Syntax {
    return this.#nested(() => {
      const { position } = this.#token;
      const test = this.#binary(0);
      if (!this.#accept('?')) return test;
      const whenTrue = this.#expression();
      this.#expect(':');
      return { kind: 'conditional', test, whenTrue, whenFalse: this.#expression(), position };
    });
  }

  #binary(leastLevel: number): Syntax {
    let left = this.#unary();
    for (;;) {
      const symbol = this.#symbol as BinarySymbol;
      const level = LEVELS.findIndex((symbols) => symbols.includes(symbol));
      if (level < leastLevel) return left;
      const { position } = this.#next();
      left = { kind: 'binary', symbol, left, right: this.#beside(() => this.#binary(level + 1)), position };
      this.#link();
    }
  }

  #unary(): Syntax {
    const symbol = this.#symbol;
    if (symbol !== '-' && symbol !== '!') return this.#postfix(this.#primary());
    const { position } = this.#next();
    // The sign is a part of a literal, so that -2147483648 is an Int32.
    if (symbol === '-' && this.#token.kind === 'number')
      return this.#postfix({ kind: 'number', text: `-${this.#number()}`, position });
    return { kind: 'unary', symbol, operand: this.#nested(() => this.#unary()), position };
  }

  #postfix(start: Syntax): Syntax {
    for (let owner = start; ; this.#link()) {
      if (this.#accept('.')) {
        const { position } = this.#token;
        owner = { kind: 'member', owner, name: this.#name(), args: this.#optionalArguments(), position };
      } else if (this.#symbol === '[') {
        const { position } = this.#next();
        owner = { kind: 'index', owner, args: this.#list(']', () => this.#expression()), position };
      } else return owner;
    }
  }

  #primary(): Syntax {
    if (this.#accept('(')) {
      const inner = this.#expression();
      this.#expect(')');
      return inner;
    }
    const { position } = this.#token;
    return { ...this.#operand(), position };
  }

  #operand(): SyntaxBody {
    const { kind, text } = this.#token;
    if (kind === 'number') return { kind, text: this.#number() };
    if (kind === 'name') return this.#named();
    if (kind !== 'text')
      this.#fail(
        'expected a value',
        {
          '.': 'a number starts with a digit, as in 0.5',
          '<': 'use the LeftShift operator',
          '>': 'there are no arrows or shifts: inside an aggregate, it is the item',
        }[text],
      );
    const [mark] = text;
    const content = text.slice(1, -1).replaceAll(mark + mark, mark);
    if (mark === "'" && content.length !== 1)
      this.#fail('single quotes hold exactly one character', 'put a string in double quotes');
    this.#next();
    return { kind: mark === '"' ? 'string' : 'char', text: content };
  }

  #number(): string {
    const { text } = this.#token;
    if (/^\d+f$/i.test(text)) this.#fail('a whole number cannot end in f', `write ${text.slice(0, -1)}.0f`);
    if (/\.(?!\d)|e[+-]?f?$/i.test(text)) this.#fail('the number needs another digit');
    return this.#next().text;
  }

  #named(): SyntaxBody {
    const word = this.#token.text.toLowerCase();
    const keyword = KEYWORDS.find((known) => known === word);
    const type = TYPE_NAMES.find((name) => name.toLowerCase() === word);
    const name = this.#name();
    if (keyword !== undefined) return { kind: keyword };
    if (type !== undefined) return this.#typeAccess(type);
    if (word === 'new') {
      this.#expect('(', 'write new(X as A, Y as B), or TimeSpan(…) without new');
      return { kind: 'new', members: this.#list(')', () => this.#newMember()) };
    }
    const args = this.#optionalArguments();
    if (word !== 'iif') return { kind: 'member', name, args };
    if (args?.length !== 3) this.#fail('iif takes a test and two values');
    return { kind: 'conditional', test: args[0], whenTrue: args[1], whenFalse: args[2] };
  }

  #typeAccess(type: string): SyntaxBody {
    const nullable = this.#accept('?');
    const args = this.#optionalArguments();
    if (args !== undefined) return { kind: 'construct', type, nullable, args };
    this.#expect(
      nullable ? '(' : '.',
      `${type} names a type: a cast is ${type}(value), and a member of that name is it.${type}`,
    );
    return { kind: 'static', owner: type, name: this.#name(), args: this.#optionalArguments() };
  }

  #newMember(): NewMember {
    return { value: this.#expression(), name: this.#accept('as') ? this.#name() : undefined };
  }

  #name(): string {
    if (this.#token.kind !== 'name') this.#fail('expected a name');
    return this.#next().text.replace(/^@(?=.)/, '');
  }

  #optionalArguments(): Syntax[] | undefined {
    if (!this.#accept('(')) return undefined;
    return this.#accept(')') ? [] : this.#list(')', () => this.#expression());
  }

  #list<Item>(close: string, item: () => Item): Item[] {
    const items: Item[] = [];
    do items.push(this.#beside(item));
    while (this.#accept(','));
    this.#expect(close);
    return items;
  }
}

export function parseExpression(text: string): Syntax {
  if (text.length > MOST_LENGTH)
    throw new ShohinError('too-large', `the expression is longer than ${MOST_LENGTH} characters`);
  return new Parser(text).whole();
}
