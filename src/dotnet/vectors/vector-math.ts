// Arithmetic on vectors, rounded at each step as .NET rounds it.
import { structureOf, type Structure } from './struct.js';

export type Vector = Structure;

const bits = new DataView(new ArrayBuffer(4));
const { fround } = Math;

/** The estimate of 1 ÷ √x from a Single's bits, with one step of Newton's method. */
export function inverseSqrtFast(x: number): number {
  bits.setFloat32(0, x);
  bits.setInt32(0, 0x5f375a86 - (bits.getInt32(0) >> 1));
  const guess = bits.getFloat32(0);
  return fround(guess * fround(1.5 - fround(fround(fround(0.5 * x) * guess) * guess)));
}

export class VectorMath {
  constructor(
    readonly axes: readonly string[],
    readonly round: (value: number) => number,
  ) {}

  readonly of = (valueOf: (axis: string, place: number) => number): Vector =>
    structureOf(this.axes, (axis, place) => this.round(valueOf(axis, place)));

  readonly add = (a: Vector, b: Vector): Vector => this.of((axis) => a[axis] + b[axis]);
  readonly subtract = (a: Vector, b: Vector): Vector => this.of((axis) => a[axis] - b[axis]);
  readonly multiply = (a: Vector, b: Vector): Vector => this.of((axis) => a[axis] * b[axis]);
  readonly divide = (a: Vector, b: Vector): Vector => this.of((axis) => a[axis] / b[axis]);
  readonly scale = (a: Vector, factor: number): Vector => this.of((axis) => a[axis] * factor);
  readonly shrink = (a: Vector, divisor: number): Vector => this.scale(a, this.round(1 / divisor));
  readonly negate = (a: Vector): Vector => this.of((axis) => -a[axis]);
  readonly least = (a: Vector, b: Vector): Vector => this.of((axis) => (a[axis] < b[axis] ? a : b)[axis]);
  readonly greatest = (a: Vector, b: Vector): Vector => this.of((axis) => (a[axis] > b[axis] ? a : b)[axis]);

  readonly clamp = (a: Vector, low: Vector, high: Vector): Vector =>
    this.of((axis) => (a[axis] < low[axis] ? low : a[axis] > high[axis] ? high : a)[axis]);

  readonly dot = (a: Vector, b: Vector): number =>
    this.axes.reduce((sum, axis) => this.round(sum + this.round(a[axis] * b[axis])), -0);

  readonly lengthSquared = (a: Vector): number => this.dot(a, a);
  readonly length = (a: Vector): number => this.round(Math.sqrt(this.dot(a, a)));
  readonly normalized = (a: Vector): Vector => this.shrink(a, this.length(a));
  readonly distance = (a: Vector, b: Vector): number => this.length(this.subtract(b, a));

  readonly lerp = (a: Vector, b: Vector, blend: number): Vector => this.add(this.scale(this.subtract(b, a), blend), a);

  readonly cross = (a: Vector, b: Vector): Vector => {
    const { round } = this;
    return {
      X: round(round(a.Y * b.Z) - round(a.Z * b.Y)),
      Y: round(round(a.Z * b.X) - round(a.X * b.Z)),
      Z: round(round(a.X * b.Y) - round(a.Y * b.X)),
    };
  };
}

export const single3 = new VectorMath(['X', 'Y', 'Z'], fround);
export const single4 = new VectorMath(['X', 'Y', 'Z', 'W'], fround);
