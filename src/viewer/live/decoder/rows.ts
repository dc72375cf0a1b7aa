import { strideOf, type Grid } from '../../../decoder/grid.js';
import type { PointProcessModel } from '../../../decoder/model.js';
import { thresholdOf } from '../../../decoder/regions.js';
import { summarizeWithPositions } from '../../../decoder/summaries.js';
import type { FloatArray, Tensor } from '../../../decoder/tensor.js';
import type { DecodedRow, PosteriorMap, Runs } from '../../protocol.js';
import { cellsOfPlane, rasterOf, type Cells } from '../feeds/raster.js';
import { mapOf } from './place-fields.js';

type Writable<Value> = { -readonly [Key in keyof Value]: Value[Key] };

/** All that is kept of one row of a posterior. Its time and truth may be learnt from a later node. */
export interface KeptRow {
  readonly shown: Writable<Omit<DecodedRow, 'row'>>;
  readonly map: PosteriorMap | undefined;
}

/** The times and true positions of a batch's rows, where they are known. */
export interface Companions {
  readonly times?: ArrayLike<number>;
  readonly truth?: ArrayLike<number>;
}

export function rowsOf(model: PointProcessModel, posterior: Tensor): KeptRow[] {
  const { grid, settings } = model;
  // A classifier's posterior may have been summed over its states already, and is then a plain decoder's.
  const isSummed = settings.decoderType !== 'StateSpaceDecoder' && posterior.shape.length === grid.shape.length + 1;
  const described = isSummed ? { grid, settings: { ...settings, decoderType: 'StateSpaceDecoder' as const } } : model;
  const { summary, positions } = summarizeWithPositions(described, posterior);
  return Array.from({ length: posterior.shape[0] }, (_, row) => {
    const values = positions.data.subarray(row * grid.size, (row + 1) * grid.size);
    const threshold = thresholdOf(values);
    const profiles = grid.shape.map((_, axis) => profileOf(grid, axis, values));
    const map = grid.shape.length > 1 ? mapOf(grid, values) : undefined;
    return {
      shown: {
        decoded: sliceOf(summary.estimate.data, row, grid.shape.length),
        states: summary.stateProbabilities && sliceOf(summary.stateProbabilities.data, row, posterior.shape[1]),
        marginals: profiles.map(({ sums }) => rasterOf(sums, 0).levels),
        regions: profiles.map(({ peaks }) => runsOf(peaks, threshold)),
      },
      map: map && { raster: rasterOf(map, 0), region: runsOf(map, threshold) },
    };
  });
}

export function accompany(rows: readonly KeptRow[], { times, truth }: Companions): void {
  rows.forEach(({ shown }, row) => {
    if (times !== undefined) shown.time = times[row];
    if (truth !== undefined) shown.truth = sliceOf(truth, row, shown.decoded.length);
  });
}

/** Whether `summed` is the posterior `decoded`, summed over any states. Its first row is enough to tell. */
export function isSameDecoding(decoded: Tensor, summed: Tensor): boolean {
  if (decoded.data === summed.data) return true;
  const [size, width] = [summed, decoded].map(({ shape, data }) => data.length / shape[0]);
  if (decoded.shape[0] !== summed.shape[0] || width % size !== 0) return false;
  return summed.data.subarray(0, size).every((value, point) => {
    let sum = 0;
    for (let at = point; at < width; at += size) sum += decoded.data[at];
    return Math.abs(sum - value) <= 1e-6 * value + 1e-30;
  });
}

function sliceOf(values: ArrayLike<number>, row: number, width: number): number[] {
  return Array.from({ length: width }, (_, column) => values[row * width + column]);
}

/** Along one axis, the sum and the greatest of the posterior over the others. */
function profileOf(grid: Grid, axis: number, posterior: FloatArray): { sums: Cells; peaks: Cells } {
  const [length, stride] = [grid.shape[axis], strideOf(grid, axis)];
  const [sums, peaks] = [new Float64Array(length), new Float64Array(length)];
  for (let point = 0; point < grid.size;) {
    for (let index = 0; index < length; index++) {
      let sum = sums[index];
      let peak = peaks[index];
      for (const end = point + stride; point < end; point++) {
        const value = posterior[point];
        sum += value;
        if (value > peak) peak = value;
      }
      sums[index] = sum;
      peaks[index] = peak;
    }
  }
  const line = { rows: 1, columns: length, rowStride: 0, columnStride: 1 };
  return { sums: cellsOfPlane(sums, line), peaks: cellsOfPlane(peaks, line) };
}

function runsOf({ cells }: Cells, threshold: number): Runs {
  const runs: number[] = [];
  for (let cell = 0; cell <= cells.length; cell++) {
    const isInside = cell < cells.length && cells[cell] >= threshold;
    if (isInside !== (runs.length % 2 === 1)) runs.push(cell);
  }
  return runs;
}
