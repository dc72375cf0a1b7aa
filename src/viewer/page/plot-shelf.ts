import { trailTo, type Diagram, type DiagramNode } from '../drawing/diagram.js';
import type { Frame, FrameRequest, NodeStatus, PlotContent, PlotData } from '../protocol.js';
import { box, button, html, setText } from './dom.js';
import { activity } from './format.js';
import { keptOverReload } from './memory.js';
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

  constructor(
    private readonly node: DiagramNode,
    close: () => void,
  ) {
    const { label, outputType = '' } = node;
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
      this.plot = createPlot(data, this.body, this.node.id);
    }
    this.plot.add(data);
    this.cursor = data.cursor;
  }

  /** The run has ended, and the plot has all of its data. */
  finish(): void {
    this.plot?.finish?.();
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

  /** It starts with the plots that were open before a reload, or else with the decoder's, pinned. */
  constructor(
    diagram: Diagram,
    private readonly decoderNode: string | undefined,
  ) {
    const pins = (): [string, boolean][] => [...this.cards].map(([id, { isPinned }]) => [id, isPinned]);
    const first = keptOverReload('plots', pins) ?? (decoderNode === undefined ? [] : [[decoderNode, true] as const]);
    for (const [id, isPinned] of first) {
      const node = trailTo(diagram, id).at(-1);
      if (node !== undefined) this.add(node).isPinned = isPinned;
    }
  }

  show(node: DiagramNode): void {
    if (node.outputType === undefined || this.cards.has(node.id)) return;
    for (const [id, { isPinned }] of this.cards) if (!isPinned) this.close(id);
    this.add(node).element.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }

  cursors(): Record<string, number> {
    return Object.fromEntries([...this.cards].map(([id, { cursor }]) => [id, cursor]));
  }

  update({ nodes, plots }: Frame, request: FrameRequest, hasEnded: boolean): void {
    // A plot that was opened again while the frame was on its way must start from the beginning.
    for (const [id, card] of this.cards) {
      card.update(nodes[id], request.plots[id] === card.cursor ? plots[id] : undefined);
      if (hasEnded) card.finish();
    }
  }

  private add(node: DiagramNode): PlotCard {
    const card = new PlotCard(node, () => this.close(node.id));
    // The decoder's plot has its room before its first data comes.
    if (node.id === this.decoderNode) card.element.dataset.kind = 'decoder';
    this.cards.set(node.id, card);
    this.element.append(card.element);
    return card;
  }

  private close(id: string): void {
    this.cards.get(id)!.remove();
    this.cards.delete(id);
  }
}
