import { ShohinError } from '../../support/errors.js';
import { hintForName } from '../../support/nearest.js';
import type { Diagram, DiagramNode } from '../drawing/diagram.js';

const SEPARATOR = /^\s*(?:[/>.\\]\s*|$)/;
const MOST_LISTED = 6;

/** A name for each node that no other in the diagram has: its label, and then `Label#2`, `Label#3` … */
export function distinctNames(nodes: readonly DiagramNode[]): string[] {
  const counts = new Map<string, number>();
  return nodes.map(({ label }) => {
    counts.set(label, (counts.get(label) ?? 0) + 1);
    return counts.get(label) === 1 ? label : `${label}#${counts.get(label)}`;
  });
}

interface Group {
  readonly name: string;
  readonly node: DiagramNode;
}

function groupsIn({ nodes }: Diagram): Group[] {
  return distinctNames(nodes)
    .map((name, position) => ({ name, node: nodes[position] }))
    .filter(({ node }) => node.inside !== undefined || node.kind === 'nested');
}

/** A name may itself hold a separator, so the longest that fits is taken. */
function firstStep(diagram: Diagram, path: string): Group | undefined {
  return groupsIn(diagram)
    .filter(({ name }) => path.startsWith(name) && SEPARATOR.test(path.slice(name.length)))
    .sort((a, b) => b.name.length - a.name.length)[0];
}

/** The ways to each workflow in which `path` could start. */
function* startsOf(diagram: Diagram, path: string, way: readonly Group[] = []): Generator<readonly Group[]> {
  if (firstStep(diagram, path) !== undefined) yield way;
  for (const group of groupsIn(diagram)) {
    if (group.node.inside !== undefined) yield* startsOf(group.node.inside, path, [...way, group]);
  }
}

const refusal = (message: string, hint?: string): ShohinError => new ShohinError('unknown-group', message, { hint });

/**
 * The nodes along a path such as `Trial/Reward` or `Trial > Reward`, each of which holds a workflow. A path that does
 * not start at the top may start at any depth, if it does so in only one place.
 */
export function findGroup(diagram: Diagram, path: string): DiagramNode[] {
  const ways = [...startsOf(diagram, path)];
  const [way = []] = ways;
  if (way.length > 0 && ways.length > 1) {
    const paths = ways.slice(0, MOST_LISTED).map((each) => [...each.map(({ name }) => name), path].join('/'));
    throw refusal(`${path} could be in ${ways.length} places`, `give its path from the top: ${paths.join(', ')}`);
  }
  return follow(way.at(-1)?.node.inside ?? diagram, path, way);
}

function follow(diagram: Diagram, path: string, way: readonly Group[]): DiagramNode[] {
  const found = firstStep(diagram, path);
  if (found === undefined) {
    const wanted = path.split(/[/>]/)[0].trim();
    const names = groupsIn(diagram).map(({ name }) => name);
    const hint = hintForName(wanted, names) ?? 'it has no groups';
    throw refusal(`${way.map(({ name }) => name).join(' > ') || 'the workflow'} has no group named ${wanted}`, hint);
  }
  const { name, node } = found;
  if (node.inside === undefined) {
    throw refusal(`${name} includes a workflow that is ${node.missing ? 'not here' : 'disabled or empty'}`);
  }
  const rest = path.slice(name.length).replace(SEPARATOR, '');
  return rest === '' ? [...way, found].map((group) => group.node) : follow(node.inside, rest, [...way, found]);
}
