import type { Size } from '../drawing/bands.js';
import type { Diagram, DiagramNode } from '../drawing/diagram.js';
import { drawDiagram } from '../drawing/draw-diagram.js';
import { CAPTION_EMS, type SmallLine } from '../drawing/draw-node.js';
import { markup } from '../drawing/markup.js';
import { shorten } from '../drawing/text.js';
import type { NodeStatus } from '../protocol.js';
import { box, setText, toSvg } from './dom.js';
import { activity, withFewerDigits } from './format.js';

const oneLine = (text: string): string => shorten(withFewerDigits(text), CAPTION_EMS);

/** The nodes of one workflow, drawn once. A value that is too long for its line is whole in the side panel. */
export class GroupPicture {
  readonly element: Element;
  readonly size: Size;
  readonly nodes: ReadonlyMap<string, SVGElement>;

  constructor(diagram: Diagram, room: Size, isLive: boolean) {
    const smallLinesOf = ({ caption, given }: DiagramNode): SmallLine[] => [
      ...(caption === '' ? [] : [{ name: 'caption', text: oneLine(caption) }]),
      ...(isLive ? ['activity', 'last'].map((name) => ({ name, text: '' })) : []),
      ...(isLive && caption === '' && given ? [{ name: 'caption', text: '' }] : []),
    ];
    const { content, ...size } = drawDiagram(diagram, room, smallLinesOf);
    const picture = toSvg(markup('svg', { viewBox: `0 0 ${size.width} ${size.height}` }, content));
    const elements = picture.querySelectorAll<SVGElement>('.node');
    this.element = diagram.nodes.length > 0 ? picture : box('hint', 'There are no nodes here.');
    this.size = size;
    this.nodes = new Map(diagram.nodes.map(({ id }, position) => [id, elements[position]]));
  }

  /** Gives the class `name` to that node alone. */
  mark(name: string, id: string | undefined): void {
    for (const [own, element] of this.nodes) element.classList.toggle(name, own === id);
  }

  update(statuses: Readonly<Record<string, NodeStatus>>): void {
    for (const [id, element] of this.nodes) {
      const status = statuses[id];
      if (status === undefined) continue;
      element.dataset.state = status.state;
      setText(element.querySelector('.activity')!, activity(status));
      setText(element.querySelector('.last')!, oneLine(status.last));
      if (status.caption !== undefined) setText(element.querySelector('.caption')!, oneLine(status.caption));
    }
  }
}
