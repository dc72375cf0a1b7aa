// All that the estimator learns from its history, and the order in which it does.
import { Filter } from '../../filter.js';
import { PRECISIONS } from '../../precision.js';
import type { Steps } from '../../steps.js';
import { checkResultSize, type FloatArray } from '../../tensor.js';
import type { Surroundings } from '../estimator.js';
import { Calibration } from './calibration.js';
import { chooseBandwidths, type Train, trainsOf, writeFields } from './fields.js';
import { type History, SpikeList } from './history.js';
import { Likelihood } from './likelihood.js';
import { markTreeOf, unitCountOf } from './mark-tree.js';
import { modesOf } from './modes.js';
import { type Movement, movementOf, planInSteps } from './movement.js';
import { type Places, placesOf } from './places.js';
import { type Units, Weigher } from './weigher.js';

export const SECONDS_FOR_CALIBRATION = 90;
/** Without calibration the power is one that is on the safe side of those that recordings give. */
const USUAL_POWER = 0.25;
/** The end of the history is held out to calibrate on: this share of it, up to so many seconds. */
const HELD_OUT = { share: 1 / 3, seconds: 900 };
/** Rows close in time are alike, so they are decoded in steps of about so many seconds, and not all of those are scored. */
const CALIBRATION_STEP_SECONDS = 0.1;
const MOST_SCORED_STEPS = 1000;
const MOST_VALUES_IN_A_BATCH = 2 ** 18;
const LEAST_PATIENCE_SECONDS = 30;

export interface Fit extends Units, Movement {
  /** How many rows with a position it was made from, and how many of those were on the grid. */
  readonly trackedRows: number;
  readonly usedRows: number;
  readonly patience: Float64Array;
  /** For each unit, as a multiple of the usual bandwidth; 0 for a unit with no spike. */
  readonly bandwidths: Float64Array;
  /** Units × modes × N: weighed spikes a second. */
  readonly fields: FloatArray;
  /** To which the posterior is raised before it is reported. */
  readonly power: number;
  readonly isCalibrated: boolean;
}

/** A unit is taken to be lost once it has been silent for longer than it ever was in the rows before `end`. */
function patienceOf(
  { starts, sources }: SpikeList,
  trains: readonly Train[],
  end: number,
  binWidth: number,
): Float64Array {
  const longest = new Float64Array(trains.length).fill(LEAST_PATIENCE_SECONDS / binWidth);
  const lastRows = new Float64Array(trains.length);
  for (let row = 0; row < end; row++) {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const unit = sources[entry];
      longest[unit] = Math.max(longest[unit], row - lastRows[unit]);
      lastRows[unit] = row;
    }
  }
  return longest.map((rows, unit) => (trains[unit].rows[0] < end ? Math.max(rows, end - lastRows[unit]) : 0));
}

export function* fitTo(history: History, surroundings: Surroundings): Steps<Fit> {
  const { grid, settings } = surroundings;
  const binWidth = settings.binWidth!;
  const places = placesOf(history, grid, binWidth);
  yield;
  const markTree = history.features > 0 ? yield* markTreeOf(history, places) : undefined;
  const units = { markTree, unitCount: markTree ? unitCountOf(markTree) : history.spikeCounts.length };
  const weighed = new SpikeList();
  for (const [from, to] of history.stretches()) new Weigher(units, binWidth).weigh(history.spikes, from, to, weighed);
  const trains = trainsOf(weighed, units.unitCount, places);
  yield;
  const modes = modesOf(history, places);
  checkResultSize('a table of place fields', [units.unitCount, modes.count, grid.size], 'use fewer steps');
  const bandwidths = yield* chooseBandwidths(trains, places);

  // The modes, bandwidths and mark tree are few numbers, so the fit that is to be tested shares them with the whole.
  function* fitBefore(end: number, power: number, isCalibrated: boolean, step = 1): Steps<Fit> {
    const fields = new PRECISIONS[settings.scalarType].Array(units.unitCount * modes.count * grid.size);
    yield* writeFields(fields, { trains, bandwidths, places, modes }, end);
    const movement = yield* movementOf(places, modes, history.gaps, end, step);
    const patience = patienceOf(weighed, trains, end, binWidth);
    const counts = { trackedRows: history.trackedRows, usedRows: places.rows.length };
    return { ...units, ...movement, ...counts, patience, bandwidths, fields, power, isCalibrated };
  }

  const { rows } = places;
  const heldOut = Math.floor(Math.min(HELD_OUT.share * rows.length, HELD_OUT.seconds / binWidth));
  if (rows.length * binWidth < SECONDS_FOR_CALIBRATION || heldOut < 20) {
    return yield* fitBefore(weighed.rows, USUAL_POWER, false);
  }
  const tested = rows.subarray(-heldOut);
  const step = Math.max(1, Math.round(CALIBRATION_STEP_SECONDS / binWidth));
  const trial = yield* fitBefore(tested[0], 1, false, step);
  return yield* fitBefore(weighed.rows, yield* calibrate(trial, { tested, step }, history, places, surroundings), true);
}

/** Decodes rows that `trial` has not seen, and gives the power at which its 95% regions would have been honest. */
function* calibrate(
  trial: Fit,
  { tested, step }: { tested: Int32Array; step: number },
  history: History,
  { points, binWidth }: Places,
  { grid, settings, backend }: Surroundings,
): Steps<number> {
  const likelihood = new Likelihood(trial.fields, trial.occupancy.length, binWidth);
  const calibration = new Calibration();
  const rowsInABatch = step * Math.ceil(MOST_VALUES_IN_A_BATCH / trial.occupancy.length);
  const spacing = Math.max(step, Math.ceil(tested.length / MOST_SCORED_STEPS));
  const plan = yield* planInSteps(trial, {
    grid,
    scalarType: settings.scalarType,
    binWidth: step * binWidth,
    power: 1,
  });
  const filter = new Filter(plan, backend);
  try {
    let next = 0;
    for (const [start, end] of history.stretches()) {
      const weigher = new Weigher(trial, binWidth);
      if (filter.hasRun) filter.reset();
      for (let from = Math.max(start, tested[0]); from < end && next < tested.length; from += rowsInABatch) {
        const to = Math.min(end, from + rowsInABatch);
        const spikes = weigher.weigh(history.spikes, from, to);
        while (spikes.rows % step !== 0) spikes.endRow();
        const posterior = filter.run(spikes.rows / step, (first, last) =>
          likelihood.evidence(spikes, first, last, false, step),
        );
        for (; tested[next] < to; next += spacing) {
          const at = Math.floor((tested[next] - from) / step) * grid.size;
          calibration.add(posterior.subarray(at, at + grid.size), points[tested[next]]);
        }
        yield;
      }
    }
  } finally {
    filter.dispose();
  }
  return calibration.power();
}
