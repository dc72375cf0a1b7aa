import type { DiagramNode } from '../drawing/diagram.js';
import type { Frame, FrameRequest, NodeStatus, PlotContent, PlotData } from '../protocol.js';
import { box, button, html, setText } from './dom.js';
import { activity } from './format.js';
import { createPlot } from './plots/create.js';
import type { Plot } from './plots/plot.js';

class PlotCard {
  readonly element: HTMLElement;
  cursor = 0;
  private plot: Plot<PlotContent> | undefined;
  private readonly body = box('body', box('hint', 'Nothing has come from this node yet.'));
  private readonly fault = box('fault');
  private readonly activity = html('span', { className: 'activity' });
  private readonly pin = button(
    'Pin',
    () => (this.isPinned = !this.isPinned),
    'Keep this plot when another node is clicked',
  );

  constructor({ label, outputType = '' }: DiagramNode, close: () => void) {
    const heading = [html('h3', {}, label), html('span', { className: 'type' }, outputType), this.activity];
    const bar = box('bar', ...heading, this.pin, button('×', close, 'Close this plot'));
    this.element = html(
      'section',
      { className: 'plot card', ariaLabel: `Plot of ${label}` },
      bar,
      this.fault,
      this.body,
    );
  }

  get isPinned(): boolean {
    return this.pin.ariaPressed === 'true';
  }

  set isPinned(isPinned: boolean) {
    this.pin.ariaPressed = String(isPinned);
  }

  update(status: NodeStatus | undefined, data: PlotData | undefined): void {
    if (status !== undefined) setText(this.activity, activity(status));
    if (data === undefined) return;
    setText(this.fault, data.kind === 'fault' ? `This cannot be plotted: ${data.message}` : '');
    if (data.kind === 'fault') return;
    if (this.plot === undefined) {
      this.element.dataset.kind = data.kind;
      this.body.replaceChildren();
      this.plot = createPlot(data, this.body);
    }
    this.plot.add(data);
    this.cursor = data.cursor;
  }

  remove(): void {
    this.plot?.dispose?.();
    this.element.remove();
  }
}

/** The open plots. A click on a node replaces the one that is not pinned. */
export class PlotShelf {
  readonly element = box('shelf');
  private readonly cards = new Map<string, PlotCard>();

  /** The decoder's plot starts pinned, and has its room before its first data comes. */
  show(node: DiagramNode, { isDecoder = false } = {}): void {
    if (node.outputType === undefined || this.cards.has(node.id)) return;
    for (const [id, { isPinned }] of this.cards) if (!isPinned) this.close(id);
    const card = new PlotCard(node, () => this.close(node.id));
    card.isPinned = isDecoder;
    if (isDecoder) card.element.dataset.kind = 'decoder';
    this.cards.set(node.id, card);
    this.element.append(card.element);
    card.element.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }

  cursors(): Record<string, number> {
    return Object.fromEntries([...this.cards].map(([id, { cursor }]) => [id, cursor]));
  }

  update({ nodes, plots }: Frame, request: FrameRequest): void {
    // A plot that was opened again while the frame was on its way must start from the beginning.
    for (const [id, card] of this.cards)
      card.update(nodes[id], request.plots[id] === card.cursor ? plots[id] : undefined);
  }

  private close(id: string): void {
    this.cards.get(id)!.remove();
    this.cards.delete(id);
  }
}
