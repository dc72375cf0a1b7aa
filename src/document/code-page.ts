// Workflows that some other editor has saved in a Windows code page.
import { decodeCodePage } from '../support/text-file.js';
import { instanceAttribute, type XmlElement } from './xml.js';

const UNKNOWN = '\uFFFD';
const DECLARATION = /^\s*<\?xml[^>]*\bencoding\s*=\s*["']([\w.:-]+)["']/;

/** The text in the code page that its first line declares, if that is one that Node knows. */
export function inDeclaredCodePage(bytes: Buffer): string | undefined {
  const declared = DECLARATION.exec(bytes.toString('latin1', 0, 200))?.[1];
  return declared === undefined || /^utf|ascii/i.test(declared) ? undefined : decodeCodePage(bytes, declared);
}

/** The first element in which a character that could not be decoded may change a result. Notes for readers cannot. */
export function garbledElement(element: XmlElement): XmlElement | undefined {
  const type = instanceAttribute(element, 'type') ?? '';
  if (type === 'Annotation') return undefined;
  const isGarbled =
    element.name.includes(UNKNOWN) ||
    element.text.includes(UNKNOWN) ||
    [...element.attributes].some(([name, value]) => value.includes(UNKNOWN) && !/^(Description|Category)$/.test(name));
  if (isGarbled) return element;
  // An operator's own property, or an include's, may be called Description too.
  const hasNote = ['WorkflowBuilder', 'Expression', 'Builder'].includes(element.name) && type !== 'IncludeWorkflow';
  for (const child of element.children) {
    const found = hasNote && child.name === 'Description' ? undefined : garbledElement(child);
    if (found !== undefined) return found;
  }
  return undefined;
}
