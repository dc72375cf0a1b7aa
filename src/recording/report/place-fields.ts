import type { PointProcessModel } from '../../decoder/index.js';
import type { BinnedRecording } from '../binned-recording.js';
import type { ModelSettings } from '../settings.js';
import { extent } from '../statistics.js';
import { figure } from './format.js';
import { type Box, Chart, COLOURS, element, label } from './svg.js';

/** Where the animal spent less than this share of its mean time, a rate is a guess and is not drawn. */
export const LEAST_OCCUPANCY = 0.03;
const MOST_CELLS_A_SIDE = 64;
/** A few spikes always fall in a few places, and so look informative. */
const ENOUGH_SPIKES = 50;
/** From pale to dark, so that it reads in grey too. */
const RAMP = [
  '#f7f4ea',
  '#f9e8c0',
  '#fbd68f',
  '#f9bd63',
  '#f4a046',
  '#ea8134',
  '#d9622b',
  '#bf4629',
  '#9d302c',
  '#75212c',
  '#4b1727',
];

/** What a model has learned, on its grid, with the last axis varying fastest. */
export interface PlaceFields extends Pick<ModelSettings, 'minRange' | 'maxRange' | 'steps'> {
  readonly occupancy: ArrayLike<number>;
  /** How many spikes each was learnt from, and its spikes a second. */
  readonly units: readonly { readonly name: string; readonly spikes: number; readonly rates: ArrayLike<number> }[];
}

export function placeFieldsOf(model: PointProcessModel, { unitNames, binWidth }: BinnedRecording): PlaceFields {
  const {
    settings: { minRange, maxRange, steps },
    grid: { size },
  } = model;
  const rates = model.placeFields().data.map((spikesInBin) => spikesInBin / binWidth);
  const { spikeCounts } = model.statistics();
  const units = unitNames.map((name, unit) => ({
    name,
    spikes: spikeCounts[unit],
    rates: rates.subarray(unit * size, (unit + 1) * size),
  }));
  return { minRange, maxRange, steps, occupancy: model.occupancy().data, units };
}

/** The share of these grid points, a row each, at which the animal spent hardly any time. */
export function shareUnvisited(points: Float64Array, model: PointProcessModel): number {
  const { minRange, maxRange, steps } = model.settings;
  const occupancy = model.occupancy().data;
  let unvisited = 0;
  for (let row = 0; row < points.length; row += steps.length) {
    let place = 0;
    for (let axis = 0; axis < steps.length; axis++) {
      const share = (points[row + axis] - minRange[axis]) / (maxRange[axis] - minRange[axis]);
      place = place * steps[axis] + Math.round(share * (steps[axis] - 1));
    }
    if (occupancy[place] * occupancy.length < LEAST_OCCUPANCY) unvisited++;
  }
  return (unvisited * steps.length) / points.length;
}

/** Skaggs's measure in bits a spike. By bits a second, a unit that is only noise wins by its rate. */
function spatialInformation(rates: ArrayLike<number>, occupancy: ArrayLike<number>): number {
  let [meanRate, information] = [0, 0];
  for (let i = 0; i < rates.length; i++) meanRate += occupancy[i] * rates[i] || 0;
  for (let i = 0; i < rates.length; i++) information += occupancy[i] * rates[i] * Math.log2(rates[i] / meanRate) || 0;
  return information / meanRate || 0;
}

export function mostInformative(fields: PlaceFields, count: number): PlaceFields['units'] {
  const scored = fields.units.map((unit) => ({ unit, score: spatialInformation(unit.rates, fields.occupancy) }));
  const weightOf = ({ unit }: (typeof scored)[number]): number => Math.min(unit.spikes, ENOUGH_SPIKES);
  return scored
    .sort((a, b) => weightOf(b) - weightOf(a) || b.score - a.score)
    .slice(0, count)
    .map(({ unit }) => unit);
}

/** The mean rate in each cell of the first two axes, weighted by time spent; NaN where that is too little. */
function ratesSeenFromAbove(
  { steps, occupancy }: PlaceFields,
  rates: ArrayLike<number>,
  columns: number,
  rows: number,
): Float64Array {
  const [across, up = 1] = steps;
  const depth = occupancy.length / across / up;
  const [spikes, time] = [new Float64Array(columns * rows), new Float64Array(columns * rows)];
  for (let i = 0; i < occupancy.length; i++) {
    const column = Math.floor((Math.floor(i / depth / up) * columns) / across);
    const row = Math.floor(((Math.floor(i / depth) % up) * rows) / up);
    spikes[column * rows + row] += occupancy[i] * rates[i] || 0;
    time[column * rows + row] += occupancy[i];
  }
  return spikes.map((total, cell) => (time[cell] * time.length < LEAST_OCCUPANCY ? NaN : total / time[cell]));
}

