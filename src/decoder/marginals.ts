import type { Marginals } from './backends/backend.js';
import type { Grid } from './grid.js';
import type { FloatArray } from './tensor.js';

/** The length of one row's sums. */
export function marginalsLength({ shape }: Grid): number {
  return shape.reduce((sum, length) => sum + length, 0);
}

/** Adds the mass of each line of the last axis to the sums of the other axes, which start at `offset`. */
export function spreadLines({ shape }: Grid, lineMasses: ArrayLike<number>, sums: Float64Array, offset: number): void {
  const lines = lineMasses.length;
  for (let axis = 0, stride = lines; axis < shape.length - 1; offset += shape[axis++]) {
    stride /= shape[axis];
    for (let line = 0; line < lines;) {
      for (let index = 0; index < shape[axis]; index++) {
        let sum = 0;
        for (const end = line + stride; line < end; line++) sum += lineMasses[line];
        sums[offset + index] += sum;
      }
    }
  }
}

/** `Backend.marginals`, as plain loops. */
export function marginalsOf(grid: Grid, posterior: FloatArray, power = 1): Marginals {
  const { shape, size } = grid;
  const rows = posterior.length / size;
  const length = marginalsLength(grid);
  const columns = shape[shape.length - 1];
  const peaks = new Int32Array(rows);
  const sums = new Float64Array(rows * length);
  const lineMasses = new Float64Array(size / columns);
  for (let row = 0, at = 0; row < rows; row++) {
    const columnSums = (row + 1) * length - columns;
    let greatest = -Infinity;
    for (let line = 0; line < lineMasses.length; line++) {
      let mass = 0;
      for (let column = 0; column < columns; column++, at++) {
        const value = power === 1 ? posterior[at] : posterior[at] ** power;
        mass += value;
        sums[columnSums + column] += value;
        if (posterior[at] > greatest) {
          greatest = posterior[at];
          peaks[row] = at - row * size;
        }
      }
      lineMasses[line] = mass;
    }
    spreadLines(grid, lineMasses, sums, row * length);
  }
  return { peaks, sums };
}
