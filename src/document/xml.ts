import { createRequire } from 'node:module';
import { causeOf, ShohinError } from '../support/errors.js';
import { MAX_ELEMENT_DEPTH, screenXml } from './xml-screen.js';

export interface XmlElement {
  /** Without its prefix. */
  readonly name: string;
  readonly prefix: string;
  /** By qualified name, as written. */
  readonly attributes: ReadonlyMap<string, string>;
  /** The namespace of each prefix in scope here; the default one is under ''. */
  readonly namespaces: ReadonlyMap<string, string>;
  readonly children: readonly XmlElement[];
  /** Empty if it is only white space, as .NET's serializer reads it. */
  readonly text: string;
  readonly line: number;
  readonly column: number;
}

/** fast-xml-parser's ordered form: the content under the tag's name, the attributes under ':@'. */
type Parsed = Record<string | symbol, unknown>;

const NO_ATTRIBUTES: ReadonlyMap<string, string> = new Map();
const ENTITIES: ReadonlyMap<string, string> = new Map(
  Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }),
);
const LAST_CODE_POINT = 0x10ffff;

/** The root element of `text`, whose lines end in '\n'. */
export function parseXml(text: string, file: string): XmlElement {
  screenXml(text, file);
  // Its CommonJS build is a single file, and loads several times faster than its modules.
  const { XMLParser, XMLValidator } = createRequire(import.meta.url)(
    'fast-xml-parser',
  ) as typeof import('fast-xml-parser');
  const broken = (cause: string, line = 1, column?: number): ShohinError =>
    new ShohinError('bad-xml', `the XML is broken: ${cause}`, { file, line, column });

  if (text.trim() === '') throw new ShohinError('bad-xml', 'the file is empty', { file, line: 1 });
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) {
    const { msg, line, col } = verdict.err;
    // That is how the validator lists the elements that are still open at the end.
    if (msg.startsWith("Invalid '[")) throw broken('the file ends too soon', text.trimEnd().split('\n').length);
    throw broken(msg, line, col);
  }

  let parsed: Parsed[];
  try {
    parsed = new XMLParser({
      preserveOrder: true,
      captureMetaData: true,
      ignoreAttributes: false,
      attributeNamePrefix: '@',
      ignoreDeclaration: true,
      ignorePiTags: true,
      cdataPropName: '#cdata',
      parseTagValue: false,
      processEntities: false,
      trimValues: false,
      jPath: false,
      maxNestedTags: MAX_ELEMENT_DEPTH,
    }).parse(text) as Parsed[];
  } catch (error) {
    throw broken(causeOf(error));
  }

  const metadata = XMLParser.getMetaDataSymbol() as unknown as symbol;
  // Elements are met in document order, so lines are counted once.
  let line = 1;
  let lineStart = 0;
  let lineEnd = text.indexOf('\n');

  const decode = (raw: string): string =>
    raw.includes('&')
      ? raw.replace(
          /&(?:#x([\da-fA-F]+);|#(\d+);|(\w+);)?/g,
          (whole, hex?: string, decimal?: string, name?: string) => {
            const code = hex === undefined ? Number(decimal) : parseInt(hex, 16);
            const character = code <= LAST_CODE_POINT ? String.fromCodePoint(code) : ENTITIES.get(name ?? '');
            if (character === undefined) throw broken(`"${whole}" is not a character or one of XML's entities`, line);
            return character;
          },
        )
      : raw;

  const convert = (node: Parsed, tag: string, inherited: ReadonlyMap<string, string>): XmlElement => {
    const start = (node[metadata] as { startIndex: number }).startIndex;
    for (; lineEnd >= 0 && lineEnd < start; lineEnd = text.indexOf('\n', lineStart)) {
      line += 1;
      lineStart = lineEnd + 1;
    }
    const place = { line, column: start - lineStart + 1 };
    let attributes = NO_ATTRIBUTES;
    let namespaces = inherited;
    if (node[':@'] !== undefined) {
      const written = Object.entries(node[':@'] as Record<string, string>);
      attributes = new Map(written.map(([key, raw]) => [key.slice(1), decode(raw.replace(/[\t\n]/g, ' '))]));
      const declared = [...attributes].filter(([key]) => key === 'xmlns' || key.startsWith('xmlns:'));
      if (declared.length > 0) {
        namespaces = new Map([...inherited, ...declared.map(([key, uri]) => [key.slice(6), uri] as const)]);
      }
    }
    const children: XmlElement[] = [];
    let content = '';
    let keepsSpace = attributes.get('xml:space') === 'preserve';
    for (const part of node[tag] as Parsed[]) {
      const partTag = tagOf(part);
      if (partTag === '#text') content += decode(part[partTag] as string);
      else if (partTag !== '#cdata') children.push(convert(part, partTag, namespaces));
      else [content, keepsSpace] = [content + (part[partTag] as Record<string, string>[])[0]['#text'], true];
    }
    const colon = tag.indexOf(':');
    return {
      name: tag.slice(colon + 1),
      prefix: colon < 0 ? '' : tag.slice(0, colon),
      attributes,
      namespaces,
      children,
      text: keepsSpace || /[^ \t\r\n]/.test(content) ? content : '',
      line: place.line,
      column: place.column,
    };
  };

  const roots = parsed.filter((node) => !tagOf(node).startsWith('#'));
  if (roots.length !== 1) throw broken('there must be exactly one root element');
  return convert(roots[0], tagOf(roots[0]), new Map());
}

function tagOf(node: Parsed): string {
  return Object.keys(node).find((key) => key !== ':@')!;
}

export function childOf(element: XmlElement | undefined, name: string): XmlElement | undefined {
  return element?.children.find((child) => child.name === name);
}

export function childrenOf(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

const SCHEMA_INSTANCE = 'http://www.w3.org/2001/XMLSchema-instance';

/** `xsi:type` or `xsi:nil`, under whatever prefix the file gives that namespace. */
export function instanceAttribute(element: XmlElement, name: 'type' | 'nil'): string | undefined {
  for (const [key, value] of element.attributes) {
    const colon = key.indexOf(':');
    if (colon > 0 && key.slice(colon + 1) === name && element.namespaces.get(key.slice(0, colon)) === SCHEMA_INSTANCE) {
      return value;
    }
  }
  return undefined;
}
