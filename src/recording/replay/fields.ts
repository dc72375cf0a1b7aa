import { type Grid, periodOf, spacingOf, strideOf } from '../../decoder/grid.js';
import type { PointProcessModel } from '../../decoder/model.js';
import { isClusterless, sourceCount } from '../../decoder/settings.js';
import { addScaled } from '../../decoder/vectors.js';
import { ShohinError } from '../../support/errors.js';
import { LEAST_OCCUPANCY } from '../report/place-fields.js';
import { axesOf, type SavedLayout } from '../saved-layout.js';
import { extent } from '../statistics.js';

/** Of a unit's peak rate, added everywhere, so that one stray spike rules no place out. */
const BACKGROUND = 0.002;

/** What replay takes from a model: where the animal went, and where each unit fires. */
export interface Fields {
  readonly grid: Grid;
  readonly axes: readonly string[];
  readonly layout: SavedLayout;
  /** The grid points that the animal visited. */
  readonly visited: Int32Array;
  /**
   * For each unit, at each visited point, the chance that a spike there is its own; nothing if it never fired. Cells fire
   * far faster in a burst than on the run, by a factor that is not known, and these shares do not depend on it.
   */
  readonly shares: readonly (Float64Array | undefined)[];
  /** For each unit, the grid point of its highest rate. */
  readonly peaks: Int32Array;
  /** The unit of a spike from that unit or channel of the layout, whose features are row `entry` of `marks`. */
  unitOf(source: number, marks: ArrayLike<number>, entry: number): number;
}

function unitFieldsOf(
  model: PointProcessModel,
): Pick<Fields, 'unitOf'> & { rates: readonly (ArrayLike<number> | undefined)[] } {
  const sorted = model.unitFields();
  if (sorted) return sorted;
  if (isClusterless(model.settings)) {
    throw new ShohinError('bad-setting', 'replay from marks needs a model that was saved with the Adaptive estimator');
  }
  const { shape, data } = model.placeFields();
  const { size } = model.grid;
  const rates = Array.from({ length: shape[0] }, (_, unit) => data.subarray(unit * size, (unit + 1) * size));
  return { rates, unitOf: (source) => source };
}

export function fieldsOf(model: PointProcessModel): Fields {
  const { grid, settings } = model;
  const occupancy = model.occupancy().data;
  const visited = Int32Array.from(occupancy.keys()).filter((point) => occupancy[point] * grid.size >= LEAST_OCCUPANCY);
  const { rates, unitOf } = unitFieldsOf(model);
  const peaks = new Int32Array(rates.length);
  const total = new Float64Array(visited.length);
  const shares = rates.map((everywhere, unit) => {
    const own = Float64Array.from(visited, (point) => everywhere?.[point] ?? 0);
    const peak = own.reduce((most, rate) => Math.max(most, rate), 0);
    if (!(peak > 0)) return undefined;
    peaks[unit] = visited[own.indexOf(peak)];
    own.forEach((rate, place) => (own[place] = rate + BACKGROUND * peak));
    addScaled(total, own, 1);
    return own;
  });
  if (!shares.some(Boolean)) throw new ShohinError('too-little-data', 'the model has encoded no spike');
  for (const own of shares) own?.forEach((rate, place) => (own[place] = rate / total[place]));

  const layout = {
    axisCount: grid.shape.length,
    axisNames: settings.covariateNames,
    unitCount: sourceCount(settings),
    unitNames: settings.unitNames,
    markCount: isClusterless(settings) ? settings.markDimensions : 0,
  };
  return { grid, axes: axesOf(layout), layout, visited, shares, peaks, unitOf };
}

/** On each axis, the length that movement is measured by: its period, or the longest visited extent of a straight one. */
export function sizesOf({ grid, visited }: Fields): number[] {
  const extents = grid.axes.map((points, axis) => {
    const stride = strideOf(grid, axis);
    const [least, most] = extent(Float64Array.from(visited, (point) => Math.floor(point / stride) % points.length));
    return periodOf(grid, axis) > 0 ? 0 : (most - least + 1) * spacingOf(points);
  });
  return extents.map((_, axis) => periodOf(grid, axis) || Math.max(...extents));
}
