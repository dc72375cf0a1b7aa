// A library's tree has no namespaces or lines, and making ours from it took a fifth of a large workflow's start.
import { createRequire } from 'node:module';
import { ShohinError } from '../support/errors.js';
import { screenXml } from './xml-screen.js';
import type { XmlElement } from './xml.js';

const NAME = String.raw`[:A-Za-z_\u00c0-\ufffd][-.:\w\u00b7\u00c0-\ufffd]*`;
const TAG_START = new RegExp(`<(${NAME})`, 'y');
const ATTRIBUTE = new RegExp(String.raw`\s+(${NAME})\s*=\s*(?:"([^"]*)"|'([^']*)')`, 'y');
const TAG_END = /\s*(\/?)>/y;
const CLOSING_TAG = /<\/([^\s>]*)\s*>/y;
const CDATA = /<!\[CDATA\[([^]*?)\]\]>/y;
const DECLARATION = /<\?xml(?:\s+\w+\s*=\s*(?:"[^"]*"|'[^']*')){1,3}\s*\?>/y;
const IGNORED = /<!--[^]*?-->|<\?(?!xml\s)[^]*?\?>/y;
const NOT_BLANK = /[^ \t\r\n]/;
const ENTITY = /&(?:#x([\da-fA-F]+);|#(\d+);|(\w+);)?/g;

const NOTHING: ReadonlyMap<string, string> = new Map();
const ENTITIES: ReadonlyMap<string, string> = new Map(
  Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }),
);
const LAST_CODE_POINT = 0x10ffff;

/** The root element of `text`, whose lines end in '\n'. */
export function parseXml(text: string, file: string): XmlElement {
  screenXml(text, file);
  if (text.trim() === '') throw new ShohinError('bad-xml', 'the file is empty', { file, line: 1 });
  return new XmlReader(text, file).readRoot();
}

/** Reads text that has been screened, so has no DOCTYPE and is not too deep. */
class XmlReader {
  private at = 0;
  private line = 1;
  private lineStart = 0;
  private lineEnd: number;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {
    this.lineEnd = text.indexOf('\n');
  }

  readRoot(): XmlElement {
    this.take(DECLARATION);
    this.skipAroundRoot();
    const root = this.readElement(NOTHING);
    this.skipAroundRoot();
    return this.at === this.text.length ? root : this.refuse('there must be exactly one root element');
  }

  private skipAroundRoot(): void {
    while (this.take(/\s+/y) ?? this.take(IGNORED));
  }

  private readElement(inherited: ReadonlyMap<string, string>): XmlElement {
    this.countLines();
    const { line } = this;
    const column = this.at - this.lineStart + 1;
    const tag = this.take(TAG_START)?.[1] ?? this.refuse('an element should start here');
    const attributes = this.readAttributes();
    let declared: Map<string, string> | undefined;
    for (const key of attributes.keys()) {
      if (key === 'xmlns' || key.startsWith('xmlns:'))
        (declared ??= new Map(inherited)).set(key.slice(6), attributes.get(key)!);
    }
    const namespaces = declared ?? inherited;
    const isEmpty = (this.take(TAG_END) ?? this.refuse(`the tag ${tag} is not well formed`))[1] === '/';
    const children: XmlElement[] = [];
    const text = isEmpty ? '' : this.readContent(tag, namespaces, children, attributes.get('xml:space') === 'preserve');
    const colon = tag.indexOf(':');
    const prefix = colon < 0 ? '' : tag.slice(0, colon);
    return { name: tag.slice(colon + 1), prefix, attributes, namespaces, children, text, line, column };
  }

  private readAttributes(): ReadonlyMap<string, string> {
    let attributes: Map<string, string> | undefined;
    for (let found; (found = this.take(ATTRIBUTE));) {
      if ((attributes ??= new Map()).has(found[1])) this.refuse(`the attribute ${found[1]} is repeated`);
      attributes.set(found[1], this.decode((found[2] ?? found[3]).replace(/[\t\n]/g, ' ')));
    }
    return attributes ?? NOTHING;
  }

  /** Adds to `children`, and gives the text. */
  private readContent(
    tag: string,
    namespaces: ReadonlyMap<string, string>,
    children: XmlElement[],
    preservesSpace: boolean,
  ): string {
    const { text } = this;
    let content = '';
    let keepsSpace = preservesSpace;
    for (;;) {
      const next = text.indexOf('<', this.at);
      if (next < 0) this.refuse('the file ends too soon');
      if (next > this.at) content += this.decode(text.slice(this.at, next));
      this.at = next;
      const mark = text[next + 1];
      if (mark === '/') break;
      if (mark !== '!' && mark !== '?') {
        children.push(this.readElement(namespaces));
      } else if (this.take(IGNORED) === null) {
        content += this.take(CDATA)?.[1] ?? this.refuse('the XML declaration must come first');
        keepsSpace = true;
      }
    }
    if (this.take(CLOSING_TAG)?.[1] !== tag) this.refuse(`${tag} is not closed`);
    return keepsSpace || NOT_BLANK.test(content) ? content : '';
  }

  private decode(raw: string): string {
    if (!raw.includes('&')) return raw;
    return raw.replace(ENTITY, (whole, hex?: string, decimal?: string, name?: string) => {
      const code = hex === undefined ? Number(decimal) : parseInt(hex, 16);
      const character = code <= LAST_CODE_POINT ? String.fromCodePoint(code) : ENTITIES.get(name ?? '');
      return character ?? this.refuse(`"${whole}" is not a character or one of XML's entities`);
    });
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found !== null) this.at = pattern.lastIndex;
    return found;
  }

  private countLines(): void {
    for (; this.lineEnd >= 0 && this.lineEnd < this.at; this.lineEnd = this.text.indexOf('\n', this.lineStart)) {
      this.line += 1;
      this.lineStart = this.lineEnd + 1;
    }
  }

  /** The validator's account of a fault is fuller, where it sees one. */
  private refuse(cause: string): never {
    const { text, file } = this;
    // Its CommonJS build is a single file, and loads several times faster than its modules.
    const { XMLValidator } = createRequire(import.meta.url)('fast-xml-parser') as typeof import('fast-xml-parser');
    const broken = (why: string, line: number, column?: number): ShohinError =>
      new ShohinError('bad-xml', `the XML is broken: ${why}`, { file, line, column });
    const verdict = XMLValidator.validate(text);
    this.countLines();
    if (verdict === true) throw broken(cause, this.line);
    const { msg, line, col } = verdict.err;
    // That is how the validator lists the elements that are still open at the end.
    if (msg.startsWith("Invalid '[")) throw broken('the file ends too soon', text.trimEnd().split('\n').length);
    throw broken(msg, line, col);
  }
}
