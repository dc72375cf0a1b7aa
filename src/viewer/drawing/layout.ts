import { placeInBands, type Point, type Size, type Stretch } from './bands.js';
import { partsOf, placeInCells } from './cells.js';
import type { Diagram, DiagramEdge } from './diagram.js';

const GAP = { betweenStacks: 56, betweenParts: 14 };

/** The shape that a drawing should suit. */
export interface Frame extends Size {
  /** Whether it may be no wider, so that long chains are wrapped. */
  readonly limitsWidth?: boolean;
}

export interface Layout extends Size {
  readonly nodes: readonly Point[];
  readonly routes: ReadonlyMap<DiagramEdge, readonly Stretch[]>;
}

interface Block extends Size {
  /** A note stays with the part that follows it. */
  readonly isHeading: boolean;
}

interface Stacking extends Size {
  readonly origins: readonly Point[];
}

/** Lays each connected part out from left to right, and stacks them as the editor does, in columns that suit `frame`. */
export function layOut(diagram: Diagram, heights: readonly number[], frame: Frame): Layout {
  let tags = 0;
  const parts = partsOf(diagram).map((part) => ({
    ...placeInBands(placeInCells(part), heights, frame.limitsWidth ? frame.width : Infinity, () => tags++),
    isHeading: part.edges.length === 0 && diagram.nodes[part.nodes[0]].typeName === 'Annotation',
  }));
  const { origins, width, height } = bestStacking(parts, frame);
  const nodes: Point[] = [];
  const routes = new Map<DiagramEdge, Stretch[]>();
  parts.forEach((part, index) => {
    const moved = ({ x, y }: Point): Point => ({ x: x + origins[index].x, y: y + origins[index].y });
    const movedStretch = (stretch: Stretch): Stretch => ({ ...stretch, points: stretch.points.map(moved) });
    for (const [node, point] of part.nodes) nodes[node] = moved(point);
    for (const [edge, route] of part.routes) routes.set(edge, route.map(movedStretch));
  });
  return { nodes, routes, width, height };
}

/** The stacking that can be shown largest in `frame`, and of those that fit it, the one with the fewest columns. */
function bestStacking(parts: readonly Block[], frame: Frame): Stacking {
  const total = parts.reduce((sum, { height }) => sum + height + GAP.betweenParts, 0);
  const scaleOf = ({ width, height }: Size): number => Math.min(1, frame.width / width, frame.height / height);
  let best = stack(parts, total);
  for (let limit = total * 0.9; limit > frame.height / 2; limit *= 0.9) {
    const other = stack(parts, limit);
    const isAllowed = !frame.limitsWidth || other.width <= frame.width;
    if (isAllowed && scaleOf(other) > scaleOf(best) * 1.05) best = other;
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
