import type { NodeWatcher } from './execution.js';

/** A watcher that only keeps the last element and counts down, which is little enough to write into a fused chain. */
export abstract class Gauge implements NodeWatcher {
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

  /** The code of `next`, for the gauge in the variable `name`. V8 inlines only so many calls into one function. */
  static codeOfNext(name: string): string {
    return `if (typeof value === 'number') { ${name}.lastIsNumber = 1; ${name}.lastNumber = value; }
      else { ${name}.lastIsNumber = 0; ${name}.lastOther = value; }
      if (--${name}.countdown === 0) ${name}.due();`;
  }
}
