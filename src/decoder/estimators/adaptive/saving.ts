// The estimator's files in a saved model: the history, so that it can go on learning, and the fit, so that it decodes
// as it did. Upstream's files are beside them, made from the same history.
import { formatShape, sizeOf } from '../../../tensor/tensor.js';
import type { GivenSettings } from '../../options.js';
import { PRECISIONS } from '../../precision.js';
import { ENCODER_FOLDER } from '../../saved/layout.js';
import { isCount } from '../../saved/side-file.js';
import { resolveSettings } from '../../settings.js';
import { finish } from '../../steps.js';
import type { FloatArray } from '../../tensor.js';
import { sumOf } from '../../vectors.js';
import { BonsaiEstimator } from '../bonsai/index.js';
import type { SavedContents, SavedEntry, SavedSource, Surroundings } from '../estimator.js';
import { LEAST_POWER } from './calibration.js';
import type { Fit } from './fit.js';
import type { History } from './history.js';
import { CUT_HEAD, deviationsOf, type MarkTree, unitCountOf } from './mark-tree.js';
import { MOST_MODES } from './modes.js';
import { totalOf } from './places.js';

const pathOf = (name: string): string => `${ENCODER_FOLDER}/adaptive/${name}.bin`;
/** Of a feature's standard deviation. */
const UPSTREAM_MARK_BANDWIDTH = 0.25;

export function savedContentsOf(history: History, fit: Fit, surroundings: Surroundings): SavedContents {
  const { axes, features, spikes, positions, gaps } = history;
  const { size } = surroundings.grid;
  const { unitCount, markTree, trackedRows, usedRows, power, isCalibrated } = fit;
  const modes = fit.occupancy.length / size;
  const entry = (name: string, values: ArrayLike<number>, ...rowShape: number[]): SavedEntry => {
    const data = values instanceof Float32Array ? values : Float64Array.from(values);
    return { path: pathOf(name), tensor: { shape: [data.length / sizeOf(rowShape), ...rowShape], data } };
  };
  const given = upstreamSettings(history, fit, surroundings);
  const upstream = new BonsaiEstimator({ ...surroundings, given, settings: resolveSettings(given) });
  if (spikes.rows > 0) upstream.encode(positions, spikes);
  finish(upstream.refresh());
  const theirs = upstream.save();

  function* entries(): Generator<SavedEntry> {
    yield* theirs.entries;
    yield* [entry('positions', positions, axes), entry('gaps', gaps), entry('starts', spikes.starts)];
    yield* [entry('sources', spikes.sources), entry('values', spikes.values, features || 1)];
    yield* [entry('fields', fit.fields, modes, size), entry('bandwidths', fit.bandwidths)];
    yield* [entry('patience', fit.patience), entry('occupancy', fit.occupancy, size)];
    yield* [entry('switching', fit.switching, modes, size), entry('drift', fit.drift, axes)];
    yield entry('diffusion', fit.diffusion, axes);
    if (markTree) yield* [entry('roots', markTree.roots), entry('cuts', markTree.cuts, CUT_HEAD + features)];
  }
  const adaptive = { modes, units: unitCount, trackedRows, usedRows, power, isCalibrated };
  return { given, entries: entries(), notes: { ...theirs.notes, adaptive } };
}

/** The settings, with what Bonsai's estimator needs and was not given taken from the data. */
function upstreamSettings(history: History, fit: Fit, { given, settings, grid }: Surroundings): GivenSettings {
  const { axes, features, spikes } = history;
  const brief = (value: number): number => Number(value.toPrecision(3));
  let variance = 0;
  fit.drift.forEach((drift, at) => {
    const mode = Math.floor(at / axes);
    const share = sumOf(fit.occupancy.subarray(mode * grid.size, (mode + 1) * grid.size));
    variance += (share * (drift * drift + fit.diffusion[at]) * settings.binWidth!) / (2 * axes);
  });
  const markBandwidth = (): number[] =>
    Array.from(deviationsOf(Float64Array.from(spikes.values), features), (deviation) =>
      Math.fround(deviation) > 1e-30 ? brief(UPSTREAM_MARK_BANDWIDTH * deviation) : 1,
    );
  return {
    ...given,
    sigmaRandomWalk:
      given.sigmaRandomWalk ?? (variance > 1e-30 && variance < 1e30 ? brief(variance) : settings.sigmaRandomWalk),
    markBandwidth: given.markBandwidth ?? (features > 0 ? markBandwidth() : undefined),
  };
}

type Allowed = (value: number, index: number, values: FloatArray) => boolean;

/** Reads a tensor of that shape, in which -1 is any length, and of such values. */
function readChecked(saved: SavedSource, name: string, expected: readonly number[], isAllowed: Allowed): FloatArray {
  const { shape, data } = saved.read(pathOf(name));
  if (shape.length !== expected.length || expected.some((length, axis) => length >= 0 && length !== shape[axis])) {
    const wanted = formatShape(expected.map((length) => (length < 0 ? 'M' : length)));
    throw saved.corrupt(`expected a tensor of shape ${wanted}, but found ${formatShape(shape)}`, pathOf(name));
  }
  const index = data.findIndex((value, at) => !isAllowed(value, at, data));
  if (index >= 0) throw saved.corrupt(`value ${index} cannot be ${data[index]}`, pathOf(name));
  return data;
}

