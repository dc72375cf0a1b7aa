import type { Change, Diagram, DiagramEdge, DiagramNode } from '../drawing/diagram.js';
import { Likeness } from './likeness.js';
import { matchNodes } from './match.js';

/** How much of two long values is shown on either side of where they differ. */
const CONTEXT = 24;

/** The newer workflow, with what has gone from the older one put back, and each difference marked. */
export function compare(older: Diagram, newer: Diagram, prefix = '', likeness = new Likeness()): Diagram {
  const pairs = matchNodes(older, newer, likeness);
  const formers = new Map([...pairs].map(([old, now]) => [now, older.nodes[old]]));
  const nodes = newer.nodes.map((node, position) =>
    formers.has(position) ? compareNode(formers.get(position)!, node, likeness) : marked(node, 'added', node.id),
  );
  const positions = older.nodes.map(
    (node, old) => pairs.get(old) ?? nodes.push(marked(node, 'removed', `${prefix}${nodes.length}`)) - 1,
  );

  const keyOf = ({ from, to, input }: DiagramEdge): string => `${from} ${to} ${input}`;
  const oldEdges = older.edges.map((edge) => ({ ...edge, from: positions[edge.from], to: positions[edge.to] }));
  const only = (these: readonly DiagramEdge[], others: readonly DiagramEdge[]): Set<DiagramEdge> => {
    const keys = new Set(others.map(keyOf));
    return new Set(these.filter((edge) => !keys.has(keyOf(edge))));
  };
  const added = only(newer.edges, oldEdges);
  const removed = only(oldEdges, newer.edges);
  const [before, after] = [branchOrders(oldEdges, removed), branchOrders(newer.edges, added)];
  for (const [source, order] of after) {
    if (order === before.get(source)) continue;
    const differences = [...(nodes[source].differences ?? []), 'its branches run in another order'];
    nodes[source] = { ...nodes[source], change: 'changed', differences };
  }
  const edges = [
    ...newer.edges.map((edge): DiagramEdge => (added.has(edge) ? { ...edge, change: 'added' } : edge)),
    ...[...removed].map((edge): DiagramEdge => ({ ...edge, change: 'removed' })),
  ];
  return { ...newer, nodes, edges };
}

/** Each node's targets, in the order in which they get an element. */
function branchOrders(edges: readonly DiagramEdge[], leftOut: ReadonlySet<DiagramEdge>): Map<number, string> {
  const orders = new Map<number, string>();
  for (const edge of edges) {
    if (!leftOut.has(edge)) orders.set(edge.from, `${orders.get(edge.from) ?? ''} ${edge.to}:${edge.input}`);
  }
  return orders;
}

function marked(node: DiagramNode, change: Change, id: string): DiagramNode {
  const inside = node.inside && markedInside(node.inside, change, id);
  // A removed node's subject was declared by a node of the older version.
  return { ...node, id, change, inside, subject: change === 'removed' ? undefined : node.subject };
}

function markedInside({ nodes, edges }: Diagram, change: Change, id: string): Diagram {
  return {
    nodes: nodes.map((inner, position) => marked(inner, change, `${id}/${position}`)),
    edges: edges.map((edge) => ({ ...edge, change })),
  };
}

function compareNode(old: DiagramNode, now: DiagramNode, likeness: Likeness): DiagramNode {
  const [before, after] = [new Map(old.properties), new Map(now.properties)];
  const differences = [...new Set([...after.keys(), ...before.keys()])]
    .filter((name) => before.get(name) !== after.get(name))
    .map((name) => `${name}: ${showPair(before.get(name), after.get(name))}`);
  if (old.disabled !== now.disabled) differences.unshift(now.disabled ? 'now disabled' : 'now enabled');

  const hasLostFile = old.include?.state === 'read' && now.include?.state === 'unread';
  const whyUncompared = hasLostFile ? undefined : reasonNotToCompare(old, now);
  let { inside } = now;
  if (hasLostFile) {
    differences.push(`${now.include!.path} is gone, or cannot be read`);
    inside = old.inside && markedInside(old.inside, 'removed', now.id);
  } else if (whyUncompared === undefined && (old.inside ?? now.inside) !== undefined) {
    const none: Diagram = { nodes: [], edges: [] };
    inside = compare(old.inside ?? none, now.inside ?? none, `${now.id}/`, likeness);
    const described = describedDifferently(old.inside, now.inside);
    if (described !== undefined) differences.push(`its file's description: ${described}`);
  }
  const changedInside = inside && [...inside.nodes, ...inside.edges].some(({ change }) => change !== undefined);
  const isChanged = differences.length > 0 || changedInside;
  return { ...now, inside, whyUncompared, ...(isChanged && { change: 'changed', differences }) };
}

function reasonNotToCompare({ include: old }: DiagramNode, { include: now }: DiagramNode): string | undefined {
  if (old === undefined || now === undefined) return undefined;
  if (old.state === 'disabled' || now.state === 'disabled') return 'it is disabled';
  if (old.state === 'unread')
    return `${now.state === 'unread' ? 'neither version finds' : 'the older version lacks'} it`;
  return now.fileKey !== undefined && now.fileKey === old.fileKey ? 'both versions read the same file' : undefined;
}

export function describedDifferently(older: Diagram | undefined, newer: Diagram | undefined): string | undefined {
  return older?.description === newer?.description ? undefined : showPair(older?.description, newer?.description);
}

/** All that differs is shown. Of long values, most of what they start and end with in common is not. */
function showPair(old: string | undefined, now: string | undefined): string {
  const shortest = Math.min(old?.length ?? 0, now?.length ?? 0);
  let [start, end] = [0, 0];
  while (start < shortest && old![start] === now![start]) start += 1;
  while (start + end < shortest && old!.at(-1 - end) === now!.at(-1 - end)) end += 1;
  const [skipped, dropped] = [start, end].map((common) => (common > 2 * CONTEXT ? common - CONTEXT : 0));
  const show = (value: string | undefined): string => {
    if (value === undefined) return '(not set)';
    const shown = `${skipped > 0 ? '…' : ''}${value.slice(skipped, value.length - dropped)}${dropped > 0 ? '…' : ''}`;
    return /^[^\s\p{Cc}]+$/u.test(shown) ? shown : JSON.stringify(shown);
  };
  return `${show(old)} → ${show(now)}`;
}
