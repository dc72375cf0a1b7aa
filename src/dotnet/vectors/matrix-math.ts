// Matrices of 4 × 4 Singles, and quaternions. Vectors are rows, so a translation lies in the last row.
import { outOfRange } from '../faults.js';
import { single3, single4, type Vector } from './vector-math.js';

export interface Matrix {
  Row0: Vector;
  Row1: Vector;
  Row2: Vector;
  Row3: Vector;
}

export const ROWS = ['Row0', 'Row1', 'Row2', 'Row3'] as const;
export const AXES = single4.axes;

const { fround } = Math;

export const row = (X: number, Y: number, Z: number, W: number): Vector => ({
  X: fround(X),
  Y: fround(Y),
  Z: fround(Z),
  W: fround(W),
});

export const fromRows = (Row0: Vector, Row1: Vector, Row2: Vector, Row3: Vector): Matrix => ({
  Row0,
  Row1,
  Row2,
  Row3,
});

export const cellOf = (matrix: Matrix, down: number, across: number): number => matrix[ROWS[down]][AXES[across]];

export function fromCells(cell: (down: number, across: number) => number): Matrix {
  const line = (down: number): Vector => row(cell(down, 0), cell(down, 1), cell(down, 2), cell(down, 3));
  return fromRows(line(0), line(1), line(2), line(3));
}

export const scaling = (x: number, y: number, z: number): Matrix =>
  fromRows(row(x, 0, 0, 0), row(0, y, 0, 0), row(0, 0, z, 0), row(0, 0, 0, 1));

export const identityMatrix = (): Matrix => scaling(1, 1, 1);
export const zeroMatrix = (): Matrix => fromCells(() => 0);
export const translation = (x: number, y: number, z: number): Matrix => ({
  ...identityMatrix(),
  Row3: row(x, y, z, 1),
});
export const transposed = (matrix: Matrix): Matrix => fromCells((down, across) => cellOf(matrix, across, down));

export function rotationX(angle: number): Matrix {
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  return fromRows(row(1, 0, 0, 0), row(0, cos, sin, 0), row(0, -sin, cos, 0), row(0, 0, 0, 1));
}

export function rotationY(angle: number): Matrix {
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  return fromRows(row(cos, 0, -sin, 0), row(0, 1, 0, 0), row(sin, 0, cos, 0), row(0, 0, 0, 1));
}

export function rotationZ(angle: number): Matrix {
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  return fromRows(row(cos, sin, 0, 0), row(-sin, cos, 0, 0), row(0, 0, 1, 0), row(0, 0, 0, 1));
}

export function rotationAbout(axis: Vector, angle: number): Matrix {
  const { X, Y, Z } = single3.normalized(axis);
  const [sin, cos] = [fround(Math.sin(-angle)), fround(Math.cos(-angle))];
  const along = (a: number, b: number): number => fround(fround(fround(1 - cos) * a) * b);
  const [x, y, z] = [fround(sin * X), fround(sin * Y), fround(sin * Z)];
  return fromRows(
    row(along(X, X) + cos, along(X, Y) - z, along(X, Z) + y, 0),
    row(along(X, Y) + z, along(Y, Y) + cos, along(Y, Z) - x, 0),
    row(along(X, Z) - y, along(Y, Z) + x, along(Z, Z) + cos, 0),
    row(0, 0, 0, 1),
  );
}

const sum = (a: number, b: number, c: number, d: number): number =>
  fround(fround(fround(fround(a) + fround(b)) + fround(c)) + fround(d));

/** The row times the matrix. */
export function transformed({ X, Y, Z, W }: Vector, { Row0, Row1, Row2, Row3 }: Matrix): Vector {
  return {
    X: sum(X * Row0.X, Y * Row1.X, Z * Row2.X, W * Row3.X),
    Y: sum(X * Row0.Y, Y * Row1.Y, Z * Row2.Y, W * Row3.Y),
    Z: sum(X * Row0.Z, Y * Row1.Z, Z * Row2.Z, W * Row3.Z),
    W: sum(X * Row0.W, Y * Row1.W, Z * Row2.W, W * Row3.W),
  };
}

export const product = (a: Matrix, b: Matrix): Matrix =>
  fromRows(transformed(a.Row0, b), transformed(a.Row1, b), transformed(a.Row2, b), transformed(a.Row3, b));

const OTHERS = [0, 1, 2, 3].map((left) => [0, 1, 2, 3].filter((index) => index !== left));

const cellsOf = ({ Row0, Row1, Row2, Row3 }: Matrix): number[][] =>
  [Row0, Row1, Row2, Row3].map(({ X, Y, Z, W }) => [X, Y, Z, W]);

function cofactor(cells: readonly number[][], down: number, across: number): number {
  const [lines, columns] = [OTHERS[down], OTHERS[across]];
  const [top, middle, bottom] = [cells[lines[0]], cells[lines[1]], cells[lines[2]]];
  const [x, y, z] = [columns[0], columns[1], columns[2]];
  const minor =
    top[x] * (middle[y] * bottom[z] - middle[z] * bottom[y]) -
    top[y] * (middle[x] * bottom[z] - middle[z] * bottom[x]) +
    top[z] * (middle[x] * bottom[y] - middle[y] * bottom[x]);
  return (down + across) % 2 === 0 ? minor : -minor;
}

const determinantOf = (cells: readonly number[][]): number =>
  cells[0].reduce((total, cell, across) => total + cell * cofactor(cells, 0, across), 0);

export const determinant = (matrix: Matrix): number => determinantOf(cellsOf(matrix));

