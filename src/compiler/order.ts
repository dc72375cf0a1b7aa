import type { Link, Node } from './node.js';
import { TerminalParts, type Part } from './terminal-parts.js';

interface Visit {
  readonly node: Node;
  readonly position: number;
  readonly links: readonly Link[];
  readonly predecessors: { readonly visit: Visit; readonly index: number }[];
  /** While searching, how many of its links have been followed; afterwards, how many still wait for it. */
  count: number;
  state: 'new' | 'open' | 'done';
  /** For a node that is no terminal: its part when it last looked. */
  part: Part<Visit> | undefined;
}

type Visits = ReadonlyMap<Node, Visit>;

export type Order = { readonly components: Node[][] } | { readonly cycle: Node[] };

/**
 * The order in which Bonsai builds, and so subscribes to, a workflow's nodes. Connected parts go by their first
 * terminal node; within one, each node follows its inputs, and they go by their labels.
 *
 * For some orders of the nodes Bonsai, since 2.8, takes one connected part for two. That changes results, so it is
 * kept: see `join`. The earlier part then also lists all that follows it, so a node can be in both.
 */
export function orderNodes(nodes: readonly Node[], linksOf: (node: Node) => readonly Link[]): Order {
  const visits = new Map<Node, Visit>();
  for (const [position, node] of nodes.entries()) {
    visits.set(node, {
      node,
      position,
      links: linksOf(node),
      predecessors: [],
      count: 0,
      state: 'new',
      part: undefined,
    });
  }
  const parts = new TerminalParts<Visit>();
  for (const visit of visits.values()) {
    const cycle = visit.state === 'new' ? search(visit, visits, parts) : undefined;
    if (cycle !== undefined) return { cycle };
  }
  const trueParts = nodes[0]?.savedBefore('2.8') ? findTrueParts(visits) : undefined;
  // By the earliest terminal of each part.
  const terminalsByPart = new Map<Visit, Visit[]>();
  for (const visit of visits.values()) {
    if (visit.links.length > 0) continue;
    const earliest = trueParts?.get(visit) ?? parts.partOf(visit).earliest;
    if (!terminalsByPart.has(earliest)) terminalsByPart.set(earliest, []);
    terminalsByPart.get(earliest)!.push(visit);
  }
  const lastFirst = [...terminalsByPart].sort(([a], [b]) => b.position - a.position);
  return { components: lastFirst.map(([, terminals]) => withAllThatFollows(orderPart(terminals), visits)).reverse() };
}

/** Depth first along the links, noting predecessors and parts. Returns a cycle if it meets one. */
function search(start: Visit, visits: Visits, parts: TerminalParts<Visit>): Node[] | undefined {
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
    if (visit.links.length === 0) parts.add(visit);
    for (const { target, index = -1 } of visit.links) {
      const successor = visits.get(target)!;
      successor.predecessors.push({ visit, index });
      join(visit, successor, parts);
    }
  }
  return undefined;
}

/** Only terminals learn of a merge. A node between them keeps its old part, and a later merge can draw that away. */
function join(visit: Visit, successor: Visit, parts: TerminalParts<Visit>): void {
  const [ours, theirs] = [visit.part, successor.links.length === 0 ? parts.partOf(successor) : successor.part!];
  if (ours === undefined) {
    visit.part = parts.partOf(theirs.earliest);
  } else if (ours !== theirs) {
    const [earlier, later] = ours.earliest.position < theirs.earliest.position ? [ours, theirs] : [theirs, ours];
    parts.merge(later, earlier);
    visit.part = successor.part = earlier;
  }
}

/** For each node, the earliest terminal that it is connected to. */
function findTrueParts(visits: Visits): Map<Visit, Visit> {
  const placed = new Map<Visit, Visit>();
  for (const earliest of visits.values()) {
    if (earliest.links.length > 0 || placed.has(earliest)) continue;
    const connected = new Set([earliest]);
    for (const visit of connected) {
      placed.set(visit, earliest);
      for (const { target } of visit.links) connected.add(visits.get(target)!);
      for (const predecessor of visit.predecessors) connected.add(predecessor.visit);
    }
  }
  return placed;
}

/** Works backwards from the last terminal: a node is placed once all its successors are. */
function orderPart(terminals: Visit[]): Visit[] {
  const backwards: Visit[] = [];
  const waiting = terminals;
  for (let visit = waiting.pop(); visit !== undefined; visit = waiting.pop()) {
    if (--visit.count > 0) continue;
    backwards.push(visit);
    for (const predecessor of visit.predecessors.sort((a, b) => a.index - b.index)) waiting.push(predecessor.visit);
  }
  return backwards.reverse();
}

function withAllThatFollows(part: readonly Visit[], visits: Visits): Node[] {
  const reached = new Set<Visit>();
  const waiting = part.toReversed();
  for (let visit = waiting.pop(); visit !== undefined; visit = waiting.pop()) {
    if (reached.has(visit)) continue;
    reached.add(visit);
    for (const { target } of visit.links.toReversed()) waiting.push(visits.get(target)!);
  }
  return [...new Set([...part, ...reached])].map(({ node }) => node);
}
