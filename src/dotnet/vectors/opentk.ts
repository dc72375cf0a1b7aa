import { defineClass, staticMethod, staticValue, Types, type Type } from '../index.js';
import { Matrix4, Quaternion } from './opentk-matrices.js';
import { Vector2, Vector2d, Vector3, Vector3d, Vector4, Vector4d } from './opentk-vectors.js';
import { inverseSqrtFast } from './vector-math.js';

export type { Matrix } from './matrix-math.js';
export type { Vector } from './vector-math.js';
export { Matrix4, Quaternion, Vector2, Vector2d, Vector3, Vector3d, Vector4, Vector4d };

const { Double, Int32, Single } = Types;
const { fround, PI } = Math;

const CONSTANTS = {
  Pi: PI,
  PiOver2: PI / 2,
  PiOver3: fround(PI) / 3,
  PiOver4: PI / 4,
  PiOver6: fround(PI) / 6,
  TwoPi: 2 * PI,
  ThreePiOver2: (3 * fround(PI)) / 2,
  E: Math.E,
};

export const toRadians = (degrees: number): number => fround(degrees * fround(fround(PI) / 180));
export const toDegrees = (radians: number): number => fround(radians * fround(180 / fround(PI)));
const clamp = (value: number, low: number, high: number): number => Math.max(Math.min(value, high), low);

export const MathHelper = defineClass({
  name: 'MathHelper',
  namespace: 'OpenTK',
  incomplete: true,
  statics: () => ({
    members: Object.entries(CONSTANTS).map(([name, value]) => staticValue(name, Single, fround(value))),
    methods: [
      staticMethod('DegreesToRadians', [Single], Single, toRadians),
      staticMethod('RadiansToDegrees', [Single], Single, toDegrees),
      staticMethod('DegreesToRadians', [Double], Double, (degrees: number) => degrees * (PI / 180)),
      staticMethod('RadiansToDegrees', [Double], Double, (radians: number) => radians * (180 / PI)),
      staticMethod('InverseSqrtFast', [Single], Single, inverseSqrtFast),
      ...[Int32, Single, Double].map((type) => staticMethod('Clamp', [type, type, type], type, clamp)),
    ],
  }),
});

export const OPENTK_TYPES: readonly Type[] = [
  ...[Vector2, Vector3, Vector4, Vector2d, Vector3d, Vector4d],
  ...[Quaternion, Matrix4, MathHelper],
];
