import { everyNode, type Diagram, type DiagramNode, type SubjectUse } from '../drawing/diagram.js';
import { html } from './dom.js';
import { linkTo, wayTo } from './links.js';

const HEADINGS: Readonly<Record<SubjectUse['part'], string>> = {
  declares: 'Declared',
  writes: 'Writers',
  reads: 'Readers',
};

/** Links to the other nodes that mean the same subject as this one, and to none that only shares its name. */
export function subjectPanel(diagram: Diagram, { id, subject }: DiagramNode): HTMLElement | undefined {
  if (subject === undefined) return undefined;
  const named = [...everyNode(diagram)].filter(({ node }) => node.subject?.name === subject.name);
  const same = named.filter(({ node }) => node.subject!.declaration === subject.declaration);
  const namesakes = named.filter(({ node }) => node.subject!.part === 'declares' && node.id !== subject.declaration);
  const listOf = (uses: typeof named): HTMLElement => {
    const list = html('ul', { className: 'links' });
    for (const { node, around } of uses) {
      const link = linkTo(node.id, wayTo(around), html('small', {}, `${node.typeName}, ${node.place}`));
      list.append(html('li', {}, Object.assign(link, { ariaCurrent: node.id === id ? 'true' : null })));
    }
    return list;
  };
  // A declaration that has an input writes to its own subject.
  const isFed = ({ node, around }: (typeof named)[number]): boolean => {
    const { nodes, edges } = around.at(-1)?.inside ?? diagram;
    return edges.some(({ to, isMapping, change }) => nodes[to] === node && !isMapping && change !== 'removed');
  };
  const parts = Object.entries(HEADINGS).map(([part, heading]) => {
    const uses = same.filter((use) => {
      const own = use.node.subject!.part;
      return own === part || (part === 'writes' && own === 'declares' && isFed(use));
    });
    const isUndeclared = part === 'declares' && uses.length === 0;
    return html(
      'section',
      { ariaLabel: heading },
      html('h2', {}, part === 'declares' ? heading : `${heading} (${uses.length})`),
      isUndeclared ? html('p', {}, 'Not in scope, or by an operator or include that is missing.') : listOf(uses),
    );
  });
  const others = html('summary', {}, `Other subjects of this name (${namesakes.length})`);
  return html(
    'div',
    { className: 'subject' },
    ...parts,
    namesakes.length > 0 && html('details', {}, others, listOf(namesakes)),
  );
}
