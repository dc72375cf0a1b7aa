import uPlot from 'uplot';
import type { Size } from '../../drawing/bands.js';
import { FAINT } from '../../drawing/draw-node.js';
import type { Numbers } from '../../protocol.js';
import { box, html, setText } from '../dom.js';
import { brief, compact } from '../format.js';

export const SERIES_COLOURS = ['#2b7fd0', '#e2662c', '#2e9e62', '#9b5bb3', '#c9980a', '#17a2b0', '#d6457f', '#66727f'];
const FONT = '11px -apple-system, "Segoe UI", Helvetica, Arial, sans-serif';
const WHOLE_STEPS = Array.from({ length: 30 }, (_, index) => [1, 2, 5][index % 3] * 10 ** Math.floor(index / 3));

/** Around the axes of a chart whose shape is fixed: the room for their labels, and the padding. */
const MARGIN = { left: 44, bottom: 22, top: 6, right: 10 };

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
  /** The width of the space within the axes over its height. By default it fills the element. */
  readonly aspect?: number;
  /** Draws within the axes, under the lines. */
  readonly paint?: (brush: Brush) => void;
  readonly onCursor?: (index: number | undefined) => void;
  /** Called with x while the pointer is pressed on it. */
  readonly onPick?: (x: number) => void;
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
  return String(Number(tick.toPrecision(15)));
}

/** Timestamps need more than small numbers do. */
function roomForTick(_: uPlot, __: number, from: number, to: number): number {
  return Math.max(60, 30 + 8 * Math.log10(Math.max(Math.abs(from), Math.abs(to), 1)));
}

function sizeWithin({ width, height }: Size, aspect: number | undefined): Size {
  if (aspect === undefined) return { width, height };
  const [across, down] = [MARGIN.left + MARGIN.right, MARGIN.top + MARGIN.bottom];
  const inner = Math.max(10, Math.min(width - across, (height - down) * aspect));
  return { width: Math.round(inner + across), height: Math.round(inner / aspect + down) };
}

/** A uPlot that fills its element. */
export class Chart {
  readonly element = box('chart');
  private readonly plot: uPlot;
  private readonly observer: ResizeObserver;

  constructor(options: ChartOptions) {
    const { series = [{}], x, y, yLabel, hidesX, isCounted, isUpsideDown, aspect, paint, onCursor, onPick } = options;
    const scale = (range?: () => Range): uPlot.Scale => (range ? { range: () => [...range()] } : {});
    const widest = (_: uPlot, texts: string[] | null): number =>
      Math.max(34, 10 + 6.5 * Math.max(...(texts ?? []).map(({ length }) => length)));
    const ticks = isCounted ? { incrs: WHOLE_STEPS } : {};
    this.plot = new uPlot(
      {
        width: 100,
        height: 100,
        padding: [MARGIN.top, MARGIN.right, hidesX ? MARGIN.top : 0, 0],
        legend: { show: false },
        cursor: { show: onCursor !== undefined, y: false, drag: { x: false, y: false } },
        scales: { x: { time: false, ...scale(x) }, y: { dir: isUpsideDown ? -1 : 1, ...scale(y) } },
        axes: [
          axis({ show: !hidesX, size: MARGIN.bottom, space: roomForTick, ...ticks }),
          axis({ label: yLabel, size: aspect === undefined ? widest : MARGIN.left, space: 24, ...ticks }),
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
    const { over } = this.plot;
    over.onpointerdown = over.onpointermove = ({ buttons, offsetX }) =>
      buttons === 1 ? onPick?.(this.plot.posToVal(offsetX, 'x')) : undefined;
    this.observer = new ResizeObserver(([{ contentRect }]) => this.plot.setSize(sizeWithin(contentRect, aspect)));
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
