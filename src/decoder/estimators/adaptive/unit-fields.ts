import type { Grid } from '../../grid.js';
import { fieldMaker, spikesAt, type Train } from './fields.js';
import type { Fit } from './fit.js';
import type { History } from './history.js';
import { unitOfMark } from './mark-tree.js';
import { placesOf, secondsAt } from './places.js';

/** The fields as an experimenter would draw them: over all modes, and with every spike counted in full. */
export interface UnitFields {
  /** For each unit, its spikes a second at each point; nothing if it has no spike. */
  readonly rates: readonly (Float64Array | undefined)[];
  /** For each unit with a spike, the unit or channel that it came from. */
  readonly sources: Int32Array;
}

export function unitFieldsOf(history: History, fit: Fit, grid: Grid, binWidth: number): UnitFields {
  const { markTree, unitCount, bandwidths } = fit;
  const { rows, starts, sources: sourceOfEntry, values } = history.spikes;
  const places = placesOf(history, grid, binWidth);
  const trains = Array.from({ length: unitCount }, (): Train => ({ rows: [], weights: [] }));
  const sources = new Int32Array(unitCount);
  for (const row of places.rows) {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const source = sourceOfEntry[entry];
      const unit = markTree ? unitOfMark(markTree, source, values, entry) : source;
      sources[unit] = source;
      trains[unit].rows.push(row);
      trains[unit].weights.push(markTree ? 1 : values[entry]);
    }
  }
  const fieldOf = fieldMaker(places, secondsAt(places, rows));
  const rates = trains.map((train, unit) =>
    bandwidths[unit] > 0 && train.rows.length > 0
      ? fieldOf(spikesAt(train, places, rows), bandwidths[unit])
      : undefined,
  );
  return { rates, sources };
}
