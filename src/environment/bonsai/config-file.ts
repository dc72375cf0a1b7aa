import { parseXml, type XmlElement } from '../../document/xml.js';
import { ShohinError } from '../../support/errors.js';
import { shownPath } from '../../support/paths.js';
import { MEGABYTE, readTextFile } from '../../support/text-file.js';
import { holdsCredential } from '../credentials.js';

export const MAX_CONFIG_BYTES = 4 * MEGABYTE;

export function configFault(path: string, { line, column }: XmlElement, message: string): ShohinError {
  return new ShohinError('bad-config', message, { file: shownPath(path), line, column });
}

/** The root element of one of Bonsai's XML settings files. */
export function readConfigFile(path: string, rootName: string): XmlElement {
  const file = shownPath(path);
  const text = readTextFile(path, MAX_CONFIG_BYTES, file).replace(/\r\n?/g, '\n');
  let root: XmlElement;
  try {
    root = parseXml(text, file);
  } catch (error) {
    // The parser quotes the text around a fault, which may be a password.
    if (!(error instanceof ShohinError) || !(/password|apikey/i.test(text) || holdsCredential(text))) throw error;
    throw new ShohinError(error.code, 'the XML is broken here', { file, line: error.line, column: error.column });
  }
  if (root.name !== rootName) throw configFault(path, root, `the root element is ${root.name}, not ${rootName}`);
  return root;
}

export function requiredAttribute(path: string, element: XmlElement, name: string): string {
  const value = element.attributes.get(name)?.trim();
  if (!value) throw configFault(path, element, `this ${element.name} element has no ${name}`);
  return value;
}
