import { Graph, layout as layOutGraph } from '@dagrejs/dagre';
import type { Diagram, DiagramEdge } from './diagram.js';

/** Past this, dagre's search for the best ranks and order takes seconds. */
const MOST_NODES_TO_OPTIMIZE = 250;
/** dagre recurses along a chain, and a longer one would overflow the stack. */
const MOST_NODES_FOR_DAGRE = 1000;

/** Columns count from 0. Rows only have an order. */
export interface Cell {
  readonly column: number;
  readonly row: number;
}

/** Nodes that edges join, from left to right. */
export interface PartInCells {
  readonly nodes: ReadonlyMap<number, Cell>;
  /** The cells that each edge passes, from its source to its target. */
  readonly routes: ReadonlyMap<DiagramEdge, readonly Cell[]>;
}

/** Nodes that are connected, in the order of the file. */
export interface Part {
  readonly nodes: number[];
  readonly edges: DiagramEdge[];
}

export function partsOf({ nodes, edges }: Diagram): Part[] {
  const leaders = nodes.map((_, node) => node);
  const leaderOf = (node: number): number => {
    while (leaders[node] !== node) node = leaders[node] = leaders[leaders[node]];
    return node;
  };
  for (const { from, to } of edges) leaders[leaderOf(from)] = leaderOf(to);
  const parts = new Map<number, Part>();
  for (const node of nodes.keys()) {
    if (!parts.has(leaderOf(node))) parts.set(leaderOf(node), { nodes: [], edges: [] });
    parts.get(leaderOf(node))!.nodes.push(node);
  }
  for (const edge of edges) parts.get(leaderOf(edge.from))!.edges.push(edge);
  return [...parts.values()];
}

export function placeInCells(part: Part): PartInCells {
  return part.nodes.length > MOST_NODES_FOR_DAGRE || part.nodes.length === 1 ? placeInLayers(part) : placeByDagre(part);
}

function placeByDagre({ nodes, edges }: Part): PartInCells {
  const isLarge = nodes.length > MOST_NODES_TO_OPTIMIZE;
  const spacing = 100;
  const graph = new Graph({ multigraph: true }).setGraph({
    // Laid out backwards, a node's inputs start in their order, the first on top.
    rankdir: 'RL',
    align: 'UL',
    ranker: isLarge ? 'longest-path' : 'network-simplex',
    ranksep: spacing,
    nodesep: spacing,
    edgesep: spacing,
  });
  for (const node of nodes) graph.setNode(`n${node}`, { width: 0, height: 0 });
  const links = edges
    .toSorted((a, b) => Number(a.isMapping) - Number(b.isMapping) || a.input - b.input)
    .map((edge, index) => ({ edge, link: { v: `n${edge.to}`, w: `n${edge.from}`, name: `e${index}` } }));
  for (const { link } of links) graph.setEdge(link, {});
  layOutGraph(graph, isLarge ? { disableOptimalOrderHeuristic: true } : { customOrder: keepInputsInOrder });

  type Point = { x: number; y: number };
  const pointOf = (node: number): Point => graph.node(`n${node}`) as Point;
  const left = Math.min(...nodes.map((node) => pointOf(node).x));
  const cellAt = ({ x, y }: Point): Cell => ({
    column: Math.max(0, Math.round((x - left) / spacing)),
    row: Math.round(y / spacing),
  });
  const routes = links.map(({ edge, link }): [DiagramEdge, Cell[]] => {
    // dagre adds a point halfway between each two columns.
    const bends = (graph.edge(link).points as Point[]).slice(1, -1).filter((_, index) => index % 2 === 1);
    return [edge, [pointOf(edge.from), ...bends.reverse(), pointOf(edge.to)].map(cellAt)];
  });
  return { nodes: new Map(nodes.map((node) => [node, cellAt(pointOf(node))])), routes: new Map(routes) };
}

/** Crossings are reduced as usual, but a node's first input stays above its second, as in the editor. */
function keepInputsInOrder(graph: Graph, order: (graph: Graph, options: Record<string, unknown>) => void): void {
  const constraints = graph.nodes().flatMap((node: string) => {
    const inputs: string[] = graph.successors(node) ?? [];
    return inputs.slice(1).map((right, index) => ({ left: inputs[index], right }));
  });
  order(graph, { constraints });
}

/** For a part too large or too small for dagre: each node goes one column after the last of its inputs. */
function placeInLayers({ nodes, edges }: Part): PartInCells {
  const columns = new Map<number, number>();
  for (const { from, to } of edges.toSorted((a, b) => a.from - b.from)) {
    if (from !== to) columns.set(to, Math.max(columns.get(to) ?? 0, (columns.get(from) ?? 0) + 1));
  }
  const rowsUsed: number[] = [];
  const cells = new Map<number, Cell>();
  for (const node of nodes) {
    const column = columns.get(node) ?? 0;
    rowsUsed[column] = (rowsUsed[column] ?? 0) + 1;
    cells.set(node, { column, row: rowsUsed[column] });
  }
  return { nodes: cells, routes: new Map(edges.map((edge) => [edge, [cells.get(edge.from)!, cells.get(edge.to)!]])) };
}
