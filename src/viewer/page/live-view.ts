import type { Diagram } from '../drawing/diagram.js';
import type { Frame, FrameRequest } from '../protocol.js';
import { ask, Refusal } from './client.js';
import { updateGiven } from './details.js';
import { box, button, html, setText } from './dom.js';
import { clockTime } from './format.js';
import type { GraphPane } from './graph-pane.js';
import { PlotShelf } from './plot-shelf.js';
import { PrintedPanel } from './printed-panel.js';
import { PropertyPanel } from './property-panel.js';
import { SpeedControl } from './speed-control.js';

const PAUSE_MILLISECONDS = { running: 70, ended: 200, unreachable: 1000 };

/** Keeps the page in step with the run, and holds the controls. */
export class LiveView {
  readonly plots: PlotShelf;
  readonly printed = new PrintedPanel();
  readonly properties = new PropertyPanel();
  readonly notice = html('div', { className: 'notice', role: 'alert', hidden: true });
  private readonly status = html('span', { className: 'status', role: 'status' });
  private readonly clock = html('span', { className: 'clock', title: "Time on the run's clock" });
  private readonly stopButton = button('Stop', () => void ask('stop').catch((error: unknown) => this.lose(error)));
  /** It is never where Stop was, so a second click cannot land on it. */
  private readonly closeButton = Object.assign(
    button('Close', () => void this.close()),
    { hidden: true },
  );
  private readonly speed = new SpeedControl();
  readonly controls = box('controls', this.speed.element, this.status, this.clock, this.closeButton, this.stopButton);
  private readonly isDecoder: boolean;
  private hasEnded = false;
  private isClosed = false;

  constructor(
    diagram: Diagram,
    decoderNode: string | undefined,
    private readonly graph: GraphPane,
  ) {
    this.isDecoder = decoderNode !== undefined;
    this.plots = new PlotShelf(diagram, decoderNode);
  }

  /** Asks for one frame at a time, and only when the browser is about to paint: a hidden tab asks for none. */
  async follow(): Promise<void> {
    while (!this.isClosed) {
      const request: FrameRequest = {
        group: this.graph.group,
        plots: this.plots.cursors(),
        printed: this.printed.cursor,
      };
      const frame = await ask<Frame>('frame', request).catch((error: unknown) => this.lose(error));
      if (frame !== undefined && !this.isClosed) this.show(frame, request);
      const pause = PAUSE_MILLISECONDS[frame === undefined ? 'unreachable' : this.hasEnded ? 'ended' : 'running'];
      await new Promise((resolve) => setTimeout(() => requestAnimationFrame(resolve), pause));
    }
  }

  private show(frame: Frame, request: FrameRequest): void {
    this.hasEnded = frame.status !== 'running' && frame.status !== 'waiting';
    this.showStatus(frame.status);
    setText(this.clock, clockTime(frame.seconds));
    this.graph.update(frame.nodes);
    updateGiven(frame.nodes);
    this.plots.update(frame, request, this.hasEnded);
    this.printed.update(frame.printed, this.isDecoder && this.hasEnded);
    this.properties.update(frame.properties, this.hasEnded);
    this.speed.update(this.isDecoder && !this.hasEnded ? frame.properties : []);
    if (frame.failure !== undefined && this.notice.hidden) this.showFailure(frame.failure);
  }

  private showFailure({ node, text }: NonNullable<Frame['failure']>): void {
    this.notice.hidden = false;
    this.notice.append(html('pre', {}, text));
    if (node === undefined) return;
    this.notice.append(button('Show the node', () => this.graph.reveal(node)));
    this.graph.reveal(node);
  }

  private showStatus(status: string): void {
    setText(this.status, status);
    this.status.dataset.status = status;
    const isGone = status === 'disconnected' || status === 'closed';
    this.stopButton.disabled = isGone || this.hasEnded;
    this.closeButton.hidden = isGone || !this.hasEnded;
    if (isGone) this.properties.lock();
  }

  private lose(error: unknown): undefined {
    if (this.isClosed) return;
    this.showStatus('disconnected');
    this.status.title =
      error instanceof Refusal ? error.message : 'The process has gone. This is the last that it sent.';
  }

  private async close(): Promise<void> {
    this.isClosed = true;
    this.showStatus('closed');
    // The server may go before its answer arrives.
    await ask('close').catch(() => undefined);
  }
}
