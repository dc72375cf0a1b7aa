import { lastAtOrBefore } from './document.js';

/** A text with spaces added at the start of some lines. */
export interface IndentedText {
  readonly text: string;
  /** Where an offset was before the spaces were added. */
  readonly originalOffset: (offset: number) => number;
}

interface Insertion {
  readonly at: number;
  readonly count: number;
}

/** Past this the text is left as it is, and so refused: a very deep key over many lines could fill the memory. */
const MAX_ADDED = 2 ** 26;

const BLANK_OR_COMMENT = /\s+|#.*/y;
const DOCUMENT_MARK = /^(---|\.\.\.)(?!\S)/my;
const DIRECTIVE = /^%.*/my;
const INDICATOR = /[-?:](?!\S)/y;
const ANCHOR_OR_TAG = /[&!]\S*[ \t]*/y;
const COLON = /[ \t]*:(?!\S)/y;
const END_OF_PLAIN = /:(?!\S)|[ \t]#|[\r\n]|$/g;
const END_OF_PLAIN_IN_FLOW = /:(?![^\s,[\]{}])|\s#|[,[\]{}]|$/g;
const LINE_START = /(?:\r\n?|\n)( *)(.?)/g;

/** Finds the lines inside brackets and quotes that are not indented past their key. It checks nothing. */
class FlowScanner {
  readonly insertions: Insertion[] = [];
  #at = 0;
  #lineStart = 0;
  /** The column of the last key or dash. */
  #parent = -1;

  constructor(private readonly text: string) {
    while (this.#skipBlanks()) this.#token();
  }

  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    if (!pattern.test(this.text)) return false;
    this.#at = pattern.lastIndex;
    return true;
  }

  #skipTo(pattern: RegExp): void {
    pattern.lastIndex = this.#at + 1;
    this.#at = pattern.exec(this.text)?.index ?? this.text.length;
  }

  /** False at the end of the text. */
  #skipBlanks(): boolean {
    const from = this.#at;
    while (this.#skip(BLANK_OR_COMMENT));
    for (let at = from; at < this.#at; at++) if ('\r\n\uFEFF'.includes(this.text[at])) this.#lineStart = at + 1;
    return this.#at < this.text.length;
  }

  #token(): void {
    const column = this.#at - this.#lineStart;
    if (this.#skip(DIRECTIVE)) return;
    if (this.#skip(DOCUMENT_MARK)) return void (this.#parent = -1);
    if (this.#skip(INDICATOR)) return void (this.#parent = column);
    while (this.#skip(ANCHOR_OR_TAG));
    const first = this.text[this.#at] ?? '#';
    if ('#\r\n'.includes(first)) return;
    const isFlow = '[{"\''.includes(first);
    if (isFlow) this.#flow();
    else this.#skipTo(END_OF_PLAIN);
    if (this.#skip(COLON)) this.#parent = column;
    else if (!isFlow) this.#skipRestOfScalar();
  }

  /** The further lines of a plain or a block scalar, in which a bracket is only text. */
  #skipRestOfScalar(): void {
    LINE_START.lastIndex = this.#at;
    let line = LINE_START.exec(this.text);
    while (line && (line[2] === '' || line[1].length > this.#parent)) line = LINE_START.exec(this.text);
    this.#at = line?.index ?? this.text.length;
  }

  #flow(): void {
    const start = this.#at;
    let depth = 0;
    do {
      if (!this.#skipBlanks()) return;
      const next = this.text[this.#at];
      if (next === '"' || next === "'") this.#quoted(next);
      else if (next === '&' || next === '!') this.#skipTo(/[\s,[\]{}]/g);
      else if (!'[]{},:'.includes(next)) this.#skipTo(END_OF_PLAIN_IN_FLOW);
      else {
        depth += Number('[{'.includes(next)) - Number(']}'.includes(next));
        this.#at++;
      }
    } while (depth > 0);
    if (this.#at > this.text.length) return;
    LINE_START.lastIndex = 0;
    for (const line of this.text.slice(start, this.#at).matchAll(LINE_START)) {
      const [whole, { length: indent }, first] = line;
      // YamlDotNet too takes such a line for the sign of a double quote that was never closed.
      if (indent > this.#parent || first === '' || (this.text[start] === '"' && first !== '\t')) continue;
      const at = start + line.index + whole.length - indent - 1;
      this.insertions.push({ at, count: this.#parent + 1 - indent });
    }
  }

  #quoted(quote: string): void {
    const { text } = this;
    for (this.#at++; this.#at < text.length; this.#at++) {
      const isEscape = quote === '"' ? text[this.#at] === '\\' : text.startsWith("''", this.#at);
      if (isEscape) this.#at++;
      else if (text[this.#at] === quote) break;
    }
    this.#at++;
  }
}

/**
 * YAML wants every line inside brackets or quotes indented past its key. YamlDotNet does not, and people close a
 * bracket in the first column as they do in JSON. Spaces there mean nothing, so this adds them.
 */
export function indentFlows(text: string): IndentedText {
  const { insertions } = new FlowScanner(text);
  const parts: string[] = [];
  const shifts = [{ from: 0, by: 0 }];
  let [copied, added] = [0, 0];
  for (const { at, count } of insertions) {
    added += count;
    if (added > MAX_ADDED) return { text, originalOffset: (offset) => offset };
    parts.push(text.slice(copied, at), ' '.repeat(count));
    shifts.push({ from: at + added, by: added });
    copied = at;
  }
  const starts = shifts.map(({ from }) => from);
  return {
    text: parts.join('') + text.slice(copied),
    originalOffset: (offset) => offset - shifts[lastAtOrBefore(starts, offset)].by,
  };
}
