import type { Grid } from '../../grid.js';
import { finish } from '../../steps.js';
import type { UnitFields } from '../estimator.js';
import { fieldMaker, spikesAt, type Train } from './fields.js';
import type { Fit } from './fit.js';
import type { History } from './history.js';
import { unitOfMark } from './mark-tree.js';
import { placesOf, secondsAt } from './places.js';

export function unitFieldsOf(history: History, fit: Fit, grid: Grid, binWidth: number): UnitFields {
  const { markTree, unitCount, bandwidths } = fit;
  const { rows, starts, sources: sourceOfEntry, values } = history.spikes;
  const places = placesOf(history, grid, binWidth);
  const trains = Array.from({ length: unitCount }, (): Train => ({ rows: [], weights: [] }));
  const sources = new Int32Array(unitCount);
  const unitOf: UnitFields['unitOf'] = (source, marks, entry) =>
    markTree ? unitOfMark(markTree, source, marks, entry) : source;
  for (const row of places.rows) {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const source = sourceOfEntry[entry];
      const unit = unitOf(source, values, entry);
      sources[unit] = source;
      trains[unit].rows.push(row);
      trains[unit].weights.push(markTree ? 1 : values[entry]);
    }
  }
  const fieldOf = fieldMaker(places, secondsAt(places, rows));
  const rates = trains.map((train, unit) =>
    bandwidths[unit] > 0 && train.rows.length > 0
      ? finish(fieldOf(spikesAt(train, places, rows), bandwidths[unit]))
      : undefined,
  );
  return { rates, sources, unitOf };
}