export function inverse(matrix: Matrix): Matrix | undefined {
  const cells = cellsOf(matrix);
  const divisor = determinantOf(cells);
  // Adding zero turns -0 into 0, which prints differently.
  return divisor === 0 ? undefined : fromCells((down, across) => cofactor(cells, across, down) / divisor + 0);
}

export function orthographic(...[left, right, bottom, top, near, far]: number[]): Matrix {
  const [x, y, z] = [right - left, top - bottom, far - near].map((extent) => fround(1 / fround(extent)));
  const shift = (low: number, high: number, by: number): number => -fround(high + low) * by;
  return {
    ...scaling(2 * x, 2 * y, -2 * z),
    Row3: row(shift(left, right, x), shift(bottom, top, y), shift(near, far, z), 1),
  };
}

export const centredOrthographic = (width: number, height: number, near: number, far: number): Matrix =>
  orthographic(-width / 2, width / 2, -height / 2, height / 2, near, far);

export function frustum(...[left, right, bottom, top, near, far]: number[]): Matrix {
  if (near <= 0 || near >= far) outOfRange(`the near plane (${near}) must lie between 0 and the far plane (${far})`);
  const [width, height, depth] = [right - left, top - bottom, far - near].map(fround);
  return fromRows(
    row((2 * near) / width, 0, 0, 0),
    row(0, (2 * near) / height, 0, 0),
    row(fround(right + left) / width, fround(top + bottom) / height, -fround(far + near) / depth, -1),
    row(0, 0, -fround(2 * far * near) / depth, 0),
  );
}

export function perspective(fieldOfView: number, aspect: number, near: number, far: number): Matrix {
  if (fieldOfView <= 0 || fieldOfView > Math.PI) outOfRange(`a field of view must be from 0 to π, not ${fieldOfView}`);
  if (aspect <= 0) outOfRange(`an aspect ratio must be more than 0, not ${aspect}`);
  const top = fround(near * fround(Math.tan(0.5 * fieldOfView)));
  const right = fround(top * aspect);
  return frustum(-right, right, -top, top, near, far);
}

export function lookAt(eye: Vector, target: Vector, up: Vector): Matrix {
  const { normalized, subtract, cross, dot } = single3;
  const z = normalized(subtract(eye, target));
  const x = normalized(cross(up, z));
  const y = normalized(cross(z, x));
  const line = (axis: string): Vector => row(x[axis], y[axis], z[axis], 0);
  return fromRows(line('X'), line('Y'), line('Z'), row(-dot(x, eye), -dot(y, eye), -dot(z, eye), 1));
}

export const conjugate = ({ X, Y, Z, W }: Vector): Vector => ({ X: -X, Y: -Y, Z: -Z, W });

export const quaternionLengthSquared = (q: Vector): number => fround(fround(q.W * q.W) + single3.lengthSquared(q));
export const quaternionLength = (q: Vector): number => fround(Math.sqrt(quaternionLengthSquared(q)));
export const unitQuaternion = (q: Vector): Vector => single4.shrink(q, quaternionLength(q));

export function quaternionProduct(a: Vector, b: Vector): Vector {
  const { add, scale, cross, dot } = single3;
  return { ...add(add(scale(a, b.W), scale(b, a.W)), cross(a, b)), W: fround(fround(a.W * b.W) - dot(a, b)) };
}

export function quaternionAbout(axis: Vector, angle: number): Vector {
  if (single3.lengthSquared(axis) === 0) return row(0, 0, 0, 1);
  const imaginary = single3.scale(single3.normalized(axis), fround(Math.sin(angle / 2)));
  return unitQuaternion({ ...imaginary, W: fround(Math.cos(angle / 2)) });
}

/** The axis in X, Y and Z, and the angle in W. */
export function axisAndAngle(given: Vector): Vector {
  const q = Math.abs(given.W) > 1 ? unitQuaternion(given) : given;
  const sine = fround(Math.sqrt(1 - fround(q.W * q.W)));
  return { ...(sine > 0.0001 ? single3.shrink(q, sine) : { X: 1, Y: 0, Z: 0 }), W: 2 * fround(Math.acos(q.W)) };
}

export function rotationBy(q: Vector): Matrix {
  const turn = axisAndAngle(q);
  return rotationAbout(turn, turn.W);
}

export const translationOf = ({ Row3: { X, Y, Z } }: Matrix): Vector => ({ X, Y, Z });
export const scaleOf = (matrix: Matrix): Vector => single3.of((_, down) => single3.length(matrix[ROWS[down]]));

export function rotationOf(matrix: Matrix, normalizesRows: boolean): Vector {
  const [x, y, z] = [matrix.Row0, matrix.Row1, matrix.Row2].map((each) =>
    normalizesRows ? single3.normalized(each) : each,
  );
  // Each is the quaternion times four of one of its components. W is used unless this is a half turn, where it is 0.
  const multiples = {
    X: row(1 + x.X - y.Y - z.Z, y.X + x.Y, z.X + x.Z, y.Z - z.Y),
    Y: row(y.X + x.Y, 1 - x.X + y.Y - z.Z, z.Y + y.Z, z.X - x.Z),
    Z: row(z.X + x.Z, z.Y + y.Z, 1 - x.X - y.Y + z.Z, x.Y - y.X),
    W: row(y.Z - z.Y, z.X - x.Z, x.Y - y.X, 1 + x.X + y.Y + z.Z),
  };
  const largest = x.X > y.Y && x.X > z.Z ? 'X' : y.Y > z.Z ? 'Y' : 'Z';
  return unitQuaternion(multiples[multiples.W.W > 0 ? 'W' : largest]);
}

export function rotated(vector: Vector, q: Vector): Vector {
  const { add, scale, cross } = single3;
  return add(vector, scale(cross(q, add(cross(q, vector), scale(vector, q.W))), 2));
}
