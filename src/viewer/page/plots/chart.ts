import uPlot from 'uplot';
import { FAINT } from '../../drawing/draw-node.js';
import type { Numbers } from '../../protocol.js';
import { box, html, setText } from '../dom.js';
import { brief, compact } from '../format.js';

export const SERIES_COLOURS = ['#2b7fd0', '#e2662c', '#2e9e62', '#9b5bb3', '#c9980a', '#17a2b0', '#d6457f', '#66727f'];
const FONT = '11px -apple-system, "Segoe UI", Helvetica, Arial, sans-serif';
const WHOLE_STEPS = Array.from({ length: 30 }, (_, index) => [1, 2, 5][index % 3] * 10 ** Math.floor(index / 3));

export type Range = readonly [from: number, to: number];

export interface ChartOptions {
  /** The lines, for a chart whose x only grows. Others draw for themselves. */
  readonly series?: readonly uPlot.Series[];
  /** Read at each drawing. An axis without one fits its data. */
  readonly x?: () => Range;
  readonly y?: () => Range;
  readonly yLabel?: string;
  readonly hidesX?: boolean;
  /** Whether the axes count cells, so that a tick between two would mean nothing. */
  readonly isCounted?: boolean;
  /** Whether y grows downwards, as in a picture. */
  readonly isUpsideDown?: boolean;
  /** Draws within the axes, under the lines. */
  readonly paint?: (brush: Brush) => void;
  readonly onCursor?: (index: number | undefined) => void;
}

/** A canvas clipped to the axes, with the way from data to its pixels. */
export interface Brush {
  readonly context: CanvasRenderingContext2D;
  readonly pixel: number;
  x(value: number): number;
  y(value: number): number;
}

function axis(options: uPlot.Axis): uPlot.Axis {
  return {
    stroke: FAINT,
    font: FONT,
    labelFont: FONT,
    labelSize: 14,
    gap: 2,
    grid: { stroke: '#edf0f3', width: 1 },
    ticks: { stroke: '#d5dbe1', width: 1, size: 4 },
    values: (_, ticks, __, ___, step) => ticks.map((tick) => tickText(tick, step)),
    ...options,
  };
}

function tickText(tick: number, step: number): string {
  if (Math.abs(tick) >= 1e5 && step >= Math.abs(tick) / 100) return compact(tick);
  return String(Number(tick.toPrecision(10)));
}

/** A uPlot that fills its element. */
export class Chart {
  readonly element = box('chart');
  private readonly plot: uPlot;
  private readonly observer: ResizeObserver;

  constructor({ series = [{}], x, y, yLabel, hidesX, isCounted, isUpsideDown, paint, onCursor }: ChartOptions) {
    const scale = (range?: () => Range): uPlot.Scale => (range ? { range: () => [...range()] } : {});
    const widest = (_: uPlot, texts: string[] | null): number =>
      Math.max(34, 10 + 6.5 * Math.max(...(texts ?? []).map(({ length }) => length)));
    const ticks = isCounted ? { incrs: WHOLE_STEPS } : {};
    this.plot = new uPlot(
      {
        width: 100,
        height: 100,
        padding: [6, 10, hidesX ? 6 : 0, 0],
        legend: { show: false },
        cursor: { show: onCursor !== undefined, y: false, drag: { x: false, y: false } },
        scales: { x: { time: false, ...scale(x) }, y: { dir: isUpsideDown ? -1 : 1, ...scale(y) } },
        axes: [
          axis({ show: !hidesX, size: 22, space: 60, ...ticks }),
          axis({ label: yLabel, size: widest, space: 24, ...ticks }),
        ],
        series: [{}, ...series],
        hooks: {
          drawAxes: paint ? [(plot) => paintWithin(plot, paint)] : [],
          setCursor: [({ cursor }) => onCursor?.(cursor.idx ?? undefined)],
        },
      },
      [[], ...series.map(() => [])],
      this.element,
    );
    this.observer = new ResizeObserver(([{ contentRect }]) => this.plot.setSize(contentRect));
    this.observer.observe(this.element);
  }

  /** With no arguments, a chart that paints for itself is drawn again. */
  draw(xs: readonly number[] = [0, 1], lines: readonly Numbers[] = [[null, null]]): void {
    this.plot.setData([xs, ...lines] as uPlot.AlignedData);
  }

  dispose(): void {
    this.observer.disconnect();
    this.plot.destroy();
  }
}

function paintWithin(plot: uPlot, paint: (brush: Brush) => void): void {
  const { ctx: context, bbox } = plot;
  context.save();
  context.beginPath();
  context.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  context.clip();
  const [x, y] = ['x', 'y'].map((scale) => (value: number) => plot.valToPos(value, scale, true));
  paint({ context, pixel: uPlot.pxRatio, x, y });
  context.restore();
}

/** A coloured name, with a value that changes. */
export class KeyEntry {
  readonly element: HTMLElement;
  private readonly value = html('b');

  constructor(name: string, colour: string) {
    const swatch = html('i');
    swatch.style.background = colour;
    this.element = html('span', { className: 'entry' }, swatch, name, this.value);
  }

  show(...values: Numbers): void {
    setText(this.value, values.map(brief).join(', '));
  }
}
