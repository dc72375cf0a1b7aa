import { refuse, type ScriptFault } from '../fault.js';
import { MAX_SCRIPT_NESTING } from '../limits.js';
import type { Token } from './tokens.js';

/** A position among tokens. */
export class Cursor {
  at = 0;
  /** How many queries are open, inside which words such as `select` are keywords. */
  queries = 0;
  /** The first fault that the parser has stepped over. */
  fault: ScriptFault | undefined;

  constructor(
    private readonly tokens: readonly Token[],
    public depth = 0,
  ) {}

  get line(): number {
    return this.peek().line;
  }

  get atEnd(): boolean {
    return this.peek().kind === 'end';
  }

  peek(ahead = 0): Token {
    return this.tokens[this.at + ahead] ?? this.tokens[this.tokens.length - 1];
  }

  next(): Token {
    return this.atEnd ? this.expected('more') : this.tokens[this.at++];
  }

  /** The keyword or punctuation there, or empty text. */
  symbol(ahead = 0): string {
    const { kind, text } = this.peek(ahead);
    return kind === 'symbol' ? text : '';
  }

  is(symbol: string, ahead = 0): boolean {
    return this.symbol(ahead) === symbol;
  }

  /** Whether there is a name, or else the given word, which is a keyword only in some places. */
  isName(word?: string, ahead = 0): boolean {
    const { kind, text } = this.peek(ahead);
    return kind === 'name' && (word === undefined || text === word);
  }

  take(symbol: string): boolean {
    return this.is(symbol) && ++this.at > 0;
  }

  takeWord(word: string): boolean {
    return this.isName(word) && ++this.at > 0;
  }

  expect(symbol: string): void {
    if (!this.take(symbol) && !this.takeWord(symbol)) this.expected(symbol);
  }

  name(): string {
    return this.isName() ? this.next().text : this.expected('a name');
  }

  expected(what: string): never {
    return refuse(this, `expected ${what}, but found ${this.peek().text.slice(0, 40)}`);
  }

  /** Items with commas between them, up to and including `close`. */
  list<Item>(close: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.take(close)) {
      items.push(item());
      if (!this.is(close) && !this.take(',')) this.expected(`, or ${close}`);
    }
    return items;
  }

  separated<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.take(',')) items.push(item());
    return items;
  }

  nested<Result>(parse: () => Result): Result {
    if (this.depth >= MAX_SCRIPT_NESTING) refuse(this, `the code is nested past the limit of ${MAX_SCRIPT_NESTING}`);
    this.depth++;
    try {
      return parse();
    } finally {
      this.depth--;
    }
  }

  /** Goes back to where it was if `parse` gives nothing. */
  attempt<Result>(parse: () => Result | undefined): Result | undefined {
    const { at } = this;
    const result = parse();
    if (result === undefined) this.at = at;
    return result;
  }

  /** How far ahead the token after the brackets that open here is. */
  pastBrackets(): number {
    let ahead = 0;
    let open = 0;
    do {
      const symbol = this.symbol(ahead++);
      if (symbol === '(' || symbol === '[' || symbol === '{') open++;
      else if (symbol === ')' || symbol === ']' || symbol === '}') open--;
    } while (open > 0 && this.peek(ahead).kind !== 'end');
    return ahead;
  }
}
