import { ShohinError } from '../../support/errors.js';
import { hintForName } from '../../support/nearest.js';
import type { Diagram, DiagramNode } from '../drawing/diagram.js';

const SEPARATOR = /^\s*(?:[/>.\\]\s*|$)/;

/** A name for each node that no other in the diagram has: its label, and then `Label#2`, `Label#3` … */
export function distinctNames(nodes: readonly DiagramNode[]): string[] {
  const counts = new Map<string, number>();
  return nodes.map(({ label }) => {
    counts.set(label, (counts.get(label) ?? 0) + 1);
    return counts.get(label) === 1 ? label : `${label}#${counts.get(label)}`;
  });
}

/** The nodes along a path such as `Trial/Reward` or `Trial > Reward`, each of which holds a workflow. */
export function findGroup({ nodes }: Diagram, path: string, above: readonly string[] = []): DiagramNode[] {
  const groups = distinctNames(nodes)
    .map((name, position) => ({ name, node: nodes[position] }))
    .filter(({ node }) => node.inside !== undefined || node.kind === 'nested');
  // A name may itself hold a separator, so the longest that fits is taken.
  const [found] = groups
    .filter(({ name }) => path.startsWith(name) && SEPARATOR.test(path.slice(name.length)))
    .sort((a, b) => b.name.length - a.name.length);
  const refuse = (message: string, hint?: string): ShohinError => new ShohinError('unknown-group', message, { hint });
  if (found === undefined) {
    const wanted = path.split(/[/>]/)[0].trim();
    const names = groups.map(({ name }) => name);
    const hint = hintForName(wanted, names) ?? 'it has no groups';
    throw refuse(`${above.join(' > ') || 'the workflow'} has no group named ${wanted}`, hint);
  }
  const { name, node } = found;
  if (node.inside === undefined) {
    throw refuse(`${name} includes a workflow that is ${node.missing ? 'not here' : 'disabled or empty'}`);
  }
  const rest = path.slice(name.length).replace(SEPARATOR, '');
  return rest === '' ? [node] : [node, ...findGroup(node.inside, rest, [...above, name])];
}
