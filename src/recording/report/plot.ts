import type { Decoding } from '../decoding.js';
import { columnOf, distance, extent, median, quantile, sorted } from '../statistics.js';
import { figure } from './format.js';
import { aspectOf, drawPlaceField, mostInformative, type PlaceFields } from './place-fields.js';
import { type Box, Chart, COLOURS, element, heading, label, legend, picture } from './svg.js';

const [WIDTH, LEFT, INNER_WIDTH] = [960, 70, 866];
const TRACE_SECONDS = 120;
const MOST_POINTS = 1800;
/** In usual steps between points: a longer one is a gap, and no line crosses it. */
const LONGEST_STEP = 5;
const ERROR_SLICES = 120;
const FIELDS_SHOWN = 8;

interface Section {
  readonly markup: string;
  readonly bottom: number;
}

/** From one bin up to another. */
type Stretch = readonly [number, number];

/** A whole recording is a blur, so the traces show the stretch in which the animal moves most, however well it decodes. */
function busiestStretch({ length, truth, recording: { axes, binWidth } }: Decoding): Stretch {
  const span = Math.ceil(TRACE_SECONDS / binWidth);
  if (length <= 1.5 * span) return [0, length];
  const lag = Math.ceil(1 / binWidth);
  const moveAt = (bin: number): number => (truth && distance(truth, bin, truth, bin + lag, axes.length)) || 0;
  let [best, gain, mostGain] = [0, 0, 0];
  for (let first = 1; first + span <= length; first++) {
    gain += moveAt(first + span - 1) - moveAt(first - 1);
    if (gain > mostGain) [best, mostGain] = [first, gain];
  }
  return [best, best + span];
}

function traces(top: number, decoding: Decoding, fields: PlaceFields, [from, to]: Stretch): Section {
  const {
    recording: { axes, binWidth },
    truth,
    estimates,
  } = decoding;
  const stride = Math.ceil((to - from) / MOST_POINTS);
  const shown = (values: Float64Array): Float64Array => values.subarray(from, to).filter((_, i) => i % stride === 0);
  const times = shown(decoding.times);
  const brokenAtGaps = (values: Float64Array): Float64Array =>
    values.map((value, i) => (times[i] - times[i - 1] > LONGEST_STEP * stride * binWidth ? NaN : value));
  const height = axes.length === 1 ? 180 : 120;
  const boxOf = (axis: number): Box => ({ left: LEFT, top: top + axis * (height + 30), width: INNER_WIDTH, height });
  const charts = axes.map((name, axis) => {
    const chart = new Chart(boxOf(axis), extent(times), [fields.minRange[axis], fields.maxRange[axis]]);
    return [
      chart.axes(axis === axes.length - 1 ? 'time (s)' : '', name),
      chart.dots(times, shown(columnOf(estimates, axes.length, axis)), COLOURS.decoded),
      truth ? chart.line(times, brokenAtGaps(shown(columnOf(truth, axes.length, axis))), COLOURS.ink, 1.2) : '',
    ].join('');
  });
  const part = truth ? ', in the two minutes with most movement' : ', in the first two minutes';
  const title = heading(boxOf(0), `Position${to - from < decoding.length ? part : ''}`);
  const key = legend(boxOf(0), { ...(truth && { true: COLOURS.ink }), decoded: COLOURS.decoded });
  return { markup: title + key + charts.join(''), bottom: boxOf(axes.length - 1).top + height + 36 };
}

function errorOverTime(
  box: Box,
  times: Float64Array,
  errors: Float64Array,
  chance: number,
  [from, to]: Stretch,
): string {
  const slices = Math.min(ERROR_SLICES, times.length);
  const edge = (slice: number): number => Math.floor((slice * times.length) / slices);
  const medians = new Float64Array(slices).map((_, i) => median(errors.subarray(edge(i), edge(i + 1))));
  const span = extent(times);
  const chart = new Chart(box, span, [0, 1.2 * Math.max(chance, extent(medians)[1])]);
  const [x, right] = [chart.x(times[from]), chart.x(times[to - 1])];
  const shade = element('rect', { x, y: box.top, width: right - x, height: box.height, fill: COLOURS.shade });
  return [
    heading(box, 'Median error over time'),
    legend(box, { decoded: COLOURS.decoded, chance: COLOURS.faint }),
    to - from < times.length ? shade + label(x + 4, box.top + 12, 'shown above', { fill: COLOURS.faint }) : '',
    chart.axes('time (s)', 'error'),
    chart.line(span, [chance, chance], COLOURS.faint, 1),
    chart.line(
      medians.map((_, i) => times[(edge(i) + edge(i + 1)) >> 1]),
      medians,
      COLOURS.decoded,
    ),
  ].join('');
}

function errorDistribution(box: Box, errors: Float64Array, chance: Float64Array): string {
  const shares = Array.from({ length: 201 }, (_, i) => i / 200);
  const chart = new Chart(box, [0, Math.max(quantile(errors, 0.99), quantile(chance, 0.99))], [0, 1]);
  const curve = (values: Float64Array, colour: string): string =>
    chart.line(
      shares.map((share) => quantile(values, share)),
      shares,
      colour,
    );
  return [
    heading(box, 'All errors'),
    legend(box, { decoded: COLOURS.decoded, chance: COLOURS.faint }),
    chart.axes('error', 'share of bins within it'),
    curve(chance, COLOURS.faint),
    curve(errors, COLOURS.decoded),
  ].join('');
}

function errorCharts(top: number, decoding: Decoding, stretch: Stretch): Section | undefined {
  const errors = decoding.errors();
  const [inOrder, chance] = [errors, decoding.chanceErrors()].map(sorted);
  if (inOrder.length === 0) return undefined;
  const height = 130;
  const score = `median error ${figure(quantile(inOrder, 0.5), 3)}, chance ${figure(quantile(chance, 0.5), 3)}`;
  const markup = [
    label(LEFT + INNER_WIDTH, 30, score, { 'text-anchor': 'end', 'font-size': 14 }),
    errorOverTime({ left: LEFT, top, width: 520, height }, decoding.times, errors, quantile(chance, 0.5), stretch),
    errorDistribution({ left: LEFT + 600, top, width: INNER_WIDTH - 600, height }, inOrder, chance),
  ].join('');
  return { markup, bottom: top + height + 36 };
}

function placeFields(top: number, fields: PlaceFields, axes: readonly string[]): Section {
  const gap = 14;
  const width = (INNER_WIDTH + gap) / FIELDS_SHOWN - gap;
  const height = width * aspectOf(fields);
  const boxOf = (place: number): Box => ({ left: LEFT + place * (width + gap), top, width, height });
  const drawings = mostInformative(fields, FIELDS_SHOWN).map((unit, place) =>
    drawPlaceField(boxOf(place), fields, unit),
  );
  const title = `Place fields over ${axes.slice(0, 2).join(' and ')}: the most informative units, with their peak rates`;
  return { markup: heading(boxOf(0), title) + drawings.join(''), bottom: top + height + 16 };
}

/** True and decoded position over time, the errors, and some place fields. */
export function decodingAsSvg(decoding: Decoding, fields: PlaceFields, title: string): string {
  const spacing = 34;
  const stretch = busiestStretch(decoding);
  const position = traces(70, decoding, fields, stretch);
  const errors = errorCharts(position.bottom + spacing, decoding, stretch);
  const units = placeFields((errors ?? position).bottom + spacing, fields, decoding.recording.axes);
  const name = label(LEFT, 30, title.length > 60 ? `…${title.slice(-59)}` : title, {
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
