import {
  lineOf,
  verdictOn,
  type Diagram,
  type DiagramNode,
  type Difference,
  type NamedValue,
} from '../drawing/diagram.js';
import type { NodeStatus } from '../protocol.js';
import { box, button, html } from './dom.js';
import { linkTo } from './links.js';
import { subjectPanel } from './subject-panel.js';

type Row = readonly [name: string, value: string | undefined];

function table(rows: readonly Row[]): HTMLElement {
  const list = html('dl');
  for (const [name, value] of rows) if (value !== undefined) list.append(html('dt', {}, name), html('dd', {}, value));
  return list;
}

export function section(heading: string, ...content: (Node | false | undefined)[]): HTMLElement {
  return html('section', {}, html('h2', {}, heading), ...content);
}

function lines(items: readonly HTMLElement[]): HTMLElement {
  const list = html('ul', { className: 'lines' });
  for (const item of items) list.append(item);
  return list;
}

export function describeDifferences(differences: readonly Difference[]): HTMLElement {
  const items = differences.map((difference) => {
    const { change, node } = difference;
    const line = lineOf(difference);
    return html('li', { className: change.replace(' ', '-') }, node === undefined ? line : linkTo(node, line));
  });
  const list = section('Differences', paragraph(verdictOn(differences)), lines(items));
  return Object.assign(list, { className: 'differences' });
}

export const paragraph = (text: string | undefined): HTMLElement | undefined =>
  text ? html('p', {}, text.trim()) : undefined;

function givenPanel(node: string, given: readonly NamedValue[]): HTMLElement {
  const panel = Object.assign(section('In force', table(given)), { className: 'given', hidden: given.length === 0 });
  Object.assign(panel.dataset, { node, given: JSON.stringify(given) });
  return panel;
}

/** Keeps the values that `describeNode` showed as in force up to date. */
export function updateGiven(statuses: Readonly<Record<string, NodeStatus>>): void {
  const panel = document.querySelector<HTMLElement>('.given');
  const { node = '', given: shown } = panel?.dataset ?? {};
  const given = statuses[node]?.given;
  if (given !== undefined && JSON.stringify(given) !== shown) panel!.replaceWith(givenPanel(node, given));
}

/** All that is known of a node of `diagram`. `open` goes inside it. */
export function describeNode(diagram: Diagram, node: DiagramNode, open?: () => void): HTMLElement {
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
    node.differences && lines(node.differences.map((text) => html('li', { className: 'changed' }, text))),
    node.whyUncompared !== undefined && paragraph(`What it includes was not compared: ${node.whyUncompared}.`),
    table([
      // A long name may break after any of its dots.
      ['Operator', node.operator.replaceAll('.', '.\u200b')],
      ['Gives', node.outputType],
      ['At', node.place],
    ]),
    subjectPanel(diagram, node),
    node.given && givenPanel(node.id, node.given),
    node.properties.length > 0 && section('In the file', table(node.properties)),
  );
}
