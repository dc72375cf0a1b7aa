import { existsSync } from 'node:fs';
import { readValue, type Properties, type ValuesOf } from '../../src/compiler/index.js';
import { childOf, parseXml, type XmlElement } from '../../src/document/xml.js';
import type { OperatorContext } from '../../src/runtime/index.js';
import { shownPath } from '../../src/support/paths.js';
import { MEGABYTE, readTextFile } from '../../src/support/text-file.js';

/** Old rigs keep their connections in a file beside the workflow. As in Bonsai, an entry there wins over any node. */
export function findSettings(
  fileName: string,
  [key, value]: readonly [element: string, text: string],
  context: OperatorContext,
): XmlElement | undefined {
  const path = context.resolvePath(fileName, 'read');
  if (!existsSync(path)) return undefined;
  const root = parseXml(readTextFile(path, MEGABYTE, shownPath(path)), shownPath(path));
  return root.children.find((entry) => childOf(entry, key)?.text === value);
}

export function readSettings<Definitions extends Properties>(
  entry: XmlElement,
  properties: Definitions,
): ValuesOf<Definitions> {
  const values = Object.entries(properties).map(([name, property]) => {
    const child = childOf(entry, name);
    return [name, child === undefined ? property.default : readValue(property.type, child)];
  });
  return Object.fromEntries(values) as ValuesOf<Definitions>;
}
