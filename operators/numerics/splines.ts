import { outOfRange } from '../../src/dotnet/faults.js';

export interface Interpolation {
  Interpolate(at: number): number;
  Differentiate(at: number): number;
  Differentiate2(at: number): number;
  /** From the first point. */
  Integrate(to: number): number;
}

/** Takes points that are sorted by `x`. */
export type Fit = (x: readonly number[], y: readonly number[]) => Interpolation;

type Cubic = readonly [number, number, number, number];

const NEGLIGIBLE = 10 * 2 ** -53;

function needPoints(x: readonly number[], least: number): void {
  if (x.length < least) outOfRange(`this interpolation needs at least ${least} points, and has ${x.length}`);
}

const areaUnder = ([a, b, c, d]: Cubic, t: number): number => t * (a + t * (b / 2 + t * (c / 3 + (t * d) / 4)));
const slopesOf = (x: readonly number[], y: readonly number[]): number[] =>
  x.slice(1).map((right, i) => (y[i + 1] - y[i]) / (right - x[i]));

/** Piece `i` starts at `x[i]`. The first and the last go on without end. */
function piecewise(x: readonly number[], pieces: readonly Cubic[]): Interpolation {
  const areas = [0];
  for (let i = 1; i < pieces.length; i++) areas.push(areas[i - 1] + areaUnder(pieces[i - 1], x[i] - x[i - 1]));
  const onPiece =
    (evaluate: (piece: Cubic, t: number, index: number) => number) =>
    (at: number): number => {
      let [low, high] = [0, pieces.length - 1];
      while (low < high) {
        const middle = (low + high + 1) >> 1;
        if (x[middle] <= at) low = middle;
        else high = middle - 1;
      }
      return evaluate(pieces[low], at - x[low], low);
    };
  return {
    Interpolate: onPiece(([a, b, c, d], t) => a + t * (b + t * (c + t * d))),
    Differentiate: onPiece(([, b, c, d], t) => b + t * (2 * c + t * 3 * d)),
    Differentiate2: onPiece(([, , c, d], t) => 2 * c + t * 6 * d),
    Integrate: onPiece((piece, t, index) => areas[index] + areaUnder(piece, t)),
  };
}

function hermite(x: readonly number[], y: readonly number[], tangents: readonly number[]): Interpolation {
  const pieces = x.slice(1).map((right, i): Cubic => {
    const [width, rise, start, end] = [right - x[i], y[i + 1] - y[i], tangents[i], tangents[i + 1]];
    const cubic = ((-2 * rise) / width + start + end) / (width * width);
    return [y[i], start, ((3 * rise) / width - 2 * start - end) / width, cubic];
  });
  return piecewise(x, pieces);
}

export const linear: Fit = (x, y) => {
  needPoints(x, 2);
  return piecewise(
    x,
    slopesOf(x, y).map((slope, i) => [y[i], slope, 0, 0]),
  );
};

/** Zero before the first point, and with no slope at any point. */
export const step: Fit = (x, y) => {
  needPoints(x, 1);
  const { Interpolate, Integrate } = piecewise(
    x,
    y.map((level) => [level, 0, 0, 0]),
  );
  const Differentiate = (at: number): number => (x.includes(at) ? NaN : 0);
  return {
    Interpolate: (at) => (at < x[0] ? 0 : Interpolate(at)),
    Differentiate,
    Differentiate2: Differentiate,
    Integrate: (to) => (to <= x[0] ? 0 : Integrate(to)),
  };
};

/** The tangents that keep the curvature continuous, and zero at both ends, solve a tridiagonal system. */
export const naturalCubic: Fit = (x, y) => {
  needPoints(x, 2);
  const slopes = slopesOf(x, y);
  const rows = x.map((here, i) => {
    if (i === 0) return { below: 0, diagonal: 2, above: 1, total: 3 * slopes[0] };
    if (i === slopes.length) return { below: 1, diagonal: 2, above: 0, total: 3 * slopes[i - 1] };
    const [left, right] = [here - x[i - 1], x[i + 1] - here];
    return {
      below: right,
      diagonal: 2 * (left + right),
      above: left,
      total: 3 * (slopes[i - 1] * right + slopes[i] * left),
    };
  });
  for (let i = 1; i < rows.length; i++) {
    const factor = rows[i].below / rows[i - 1].diagonal;
    rows[i].diagonal -= factor * rows[i - 1].above;
    rows[i].total -= factor * rows[i - 1].total;
  }
  let next = 0;
  const tangents = rows.reverse().map(({ diagonal, above, total }) => (next = (total - above * next) / diagonal));
  return hermite(x, y, tangents.reverse());
};

/** The slope, at point `at`, of the parabola through three points from `first` on. */
function parabolaSlope(x: readonly number[], slopes: readonly number[], first: number, at: number): number {
  const bend = (slopes[first + 1] - slopes[first]) / (x[first + 2] - x[first]);
  return slopes[first] + bend * (2 * x[at] - x[first] - x[first + 1]);
}

export const akima: Fit = (x, y) => {
  needPoints(x, 5);
  const slopes = slopesOf(x, y);
  const tangents = x.map((_, i) => {
    if (i < 2 || i >= x.length - 2) return parabolaSlope(x, slopes, i < 2 ? 0 : x.length - 3, i);
    const [before, after] = [Math.abs(slopes[i - 1] - slopes[i - 2]), Math.abs(slopes[i + 1] - slopes[i])];
    if (before < NEGLIGIBLE && after < NEGLIGIBLE) return parabolaSlope(x, slopes, i - 1, i);
    return (after * slopes[i - 1] + before * slopes[i]) / (after + before);
  });
  return hermite(x, y, tangents);
};

/** Fritsch and Butland's tangents, which never overshoot the points. */
export const monotoneCubic: Fit = (x, y) => {
  needPoints(x, 3);
  const slopes = slopesOf(x, y);
  const atEnd = (tangent: number, outer: number, inner: number): number => {
    if (Math.sign(tangent) !== Math.sign(outer)) return 0;
    return Math.sign(outer) !== Math.sign(inner) && Math.abs(tangent) > 3 * Math.abs(outer) ? 3 * outer : tangent;
  };
  const tangents = x.map((here, i) => {
    if (i === 0) return atEnd(parabolaSlope(x, slopes, 0, 0), slopes[0], slopes[1]);
    if (i === slopes.length) return atEnd(parabolaSlope(x, slopes, i - 2, i), slopes[i - 1], slopes[i - 2]);
    if (slopes[i - 1] * slopes[i] <= 0) return 0;
    const [left, right] = [here - x[i - 1], x[i + 1] - here];
    return (3 * (left + right)) / ((2 * right + left) / slopes[i - 1] + (right + 2 * left) / slopes[i]);
  });
  return hermite(x, y, tangents);
};
