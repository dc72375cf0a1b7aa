// The best events, each with its spikes above its posterior.
import { type Grid, periodOf, shortWay, spacingOf, strideOf } from '../../decoder/grid.js';
import type { Steps } from '../../decoder/steps.js';
import { count, figure, seconds } from '../report/format.js';
import { heatMap } from '../report/place-fields.js';
import { type Box, Chart, COLOURS, element, label, picture } from '../report/svg.js';
import { extent } from '../statistics.js';
import { type Fields, sizesOf } from './fields.js';
import type { Classifier } from './kinds.js';
import { kindOf, type Replay, type ReplayEvent } from './replay.js';
import { describeSequences } from './report.js';

const [COLUMNS, MOST_EVENTS] = [4, 12];
const PANEL = { width: 250, left: 66, head: 44, spikes: 70, posterior: 110, foot: 40, map: 130 };
const [TOP, RIGHT] = [56, 24];
const MOST_BINS_DRAWN = 200;

/** An event's posterior, summed over the kinds. */
class Shadows {
  /** For each axis, drawn bins × its points. */
  readonly overTime: Float64Array[];
  /** The first two axes, over all the bins. */
  readonly fromAbove: Float64Array;
  readonly columns: number;
  /** The most likely grid point in each drawn bin. */
  private readonly peaks: { point: number; value: number }[] = [];

  constructor(
    private readonly grid: Grid,
    private readonly bins: number,
  ) {
    this.columns = Math.min(bins, MOST_BINS_DRAWN);
    this.overTime = grid.shape.map((length) => new Float64Array(this.columns * length));
    this.fromAbove = new Float64Array(grid.shape[0] * (grid.shape[1] ?? 1));
  }

  add(bin: number, posterior: ArrayLike<number>): void {
    const { grid, fromAbove } = this;
    const column = Math.floor((bin * this.columns) / this.bins);
    grid.shape.forEach((length, axis) => {
      const [sums, stride] = [this.overTime[axis].subarray(column * length), strideOf(grid, axis)];
      for (let point = 0; point < grid.size; point++) sums[Math.floor(point / stride) % length] += posterior[point];
    });
    const depth = grid.size / fromAbove.length;
    for (let point = 0; point < grid.size; point++) {
      const value = posterior[point];
      fromAbove[Math.floor(point / depth)] += value;
      if (!(this.peaks[column]?.value >= value)) this.peaks[column] = { point, value };
    }
  }

  /** Each drawn bin's values on an axis. */
  columnsOn(axis: number): Float64Array[] {
    const length = this.grid.shape[axis];
    return Array.from({ length: this.columns }, (_, at) =>
      this.overTime[axis].subarray(at * length, (at + 1) * length),
    );
  }

  pathOn(axis: number): number[] {
    const { grid } = this;
    return this.peaks.map(({ point }) => grid.axes[axis][Math.floor(point / strideOf(grid, axis)) % grid.shape[axis]]);
  }
}

function spanOf(points: Float64Array): [number, number] {
  return [points[0] - spacingOf(points) / 2, points.at(-1)! + spacingOf(points) / 2];
}

function axisOfMostMovement(fields: Fields, shadows: Shadows): number {
  const moves = sizesOf(fields).map((size, axis) => {
    const path = shadows.pathOn(axis);
    const steps = path.slice(1).map((to, bin) => shortWay(to - path[bin], periodOf(fields.grid, axis)));
    return Math.abs(steps.reduce((sum, step) => sum + step, 0)) / size;
  });
  return moves.indexOf(Math.max(...moves));
}

function frame({ left: x, top: y, width, height }: Box): string {
  return element('rect', { x, y, width, height, fill: 'none', stroke: COLOURS.rule });
}

/** A row for each unit, in the order of their fields along the axis. */
function drawSpikes(box: Box, event: ReplayEvent, { grid, peaks, shares }: Fields, axis: number, span: number): string {
  const indexOf = (unit: number): number => Math.floor(peaks[unit] / strideOf(grid, axis)) % grid.shape[axis];
  const inOrder = [...shares.keys()].filter((unit) => shares[unit]).sort((a, b) => indexOf(a) - indexOf(b));
  const chart = new Chart(box, [event.start, event.start + span], [-1.5, inOrder.length + 0.5]);
  const ticks = Array.from(event.units, (unit, spike) => {
    const [x, y] = [chart.x(event.times[spike]), chart.y(inOrder.indexOf(unit))];
    return `M${x.toFixed(1)} ${(y - 2).toFixed(1)}v4`;
  });
  const title = { transform: `translate(${box.left - 46} ${box.top + box.height / 2}) rotate(-90)` };
  return [
    frame(box),
    element('path', { d: ticks.join(''), stroke: COLOURS.ink, 'stroke-width': 1.3 }),
    label(0, 0, 'units', { ...title, fill: COLOURS.faint, 'text-anchor': 'middle' }),
  ].join('');
}

