import { TICKS } from '../../../src/dotnet/index.js';
import { Subject, type Cancel, type OperatorContext } from '../../../src/runtime/index.js';
import { frameEventOf, type FrameEventValue, type WindowValue } from './types.js';

/** What the display's own rate, and an unlimited one, come to. */
const DISPLAY_RATE = 60;

export interface WindowSettings {
  readonly Width: number;
  readonly Height: number;
  readonly Title: string | null;
  readonly VSync: boolean;
  readonly TargetRenderFrequency: number;
  readonly TargetUpdateFrequency: number | null;
}

export const DEFAULT_WINDOW: WindowSettings = {
  ...{ Width: 640, Height: 480, Title: null, VSync: true },
  ...{ TargetRenderFrequency: DISPLAY_RATE, TargetUpdateFrequency: null },
};

export type Timekeeper = Pick<OperatorContext, 'clock' | 'trampoline'>;

/** The updates, or the renders. */
class Beat {
  readonly events = new Subject<FrameEventValue>();
  /** How many have begun. */
  count = 0;
  readonly period: number;
  private readonly rate: number;
  private last: number;

  constructor(
    wanted: number,
    private readonly start: number,
  ) {
    const isLimited = wanted >= 1 && wanted < 500;
    this.rate = isLimited ? wanted : DISPLAY_RATE;
    this.period = isLimited ? 1 / wanted : 0;
    this.last = start;
  }

  get due(): number {
    return this.start + Math.round(((this.count + 1) * TICKS.second) / this.rate);
  }

  strike(window: WindowValue, now: number): void {
    const measured = (now - this.last) / TICKS.second;
    this.count += 1;
    this.last = now;
    this.events.next(frameEventOf(window, this.period, measured));
  }
}

/** A window's clock. Frame n falls at n ÷ rate after it opens, and none is dropped. */
export class FrameWindow {
  readonly value: WindowValue;
  /** The part of the window that is drawn in, as fractions of it. Each render starts with all of it. */
  viewport = { Width: 1, Height: 1 };
  readonly update: Beat;
  readonly render: Beat;
  private cancel: Cancel | undefined;
  private isClosed = false;

  constructor(
    { Width, Height, Title, VSync, TargetRenderFrequency, TargetUpdateFrequency }: WindowSettings,
    private readonly run: Timekeeper,
    private readonly rendered: (frame: number) => void,
  ) {
    const followed = VSync && TargetRenderFrequency === 0 ? DISPLAY_RATE : TargetRenderFrequency;
    this.update = new Beat(TargetUpdateFrequency ?? followed, run.clock.elapsedTicks);
    this.render = new Beat(TargetRenderFrequency, run.clock.elapsedTicks);
    const periods = { TargetUpdatePeriod: this.update.period, TargetRenderPeriod: this.render.period };
    this.value = { Width, Height, Title: Title ?? 'Bonsai Shader Window', ...periods };
    this.wait();
  }

  close(): void {
    this.isClosed = true;
    this.cancel?.();
    this.update.events.complete();
    this.render.events.complete();
  }

  private wait(): void {
    const { update, render } = this;
    if (this.isClosed) return;
    const isUpdate = update.due <= render.due;
    this.cancel = isUpdate
      ? this.run.clock.at(update.due, this.onUpdate)
      : this.run.clock.at(render.due, this.onRender);
  }

  private readonly onUpdate = (): void => {
    this.update.strike(this.value, this.run.clock.elapsedTicks);
    this.run.trampoline.afterwards(() => this.wait());
  };

  private readonly onRender = (): void => {
    this.viewport = { Width: 1, Height: 1 };
    this.render.strike(this.value, this.run.clock.elapsedTicks);
    this.run.trampoline.afterwards(() => (this.rendered(this.render.count), this.wait()));
  };
}
