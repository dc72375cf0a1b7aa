import type { Grid } from '../../../decoder/grid.js';
import type { PointProcessModel } from '../../../decoder/model.js';
import type { Axis, PlaceFields } from '../../protocol.js';
import { cellsOfPlane, rasterOf, type Cells } from '../feeds/raster.js';

const MOST_UNITS = 120;
const MOST_VALUES = 2e7;
/** While a model is learning, its fields are made again only after this many times as long as they last took. */
const REST_FACTOR = 50;
const SHORTEST_REST_MILLISECONDS = 1000;

export function axesOf({ grid, settings }: PointProcessModel): Axis[] {
  return grid.axes.map((points, axis) => {
    const halfCell = (points[1] - points[0]) / 2 || 0.5;
    const name = settings.covariateNames?.[axis] ?? 'xyz'[axis] ?? `axis ${axis + 1}`;
    return { name, from: points[0] - halfCell, to: points.at(-1)! + halfCell };
  });
}

/** Values on the grid as a picture: the first axis across, the second in rows, and the greatest along any others. */
export function mapOf({ shape, size }: Grid, values: ArrayLike<number>): Cells {
  const [columns, rows = 1] = shape;
  const depth = size / (columns * rows);
  const plane = { rows, columns, rowStride: 1, columnStride: rows };
  if (depth === 1) return cellsOfPlane(values, plane);
  const flat = new Float64Array(columns * rows);
  for (let point = 0; point < size; point++) {
    const cell = Math.floor(point / depth);
    if (values[point] > flat[cell]) flat[cell] = values[point];
  }
  return cellsOfPlane(flat, plane);
}

/** A model's place fields. They are made a last time just before it is freed, since the page lives on. */
export class PlaceFieldsCache {
  hasDecoded = false;
  private fields: PlaceFields | undefined;
  private encodedRows = 0;
  private restUntil = 0;

  constructor(readonly model: PointProcessModel) {
    // Fitting an Adaptive model takes seconds, which a run that is stopped while it encodes must not wait for.
    model.beforeDispose(() => this.update(this.hasDecoded || model.settings.estimator !== 'Adaptive'));
  }

  /** The same object until the model has learnt more. Undefined if it has learnt nothing, or is too large. */
  current(): PlaceFields | undefined {
    if (performance.now() >= this.restUntil) this.update();
    return this.fields;
  }

  private update(mayFit = true): void {
    const start = performance.now();
    const { encodedRows, spikeCounts } = this.model.statistics();
    if (encodedRows === this.encodedRows || spikeCounts.length * this.model.grid.size > MOST_VALUES) return;
    this.encodedRows = encodedRows;
    try {
      this.fields = mayFit ? placeFieldsOf(this.model) : undefined;
    } catch {
      // Looking must not fail the run. Older fields would pass for these, so none are shown.
      this.fields = undefined;
    }
    this.restUntil = start + Math.max(SHORTEST_REST_MILLISECONDS, REST_FACTOR * (performance.now() - start));
  }
}

function placeFieldsOf(model: PointProcessModel): PlaceFields {
  const { grid, settings } = model;
  const { shape, data } = model.placeFields();
  const fields = Array.from({ length: Math.min(shape[0], MOST_UNITS) }, (_, unit) => {
    const raster = rasterOf(mapOf(grid, data.subarray(unit * grid.size, (unit + 1) * grid.size)), 0);
    const name = settings.unitNames?.[unit] ?? String(unit);
    return { name, raster: { ...raster, most: raster.most / (settings.binWidth ?? 1) } };
  });
  return { axes: axesOf(model), unitCount: shape[0], fields, measure: settings.binWidth ? 'Hz' : 'spikes a bin' };
}
