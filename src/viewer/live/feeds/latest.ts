import type { PlotContent, PlotData } from '../../protocol.js';
import type { Feed } from './feed.js';

/** Shows only the newest element, and does no work until a page asks. */
export class LatestFeed<Value> implements Feed {
  private value: Value | undefined;
  private count = 0;

  constructor(private readonly present: (value: Value) => PlotContent) {}

  take(value: unknown, count: number): void {
    if (value !== null) [this.value, this.count] = [value as Value, count];
  }

  read(cursor: number): PlotData | undefined {
    return cursor < this.count ? { ...this.present(this.value!), cursor: this.count } : undefined;
  }
}
