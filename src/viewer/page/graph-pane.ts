import { trailTo, type DiagramNode } from '../drawing/diagram.js';
import { drawDiagram } from '../drawing/draw-diagram.js';
import { drawLegend } from '../drawing/draw-legend.js';
import type { Size } from '../drawing/layout.js';
import { markup } from '../drawing/markup.js';
import { shorten } from '../drawing/text.js';
import type { NodeStatus, PageData } from '../protocol.js';
import { box, button, html, setText, toSvg } from './dom.js';
import { activity, withFewerDigits } from './format.js';

const PADDING = 24;
const ZOOM = { step: 1.25, least: 0.1, most: 3, leastAtFirst: 0.85, mostAtFirst: 1.15 };
const LIVE_LINES = ['activity', 'last'];

/** The picture of one workflow, with the way to it. The address names the group, so Back leaves it. */
export class GraphPane {
  readonly element: HTMLElement;
  /** The id of the group in view, or '' for the top level. */
  group = '';
  onSelect: (node: DiagramNode | undefined) => void = () => undefined;
  private readonly trail = html('nav', { className: 'trail', ariaLabel: 'Groups' });
  private readonly canvas = box('canvas');
  private readonly legend = box('key');
  private drawn = new Map<string, SVGElement>();
  private size: Size = { width: 0, height: 0 };
  private scale = 1;
  private selected: string | undefined;
  private clicked: DiagramNode | undefined;

  constructor(private readonly data: PageData) {
    const zoom = box(
      'zoom',
      button('−', () => this.zoomTo(this.scale / ZOOM.step), 'Zoom out'),
      button('Fit', () => this.zoomTo(Math.min(this.fittingScale(), ZOOM.mostAtFirst))),
      button('+', () => this.zoomTo(this.scale * ZOOM.step), 'Zoom in'),
    );
    this.element = html('section', { className: 'graph card' }, box('bar', this.trail, this.legend, zoom), this.canvas);
    this.canvas.onclick = ({ target }) => target === this.canvas && this.select(undefined);
    this.canvas.onpointermove = ({ buttons, movementX, movementY }) => {
      if (buttons === 1) this.canvas.scrollBy(-movementX, -movementY);
    };
    this.canvas.onwheel = (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoomTo(this.scale * ZOOM.step ** -Math.sign(event.deltaY));
    };
    addEventListener('click', (event) => this.openOnSecondClick(event), { capture: true });
    addEventListener('hashchange', () => this.showAddressed());
  }

  /** Call it once the pane has its size. */
  showAddressed(): void {
    const id = location.hash === '' ? (this.data.group ?? '') : location.hash.slice(2);
    if (id !== this.group || this.drawn.size === 0) this.show(id);
  }

  /** Goes to the group that holds a node, and selects it. */
  reveal(id: string): void {
    const trail = trailTo(this.data.diagram, id);
    this.open(trail.at(-2)?.id ?? '');
    this.select(trail.at(-1));
    this.scrollTo(id);
  }

  scrollTo(id: string): void {
    this.drawn.get(id)?.scrollIntoView({ block: 'start', inline: 'center' });
  }

  open(group: string): void {
    location.hash = `/${group}`;
    this.showAddressed();
  }

  update(statuses: Readonly<Record<string, NodeStatus>>): void {
    for (const [id, element] of this.drawn) {
      const status = statuses[id];
      if (status === undefined) continue;
      element.dataset.state = status.state;
      setText(element.querySelector('.activity')!, activity(status));
      setText(element.querySelector('.last')!, shorten(withFewerDigits(status.last), 11));
    }
  }

  private show(id: string): void {
    const trail = trailTo(this.data.diagram, id).filter(({ inside }) => inside !== undefined);
    const diagram = trail.at(-1)?.inside ?? this.data.diagram;
    this.group = trail.at(-1)?.id ?? '';
    const steps = [{ id: '', label: 'Workflow' }, ...trail];
    this.trail.replaceChildren(...steps.map((step) => html('a', { href: `#/${step.id}` }, step.label)));
    const legend = drawLegend(diagram);
    this.legend.replaceChildren(toSvg(markup('svg', { width: legend.width, height: legend.height }, legend.content)));

    const { content, ...size } = drawDiagram(diagram, this.room(), this.data.live ? LIVE_LINES : []);
    const picture = toSvg(markup('svg', { viewBox: `0 0 ${size.width} ${size.height}` }, content));
    const elements = picture.querySelectorAll<SVGElement>('.node');
    this.drawn = new Map(diagram.nodes.map((node, position) => [node.id, this.wire(elements[position], node)]));
    this.canvas.replaceChildren(diagram.nodes.length > 0 ? picture : box('hint', 'There are no nodes here.'));
    this.size = size;
    this.zoomTo(Math.min(Math.max(this.fittingScale(), ZOOM.leastAtFirst), ZOOM.mostAtFirst));
    this.canvas.scrollTo(0, 0);
    this.select(undefined);
  }

  private wire(element: SVGElement, node: DiagramNode): SVGElement {
    const open = (): void => node.inside && this.open(node.id);
    Object.assign(element, { role: 'button', ariaLabel: node.label, tabIndex: 0 });
    element.onclick = ({ target }) => {
      // With a run, a click on a group is for its plot, and only one on its badge opens it.
      const opens = node.inside && (this.data.live === undefined || (target as Element).closest('.opens'));
      this.clicked = node;
      if (opens) open();
      else this.select(node);
    };
    element.onkeydown = (event) => {
      if (event.key !== 'Enter' && event.key !== ' ') return;
      event.preventDefault();
      if (event.key === 'Enter' && node.inside) open();
      else this.select(node);
    };
    return element;
  }

  /** The first click opens a plot, which can move the node from under the pointer, so the second counts anywhere. */
  private openOnSecondClick(event: MouseEvent): void {
    const { clicked } = this;
    this.clicked = undefined;
    if (event.detail !== 2 || clicked?.inside === undefined) return;
    event.stopPropagation();
    this.open(clicked.id);
  }

  private select(node: DiagramNode | undefined): void {
    this.drawn.get(this.selected ?? '')?.classList.remove('selected');
    this.selected = node?.id;
    this.drawn.get(this.selected ?? '')?.classList.add('selected');
    this.onSelect(node);
    this.drawn.get(this.selected ?? '')?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }

  private room(): Size {
    return { width: this.canvas.offsetWidth - PADDING, height: Math.max(100, this.canvas.offsetHeight - PADDING) };
  }

  private fittingScale(): number {
    const { width, height } = this.room();
    return Math.min(width / this.size.width, height / this.size.height);
  }

  private zoomTo(wanted: number): void {
    const { canvas, size } = this;
    const scale = Math.min(Math.max(wanted, ZOOM.least), ZOOM.most);
    const kept = (start: number, span: number): number => ((start + span / 2) * scale) / this.scale - span / 2;
    const [left, top] = [kept(canvas.scrollLeft, canvas.clientWidth), kept(canvas.scrollTop, canvas.clientHeight)];
    canvas.querySelector('svg')?.setAttribute('width', String(size.width * scale));
    canvas.querySelector('svg')?.setAttribute('height', String(size.height * scale));
    canvas.scrollTo(left, top);
    this.scale = scale;
  }
}
