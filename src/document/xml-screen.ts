import { ShohinError, type ErrorCode } from '../support/errors.js';
import { MAX_NESTING, MAX_NODES } from '../support/limits.js';

// A level of nesting is at most four elements: Expression, Builder, Workflow and Nodes.
const MAX_ELEMENT_DEPTH = MAX_NESTING * 4 + 50;
const MAX_ELEMENTS = MAX_NODES * 10;

const OPAQUE_SECTIONS = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
] as const;

/** Refuses a DOCTYPE and anything past the limits in one quick pass, before the parser spends time on it. */
export function screenXml(text: string, file: string): void {
  let depth = 0;
  let elements = 0;
  let nodes = 0;
  let at = text.indexOf('<');
  const refuse = (code: ErrorCode, message: string): never => {
    throw new ShohinError(code, message, { file, line: text.slice(0, at).split('\n').length });
  };
  for (; at >= 0; at = text.indexOf('<', at + 1)) {
    const mark = text[at + 1];
    if (mark === '/') {
      depth -= 1;
    } else if (mark === '!' || mark === '?') {
      const section = OPAQUE_SECTIONS.find(([start]) => text.startsWith(start, at));
      if (section === undefined) {
        const isDoctype = text.slice(at, at + 9).toUpperCase() === '<!DOCTYPE';
        return isDoctype
          ? refuse('doctype', 'a DOCTYPE is not allowed in a workflow')
          : refuse('bad-xml', 'the XML is broken: "<!" starts neither a comment nor a CDATA section');
      }
      const end = text.indexOf(section[1], at + 2);
      if (end < 0) refuse('bad-xml', `the XML is broken: "${section[0]}" is never closed`);
      at = end;
    } else {
      if (text.startsWith('Expression xsi', at + 1)) nodes += 1;
      const end = endOfTag(text, at);
      if (end < 0) refuse('bad-xml', 'the XML is broken: a tag is never closed, or has "<" inside it');
      if (text[end - 1] !== '/') depth += 1;
      if (nodes > MAX_NODES) refuse('limit', `the workflow has more than the limit of ${MAX_NODES} nodes`);
      if (++elements > MAX_ELEMENTS) refuse('limit', `the file has more than the limit of ${MAX_ELEMENTS} elements`);
      if (depth > MAX_ELEMENT_DEPTH) refuse('limit', `the file is nested past the limit of ${MAX_NESTING} deep`);
      at = end;
    }
  }
}

/** Up to the end of a tag, or past one of its quoted values. */
const TAG_PIECE = /[^<>"']*(?:>|"[^<"]*"|'[^<']*')/y;

function endOfTag(text: string, start: number): number {
  for (TAG_PIECE.lastIndex = start + 1; TAG_PIECE.test(text);) {
    if (text[TAG_PIECE.lastIndex - 1] === '>') return TAG_PIECE.lastIndex - 1;
  }
  return -1;
}
