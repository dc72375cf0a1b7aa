import {
  defineOperator,
  property,
  type OperatorDefinition,
  type Properties,
  type Property,
  type ValuesOf,
} from '../../src/compiler/index.js';
import { defineEnum, storedMembersOf, Types, type Type } from '../../src/dotnet/index.js';
import * as math from '../../src/dotnet/vectors/matrix-math.js';
import {
  Matrix4,
  Quaternion,
  Vector2,
  Vector3,
  Vector4,
  type Matrix,
  type Vector,
} from '../../src/dotnet/vectors/opentk.js';
import { defineMaker } from '../kit/define-maker.js';

const { Single } = Types;

export const MatrixOrder = defineEnum({
  name: 'MatrixOrder',
  namespace: 'Bonsai.Shaders',
  members: ['Append', 'Prepend'],
});

export const vector3 = (X: number, Y: number, Z: number): Vector => ({ X, Y, Z });

const alongAxes = (value: number, what: string): Record<'X' | 'Y' | 'Z', Property<number>> => ({
  X: property(Single, value, `${what} along x.`),
  Y: property(Single, value, `${what} along y.`),
  Z: property(Single, value, `${what} along z.`),
});

const Angle = property(Single, 0, 'In radians.');
const Rotation = property(Quaternion, math.row(0, 0, 0, 1), 'The rotation.');

/** The operator that makes a matrix, and the one that applies it to its input. */
function pair<Definitions extends Properties>(
  [maker, applier]: readonly [string, string],
  what: string,
  properties: Definitions,
  make: (values: ValuesOf<Definitions>) => Matrix,
): OperatorDefinition[] {
  return [
    defineMaker(maker, `Makes the matrix of ${what}.`, Matrix4, properties, make),
    defineOperator<Properties>({
      name: applier,
      summary: `Multiplies each matrix by that of ${what}.`,
      properties: {
        Order: property(MatrixOrder, 0, "Whether it comes after the input's matrix, or before."),
        ...properties,
      },
      inputs: 1,
      accepts: [Matrix4],
      transform(input, values) {
        const own = make(values as ValuesOf<Definitions>);
        return values.Order === 0 ? math.product(input as Matrix, own) : math.product(own, input as Matrix);
      },
    }),
  ];
}

const transforms = [
  pair(['CreateScale', 'Scale'], 'a scaling', alongAxes(1, 'The factor'), ({ X, Y, Z }) => math.scaling(X, Y, Z)),
  pair(['CreateTranslation', 'Translate'], 'a translation', alongAxes(0, 'The distance'), ({ X, Y, Z }) =>
    math.translation(X, Y, Z),
  ),
  ...(['X', 'Y', 'Z'] as const).map((axis) =>
    pair([`CreateRotation${axis}`, `Rotate${axis}`], `a rotation about ${axis.toLowerCase()}`, { Angle }, (values) =>
      math[`rotation${axis}`](values.Angle),
    ),
  ),
  pair(
    ['CreateAxisAngleRotation', 'RotateAxisAngle'],
    'a rotation about an axis',
    { Axis: property(Vector3, vector3(0, 0, 0), 'The axis.'), Angle },
    (values) => math.rotationAbout(values.Axis, values.Angle),
  ),
  pair(['CreateQuaternionRotation', 'RotateQuaternion'], "a quaternion's rotation", { Rotation }, (values) =>
    math.rotationBy(values.Rotation),
  ),
  pair(
    ['CreateTransform', 'TransformRelative'],
    'a scaling, a rotation and a translation',
    {
      Position: property(Vector3, vector3(0, 0, 0), 'The translation.'),
      Rotation,
      Scale: property(Vector3, vector3(1, 1, 1), 'The factors.'),
    },
    ({ Position: to, Rotation: turn, Scale: by }) =>
      [math.scaling(by.X, by.Y, by.Z), math.rotationBy(turn), math.translation(to.X, to.Y, to.Z)].reduce(math.product),
  ),
].flat();

const makers = [Vector2, Vector3, Vector4, Matrix4].map((type: Type) => {
  const isMatrix = type === Matrix4;
  const parts = storedMembersOf(type).map(({ name }) => name);
  const part = (name: string): Property =>
    isMatrix ? property(Vector4, math.row(0, 0, 0, 0), 'A row.') : property(Single, 0, `Its ${name}.`);
  return defineMaker(
    `Create${type.name}`,
    `Makes a ${type.name} from its ${isMatrix ? 'rows' : 'coordinates'}.`,
    type,
    Object.fromEntries(parts.map((name) => [name, part(name)])),
    (values) => Object.fromEntries(parts.map((name) => [name, values[name]])),
  );
});

function ofMatrix(name: string, what: string, output: Type, apply: (matrix: Matrix) => unknown): OperatorDefinition {
  return defineOperator({
    name,
    summary: `Gives ${what}.`,
    inputs: 1,
    accepts: [Matrix4],
    output,
    transform: (matrix) => apply(matrix as Matrix),
  });
}

const ExtractRotation = defineOperator({
  name: 'ExtractRotation',
  summary: "Gives each matrix's rotation.",
  properties: { RowNormalize: property(Types.Boolean, true, 'Whether to take out any scaling first.') },
  inputs: 1,
  accepts: [Matrix4],
  output: Quaternion,
  transform: (matrix, { RowNormalize }) => math.rotationOf(matrix as Matrix, RowNormalize),
});

export const matrixOperators: readonly OperatorDefinition[] = [
  ...makers,
  ...transforms,
  ofMatrix('Transpose', "each matrix's transpose", Matrix4, math.transposed),
  ofMatrix(
    'Invert',
    "each matrix's inverse, or the matrix if it has none",
    Matrix4,
    (matrix) => math.inverse(matrix) ?? matrix,
  ),
  ofMatrix('NormalMatrix', "the transpose of each matrix's inverse, or zeros if it has none", Matrix4, (matrix) =>
    math.transposed(math.inverse(matrix) ?? math.zeroMatrix()),
  ),
  ofMatrix('ExtractTranslation', "each matrix's translation", Vector3, math.translationOf),
  ofMatrix('ExtractScale', "each matrix's scaling", Vector3, math.scaleOf),
  ExtractRotation,
];
