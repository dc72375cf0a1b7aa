import { strideOf, type Grid } from '../../../decoder/grid.js';
import type { PointProcessModel } from '../../../decoder/model.js';
import { summarizeWithPositions } from '../../../decoder/summaries.js';
import type { FloatArray, Tensor } from '../../../decoder/tensor.js';
import type { DecodedRow, PlaceFields, PlotData } from '../../protocol.js';
import type { Feed } from '../feeds/feed.js';
import { rasterOf } from '../feeds/raster.js';
import { axesOf, mapOf, type PlaceFieldsCache } from './place-fields.js';

const MOST_ROWS = 600;
/** The values of posteriors that are held for a page that opens, and that are summarized for one frame after that. */
const MOST_VALUES = { held: 4e6, inFrame: 3e5 };

/** Some decoded rows, with their times and true positions where those are known. */
export interface Batch {
  readonly posterior: Tensor;
  readonly times?: ArrayLike<number>;
  readonly truth?: ArrayLike<number>;
}

type Described = Pick<PointProcessModel, 'grid' | 'settings'>;

interface HeldBatch extends Batch {
  readonly firstRow: number;
}

/** Holds the newest posteriors as they are, and summarizes only those rows that a page asks for. */
export class PosteriorFeed implements Feed {
  readonly takesAll = true;
  private readonly batches: HeldBatch[] = [];
  private rowCount = 0;
  private cache: PlaceFieldsCache | undefined;
  private fields: { readonly placeFields: PlaceFields | undefined; readonly sinceRow: number } | undefined;

  constructor(
    private readonly batchOf: (value: unknown) => Batch,
    private readonly modelOf: (value: unknown) => PlaceFieldsCache | undefined,
  ) {}

  take(value: unknown): void {
    const cache = value === null ? undefined : this.modelOf(value);
    if (cache === undefined) return;
    if (cache !== this.cache) {
      this.cache = cache;
      this.batches.length = 0;
      // Now, in case the run has ended and freed the model by the time that a page asks.
      cache.current();
    }
    const batch = { ...this.batchOf(value), firstRow: this.rowCount };
    if (batch.posterior.shape[0] === 0) return;
    this.batches.push(batch);
    this.rowCount += batch.posterior.shape[0];
    const oldestWanted = this.rowCount - this.rowsWithin(MOST_VALUES.held);
    while (this.batches.length > 1 && this.batches[1].firstRow <= oldestWanted) this.batches.shift();
  }

  read(cursor: number): PlotData | undefined {
    const { batches, rowCount, cache } = this;
    if (cache === undefined || batches.length === 0 || cursor >= rowCount) return undefined;
    const { model } = cache;
    const most = this.rowsWithin(cursor === 0 ? MOST_VALUES.held : MOST_VALUES.inFrame);
    const firstRow = Math.max(cursor, batches[0].firstRow, rowCount - most);
    const rows: DecodedRow[] = [];
    let newest!: FloatArray;
    for (const batch of batches) {
      const { shape, data } = batch.posterior;
      const skipped = Math.max(0, firstRow - batch.firstRow);
      if (skipped >= shape[0]) continue;
      const wanted = {
        shape: shape.with(0, shape[0] - skipped),
        data: data.subarray((skipped * data.length) / shape[0]),
      };
      const { summary, positions } = summarizeWithPositions(describedFor(wanted, model), wanted);
      for (let row = 0; row < wanted.shape[0]; row++) {
        newest = positions.data.subarray(row * model.grid.size, (row + 1) * model.grid.size);
        const [inBatch, axisCount] = [skipped + row, model.grid.shape.length];
        rows.push({
          time: batch.times?.[inBatch] ?? batch.firstRow + inBatch,
          decoded: rowOf(summary.map.data, row, axisCount),
          truth: batch.truth && rowOf(batch.truth, inBatch, axisCount),
          states: summary.stateProbabilities && rowOf(summary.stateProbabilities.data, row, shape[1]),
          marginals: marginalsOf(model.grid, newest),
        });
      }
    }
    const placeFields = cache.current();
    if (this.fields === undefined || placeFields !== this.fields.placeFields)
      this.fields = { placeFields, sinceRow: rowCount };
    return {
      kind: 'decoder',
      cursor: rowCount,
      axes: axesOf(model),
      inSeconds: batches[0].times !== undefined,
      firstRow,
      rows,
      map: model.grid.shape.length > 1 ? mapOf(model.grid, newest) : undefined,
      placeFields: cursor < this.fields.sinceRow ? placeFields : undefined,
    };
  }

  private rowsWithin(values: number): number {
    const { shape, data } = this.batches[0].posterior;
    return Math.min(MOST_ROWS, Math.ceil((values * shape[0]) / data.length));
  }
}

/** A classifier's posterior may have been summed over its states already, and is then a plain decoder's. */
function describedFor({ shape }: Tensor, { grid, settings }: Described): Described {
  const hasStates = shape.length > grid.shape.length + 1;
  return { grid, settings: hasStates ? settings : { ...settings, decoderType: 'StateSpaceDecoder' } };
}

function rowOf(values: ArrayLike<number>, row: number, width: number): number[] {
  return Array.from({ length: width }, (_, column) => values[row * width + column]);
}

function marginalsOf(grid: Grid, posterior: FloatArray): string[] {
  return grid.shape.map((length, axis) => {
    const [sums, stride] = [new Float64Array(length), strideOf(grid, axis)];
    for (let point = 0; point < grid.size;) {
      for (let index = 0; index < length; index++) {
        let sum = 0;
        for (const end = point + stride; point < end; point++) sum += posterior[point];
        sums[index] += sum;
      }
    }
    return rasterOf(sums, { rows: 1, columns: length, rowStride: 0, columnStride: 1 }, 0).levels;
  });
}
