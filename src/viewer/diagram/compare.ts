import type { Change, Diagram, DiagramEdge, DiagramNode } from '../drawing/diagram.js';
import { distinctNames } from './find-group.js';
import { matchNodes } from './match.js';

const LONGEST_VALUE = 60;

export interface Difference {
  readonly change: Change;
  /** One line: the node's path, and what differs. */
  readonly text: string;
}

/** The newer workflow, with what has gone from the older one put back, and each difference marked. */
export function compare(older: Diagram, newer: Diagram, prefix = ''): Diagram {
  const pairs = matchNodes(older, newer);
  const formers = new Map([...pairs].map(([old, now]) => [now, older.nodes[old]]));
  const nodes = newer.nodes.map((node, position) =>
    formers.has(position) ? compareNode(formers.get(position)!, node) : marked(node, 'added', node.id),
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
  return { nodes, edges };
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
  const inside = node.inside && {
    nodes: node.inside.nodes.map((inner, position) => marked(inner, change, `${id}/${position}`)),
    edges: node.inside.edges.map((edge) => ({ ...edge, change })),
  };
  return { ...node, id, change, inside };
}

function compareNode(old: DiagramNode, now: DiagramNode): DiagramNode {
  const [before, after] = [new Map(old.properties), new Map(now.properties)];
  const differences = [...new Set([...after.keys(), ...before.keys()])]
    .filter((name) => before.get(name) !== after.get(name))
    .map((name) => `${name}: ${showPair(before.get(name), after.get(name))}`);
  if (old.disabled !== now.disabled) differences.unshift(now.disabled ? 'now disabled' : 'now enabled');
  // An old copy is often kept away from the files that it includes, and that is no change to them.
  const inside = old.inside && now.inside ? compare(old.inside, now.inside, `${now.id}/`) : now.inside;
  const changedInside = inside && [...inside.nodes, ...inside.edges].some(({ change }) => change !== undefined);
  if (differences.length === 0 && !changedInside) return now;
  return { ...now, inside, change: 'changed', differences };
}

/** Long values are shown from a little before where they part. */
function showPair(old: string | undefined, now: string | undefined): string {
  let common = 0;
  while (old?.[common] !== undefined && old[common] === now?.[common]) common += 1;
  const from = common < LONGEST_VALUE - 10 ? 0 : common - 20;
  const show = (value: string | undefined): string => {
    if (value === undefined) return '(not set)';
    const part = `${from > 0 ? '…' : ''}${value.slice(from, from + LONGEST_VALUE)}`;
    const shown = value.length > from + LONGEST_VALUE ? `${part}…` : part;
    return /^[^\s\p{Cc}]+$/u.test(shown) ? shown : JSON.stringify(shown);
  };
  return `${show(old)} → ${show(now)}`;
}

/** What `compare` marked, at every depth. */
export function listDifferences({ nodes, edges }: Diagram, prefix = ''): Difference[] {
  const names = distinctNames(nodes).map((name) => name.replace(/[\s\p{Cc}]+/gu, ' '));
  const ofNodes = nodes.flatMap(({ change, differences = [], inside, typeName, label, place }, position) => {
    if (change === undefined) return [];
    const path = prefix + names[position];
    const heading = `${path} (${label === typeName ? '' : `${typeName}, `}${place})`;
    if (change !== 'changed') return [{ change, text: heading }];
    const own = differences.map((difference) => ({ change, text: `${heading}: ${difference}` }));
    return [...own, ...(inside ? listDifferences(inside, `${path} > `) : [])];
  });
  const ofEdges = edges.flatMap(({ change, from, to, input }) =>
    change === undefined ? [] : [{ change, text: `edge ${prefix}${names[from]} → ${names[to]} (Source${input + 1})` }],
  );
  return [...ofNodes, ...ofEdges];
}
