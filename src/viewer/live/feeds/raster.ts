import type { HeatData, Raster } from '../../protocol.js';

const LONGEST_SIDE = 256;

export interface Grid {
  readonly shape: readonly number[];
  readonly data: ArrayLike<number | bigint>;
}

/** Cells are found by strides, so that any two axes of a tensor can be shown. */
export interface Plane {
  readonly rows: number;
  readonly columns: number;
  readonly rowStride: number;
  readonly columnStride: number;
}

/** Row after row. */
export interface Cells {
  readonly rows: number;
  readonly columns: number;
  readonly cells: Float64Array;
}

/** A large plane is thinned, each cell taking the greatest of those that it stands for. */
export function cellsOfPlane(data: ArrayLike<number | bigint>, plane: Plane): Cells {
  const [rows, columns] = [Math.min(plane.rows, LONGEST_SIDE), Math.min(plane.columns, LONGEST_SIDE)];
  const cells = new Float64Array(rows * columns).fill(-Infinity);
  const [rowStep, columnStep] = [plane.rows, plane.columns].map((side) => Math.ceil(side / (2 * LONGEST_SIDE)));
  for (let row = 0; row < plane.rows; row += rowStep) {
    const start = Math.floor((row * rows) / plane.rows) * columns;
    for (let column = 0; column < plane.columns; column += columnStep) {
      const value = Number(data[row * plane.rowStride + column * plane.columnStride]);
      const cell = start + Math.floor((column * columns) / plane.columns);
      if (value > cells[cell]) cells[cell] = value;
    }
  }
  return { rows, columns, cells };
}

export function rasterOf({ rows, columns, cells }: Cells, floor?: number): Raster {
  let [least, most] = [floor ?? Infinity, -Infinity];
  for (let cell = 0; cell < cells.length; cell++) {
    const value = cells[cell];
    if (!Number.isFinite(value)) continue;
    if (value < least) least = value;
    if (value > most) most = value;
  }
  const levels = Buffer.alloc(cells.length);
  const scale = most > least ? 254 / (most - least) : 0;
  for (let cell = 0; cell < cells.length; cell++) {
    if (Number.isFinite(cells[cell])) levels[cell] = 1.5 + (cells[cell] - least) * scale;
  }
  return { rows, columns, least, most, levels: levels.toString('base64') };
}

/** A tensor of any rank as a picture: its first axis that is longer than 1 runs down, and the rest across. */
export function heatOf({ shape, data }: Grid): HeatData {
  const long = shape.filter((length) => length !== 1);
  const rows = long.length < 2 ? 1 : long[0];
  const columns = rows === 0 ? 0 : data.length / rows;
  const cells = cellsOfPlane(data, { rows, columns, rowStride: columns, columnStride: 1 });
  return { kind: 'heat', shape, raster: rasterOf(cells) };
}
