import type { Decoding, Rows } from '../decoding.js';
import { extent, median, quantile, sorted } from '../statistics.js';
import { figure, percent } from './format.js';
import { aspectOf, colourKey, drawPlaceField, mostInformative, type PlaceFields } from './place-fields.js';
import { axisTitles } from './summary.js';
import { type Box, Chart, COLOURS, element, heading, label, legend, picture } from './svg.js';
import { drawTraces, shownRows } from './traces.js';

const [WIDTH, LEFT, INNER_WIDTH] = [960, 70, 866];
const ERROR_SLICES = 120;
const FIELDS_SHOWN = 8;

interface Section {
  readonly markup: string;
  readonly bottom: number;
}

function traces(top: number, decoding: Decoding, rows: Rows, fields: PlaceFields): Section {
  const { length } = decoding.recording.axes;
  const height = length === 1 ? 180 : 120;
  const boxOf = (axis: number): Box => ({ left: LEFT, top: top + axis * (height + 30), width: INNER_WIDTH, height });
  return { markup: drawTraces(boxOf, decoding, rows, fields), bottom: boxOf(length - 1).top + height + 36 };
}

/** The errors' unit of measure, if all the axes have the same. */
function measureOf({ recording: { source } }: Decoding): string {
  const measures = new Set(source.tracking?.measures);
  return measures.size === 1 ? [...measures][0] : '';
}

const errorTitle = (decoding: Decoding): string => (measureOf(decoding) ? `error (${measureOf(decoding)})` : 'error');

function errorOverTime(box: Box, decoding: Decoding, { from, to }: Rows): string {
  const { times, score } = decoding;
  const [errors, chance] = [score.errors.values, score.chance.median];
  const slices = Math.min(ERROR_SLICES, times.length);
  const edge = (slice: number): number => Math.floor((slice * times.length) / slices);
  const medians = new Float64Array(slices).map((_, i) => median(errors.subarray(edge(i), edge(i + 1))));
  const middles = medians.map((_, i) => times[(edge(i) + edge(i + 1)) >> 1]);
  const span = extent(times);
  const chart = new Chart(box, span, [0, 1.2 * Math.max(chance, extent(medians)[1])]);
  const [x, right] = [chart.x(times[from]), chart.x(times[to - 1])];
  const shade = element('rect', { x, y: box.top, width: right - x, height: box.height, fill: COLOURS.shade });
  return [
    heading(box, 'Median error over time'),
    legend(box, { decoded: COLOURS.decoded, chance: COLOURS.faint }),
    to - from < times.length ? shade + label(x + 4, box.top + 12, 'shown above', { fill: COLOURS.faint }) : '',
    chart.axes('time (s)', errorTitle(decoding)),
    chart.line(span, [chance, chance], COLOURS.faint, 1),
    chart.line(middles, medians, COLOURS.decoded),
  ].join('');
}

function errorDistribution(box: Box, decoding: Decoding): string {
  const [errors, chance] = [decoding.score.errors.values, decoding.score.chance.values].map(sorted);
  const shares = Float64Array.from({ length: 201 }, (_, i) => i / 200);
  const chart = new Chart(box, [0, Math.max(quantile(errors, 0.99), quantile(chance, 0.99))], [0, 1]);
  const curve = (values: Float64Array): Float64Array => shares.map((share) => quantile(values, share));
  return [
    heading(box, 'All errors'),
    legend(box, { decoded: COLOURS.decoded, chance: COLOURS.faint }),
    chart.axes(errorTitle(decoding), 'share of bins within it'),
    chart.line(curve(chance), shares, COLOURS.faint),
    chart.line(curve(errors), shares, COLOURS.decoded),
  ].join('');
}

function scoreLine(decoding: Decoding): string {
  const { errors, chance, coverage } = decoding.score;
  const measure = measureOf(decoding) && ` ${measureOf(decoding)}`;
  const beside = (which: 'median' | 'mean'): string =>
    `${which} error ${figure(errors[which], 3)}${measure} (chance ${figure(chance[which], 3)})`;
  return `${beside('median')}, ${beside('mean')}; the 95% region holds the animal in ${percent(coverage)} of the bins`;
}

function errorCharts(top: number, decoding: Decoding, rows: Rows): Section | undefined {
  if (decoding.score.bins === 0) return undefined;
  const height = 130;
  const markup = [
    label(LEFT, 50, scoreLine(decoding), { 'font-size': 13 }),
    errorOverTime({ left: LEFT, top, width: 520, height }, decoding, rows),
    errorDistribution({ left: LEFT + 600, top, width: INNER_WIDTH - 600, height }, decoding),
  ].join('');
  return { markup, bottom: top + height + 36 };
}

function placeFields(top: number, fields: PlaceFields, axes: readonly string[]): Section {
  const gap = 30;
  const width = (INNER_WIDTH + gap) / FIELDS_SHOWN - gap;
  const height = width * aspectOf(fields);
  const boxOf = (place: number): Box => ({ left: LEFT + place * (width + gap), top, width, height });
  const drawings = mostInformative(fields, FIELDS_SHOWN).map((unit, place) =>
    drawPlaceField(boxOf(place), fields, unit),
  );
  const whole = { left: LEFT, top, width: INNER_WIDTH, height };
  const scales = `${axes[0]} across, ${axes[1] ?? 'spikes a second'} up`;
  const markup = [
    heading(whole, 'Place fields of the units with most information a spike'),
    axes.length > 1 ? colourKey(whole) : '',
    ...drawings,
    label(LEFT, top + height + 42, scales, { fill: COLOURS.faint }),
  ].join('');
  return { markup, bottom: top + height + 42 };
}

/** True and decoded position over time, the errors, and some place fields. */
export function decodingAsSvg(decoding: Decoding, fields: PlaceFields, title: string): string {
  const spacing = 34;
  const rows = decoding.regions ?? shownRows(decoding.recording);
  const position = traces(88, decoding, rows, fields);
  const errors = errorCharts(position.bottom + spacing, decoding, rows);
  const units = placeFields((errors ?? position).bottom + spacing, fields, axisTitles(decoding.recording));
  const name = label(LEFT, 30, title.length > 90 ? `…${title.slice(-89)}` : title, {
    'font-size': 16,
    'font-weight': 'bold',
  });
  return picture(WIDTH, Math.ceil(units.bottom + 16), title, [
    name,
    position.markup,
    errors?.markup ?? '',
    units.markup,
  ]);
}
