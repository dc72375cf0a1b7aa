import uPlot from 'uplot';
import type { Numbers, SeriesData } from '../../protocol.js';
import { box } from '../dom.js';
import { Chart, KeyEntry, SERIES_COLOURS, type Range } from './chart.js';
import { paintTrail } from './paint.js';
import { keepNewest, type Plot } from './plot.js';

const MOST_POINTS = 600;

/** The path of a point. Y grows downwards, as it does in the images that points come from. */
export class TracePlot implements Plot<SeriesData> {
  private points: Numbers[] = [];
  private readonly entry: KeyEntry;
  private readonly chart = new Chart({
    x: () => this.rangeOf(0),
    y: () => this.rangeOf(1),
    isUpsideDown: true,
    paint: (brush) => paintTrail(brush, this.points, SERIES_COLOURS[0]),
  });

  constructor(body: HTMLElement, names: readonly string[]) {
    this.entry = new KeyEntry(names.join(', '), SERIES_COLOURS[0]);
    body.append(this.chart.element, box('entries', this.entry.element));
  }

  add({ samples }: SeriesData): void {
    const added = samples.map(([, , point]) => point);
    this.points = keepNewest(this.points, added, MOST_POINTS);
    this.entry.show(...this.points.at(-1)!);
    this.chart.draw();
  }

  dispose(): void {
    this.chart.dispose();
  }

  private rangeOf(axis: number): Range {
    const values = this.points.flatMap((point) => point[axis] ?? []);
    return values.length === 0
      ? [0, 1]
      : (uPlot.rangeNum(Math.min(...values), Math.max(...values), 0.1, true) as Range);
  }
}
