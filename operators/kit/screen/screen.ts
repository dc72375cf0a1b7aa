import type { Observable } from 'rxjs';
import { flow, Subject, type OperatorContext } from '../../../src/runtime/index.js';
import { FrameWindow, type Timekeeper, type WindowSettings } from './frame-window.js';

export interface ShaderDeclaration {
  readonly name: string;
  /** What it draws on every frame, unasked. */
  readonly mesh: string | undefined;
  readonly uniforms: Readonly<Record<string, unknown>>;
}

/** Takes what would go to the graphics card. A node is given as its context. */
export interface Painter {
  declare(shader: ShaderDeclaration, node: OperatorContext): void;
  setUniform(shader: string, name: string, value: unknown): void;
  bindTexture(shader: string, slot: string, texture: string | null): void;
  draw(shader: string, mesh: string | null, node: OperatorContext): void;
  /** All that has been drawn since the last frame is on this one. */
  show(frame: number): void;
}

/** A run's windows, which nobody sees. */
export class Screen {
  /** Whether the run opens a window, sooner or later. */
  expectsWindow = false;
  /** The window that a test gives to a workflow that opens none. */
  spare: WindowSettings | undefined;
  /** Only a test has one. */
  painter: Painter | undefined;
  /** Gives a window as it closes, once its frames have ended. */
  readonly closings = new Subject<FrameWindow>();
  private readonly openings = new Subject<FrameWindow>();
  private opened: readonly FrameWindow[] = [];

  static of(run: Pick<OperatorContext, 'shared'>): Screen {
    return run.shared(Screen, () => new Screen());
  }

  get window(): FrameWindow | undefined {
    return this.opened.at(0);
  }

  /** The open windows, and each that opens later. It completes when one closes. */
  readonly windows: Observable<FrameWindow> = flow((out) => {
    const { opened } = this;
    out.listen(this.closings, { next: () => out.complete() });
    out.listen(this.openings, {});
    for (const window of opened) out.next(window);
  });

  /** `announce` is told before those who wait for a window are. */
  open(settings: WindowSettings, run: Timekeeper, announce?: (window: FrameWindow) => void): void {
    const window = new FrameWindow(settings, run, (frame) => this.painter?.show(frame));
    this.expectsWindow = true;
    announce?.(window);
    run.trampoline.afterwards(() => {
      this.opened = [...this.opened, window];
      this.openings.next(window);
    });
  }

  close(window: FrameWindow): void {
    if (!this.opened.includes(window)) return;
    this.opened = this.opened.filter((other) => other !== window);
    window.close();
    this.closings.next(window);
  }

  /** `events`, which end when a window closes. */
  untilClosed<Value>(events: Observable<Value>): Observable<Value> {
    return flow((out) => {
      out.listen(this.closings, { next: () => out.complete() });
      out.listen(events, {});
    });
  }
}
