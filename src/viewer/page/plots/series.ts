import type { Numbers, Sample, SeriesData } from '../../protocol.js';
import { box, button, setText } from '../dom.js';
import { Chart, KeyEntry, SERIES_COLOURS } from './chart.js';
import { keepNewest, type Plot } from './plot.js';

const MOST_SAMPLES = 4000;
const WINDOW_SECONDS = 30;
/** Elements that all came within this long were made at once, and time says nothing about them. */
const SHORTEST_SPAN_SECONDS = 0.05;

/** A line for each number in the elements, over time or over the elements' count. */
export class SeriesPlot implements Plot<SeriesData> {
  private samples: Sample<Numbers>[] = [];
  private shown: Sample<Numbers>[] = [];
  private pointedAt: number | undefined;
  private chosenAxis: boolean | undefined;
  private readonly entries: KeyEntry[];
  private readonly chart: Chart;
  private readonly axisButton = button('', () => this.switchAxis(), 'Switch between time and the count of elements');

  constructor(body: HTMLElement, names: readonly string[]) {
    const colours = names.map((_, index) => SERIES_COLOURS[index % SERIES_COLOURS.length]);
    this.entries = names.map((name, index) => new KeyEntry(name, colours[index]));
    this.chart = new Chart({
      series: colours.map((stroke) => ({ stroke, width: 1.5, points: { size: 4, fill: stroke } })),
      onCursor: (index) => {
        this.pointedAt = index;
        this.showValues();
      },
    });
    body.append(this.chart.element, box('entries', ...this.entries.map(({ element }) => element), this.axisButton));
  }

  add({ samples }: SeriesData): void {
    this.samples = keepNewest(this.samples, samples, MOST_SAMPLES);
    this.draw();
  }

  dispose(): void {
    this.chart.dispose();
  }

  private get isOverTime(): boolean {
    return this.chosenAxis ?? this.samples.at(-1)![0] - this.samples[0][0] >= SHORTEST_SPAN_SECONDS;
  }

  private switchAxis(): void {
    this.chosenAxis = !this.isOverTime;
    this.draw();
  }

  private draw(): void {
    const { samples, isOverTime } = this;
    const from = samples.at(-1)![0] - WINDOW_SECONDS;
    // A slow node keeps its last hundred elements in view, however long ago they came.
    this.shown = samples.filter(([seconds], index) => seconds >= from || index >= samples.length - 100);
    setText(this.axisButton, isOverTime ? 'x: seconds' : 'x: element');
    this.chart.draw(
      this.shown.map(([seconds, count]) => (isOverTime ? seconds : count)),
      this.entries.map((_, channel) => this.shown.map(([, , values]) => values[channel])),
    );
    this.showValues();
  }

  private showValues(): void {
    const sample = this.shown.at(this.pointedAt ?? -1);
    this.entries.forEach((entry, channel) => entry.show(sample?.[2][channel] ?? null));
  }
}