function drawPosterior(box: Box, shadows: Shadows, { grid, axes }: Fields, axis: number, span: number): string {
  const values = shadows.columnsOn(axis).flatMap((sums) => {
    const [, greatest] = extent(sums);
    return Array.from(sums, (sum) => sum / greatest);
  });
  const chart = new Chart(box, [0, 1000 * span], spanOf(grid.axes[axis]));
  return chart.axes('ms', axes[axis]) + heatMap(box, Float64Array.from(values), shadows.columns, 1);
}

/** The arena, with the event's path from a dot at its start. */
function drawMap(area: Box, shadows: Shadows, { grid, axes, visited }: Fields): string {
  const [across, up] = grid.shape;
  const cell = Math.min(area.width / across, area.height / up);
  const box = { ...area, width: cell * across, height: cell * up };
  const values = shadows.fromAbove.map(() => NaN);
  for (const point of visited) {
    const at = Math.floor((point * values.length) / grid.size);
    values[at] = shadows.fromAbove[at];
  }
  const chart = new Chart(box, spanOf(grid.axes[0]), spanOf(grid.axes[1]));
  const [xs, ys] = [shadows.pathOn(0), shadows.pathOn(1)];
  return [
    heatMap(box, values, across, extent(values)[1]),
    frame(box),
    chart.line(xs, ys, COLOURS.ink, 1),
    chart.dots([xs[0]], [ys[0]], COLOURS.ink, 6),
    label(box.left, box.top + box.height + 13, `${axes[1]} against ${axes[0]}`, { fill: COLOURS.faint }),
  ].join('');
}

function drawEvent(
  corner: { left: number; top: number },
  event: ReplayEvent,
  shadows: Shadows,
  replay: Replay,
): string {
  const { fields, binWidth, events } = replay;
  const [left, width] = [corner.left + PANEL.left, PANEL.width - PANEL.left];
  const spikes = { left, width, top: corner.top + PANEL.head, height: PANEL.spikes };
  const posterior = { left, width, top: spikes.top + spikes.height + 6, height: PANEL.posterior };
  const map = { left, width, top: posterior.top + posterior.height + PANEL.foot, height: PANEL.map - 20 };
  const axis = axisOfMostMovement(fields, shadows);
  const span = (event.firsts.length - 1) * binWidth;
  const result = `${kindOf(event)}, score ${event.score.toFixed(2)}, p ${figure(event.p, 2)}`;
  return [
    label(left, spikes.top - 21, `Event ${events.indexOf(event) + 1}, at ${seconds(event.start, 2)} s`, {
      'font-weight': 'bold',
    }),
    label(left, spikes.top - 7, result),
    drawSpikes(spikes, event, fields, axis, span),
    drawPosterior(posterior, shadows, fields, axis, span),
    fields.axes.length > 1 ? drawMap(map, shadows, fields) : '',
  ].join('');
}

export function* replayAsSvg(replay: Replay, classifier: Classifier): Steps<string> {
  const { fields, events, spikesFile } = replay;
  const best = events
    .filter(({ units }) => units.length > 0)
    .sort((a, b) => a.p - b.p || b.score - a.score)
    .slice(0, MOST_EVENTS);
  const shadows = best.map(({ firsts }) => new Shadows(fields.grid, firsts.length - 1));
  yield* classifier.decode(best, (event, bin, _, posterior) => shadows[event].add(bin, posterior));

  const height = PANEL.head + PANEL.spikes + PANEL.posterior + PANEL.foot + (fields.axes.length > 1 ? PANEL.map : 0);
  const panels = best.map((event, index) => {
    const corner = { left: (index % COLUMNS) * PANEL.width, top: TOP + Math.floor(index / COLUMNS) * height };
    return drawEvent(corner, event, shadows[index], replay);
  });
  const title = `Replay in ${spikesFile.split(/[\\/]/).slice(-2).join('/')}`;
  const shown = `${describeSequences(replay)}. Here: the best ${count(best.length, 'event')}, with units in the order of their fields.`;
  return picture(COLUMNS * PANEL.width + RIGHT, TOP + Math.ceil(best.length / COLUMNS) * height + 12, title, [
    label(20, 28, title, { 'font-size': 16, 'font-weight': 'bold' }),
    label(20, 46, best.length > 0 ? shown : 'There is no event with a spike.', {
      fill: COLOURS.faint,
      'font-size': 12,
    }),
    ...panels,
  ]);
}
