import type { Change, Diagram, NodeKind } from './diagram.js';
import { EDGE_COLOUR, FONT, MAPPING_DASHES, type Drawing } from './draw-diagram.js';
import { CHANGE_STYLES, drawDisc, FAINT, KIND_COLOURS, type Appearance } from './draw-node.js';
import { markup, type Markup } from './markup.js';
import { widthOf } from './text.js';

const LINE_HEIGHT = 20;

type Entry = readonly [name: string, sample: Markup[]];

/** Explains the colours and marks which this diagram uses, in lines of at most `widest`. */
export function drawLegend({ nodes, edges }: Diagram, widest = Infinity): Drawing {
  const disc = (name: string, appearance: Appearance): Entry => [name, drawDisc(appearance, 6)];
  const dashes = { d: 'M-8 0h15', stroke: EDGE_COLOUR, 'stroke-width': 1.5, 'stroke-dasharray': MAPPING_DASHES };
  const entries: Entry[] = [
    ...(Object.keys(KIND_COLOURS) as NodeKind[])
      .filter((kind) => nodes.some((node) => node.kind === kind))
      .map((kind) => disc(kind, { kind })),
    ...(['disabled', 'missing'] as const)
      .filter((mark) => nodes.some((node) => node[mark]))
      .map((mark) => disc(mark, { kind: 'property', [mark]: true })),
    ...(edges.some(({ isMapping }) => isMapping) ? [['mapping', [markup('path', dashes)]] satisfies Entry] : []),
    ...(Object.keys(CHANGE_STYLES) as Change[])
      .filter((change) => [...nodes, ...edges].some((each) => each.change === change))
      .map((change) => disc(change, { kind: 'property', change })),
  ];
  let [x, y, width] = [0, 0, 0];
  const drawn = entries.map(([name, sample]) => {
    const own = Math.round(38 + widthOf(name) * FONT['font-size']);
    if (x + own > widest) [x, y] = [0, y + LINE_HEIGHT];
    const transform = `translate(${x + 9} ${y + LINE_HEIGHT / 2})`;
    width = Math.max(width, (x += own));
    return markup('g', { transform }, sample, markup('text', { x: 13, y: 4, fill: FAINT }, name));
  });
  return { content: markup('g', { class: 'legend', ...FONT }, drawn), width, height: y + LINE_HEIGHT };
}
