// The top of the plot: true and decoded position over time, a chart for each axis.
import type { BinnedRecording } from '../binned-recording.js';
import { wrapped } from '../circles.js';
import type { Decoding, Rows } from '../decoding.js';
import { distance, extent, visitedRange } from '../statistics.js';
import { count } from './format.js';
import type { PlaceFields } from './place-fields.js';
import { axisTitles } from './summary.js';
import { type Box, Chart, COLOURS, element, heading, label, legend, type Range } from './svg.js';

const TRACE_SECONDS = 120;
const MOST_POINTS = 1800;
/** In usual steps between points: a longer one is a gap, and no line crosses it. */
const LONGEST_STEP = 5;

/** A whole recording is a blur, so the traces show the rows in which the animal moves most, however well they decode. */
export function shownRows({ decoded: { length, truth }, periods, binWidth }: BinnedRecording): Rows {
  const usual = Math.ceil(TRACE_SECONDS / binWidth);
  const span = length <= 1.5 * usual ? length : usual;
  const lag = Math.ceil(1 / binWidth);
  const moveAt = (row: number): number => (row + lag < length && distance(truth, row, truth, row + lag, periods)) || 0;
  let [best, gain, mostGain] = [0, 0, 0];
  for (let first = 1; first + span <= length; first++) {
    gain += moveAt(first + span - 1) - moveAt(first - 1);
    if (gain > mostGain) [best, mostGain] = [first, gain];
  }
  return { from: best, to: best + span, stride: Math.ceil(span / MOST_POINTS) };
}

function columnIn({ from, to, stride }: Rows, values: Float64Array, width: number, column: number): Float64Array {
  return new Float64Array(Math.ceil((to - from) / stride)).map((_, i) => values[(from + i * stride) * width + column]);
}

/** Shades what the chart shows beyond the grid, where no estimate can be. */
function beyondGrid(chart: Chart, shown: Range, grid: Range): string {
  const { left: x, width } = chart.box;
  return [
    [shown[0], grid[0]],
    [grid[1], shown[1]],
  ]
    .map(([low, high]) => {
      const [y, height] = [chart.y(high), chart.y(low) - chart.y(high)];
      const text = height > 14 ? label(x + 4, y + 12, 'outside the grid', { fill: COLOURS.faint }) : '';
      return height > 1 ? element('rect', { x, y, width, height, fill: COLOURS.shade }) + text : '';
    })
    .join('');
}

function regionsOn(
  chart: Chart,
  times: Float64Array,
  { regions, recording }: Decoding,
  axis: number,
  grid: Range,
): string {
  if (!regions) return '';
  const { length: width } = recording.axes;
  const all = { from: 0, to: times.length, stride: 1 };
  const [lows, highs] = [regions.lows, regions.highs].map((ends) => columnIn(all, ends, width, axis));
  const thickness = (chart.x(times[0] + regions.stride * recording.binWidth) - chart.x(times[0]) || 2) + 0.6;
  // On a circle a region may run out at the top, and come in again at the bottom.
  const tops = highs.map((high, i) => (lows[i] > high ? grid[1] : high));
  const bottoms = lows.map((low, i) => (low > highs[i] ? grid[0] : NaN));
  return (
    chart.bars(times, lows, tops, COLOURS.region, thickness) +
    chart.bars(times, bottoms, highs, COLOURS.region, thickness)
  );
}

function trace(box: Box, decoding: Decoding, rows: Rows, axis: number, fields: PlaceFields): string {
  const { recording, estimates, truth } = decoding;
  const { axes, periods, binWidth } = recording;
  const [start, period] = [fields.minRange[axis], periods[axis]];
  const grid: Range = [start, period > 0 ? start + period : fields.maxRange[axis]];
  const times = columnIn(rows, decoding.times, 1, 0);
  const path = truth
    ? columnIn(rows, truth, axes.length, axis).map((value) => wrapped(value, start, period))
    : new Float64Array();
  const [least, most] = visitedRange(path);
  const shown: Range = [Math.min(least, grid[0]), Math.max(most, grid[1])];
  const chart = new Chart(box, extent(times), shown);

  const [xs, ys]: number[][] = [[], []];
  path.forEach((value, i) => {
    const isBroken =
      times[i] - times[i - 1] > LONGEST_STEP * rows.stride * binWidth ||
      Math.abs(value - path[i - 1]) > (period / 2 || Infinity);
    xs.push(...(isBroken ? [NaN] : []), times[i]);
    ys.push(...(isBroken ? [NaN] : []), value);
  });
  const slips = path.filter((value) => value < shown[0] || value > shown[1]).length;
  const note = `${count(slips, 'true position')} far off the chart`;
  return [
    beyondGrid(chart, shown, grid),
    regionsOn(chart, times, decoding, axis, grid),
    chart.axes(axis === axes.length - 1 ? 'time (s)' : '', axisTitles(recording)[axis]),
    chart.dots(times, columnIn(rows, estimates, axes.length, axis), COLOURS.decoded),
    truth ? chart.line(xs, ys, COLOURS.ink, 1.2) : '',
    slips > 0 ? label(box.left + box.width - 4, box.top + 12, note, { 'text-anchor': 'end', fill: COLOURS.faint }) : '',
  ].join('');
}

/** `boxOf` gives each axis's box. */
export function drawTraces(boxOf: (axis: number) => Box, decoding: Decoding, rows: Rows, fields: PlaceFields): string {
  const { recording, truth, regions, length } = decoding;
  const part = truth ? ', in the two minutes with most movement' : ', in the first two minutes';
  return [
    heading(boxOf(0), `Position${rows.to - rows.from < length ? part : ''}`),
    legend(boxOf(0), {
      ...(truth && { true: COLOURS.ink }),
      decoded: COLOURS.decoded,
      ...(regions && { '95% region': '#e9a474' }),
    }),
    ...recording.axes.map((_, axis) => trace(boxOf(axis), decoding, rows, axis, fields)),
  ].join('');
}
