import { Graph, layout as layOutGraph } from '@dagrejs/dagre';
import type { Diagram, DiagramEdge } from './diagram.js';

export const COLUMN_WIDTH = 124;
const GAP = { betweenStacks: 56, betweenParts: 14 };
/** Past this, dagre's search for the best ranks and order takes seconds. */
const MOST_NODES_TO_OPTIMIZE = 250;
/** dagre recurses along a chain, and a longer one would overflow the stack. */
const MOST_NODES_FOR_DAGRE = 1000;

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Each node has a cell a column wide and a row high. Points are those cells' top middles. */
export interface Layout extends Size {
  readonly nodes: readonly Point[];
  /** For each edge, a point in each column from its source to its target. */
  readonly routes: ReadonlyMap<DiagramEdge, readonly Point[]>;
}

/** Nodes that are connected, in the order of the file. */
interface Part {
  readonly nodes: number[];
  readonly edges: DiagramEdge[];
}

interface PlacedPart extends Size {
  readonly nodes: ReadonlyMap<number, Point>;
  readonly routes: ReadonlyMap<DiagramEdge, readonly Point[]>;
}

/** Lays each connected part out from left to right, and stacks them as the editor does, in columns that suit `frame`. */
export function layOut(diagram: Diagram, rowHeight: number, frame: Size): Layout {
  const parts = partsOf(diagram).map((part) => ({
    ...(part.nodes.length > MOST_NODES_FOR_DAGRE || part.edges.length === 0 ? placeInLayers : place)(part, rowHeight),
    isHeading: part.edges.length === 0 && diagram.nodes[part.nodes[0]].typeName === 'Annotation',
  }));
  const { origins, width, height } = bestStacking(parts, frame);
  const nodes: Point[] = [];
  const routes = new Map<DiagramEdge, Point[]>();
  parts.forEach((part, index) => {
    const moved = ({ x, y }: Point): Point => ({ x: x + origins[index].x, y: y + origins[index].y });
    for (const [node, point] of part.nodes) nodes[node] = moved(point);
    for (const [edge, route] of part.routes) routes.set(edge, route.map(moved));
  });
  return { nodes, routes, width, height };
}

function partsOf({ nodes, edges }: Diagram): Part[] {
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

function place({ nodes, edges }: Part, rowHeight: number): PlacedPart {
  const isLarge = nodes.length > MOST_NODES_TO_OPTIMIZE;
  const graph = new Graph({ multigraph: true }).setGraph({
    // Laid out backwards, a node's inputs start in their order, the first on top.
    rankdir: 'RL',
    align: 'UL',
    ranker: isLarge ? 'longest-path' : 'network-simplex',
    ranksep: COLUMN_WIDTH,
    nodesep: rowHeight,
    edgesep: rowHeight,
  });
  for (const node of nodes) graph.setNode(`n${node}`, { width: 0, height: 0 });
  const links = edges
    .toSorted((a, b) => Number(a.isMapping) - Number(b.isMapping) || a.input - b.input)
    .map((edge, index) => ({ edge, link: { v: `n${edge.to}`, w: `n${edge.from}`, name: `e${index}` } }));
  for (const { link } of links) graph.setEdge(link, {});
  layOutGraph(graph, isLarge ? { disableOptimalOrderHeuristic: true } : { customOrder: keepInputsInOrder });

  const pointOf = (node: number): Point => graph.node(`n${node}`) as Point;
  const routes = links.map(({ edge, link }): [DiagramEdge, Point[]] => {
    // dagre adds a point halfway between each two columns.
    const bends = (graph.edge(link).points as Point[]).slice(1, -1).filter((_, index) => index % 2 === 1);
    return [edge, [pointOf(edge.from), ...bends.reverse(), pointOf(edge.to)]];
  });
  return fromCorner(new Map(nodes.map((node) => [node, pointOf(node)])), new Map(routes), rowHeight);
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
function placeInLayers({ nodes, edges }: Part, rowHeight: number): PlacedPart {
  const columns = new Map<number, number>();
  for (const { from, to } of edges.toSorted((a, b) => a.from - b.from)) {
    columns.set(to, Math.max(columns.get(to) ?? 0, (columns.get(from) ?? 0) + 1));
  }
  const rowsUsed: number[] = [];
  const points = new Map<number, Point>();
  for (const node of nodes) {
    const column = columns.get(node) ?? 0;
    rowsUsed[column] = (rowsUsed[column] ?? 0) + 1;
    points.set(node, { x: column * COLUMN_WIDTH, y: rowsUsed[column] * rowHeight });
  }
  const routes = new Map(edges.map((edge) => [edge, [points.get(edge.from)!, points.get(edge.to)!]]));
  return fromCorner(points, routes, rowHeight);
}

function fromCorner(nodes: Map<number, Point>, routes: Map<DiagramEdge, Point[]>, rowHeight: number): PlacedPart {
  const all = [...nodes.values(), ...[...routes.values()].flat()];
  const bound = (pick: typeof Math.min, axis: 'x' | 'y'): number =>
    all.reduce((found, point) => pick(found, point[axis]), all[0][axis]);
  const [left, top] = [bound(Math.min, 'x') - COLUMN_WIDTH / 2, bound(Math.min, 'y')];
  const moved = ({ x, y }: Point): Point => ({ x: Math.round(x - left), y: Math.round(y - top) });
  return {
    nodes: new Map([...nodes].map(([node, point]) => [node, moved(point)])),
    routes: new Map([...routes].map(([edge, route]) => [edge, route.map(moved)])),
    width: Math.round(bound(Math.max, 'x') - left + COLUMN_WIDTH / 2),
    height: Math.round(bound(Math.max, 'y') - top + rowHeight),
  };
}

interface Block extends Size {
  /** A note stays with the part that follows it. */
  readonly isHeading: boolean;
}

interface Stacking extends Size {
  readonly origins: readonly Point[];
}

/** The stacking that can be shown largest in `frame`, and of those that fit it, the one with the fewest columns. */
function bestStacking(parts: readonly Block[], frame: Size): Stacking {
  const total = parts.reduce((sum, { height }) => sum + height + GAP.betweenParts, 0);
  const scaleOf = ({ width, height }: Size): number => Math.min(1, frame.width / width, frame.height / height);
  let best = stack(parts, total);
  for (let limit = total * 0.9; limit > frame.height / 2; limit *= 0.9) {
    const other = stack(parts, limit);
    if (scaleOf(other) > scaleOf(best) * 1.05) best = other;
  }
  return best;
}

function stack(parts: readonly Block[], heightLimit: number): Stacking {
  let [x, y, width, height] = [0, 0, 0, 0];
  const origins = parts.map((part, index) => {
    const needed = part.height + (part.isHeading ? (parts[index + 1]?.height ?? 0) : 0);
    if (y > 0 && y + needed > heightLimit && !parts[index - 1].isHeading) [x, y] = [width + GAP.betweenStacks, 0];
    const origin = { x, y };
    y += part.height + (part.isHeading ? 0 : GAP.betweenParts);
    [width, height] = [Math.max(width, x + part.width), Math.max(height, y)];
    return origin;
  });
  return { origins, width, height };
}
