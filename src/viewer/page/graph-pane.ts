import { trailTo, type Diagram, type DiagramNode } from '../drawing/diagram.js';
import { drawLegend } from '../drawing/draw-legend.js';
import { markup } from '../drawing/markup.js';
import type { NodeStatus, PageData } from '../protocol.js';
import { box, html, toSvg } from './dom.js';
import { GroupPicture } from './group-picture.js';
import { groupAddress, nodeInAddress } from './links.js';
import { keptOverReload } from './memory.js';
import { Viewport, type Position } from './viewport.js';

/** The picture of one workflow, with the way to it. The address names the group, so Back leaves it. */
export class GraphPane {
  readonly element: HTMLElement;
  /** The id of the group in view, or '' for the top level. */
  group = '';
  onSelect: (node: DiagramNode | undefined) => void = () => undefined;
  private readonly trail = html('nav', { className: 'trail', ariaLabel: 'Groups' });
  private readonly viewport = new Viewport();
  private readonly legend = box('key');
  /** Each is kept, since another layout would not fit the position at which it was left. */
  private readonly pictures = new Map<string, GroupPicture>();
  private readonly positions: Record<string, Position> = keptOverReload('positions', () => this.notePosition()) ?? {};
  private picture: GroupPicture | undefined;
  private clicked: DiagramNode | undefined;

  constructor(private readonly data: PageData) {
    const { element: canvas, controls } = this.viewport;
    this.element = html('section', { className: 'graph card' }, box('bar', this.trail, controls), canvas, this.legend);
    canvas.onclick = ({ target }) => target === canvas && this.select(undefined);
    addEventListener('click', (event) => this.openOnSecondClick(event), { capture: true });
    addEventListener('click', (event) => this.followLink(event));
    addEventListener('hashchange', () => this.showAddressed());
  }

  /** Whether the user has been here before a reload, and so has a place of their own. */
  get hasHistory(): boolean {
    return Object.keys(this.positions).length > 0;
  }

  /** Call it once the pane has its size. */
  showAddressed(): void {
    const node = nodeInAddress(location.hash);
    if (node !== undefined) {
      history.replaceState(null, '', groupAddress(this.groupOf(node)));
      return this.reveal(node);
    }
    const id = location.hash === '' ? (this.data.group ?? '') : location.hash.slice(groupAddress('').length);
    if (id !== this.group || this.picture === undefined) this.show(id);
  }

  /** Goes to the group that holds a node, and selects it. */
  reveal(id: string): void {
    this.open(this.groupOf(id));
    this.select(trailTo(this.data.diagram, id).at(-1));
    this.scrollTo(id, 'center');
    this.keepFocus(id);
  }

  scrollTo(id: string, block: ScrollLogicalPosition): void {
    this.picture?.nodes.get(id)?.scrollIntoView({ block, inline: 'center' });
  }

  open(group: string): void {
    if (group !== this.group) location.hash = groupAddress(group);
    this.showAddressed();
  }

  update(statuses: Readonly<Record<string, NodeStatus>>): void {
    this.picture?.update(statuses);
  }

  private groupOf(id: string): string {
    return trailTo(this.data.diagram, id).at(-2)?.id ?? '';
  }

  private notePosition(): Record<string, Position> {
    if (this.picture !== undefined) this.positions[this.group] = this.viewport.position;
    return this.positions;
  }

  private show(id: string): void {
    const isFirst = this.picture === undefined;
    const cameFrom = trailTo(this.data.diagram, this.group);
    this.notePosition();
    const trail = trailTo(this.data.diagram, id).filter(({ inside }) => inside !== undefined);
    const diagram = trail.at(-1)?.inside ?? this.data.diagram;
    this.group = trail.at(-1)?.id ?? '';
    const steps = [{ id: '', label: 'Workflow' }, ...trail];
    this.trail.replaceChildren(
      ...steps.map(({ id: step, label }) => html('a', { href: groupAddress(step), title: label }, label)),
    );
    const legend = drawLegend(diagram);
    this.legend.replaceChildren(toSvg(markup('svg', { width: legend.width, height: legend.height }, legend.content)));

    const picture = (this.picture = this.pictures.get(this.group) ?? this.draw(diagram));
    this.viewport.show(picture.element, picture.size, this.positions[this.group]);
    const left = cameFrom.find((group) => picture.nodes.has(group.id))?.id;
    picture.mark('left', left);
    this.select(undefined);
    if (left !== undefined && !(this.group in this.positions)) this.scrollTo(left, 'center');
    if (!isFirst) this.keepFocus(left ?? diagram.nodes[0]?.id);
  }

  /** If what had the focus has gone from the page, a node takes it, so that the keyboard goes on from there. */
  private keepFocus(id: string | undefined): void {
    const { activeElement } = document;
    if (activeElement !== document.body && !this.viewport.element.contains(activeElement)) return;
    (this.picture!.nodes.get(id ?? '') ?? this.trail.querySelector<HTMLElement>('a:last-child')!).focus({
      preventScroll: true,
    });
  }

  private draw(diagram: Diagram): GroupPicture {
    const picture = new GroupPicture(diagram, this.viewport.room, this.data.live !== undefined);
    for (const node of diagram.nodes) this.wire(picture.nodes.get(node.id)!, node);
    this.pictures.set(this.group, picture);
    return picture;
  }

  private wire(element: SVGElement, node: DiagramNode): void {
    Object.assign(element, { role: 'button', ariaLabel: node.label, tabIndex: 0 });
    element.onclick = ({ target }) => {
      // With a run, a click on a group is for its plot, and only one on its badge opens it.
      const opens = node.inside && (this.data.live === undefined || (target as Element).closest('.opens'));
      this.clicked = node;
      if (opens) this.open(node.id);
      else this.select(node);
    };
    element.onkeydown = (event) => {
      if (event.key !== 'Enter' && event.key !== ' ') return;
      event.preventDefault();
      if (event.key === 'Enter' && node.inside) this.open(node.id);
      else this.select(node);
    };
  }

  /** The first click opens a plot, which can move the node from under the pointer, so the second counts anywhere. */
  private openOnSecondClick(event: MouseEvent): void {
    const { clicked } = this;
    this.clicked = undefined;
    if (event.detail !== 2 || clicked?.inside === undefined) return;
    event.stopPropagation();
    this.open(clicked.id);
  }

  /** A link to a node in view adds no step for Back. One that is to open in another tab is left to the browser. */
  private followLink(event: MouseEvent): void {
    const node = nodeInAddress((event.target as Element).closest('a')?.hash ?? '');
    if (node === undefined || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    this.reveal(node);
  }

  private select(node: DiagramNode | undefined): void {
    this.picture!.mark('selected', node?.id);
    this.onSelect(node);
    this.picture!.nodes.get(node?.id ?? '')?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }
}
