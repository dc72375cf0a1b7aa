import type { Grid } from '../../grid.js';
import { marginalsLength, spreadLines } from '../../marginals.js';
import type { ScalarType } from '../../options.js';
import { PRECISIONS } from '../../precision.js';
import type { FloatArray } from '../../tensor.js';
import type { Marginals } from '../backend.js';
import { Arena, type Block, type Heap } from './heap.js';
import type { Kernels } from './kernels.js';

/** `Backend.marginals`, for one grid and scalar type. */
export class MarginalSums {
  private readonly kernels: Kernels;
  private readonly plane: Block<FloatArray>;
  private readonly lineSums: Block<Float64Array>;
  private readonly columnSums: Block<FloatArray>;
  private last: Marginals = { peaks: new Int32Array(0), sums: new Float64Array(0) };

  constructor(
    readonly grid: Grid,
    readonly scalarType: ScalarType,
    heap: Heap,
  ) {
    const arena = new Arena(heap);
    const columns = grid.shape[grid.shape.length - 1];
    this.kernels = heap.kernels(scalarType);
    this.plane = arena.allocate<FloatArray>(PRECISIONS[scalarType].Array, grid.size);
    this.lineSums = arena.allocate(Float64Array, grid.size / columns);
    this.columnSums = arena.allocate<FloatArray>(PRECISIONS[scalarType].Array, columns);
  }

  of(posterior: FloatArray, power: number): Marginals {
    const { grid, kernels, plane, lineSums, columnSums } = this;
    const { size } = grid;
    const { address } = plane;
    const rows = posterior.length / size;
    const length = marginalsLength(grid);
    if (this.last.peaks.length !== rows)
      this.last = { peaks: new Int32Array(rows), sums: new Float64Array(rows * length) };
    const { peaks, sums } = this.last;
    sums.fill(0);
    for (let row = 0; row < rows; row++) {
      plane.values.set(rows === 1 ? posterior : posterior.subarray(row * size, (row + 1) * size));
      peaks[row] = kernels.peak(address, size);
      if (power !== 1) {
        const { leastSum } = PRECISIONS[this.scalarType];
        kernels.log(address, address, size, leastSum);
        kernels.exp(address, address, size, 0, power, Math.log2(leastSum));
      }
      kernels.sumLinesAndColumns(lineSums.address, columnSums.address, address, lineSums.length, columnSums.length);
      spreadLines(grid, lineSums.values, sums, row * length);
      sums.set(columnSums.values, (row + 1) * length - columnSums.length);
    }
    return this.last;
  }
}
