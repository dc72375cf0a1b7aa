import type { Diagram, DiagramEdge, DiagramNode } from './diagram.js';
import { CHANGE_STYLES, drawNode, FAINT, HALO, LINE_HEIGHT, RADIUS } from './draw-node.js';
import { COLUMN_WIDTH, layOut, type Layout, type Point, type Size } from './layout.js';
import { markup, type Markup } from './markup.js';

const ROW_HEIGHT = 94;
const ROOM_ABOVE_CENTRE = 28;
/** An edge changes rows only in this much of the gap between two columns, where no label reaches. */
const BEND_WIDTH = 44;
export const EDGE_COLOUR = '#8a96a3';
export const MAPPING_DASHES = '5 4';
export const FONT = { 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': 11 };

export interface Drawing extends Size {
  readonly content: Markup;
}

/** Draws a workflow in a shape that suits `frame`. `blankLines` names lines to leave under each node. */
export function drawDiagram(diagram: Diagram, frame: Size, blankLines: readonly string[] = []): Drawing {
  const extraLines = blankLines.length + Number(diagram.nodes.some(({ change }) => change !== undefined));
  const { nodes, routes, width, height } = layOut(diagram, ROW_HEIGHT + extraLines * LINE_HEIGHT, frame);
  const content = markup(
    'g',
    { transform: `translate(0 ${ROOM_ABOVE_CENTRE})`, 'text-anchor': 'middle', ...FONT },
    diagram.edges.map((edge) => drawEdge(edge, routes.get(edge)!, diagram.nodes[edge.to])),
    drawInputNumbers(diagram, routes),
    diagram.nodes.map((node, index) => {
      const transform = `translate(${nodes[index].x} ${nodes[index].y})`;
      return markup('g', { class: classesOf(node), 'data-id': node.id, transform }, drawNode(node, blankLines));
    }),
  );
  return { content, width, height };
}

function classesOf({ kind, disabled, missing, change }: DiagramNode): string {
  return ['node', kind, disabled && 'disabled', missing && 'missing', change].filter(Boolean).join(' ');
}

function drawEdge({ isMapping, change }: DiagramEdge, route: readonly Point[], target: DiagramNode): Markup {
  const colour = change === undefined ? EDGE_COLOUR : CHANGE_STYLES[change].colour;
  const [first, last] = [route[0], route.at(-1)!];
  const tip = last.x - Math.round(RADIUS * (target.change ? HALO : 1)) - 2;
  const bends = route.slice(1).map(({ x, y }, index) => {
    const [middle, fromY] = [x - COLUMN_WIDTH / 2, route[index].y];
    if (y === fromY) return '';
    return `H${middle - BEND_WIDTH / 2}C${middle + 6} ${fromY} ${middle - 6} ${y} ${middle + BEND_WIDTH / 2} ${y}`;
  });
  return markup(
    'g',
    { class: ['edge', isMapping && 'mapping', change].filter(Boolean).join(' ') },
    markup('path', {
      d: `M${first.x + RADIUS} ${first.y}${bends.join('')}H${tip - 5}`,
      fill: 'none',
      stroke: colour,
      'stroke-width': change === undefined ? 1.5 : 2.25,
      'stroke-dasharray': isMapping ? MAPPING_DASHES : undefined,
    }),
    markup('path', { d: `M${tip} ${last.y}l-7 -3.5v7z`, fill: colour }),
  );
}

/** Says which input each edge is, for nodes that have several. */
function drawInputNumbers({ nodes, edges }: Diagram, routes: Layout['routes']): Markup[] {
  const [inputsOf, outputCounts] = [nodes.map(() => new Set<number>()), nodes.map(() => 0)];
  for (const { from, to, isMapping, input } of edges) {
    if (!isMapping) inputsOf[to].add(input);
    outputCounts[from] += 1;
  }
  return edges
    .filter(({ to, isMapping }) => !isMapping && inputsOf[to].size > 1)
    .flatMap((edge) => {
      const route = routes.get(edge)!;
      const [before, target] = route.slice(-2);
      // It goes where the edge runs alone: before its last bend, or on that bend if other edges start the same way.
      const startsAlone = route.length > 2 || outputCounts[edge.from] === 1;
      const x = target.x - COLUMN_WIDTH + (startsAlone ? RADIUS + 15 : COLUMN_WIDTH / 2);
      const y = startsAlone ? before.y : (before.y + target.y) / 2;
      return [
        markup('circle', { cx: x, cy: y, r: 6.5, fill: '#fff' }),
        markup('text', { x, y: y + 3.2, 'font-size': 9, 'font-weight': 'bold', fill: FAINT }, String(edge.input + 1)),
      ];
    });
}
