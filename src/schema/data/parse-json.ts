import { JSON_NUMBER, MAX_DEPTH, quote } from './document.js';
import type {
  DataDocument,
  DataNode,
  ListNode,
  MapEntry,
  MapNode,
  Repeat,
  ScalarNode,
  SourceText,
} from './document.js';

const SPACE = /[ \t\r\n]*/y;
const SPACE_AND_COMMENTS = /(?:\s+|\/\/[^\r\n]*|\/\*[^]*?\*\/)*/y;
const WORD = /[\w$+.\u00c0-\u1fff\u3040-\ud7ff-]+/y;
const LOOSE_NUMBER = /^(-?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?|0[xX][\da-fA-F]+|NaN|-?Infinity)$/;
const LITERALS = new Map<string, boolean | null>([
  ['true', true],
  ['false', false],
  ['null', null],
]);
const ESCAPES = new Map(
  Object.entries({ '"': '"', '\\': '\\', '/': '/', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }),
);
const BACKSLASH = 0x5c;

class JsonParser {
  readonly #text: string;
  #at = 0;

  constructor(
    private readonly source: SourceText,
    private readonly loose: boolean,
  ) {
    this.#text = source.text;
    if (this.#text.startsWith('\uFEFF')) this.#at = 1;
  }

  document(): DataNode | undefined {
    if (this.#peek() === undefined) return undefined;
    const root = this.#value(1);
    if (this.#peek() !== undefined) this.#expected('the end of the text');
    return root;
  }

  #fail(message: string, at: number, hint?: string): never {
    throw this.source.error('bad-json', `the JSON is malformed: ${message}`, at, hint);
  }

  #expected(what: string, hint?: string): never {
    const next = this.#text.slice(this.#at, this.#at + 20).split(/\s/)[0] || this.#text[this.#at];
    const found = next === undefined ? 'the end of the text' : quote(next);
    const isComment = /^\/[/*]/.test(next ?? '') && !this.loose;
    this.#fail(`expected ${what}, found ${found}`, this.#at, isComment ? 'JSON has no comments' : hint);
  }

  #match(pattern: RegExp): string {
    pattern.lastIndex = this.#at;
    if (!pattern.test(this.#text)) return '';
    return this.#text.slice(this.#at, (this.#at = pattern.lastIndex));
  }

  /** The next character that counts. */
  #peek(): string | undefined {
    const code = this.#text.charCodeAt(this.#at);
    if (code <= 0x20 || code === 0x2f || code > 0x7e) this.#match(this.loose ? SPACE_AND_COMMENTS : SPACE);
    return this.#text[this.#at];
  }

  #atString(): boolean {
    const next = this.#peek();
    return next === '"' || (next === "'" && this.loose);
  }

  #value(depth: number): DataNode {
    if (this.#atString()) {
      const at = this.#at;
      const text = this.#string();
      return { kind: 'scalar', at, text, value: text };
    }
    const next = this.#text[this.#at];
    if (next !== '{' && next !== '[') return this.#word();
    if (depth > MAX_DEPTH) throw this.source.tooDeep(this.#at);
    return next === '{' ? this.#map(depth) : this.#list(depth);
  }

  #word(): ScalarNode {
    const at = this.#at;
    const text = this.#match(WORD);
    const literal = LITERALS.get(text);
    if (literal !== undefined) return { kind: 'scalar', at, text, value: literal };
    if (JSON_NUMBER.test(text) || (this.loose && LOOSE_NUMBER.test(text))) {
      return { kind: 'scalar', at, text, value: Number(text.replace(/^0(?=[0-7]+$)/, '0o')) };
    }
    this.#at = at;
    return this.#expected('a value');
  }

  /** Steps over the comma before an item, or else over the closing bracket. */
  #hasItem(closer: string, isFirst: boolean): boolean {
    if (!isFirst && this.#peek() !== closer) {
      if (this.#peek() !== ',') this.#expected(`"," or "${closer}"`);
      const comma = this.#at++;
      if (!this.loose && this.#peek() === closer) this.#fail(`there is a comma before "${closer}"`, comma);
    }
    if (this.#peek() !== closer) return true;
    this.#at++;
    return false;
  }

  #list(depth: number): ListNode {
    const at = this.#at++;
    const items: DataNode[] = [];
    while (this.#hasItem(']', items.length === 0)) items.push(this.#value(depth + 1));
    return { kind: 'list', at, items };
  }

  #map(depth: number): MapNode {
    const at = this.#at++;
    const entries = new Map<string, MapEntry>();
    let repeats: Repeat[] | undefined;
    while (this.#hasItem('}', entries.size === 0)) {
      const keyAt = this.#at;
      const key = this.#atString()
        ? this.#string()
        : (this.loose && this.#match(WORD)) || this.#expected('a key in double quotes');
      if (this.#peek() !== ':') this.#expected('":"');
      this.#at++;
      if (entries.has(key)) (repeats ??= []).push({ key, at: keyAt });
      entries.set(key, { at: keyAt, node: this.#value(depth + 1) });
    }
    return { kind: 'map', at, entries, repeats };
  }

  #string(): string {
    const text = this.#text;
    const start = this.#at;
    const closer = text.charCodeAt(start);
    let result = '';
    let from = start + 1;
    for (let at = from; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === closer) {
        this.#at = at + 1;
        return result + text.slice(from, at);
      }
      if (code === BACKSLASH) {
        result += text.slice(from, at) + this.#escaped(at);
        at += text[at + 1] === 'u' ? 5 : 1;
        from = at + 1;
      } else if (code < 0x20 && !this.loose) {
        this.#fail('a string holds a line break or another control character', at);
      }
    }
    return this.#fail('a string is never closed', start);
  }

  #escaped(at: number): string {
    const letter = this.#text.charAt(at + 1);
    const digits = this.#text.slice(at + 2, at + 6);
    if (letter === 'u' && /^[\da-f]{4}$/i.test(digits)) return String.fromCharCode(parseInt(digits, 16));
    if (letter === "'" && this.loose) return letter;
    return ESCAPES.get(letter) ?? this.#fail(`\\${letter} is no escape`, at, 'write a backslash as \\\\');
  }
}

/**
 * Reads JSON, keeping positions, the order of keys and the digits of numbers. `loose` allows what Json.NET does:
 * comments, single quotes, bare keys, a trailing comma, NaN, Infinity, and hexadecimal and octal numbers.
 */
export function parseJson(source: SourceText, { loose }: { loose: boolean }): DataDocument {
  return { source, root: new JsonParser(source, loose).document() };
}
