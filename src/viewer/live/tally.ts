import { Gauge } from '../../runtime/gauge.js';
import type { NodeStatus } from '../protocol.js';
import type { Feed } from './feeds/feed.js';

/** How many elements a tick may be sampled: of a node whose plot is open, and of any other. */
const SAMPLES_A_TICK = { plotted: 200, unplotted: 4 };
/** What a quiet node saves up, so that a short burst is kept whole. */
const MOST_CREDIT = 256;
/** For so many ticks after a page asked for its plot, a node counts as plotted. */
const TICKS_PLOTTED = 10;
const RATE_SECONDS = 1;
const ENDINGS = { completed: 'completed', failed: 'aborted', unsubscribed: 'stopped' } as const;
/** The largest count that V8 holds without allocating. */
const LONGEST_STRIDE = 2 ** 30 - 1;

/** Counts every element of one node, and hands a bounded share of them to its plot. */
export class Tally extends Gauge {
  rate = 0;
  /** Elements are counted by the stride, so that each costs only a decrement. */
  private stride = 1;
  private counted = 0;
  private credit = MOST_CREDIT;
  private countAtTick = 0;
  private countAtSample = 0;
  private plottedFor = 0;
  private subscriptions = 0;
  private ending: NodeStatus['state'] | undefined;
  private rateFrom = { count: 0, seconds: 0 };

  constructor(readonly feed: Feed) {
    super();
  }

  get count(): number {
    return this.counted + this.stride - this.countdown;
  }

  /** Undefined if nothing has subscribed, which is also so for a node that is fused into the one around it. */
  get subscription(): NodeStatus['state'] | undefined {
    return this.subscriptions > 0 ? 'running' : this.ending;
  }

  state(state: keyof typeof ENDINGS | 'subscribed'): void {
    if (state === 'subscribed') return void (this.subscriptions += 1);
    this.subscriptions -= 1;
    this.ending = ENDINGS[state];
  }

  notePlotted(): void {
    this.plottedFor = TICKS_PLOTTED;
  }

  /** Brings the plot up to the last element, and spaces the next samples to suit the rate. `seconds` is wall time. */
  tick(seconds: number): void {
    const { count } = this;
    if (count > this.countAtSample) this.due();
    const allowance = this.plottedFor-- > 0 ? SAMPLES_A_TICK.plotted : SAMPLES_A_TICK.unplotted;
    this.credit = Math.min(MOST_CREDIT, Math.max(0, this.credit) + allowance);
    this.restart(Math.ceil((count - this.countAtTick) / this.credit));
    this.countAtTick = count;

    // Measured from element to element, a slow node shows its true rate, and one that has gone quiet fades to none.
    const [given, span] = [count - this.rateFrom.count, seconds - this.rateFrom.seconds];
    if (span < RATE_SECONDS) return;
    if (given === 0) return void (this.rate = span > 10 * RATE_SECONDS ? 0 : Math.min(this.rate, 1 / span));
    this.rate = given / span;
    this.rateFrom = { count, seconds };
  }

  protected due(): void {
    this.restart(--this.credit < 0 ? this.stride + Math.ceil(this.stride / 8) : this.stride);
    this.countAtSample = this.counted;
    this.feed.take(this.last, this.counted);
  }

  private restart(stride: number): void {
    this.counted = this.count;
    this.countdown = this.stride = this.feed.takesAll ? 1 : Math.min(Math.max(1, stride), LONGEST_STRIDE) | 0;
  }
}
