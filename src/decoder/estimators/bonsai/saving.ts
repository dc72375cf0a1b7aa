// What the estimator has learnt, in upstream's files.
import { formatShape } from '../../../tensor/tensor.js';
import type { ModelSettings } from '../../options.js';
import { kernelsFile, OCCUPANCY_FILE, ROWS_FILE, SPIKE_COUNTS_FILE } from '../../saved/layout.js';
import { isCount } from '../../saved/side-file.js';
import type { SavedContents, SavedEntry, SavedSource } from '../estimator.js';
import { derivedFiles } from './derived-files.js';
import type { Encoder } from './encoder.js';
import { EMPTY, kernelsTensor, restoreKernels } from './kernels-file.js';

export function savedContentsOf(settings: ModelSettings, encoder: Encoder): SavedContents {
  return { entries: entriesOf(settings, encoder), notes: { visited: runsOf(encoder.visits.visited) } };
}

function* entriesOf(settings: ModelSettings, encoder: Encoder): Generator<SavedEntry> {
  const { rows, spikeCounts, occupancy, densities } = encoder;
  const totals = (shape: number[], values: Iterable<number>): SavedEntry['tensor'] =>
    rows > 0 ? { shape, data: BigInt64Array.from(values, BigInt) } : EMPTY;
  yield { path: SPIKE_COUNTS_FILE, tensor: totals([spikeCounts.length], spikeCounts) };
  yield { path: ROWS_FILE, tensor: totals([], [rows]) };
  yield { path: OCCUPANCY_FILE, tensor: kernelsTensor(occupancy, settings) };
  for (const [source, density] of densities.entries()) {
    yield { path: kernelsFile(settings, source), tensor: kernelsTensor(density, settings) };
  }
  for (const [path, tensor] of derivedFiles(settings, encoder)) yield { path, tensor, isDerived: true };
}

/** The lengths of the runs of grid points that were not visited and that were, in turn. */
function runsOf(visited: Uint8Array): number[] {
  const runs = [0];
  for (const flag of visited) {
    if (flag === runs.length % 2) runs.push(0);
    runs[runs.length - 1]++;
  }
  return runs;
}

export function restoreEncoder(encoder: Encoder, settings: ModelSettings, saved: SavedSource): void {
  const readTotals = (path: string, length: number): ArrayLike<number> => {
    const { shape, data } = saved.read(path);
    if (data.length === 0) return new Float64Array(length);
    if (data.length === length && data.every(isCount)) return data;
    throw saved.corrupt(`expected ${length} whole totals, but found others, of shape ${formatShape(shape)}`, path);
  };

  const { occupancy, densities, spikeCounts } = encoder;
  spikeCounts.set(readTotals(SPIKE_COUNTS_FILE, spikeCounts.length));
  encoder.rows = readTotals(ROWS_FILE, 1)[0];
  restoreKernels(occupancy, settings, saved, OCCUPANCY_FILE);
  if (encoder.rows > 0 && occupancy.count === 0) throw saved.corrupt('it has no kernels', OCCUPANCY_FILE);
  densities.forEach((density, source) => {
    const path = kernelsFile(settings, source);
    restoreKernels(density, settings, saved, path);
    const spikes = spikeCounts[source];
    if (spikes === 0 ? density.count === 0 : density.count > 0 && encoder.rows > 0) return;
    throw saved.corrupt(`${density.count} kernels cannot come of ${spikes} spikes in ${encoder.rows} rows`, path);
  });
  restoreVisits(encoder, saved);
  encoder.revision++;
}

function restoreVisits({ visits, occupancy }: Encoder, saved: SavedSource): void {
  if (!saved.notes) {
    // Upstream keeps no record of the places visited; its kernels' centres are the next best.
    for (const { first, end, means, axes } of occupancy.blocks) {
      for (let kernel = first; kernel < end; kernel++) visits.add(means.subarray(kernel * axes));
    }
    return;
  }
  const runs = saved.notes.visited;
  if (!Array.isArray(runs) || !runs.every(isCount)) throw saved.corrupt('visited is not a list of lengths');
  const { visited } = visits;
  let start = 0;
  runs.forEach((length, index) => visited.fill(index % 2, start, (start += length)));
  if (start !== visited.length) {
    throw saved.corrupt(`visited covers ${start} points, and the grid has ${visited.length}`);
  }
}
