import type { Diagram, DiagramEdge, DiagramNode } from './diagram.js';
import { CHANGE_STYLES, drawNode, FAINT, LINE_HEIGHT, RADIUS } from './draw-node.js';
import { COLUMN_WIDTH, layOut, type Point, type Size } from './layout.js';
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
  const { nodes, routes, width, height } = layOut(diagram, ROW_HEIGHT + blankLines.length * LINE_HEIGHT, frame);
  const inputCounts = diagram.nodes.map(() => 0);
  for (const { to, isMapping } of diagram.edges) inputCounts[to] += Number(!isMapping);
  const content = markup(
    'g',
    { transform: `translate(0 ${ROOM_ABOVE_CENTRE})`, 'text-anchor': 'middle', ...FONT },
    diagram.edges.map((edge) => drawEdge(edge, routes.get(edge)!, !edge.isMapping && inputCounts[edge.to] > 1)),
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

function drawEdge({ input, isMapping, change }: DiagramEdge, route: readonly Point[], isNumbered: boolean): Markup {
  const colour = change === undefined ? EDGE_COLOUR : CHANGE_STYLES[change].colour;
  const [first, last] = [route[0], route.at(-1)!];
  const tip = last.x - RADIUS - 2;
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
    isNumbered && drawInputNumber(input, route.at(-2)!, last),
  );
}

/** It sits on the last bend, where edges that share a source have parted and those that share a target have not met. */
function drawInputNumber(input: number, before: Point, target: Point): Markup[] {
  const at = { x: target.x - COLUMN_WIDTH / 2, y: (before.y + target.y) / 2 };
  return [
    markup('circle', { cx: at.x, cy: at.y, r: 6.5, fill: '#fff' }),
    markup('text', { x: at.x, y: at.y + 3.2, 'font-size': 9, 'font-weight': 'bold', fill: FAINT }, String(input + 1)),
  ];
}
