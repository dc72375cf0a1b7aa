import { lineOf, type Diagram, type DiagramNode, type Difference } from './drawing/diagram.js';
import { drawDiagram, FONT, type Drawing } from './drawing/draw-diagram.js';
import { drawLegend } from './drawing/draw-legend.js';
import { CAPTION_EMS, CHANGE_STYLES, FAINT, INK, type SmallLine } from './drawing/draw-node.js';
import { markup, toXml } from './drawing/markup.js';
import { widthOf, wrap } from './drawing/text.js';

const MARGIN = 20;
const GAP = 12;
const PAGE = { width: 1500, height: 1800 };
/** Room for one column between its tags. */
export const LEAST_WIDTH = 260;
/** A longer value is printed as a note, where it does not push the rows apart. */
const MOST_CAPTION_LINES = 4;
const LEAST_TEXT_WIDTH = 760;
const INDENT = 14;

export interface PictureOptions {
  readonly differences?: readonly Difference[];
  /** The most that the picture may have, in pixels. */
  readonly width?: number;
}

interface Paragraph {
  readonly text: string;
  readonly fill: string;
}

/** A workflow as an SVG file, with its title above it, and its legend and any differences below. No text is cut. */
export function pictureOf(title: string, diagram: Diagram, { differences = [], width }: PictureOptions = {}): string {
  const notes: Paragraph[] = [];
  const captionOf = ({ label, caption }: DiagramNode): SmallLine[] => {
    const lines = wrap(caption, CAPTION_EMS);
    if (lines.length <= MOST_CAPTION_LINES) return lines.map((text) => ({ name: 'caption', text }));
    notes.push({ text: `Note ${notes.length + 1}, ${label}: ${caption}`, fill: FAINT });
    return [{ name: 'caption', text: `see note ${notes.length}` }];
  };
  const frame = width === undefined ? PAGE : { ...PAGE, width: width - 2 * MARGIN, limitsWidth: true };
  const graph = drawDiagram(diagram, frame, captionOf);
  const room = width === undefined ? Math.max(graph.width, LEAST_TEXT_WIDTH) : frame.width;
  const listed = differences.map((difference) => ({
    text: lineOf(difference),
    fill: difference.change === 'not compared' ? INK : CHANGE_STYLES[difference.change].colour,
  }));
  return stacked(title, [
    drawText([{ text: title, fill: INK }], room, { size: 14, isBold: true }),
    graph,
    drawLegend(diagram, room),
    ...[notes, listed].filter(({ length }) => length > 0).map((paragraphs) => drawText(paragraphs, room)),
  ]);
}

function stacked(title: string, blocks: readonly Drawing[]): string {
  let top = MARGIN;
  const placed = blocks.map(({ content, height }) => {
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
      placed,
    ),
  );
}

/** Lines that go on are indented. */
function drawText(
  paragraphs: readonly Paragraph[],
  room: number,
  { size = FONT['font-size'], isBold = false } = {},
): Drawing {
  // With some to spare, since the font that shows it may be a wider one.
  const em = size * (isBold ? 1.12 : 1.05);
  const lines = paragraphs.flatMap(({ text, fill }) =>
    wrap(text, (room - INDENT) / em).map((line, index) => ({ line, fill, x: index === 0 ? 0 : INDENT })),
  );
  const lineHeight = size + 5;
  const drawn = lines.map(({ line, ...style }, index) =>
    markup('text', { y: 12 + lineHeight * index, ...style }, line),
  );
  return {
    content: markup('g', { 'font-size': size, 'font-weight': isBold ? 'bold' : undefined }, drawn),
    width: lines.reduce((most, { line, x }) => Math.max(most, Math.floor(x + widthOf(line) * em)), 0),
    height: lineHeight * lines.length,
  };
}
