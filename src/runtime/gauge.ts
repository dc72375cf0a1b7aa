import type { NodeWatcher } from './execution.js';
import type { Routable, Route } from './route.js';

/** A watcher that only keeps the last element and counts down, which is little enough to write into a fused chain. */
export abstract class Gauge implements NodeWatcher, Routable {
  /** A number has a field of its own, where V8 stores it without allocating. */
  private lastNumber = NaN;
  private lastOther: unknown = undefined;
  private lastIsNumber = 0;
  protected countdown = 1;

  /** Called when the countdown reaches 0, to start it again. */
  protected abstract due(): void;

  get last(): unknown {
    return this.lastIsNumber ? this.lastNumber : this.lastOther;
  }

  next(value: unknown): void {
    this.lastIsNumber = typeof value === 'number' ? 1 : 0;
    if (typeof value === 'number') this.lastNumber = value;
    else this.lastOther = value;
    if (--this.countdown === 0) this.due();
  }

  /** V8 inlines only so many calls into one function, and a watched chain has a gauge for every node. */
  writeNext(route: Route, value: string): string {
    const gauge = route.constant(this);
    return `if (typeof ${value} === 'number') { ${gauge}.lastIsNumber = 1; ${gauge}.lastNumber = ${value}; }
      else { ${gauge}.lastIsNumber = 0; ${gauge}.lastOther = ${value}; }
      if (--${gauge}.countdown === 0) ${gauge}.due();`;
  }
}
