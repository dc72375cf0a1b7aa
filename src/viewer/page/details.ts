import type { DiagramNode } from '../drawing/diagram.js';
import { box, button, html } from './dom.js';

type Row = readonly [name: string, value: string | undefined];

function table(rows: readonly Row[]): HTMLElement {
  const list = html('dl');
  for (const [name, value] of rows) if (value !== undefined) list.append(html('dt', {}, name), html('dd', {}, value));
  return list;
}

export function section(heading: string, ...content: (Node | false | undefined)[]): HTMLElement {
  return html('section', {}, html('h2', {}, heading), ...content);
}

export function lines(texts: readonly string[]): HTMLElement {
  const list = html('ul', { className: 'lines' });
  for (const text of texts)
    list.append(html('li', { className: /^(added|removed|changed)\b/.exec(text)?.[0] ?? '' }, text));
  return list;
}

export const paragraph = (text: string | undefined): HTMLElement | undefined =>
  text ? html('p', {}, text.trim()) : undefined;

/** All that is known of a node. `open` goes inside it. */
export function describeNode(node: DiagramNode, open?: () => void): HTMLElement {
  const tags = [node.kind, node.disabled && 'disabled', node.missing && 'missing', node.change];
  return html(
    'section',
    { className: 'details' },
    html('h3', {}, node.label),
    box(
      'tags',
      ...tags.map((tag) => tag && html('span', { className: tag }, tag)),
      node.inside && open && button('Open', open),
    ),
    paragraph(node.summary),
    node.differences && lines(node.differences),
    table([
      // A long name may break after any of its dots.
      ['Operator', node.operator.replaceAll('.', '.\u200b')],
      ['Gives', node.outputType],
      ['At', node.place],
    ]),
    node.properties.length > 0 && section('In the file', table(node.properties)),
  );
}
