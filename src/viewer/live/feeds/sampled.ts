import type { PlotData, Sample } from '../../protocol.js';
import type { Feed, Seconds } from './feed.js';

const FEWEST_KEPT = 256;
const MOST_KEPT = 2000;

/** The newest samples of a node, each turned at once into something small, since the element may be large or change. */
export class SampledFeed<Value> implements Feed {
  private samples: Sample<Value>[] = [];
  private taken = 0;
  /** Most nodes are never looked at, and there can be thousands. */
  private kept = FEWEST_KEPT;

  constructor(
    private readonly seconds: Seconds,
    private readonly extract: (value: unknown) => Value,
    private readonly present: (samples: Sample<Value>[], cursor: number) => PlotData,
  ) {}

  take(value: unknown, count: number): void {
    if (this.samples.length >= 2 * this.kept) this.samples = this.samples.slice(-this.kept);
    this.samples.push([this.seconds(), count, this.extract(value)]);
    this.taken += 1;
  }

  read(cursor: number): PlotData | undefined {
    this.kept = MOST_KEPT;
    return cursor < this.taken ? this.present(this.samples.slice(cursor - this.taken), this.taken) : undefined;
  }
}
