import type { Axis, DecodedRow } from '../../../protocol.js';
import { Chart, type Brush, type Range } from '../chart.js';
import { imageOf, levelsOf, maskOf, paintImage, RAMP_FLOOR, spanOf } from '../paint.js';
import { COLOURS, STATE_COLOURS } from './colours.js';

const MOST_COLUMNS = 1500;

/** Where rows stand on the axis of time. */
class Timeline {
  /** False for rows with no times, or with times out of order: they go by their numbers. */
  readonly inSeconds: boolean;
  readonly xs: readonly number[];
  /** The usual distance from one row to the next. A longer one is a gap in the recording. */
  readonly step: number;

  constructor(readonly rows: readonly DecodedRow[]) {
    this.inSeconds = rows.every(({ time }, at) => time !== undefined && (at === 0 || time > rows[at - 1].time!));
    const xs = (this.xs = rows.map((row) => this.xOf(row)));
    const steps = xs.slice(1).map((x, at) => x - xs[at]);
    this.step = steps.sort((a, b) => a - b)[steps.length >> 1] ?? 1;
  }

  get span(): Range {
    return [(this.xs[0] ?? 0) - this.step / 2, (this.xs.at(-1) ?? 0) + this.step / 2];
  }

  xOf({ time, row }: DecodedRow): number {
    return this.inSeconds ? time! : row;
  }

  /** For each of some evenly spaced columns, the position of the row that it shows, or -1 in a gap. */
  columns(): number[] {
    const { xs, step } = this;
    const [from, to] = this.span;
    const count = Math.min(MOST_COLUMNS, Math.round((to - from) / step));
    const width = (to - from) / count;
    let at = 0;
    return Array.from({ length: count }, (_, column) => {
      const x = from + (column + 0.5) * width;
      while (at + 1 < xs.length && xs[at + 1] - x < x - xs[at]) at += 1;
      return Math.abs(xs[at] - x) <= Math.max(step, width) ? at : -1;
    });
  }
}

/** The posterior on each axis over time, with the true and decoded position, and under them a classifier's states. */
export class Strips {
  readonly charts: readonly Chart[];
  private timeline = new Timeline([]);
  private images: HTMLCanvasElement[] = [];
  private leastRows = 0;
  private marked: DecodedRow | undefined;
  /** A row stays in view for hundreds of frames. */
  private readonly unpacked = new WeakMap<DecodedRow, { levels: Uint8Array; region: Uint8Array }[]>();

  constructor(
    private readonly axes: readonly Axis[],
    hasStates: boolean,
    private readonly onPick: (row: number) => void,
  ) {
    const strips = axes.map((axis, index) => this.createStrip(axis, index, hasStates || index < axes.length - 1));
    this.charts = hasStates ? [...strips, this.createStates()] : strips;
  }

  get inSeconds(): boolean {
    return this.timeline.inSeconds;
  }

  /** The axis has room for `leastRows`, so that a picture which is filling up is not always shrinking. */
  show(rows: readonly DecodedRow[], leastRows = 0): void {
    [this.timeline, this.leastRows] = [new Timeline(rows), leastRows];
    const columns = this.timeline.columns().map((at) => rows[at] && this.unpack(rows[at]));
    this.images = this.axes.map((_, axis) =>
      imageOf(
        columns.length,
        this.unpack(rows[0])[axis].levels.length,
        (column, cell) => columns[column]?.[axis].levels[cell] ?? 0,
        (column, cell) => columns[column]?.[axis].region[cell] === 1,
      ),
    );
  }

  /** Draws them, with a line at `marked`. */
  draw(marked?: DecodedRow): void {
    this.marked = marked;
    const { xs, rows } = this.timeline;
    this.axes.forEach((_, axis) =>
      this.charts[axis].draw(xs, [rows.map(({ decoded }) => decoded[axis]), this.truthOn(axis)]),
    );
    const states = STATE_COLOURS.map((_, state) => rows.map((row) => row.states?.[state] ?? null));
    this.charts.at(this.axes.length)?.draw(xs, states);
  }

  private unpack(row: DecodedRow): { levels: Uint8Array; region: Uint8Array }[] {
    if (!this.unpacked.has(row)) {
      const cells = row.marginals.map(levelsOf);
      this.unpacked.set(
        row,
        cells.map((levels, axis) => ({ levels, region: maskOf(row.regions[axis], levels.length) })),
      );
    }
    return this.unpacked.get(row)!;
  }

  /** The line breaks at a gap in time, and where it leaps half the axis, as at the seam of a circular one. */
  private truthOn(axis: number): (number | null)[] {
    const { xs, rows, step } = this.timeline;
    const { from, to } = this.axes[axis];
    const values = rows.map(({ truth }) => truth?.[axis] ?? null);
    return values.map((value, at) => {
      const before = values[at - 1] ?? value;
      return xs[at] - xs[at - 1] > 2 * step || Math.abs(value! - before!) > (to - from) / 2 ? null : value;
    });
  }

  private readonly timeSpan = (): Range => {
    const [from, to] = this.timeline.span;
    return [from, Math.max(to, from + this.leastRows * this.timeline.step)];
  };

  private readonly pick = (x: number): void => {
    const { xs, rows } = this.timeline;
    const after = xs.findIndex((each) => each >= x);
    if (rows.length > 0) this.onPick(rows.at(after)!.row);
  };

  private paintMark({ context, pixel, x }: Brush): void {
    if (this.marked === undefined) return;
    context.fillStyle = '#ffd84d';
    context.fillRect(x(this.timeline.xOf(this.marked)) - pixel, 0, 2 * pixel, context.canvas.height);
  }

  private createStrip(axis: Axis, index: number, hidesX: boolean): Chart {
    const paint = (brush: Brush): void => {
      const { context } = brush;
      context.fillStyle = RAMP_FLOOR;
      context.fillRect(0, 0, context.canvas.width, context.canvas.height);
      if (this.images.length > 0) paintImage(brush, this.images[index], this.timeline.span, spanOf(axis), true);
      this.paintMark(brush);
    };
    const series = [
      // Dots, since an estimate that jumps has not been in between.
      { paths: () => null, points: { show: true, size: 2.5, width: 0, fill: COLOURS.decoded } },
      { stroke: COLOURS.truth, width: 1.5, points: { show: false } },
    ];
    const y = (): Range => spanOf(axis);
    return new Chart({ series, x: this.timeSpan, y, yLabel: axis.name, hidesX, paint, onPick: this.pick });
  }

  private createStates(): Chart {
    const series = STATE_COLOURS.map((stroke) => ({ stroke, width: 1.5, points: { show: false } }));
    const paint = (brush: Brush): void => this.paintMark(brush);
    return new Chart({ series, x: this.timeSpan, y: () => [0, 1], yLabel: 'state', paint, onPick: this.pick });
  }
}
