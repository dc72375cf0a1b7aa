import type { Link, Node } from './node.js';

interface Visit {
  readonly node: Node;
  readonly links: readonly Link[];
  readonly predecessors: { readonly visit: Visit; readonly index: number }[];
  /** While searching, how many of its links have been followed; afterwards, how many still wait for it. */
  count: number;
  state: 'new' | 'open' | 'done';
  component: Visit | undefined;
}

export type Order = { readonly components: Node[][] } | { readonly cycle: Node[] };

/**
 * The order in which Bonsai builds, and so subscribes to, a workflow's nodes. Connected parts go by their first
 * terminal node; within one, each node follows its inputs, and they go by their labels.
 */
export function orderNodes(nodes: readonly Node[], linksOf: (node: Node) => readonly Link[]): Order {
  const visits = new Map<Node, Visit>();
  for (const node of nodes) {
    visits.set(node, { node, links: linksOf(node), predecessors: [], count: 0, state: 'new', component: undefined });
  }
  for (const visit of visits.values()) {
    const cycle = visit.state === 'new' ? search(visit, visits) : undefined;
    if (cycle !== undefined) return { cycle };
  }
  const terminalsByComponent = new Map<Visit, Visit[]>();
  for (const visit of visits.values()) {
    if (visit.links.length > 0) continue;
    const component = componentOf(visit);
    if (!terminalsByComponent.has(component)) terminalsByComponent.set(component, []);
    terminalsByComponent.get(component)!.push(visit);
  }
  return { components: [...terminalsByComponent.values()].map(orderComponent) };
}

/** Depth first along the links, noting predecessors and components. Returns a cycle if it meets one. */
function search(start: Visit, visits: ReadonlyMap<Node, Visit>): Node[] | undefined {
  const trail = [start];
  start.state = 'open';
  while (trail.length > 0) {
    const visit = trail[trail.length - 1];
    if (visit.count < visit.links.length) {
      const next = visits.get(visit.links[visit.count++].target)!;
      if (next.state === 'open') return trail.slice(trail.indexOf(next)).map(({ node }) => node);
      if (next.state === 'new') trail.push(Object.assign(next, { state: 'open' }));
      continue;
    }
    trail.pop();
    visit.state = 'done';
    for (const { target, index = -1 } of visit.links) {
      const successor = visits.get(target)!;
      successor.predecessors.push({ visit, index });
      const [ours, theirs] = [componentOf(visit), componentOf(successor)];
      if (ours !== theirs) ours.component = theirs;
    }
  }
  return undefined;
}

function componentOf(visit: Visit): Visit {
  let leader = visit;
  while (leader.component !== undefined) {
    leader.component = leader.component.component ?? leader.component;
    leader = leader.component;
  }
  return leader;
}

/** Works backwards from the last terminal: a node is placed once all its successors are. */
function orderComponent(terminals: Visit[]): Node[] {
  const backwards: Node[] = [];
  const waiting = terminals;
  for (let visit = waiting.pop(); visit !== undefined; visit = waiting.pop()) {
    if (--visit.count > 0) continue;
    backwards.push(visit.node);
    for (const predecessor of visit.predecessors.sort((a, b) => a.index - b.index)) waiting.push(predecessor.visit);
  }
  return backwards.reverse();
}
