import { COLUMN_WIDTH, type Point, type Size, type Stretch } from './bands.js';
import type { Diagram, DiagramEdge, DiagramNode } from './diagram.js';
import { CHANGE_STYLES, drawNode, FAINT, HALO, RADIUS, type SmallLine } from './draw-node.js';
import { layOut, type Frame, type Layout } from './layout.js';
import { markup, type Markup } from './markup.js';

const ROOM_ABOVE_CENTRE = 28;
/** An edge changes rows only in this much of the gap between two columns, where no label reaches. */
const BEND_WIDTH = 44;
export const EDGE_COLOUR = '#8a96a3';
export const MAPPING_DASHES = '5 4';
export const FONT = { 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': 11 };

export interface Drawing extends Size {
  readonly content: Markup;
}

/** Draws a workflow in a shape that suits `frame`, with each node's small print as `smallLinesOf` gives it. */
export function drawDiagram(
  diagram: Diagram,
  frame: Frame,
  smallLinesOf: (node: DiagramNode) => readonly SmallLine[],
): Drawing {
  const drawn = diagram.nodes.map((node) => drawNode(node, smallLinesOf(node)));
  const heights = drawn.map(({ height }) => height);
  const { nodes, routes, width, height } = layOut(diagram, heights, frame);
  const content = markup(
    'g',
    { transform: `translate(0 ${ROOM_ABOVE_CENTRE})`, 'text-anchor': 'middle', ...FONT },
    diagram.edges.map((edge) => drawEdge(edge, routes.get(edge)!, diagram.nodes[edge.to])),
    drawTags([...routes.values()].flat()),
    drawInputNumbers(diagram, routes),
    diagram.nodes.map((node, index) => {
      const transform = `translate(${nodes[index].x} ${nodes[index].y})`;
      return markup('g', { class: classesOf(node), 'data-id': node.id, transform }, drawn[index].parts);
    }),
  );
  return { content, width, height };
}

function classesOf({ kind, disabled, missing, change }: DiagramNode): string {
  return ['node', kind, disabled && 'disabled', missing && 'missing', change].filter(Boolean).join(' ');
}

function endTagOf({ points }: Stretch): Point {
  const { x, y } = points.at(-1)!;
  return { x: x + COLUMN_WIDTH / 2 + 8, y };
}

function drawEdge({ isMapping, change }: DiagramEdge, route: readonly Stretch[], target: DiagramNode): Markup {
  const colour = change === undefined ? EDGE_COLOUR : CHANGE_STYLES[change].colour;
  const last = route.at(-1)!.points.at(-1)!;
  const tip = last.x - Math.round(RADIUS * (target.change ? HALO : 1)) - 2;
  const paths = route.map((stretch) => {
    const { points, startTag, endTag } = stretch;
    const bends = points.slice(1).map(({ x, y }, index) => {
      const [middle, fromY] = [x - COLUMN_WIDTH / 2, points[index].y];
      if (y === fromY) return '';
      return `H${middle - BEND_WIDTH / 2}C${middle + 6} ${fromY} ${middle - 6} ${y} ${middle + BEND_WIDTH / 2} ${y}`;
    });
    const start = points[0].x + (startTag === undefined ? RADIUS : 0);
    return `M${start} ${points[0].y}${bends.join('')}H${endTag === undefined ? tip - 5 : endTagOf(stretch).x}`;
  });
  return markup(
    'g',
    { class: ['edge', isMapping && 'mapping', change].filter(Boolean).join(' ') },
    markup('path', {
      d: paths.join(''),
      fill: 'none',
      stroke: colour,
      'stroke-width': change === undefined ? 1.5 : 2.25,
      'stroke-dasharray': isMapping ? MAPPING_DASHES : undefined,
    }),
    markup('path', { d: `M${tip} ${last.y}l-7 -3.5v7z`, fill: colour }),
  );
}

/** a to z, and then aa, ab … */
function lettersOf(tag: number): string {
  return (tag < 26 ? '' : lettersOf(Math.floor(tag / 26) - 1)) + String.fromCharCode(97 + (tag % 26));
}

function drawTag({ x, y }: Point, letters: string): Markup {
  const outline = { d: 'M-9 -7h12l6 7l-6 7h-12z', fill: '#fff', stroke: EDGE_COLOUR, 'stroke-width': 1.25 };
  const style = { 'font-size': 9, 'font-weight': 'bold', 'text-anchor': 'middle', fill: FAINT };
  return markup(
    'g',
    { class: 'tag', transform: `translate(${x} ${y})` },
    markup('path', outline),
    markup('text', { x: -1.5, y: 3, ...style }, letters),
  );
}

/** Edges that leave one node together share their tags. */
function drawTags(stretches: readonly Stretch[]): Markup[] {
  const tags = new Map<string, Markup>();
  const add = (at: Point, tag: number | undefined): unknown =>
    tag !== undefined && tags.set(`${at.x} ${at.y}`, drawTag(at, lettersOf(tag)));
  for (const stretch of stretches) {
    add(stretch.points[0], stretch.startTag);
    add(endTagOf(stretch), stretch.endTag);
  }
  return [...tags.values()];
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
      const [before, target] = route.at(-1)!.points.slice(-2);
      // It goes where the edge runs alone: before its last bend, or on that bend if other edges start the same way.
      const cellCount = route.flatMap(({ points }) => points).length - (route.length - 1);
      const startsAlone = cellCount > 2 || outputCounts[edge.from] === 1;
      const x = target.x - COLUMN_WIDTH + (startsAlone ? RADIUS + 15 : COLUMN_WIDTH / 2);
      const y = startsAlone ? before.y : (before.y + target.y) / 2;
      return [
        markup('circle', { cx: x, cy: y, r: 6.5, fill: '#fff' }),
        markup('text', { x, y: y + 3.2, 'font-size': 9, 'font-weight': 'bold', fill: FAINT }, String(edge.input + 1)),
      ];
    });
}