const isFinite32: Allowed = (value) => Number.isFinite(Math.fround(value));
const between =
  (least: number, most: number): Allowed =>
  (value) =>
    value >= least && value <= most;

export function restoreHistory(history: History, saved: SavedSource): void {
  const { axes, features, spikeCounts } = history;
  const positions = readChecked(saved, 'positions', [-1, axes], () => true);
  const rows = positions.length / axes;
  const sources = readChecked(saved, 'sources', [-1], (source) => isCount(source) && source < spikeCounts.length);
  const isValue: Allowed = features > 0 ? isFinite32 : (count) => isCount(count) && count > 0 && count <= 1e6;
  const values = readChecked(saved, 'values', [sources.length, features || 1], isValue);
  const starts = readChecked(
    saved,
    'starts',
    [rows + 1],
    (start, row, all) =>
      isCount(start) && (row === 0 ? start === 0 : start >= all[row - 1]) && (row < rows || start === sources.length),
  );
  const isGap: Allowed = (row, index, all) => isCount(row) && row > (all[index - 1] ?? 0) && row <= rows;
  const gaps = readChecked(saved, 'gaps', [-1], isGap);
  history.add(positions, { rows, starts: [...starts], sources: [...sources], values: [...values], skipped: 0 });
  for (const row of gaps) history.gaps.push(row);
}

function readMarkTree(saved: SavedSource, { features, spikeCounts }: History, unitCount: number): MarkTree {
  const cutCount = unitCount - spikeCounts.length;
  const width = CUT_HEAD + features;
  const isLink = (link: number, after: number): boolean =>
    Number.isInteger(link) && (link < 0 ? link >= -unitCount : link > after && link < cutCount);
  const roots = readChecked(saved, 'roots', [spikeCounts.length], (link) => isLink(link, -1));
  const cuts = readChecked(saved, 'cuts', [Math.max(0, cutCount), width], (value, at) =>
    at % width < 2 ? isLink(value, Math.floor(at / width)) : Number.isFinite(value),
  );
  return { features, roots: Float64Array.from(roots), cuts: Float64Array.from(cuts) };
}

export function readFit(saved: SavedSource, history: History, { grid, settings }: Surroundings): Fit {
  const { size } = grid;
  const notes = Object(saved.notes?.adaptive) as Record<string, unknown>;
  const noted = (
    name: string,
    least: number,
    most: number,
    isAllowed: (value: number) => boolean = isCount,
  ): number => {
    const value = notes[name];
    if (typeof value === 'number' && value >= least && value <= most && isAllowed(value)) return value;
    throw saved.corrupt(`adaptive.${name} is not a number that it can be, from ${least} to ${most}`);
  };
  const modes = noted('modes', 1, MOST_MODES);
  const sources = history.spikeCounts.length;
  const units = noted('units', sources, history.features > 0 ? 2 ** 30 : sources);
  const trackedRows = noted('trackedRows', 0, history.trackedRows);
  const read = (name: string, shape: number[], isAllowed: Allowed): Float64Array =>
    Float64Array.from(readChecked(saved, name, shape, isAllowed));
  // A unit has a rate everywhere, or was never heard.
  const isRate: Allowed = (rate, at, all) =>
    all[at - (at % (modes * size))] === 0 ? rate === 0 : rate >= 1e-30 && rate * settings.binWidth! < 1e12;
  const markTree = history.features > 0 ? readMarkTree(saved, history, units) : undefined;
  const switching = read('switching', [modes, modes, size], between(0, 1));
  if (totalOf(switching, modes * size).some((sum) => Math.abs(sum - 1) > 1e-3)) {
    throw saved.corrupt('the chances of the next mode do not sum to 1', pathOf('switching'));
  }
  return {
    markTree,
    unitCount: markTree ? unitCountOf(markTree) : units,
    trackedRows,
    usedRows: noted('usedRows', 0, trackedRows),
    power: noted('power', LEAST_POWER, 1, Number.isFinite),
    isCalibrated: notes.isCalibrated === true,
    fields: new PRECISIONS[settings.scalarType].Array(readChecked(saved, 'fields', [units, modes, size], isRate)),
    bandwidths: read('bandwidths', [units], (value) => value === 0 || (value >= 0.01 && value <= 100)),
    patience: read('patience', [units], between(0, Number.MAX_VALUE)),
    occupancy: read('occupancy', [modes, size], between(0, 1 + 1e-9)),
    switching,
    drift: read('drift', [modes, history.axes], Number.isFinite),
    diffusion: read('diffusion', [modes, history.axes], between(0, Number.MAX_VALUE)),
  };
}
