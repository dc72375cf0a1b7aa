export { parseXml } from './xml-reader.js';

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