export function heatMap(
  { left, top, width, height }: Box,
  values: Float64Array,
  columns: number,
  peak: number,
): string {
  const rows = values.length / columns;
  const shades = values.map((value) => Math.round((value / peak || value) * (RAMP.length - 1)));
  const outlines = RAMP.map(() => '');
  for (let cell = 0, run = 1; cell < shades.length; cell++, run++) {
    if ((cell + 1) % rows !== 0 && shades[cell + 1] === shades[cell]) continue;
    if (shades[cell] >= 0)
      outlines[shades[cell]] += `M${Math.floor(cell / rows)} ${rows - 1 - (cell % rows)}h1v${run}h-1z`;
    run = 0;
  }
  const paths = outlines.map((d, shade) => d && element('path', { d, fill: RAMP[shade] }));
  const transform = `translate(${left} ${top}) scale(${(width / columns).toFixed(4)} ${(height / rows).toFixed(4)})`;
  return element('g', { transform, 'shape-rendering': 'crispEdges' }, paths.join(''));
}

/** Height over width for a field's box: that of the arena, within reason. */
export function aspectOf({ minRange, maxRange }: PlaceFields): number {
  if (minRange.length === 1) return 0.6;
  return Math.min(1.5, Math.max(0.25, (maxRange[1] - minRange[1]) / (maxRange[0] - minRange[0])));
}

/** The ends of the grid, along the bottom of a field's box and, for a map, up its left side. */
function scales({ left, top, width, height }: Box, { minRange, maxRange }: PlaceFields, peak: number): string {
  const bottom = top + height;
  const [low, high] = minRange.length === 1 ? [0, peak] : [minRange[1], maxRange[1]];
  const ends = [
    label(left, bottom + 10, figure(minRange[0], 3)),
    label(left + width, bottom + 10, figure(maxRange[0], 3), { 'text-anchor': 'end' }),
    label(left - 3, bottom, figure(low, 3), { 'text-anchor': 'end' }),
    label(left - 3, top + 7, figure(high, minRange.length === 1 ? 2 : 3), { 'text-anchor': 'end' }),
  ];
  return element('g', { fill: COLOURS.faint, 'font-size': 9 }, ends.join(''));
}

/** What the maps' colours mean, ending at the box's top right corner. */
export function colourKey({ left, top, width }: Box): string {
  const [swatch, y] = [9, top - 9];
  const x = left + width - 172 - swatch * RAMP.length;
  const swatches = RAMP.map((fill, shade) =>
    element('rect', { x: x + shade * swatch, y: y - 9, width: swatch, height: 10, fill }),
  );
  const texts = [
    label(x - 4, y, '0 Hz', { 'text-anchor': 'end' }),
    label(x + swatch * RAMP.length + 4, y, 'peak rate; white is hardly visited'),
  ];
  return element('g', { fill: COLOURS.faint }, [...swatches, ...texts].join(''));
}

/** A curve for one axis, or a map of the first two, with its scales and a caption below. */
export function drawPlaceField(box: Box, fields: PlaceFields, { name, rates }: PlaceFields['units'][number]): string {
  const isTrack = fields.steps.length === 1;
  const [columns, rows = 1] = fields.steps.map((steps) => Math.min(steps, isTrack ? 200 : MOST_CELLS_A_SIDE));
  const values = ratesSeenFromAbove(fields, rates, columns, rows);
  const peak = Math.max(0, extent(values)[1]);
  const { left: x, top: y, width, height } = box;
  const drawing = isTrack
    ? new Chart(box, [0, columns - 1], [0, peak || 1]).line([...values.keys()], values, RAMP[7])
    : heatMap(box, values, columns, peak);
  return [
    element('rect', { x, y, width, height, fill: 'none', stroke: COLOURS.rule }),
    drawing,
    scales(box, fields, peak),
    label(x, y + height + 24, /^\d{1,4}$/.test(name) ? `unit ${name}` : name.replace(/(?<=^.{7}).{2,}/su, '…')),
    label(x + width, y + height + 24, `${figure(peak, 2)} Hz`, { 'text-anchor': 'end', fill: COLOURS.faint }),
  ].join('');
}
