import type { Difference } from './diagram/compare.js';
import type { Diagram } from './drawing/diagram.js';
import { drawDiagram, FONT, type Drawing } from './drawing/draw-diagram.js';
import { drawLegend } from './drawing/draw-legend.js';
import { CHANGE_STYLES, INK } from './drawing/draw-node.js';
import { markup, toXml } from './drawing/markup.js';
import { shorten, widthOf } from './drawing/text.js';

const MARGIN = 20;
const GAP = 12;
const PAGE = { width: 1500, height: 1800 };
const MOST_DIFFERENCES = 40;

/** A workflow as an SVG file, with its title above it, and its legend and any differences below. */
export function pictureOf(title: string, diagram: Diagram, differences: readonly Difference[] = []): string {
  const blocks = [drawTitle(title), drawDiagram(diagram, PAGE), drawLegend(diagram)];
  if (differences.length > 0) blocks.push(drawDifferences(differences));
  let top = MARGIN;
  const stacked = blocks.map(({ content, height }) => {
    const transform = `translate(${MARGIN} ${top})`;
    top += height + GAP;
    return markup('g', { transform }, content);
  });
  const [width, height] = [Math.max(...blocks.map((block) => block.width)) + 2 * MARGIN, top - GAP + MARGIN];
  return toXml(
    markup(
      'svg',
      { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}`, ...FONT },
      markup('title', {}, title),
      markup('rect', { width, height, fill: '#fff' }),
      stacked,
    ),
  );
}

function drawTitle(title: string): Drawing {
  const text = shorten(title, 70);
  const content = markup('text', { y: 12, 'font-size': 14, 'font-weight': 'bold', fill: INK }, text);
  return { content, width: Math.ceil(widthOf(text) * 15.5), height: 20 };
}

function drawDifferences(differences: readonly Difference[]): Drawing {
  const lines = differences.slice(0, MOST_DIFFERENCES).map(({ change, text }) => ({
    text: shorten(`${change} ${text}`, 90),
    fill: CHANGE_STYLES[change].colour,
  }));
  if (differences.length > lines.length)
    lines.push({ text: `and ${differences.length - lines.length} more`, fill: INK });
  const drawn = lines.map(({ text, fill }, line) => markup('text', { y: 12 + 16 * line, fill }, text));
  const width = Math.ceil(Math.max(...lines.map(({ text }) => widthOf(text))) * 11.5);
  return { content: markup('g', {}, drawn), width, height: 16 * lines.length };
}
