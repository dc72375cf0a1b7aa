// This and opentk-vectors.ts import each other, so each uses the other's types only inside functions.
import { outOfRange } from '../faults.js';
import {
  defineClass,
  formatterOf,
  method,
  staticMethod,
  Types,
  type MemberDefinition,
  type Method,
  type Statics,
  type Type,
} from '../index.js';
import * as math from './matrix-math.js';
import { AXES, cellOf, fromCells, ROWS, type Matrix } from './matrix-math.js';
import { Vector3, Vector4 } from './opentk-vectors.js';
import { constructor, derived, equalityOperators, field, numericStruct, overload, sameFields } from './struct.js';
import { single4, type Vector } from './vector-math.js';

const { Int32, Single } = Types;
const { fround } = Math;

const singles = (count: number): Type[] => Array<Type>(count).fill(Single);
const xyz = ({ X, Y, Z }: Vector): Vector => ({ X, Y, Z });
const copy = (matrix: Matrix): Matrix => fromCells((down, across) => cellOf(matrix, down, across));

const inPlace = <Value extends object>(name: string, change: (value: Value) => Value): Method => ({
  ...method(name, [], Types.Unit, (value: Value) => void Object.assign(value, change(value))),
  mutates: true,
});

const cellwise =
  (combine: (a: number, b: number) => number) =>
  (a: Matrix, b: Matrix): Matrix =>
    fromCells((down, across) => combine(cellOf(a, down, across), cellOf(b, down, across)));

const [add, subtract] = [cellwise((a, b) => a + b), cellwise((a, b) => a - b)];
const scaled = (matrix: Matrix, factor: number): Matrix =>
  fromCells((down, across) => cellOf(matrix, down, across) * factor);
const invert = (matrix: Matrix): Matrix => math.inverse(matrix) ?? outOfRange('the matrix has no inverse');
const diagonal = (matrix: Matrix): Vector => single4.of((_, place) => cellOf(matrix, place, place));

function matrixMembers(): MemberDefinition<Matrix>[] {
  return [
    ...ROWS.map((name) => field<Matrix>(name, Vector4)),
    derived('Determinant', Single, (matrix: Matrix) => fround(math.determinant(matrix))),
    ...ROWS.map((name, across) =>
      derived(`Column${across}`, Vector4, (matrix: Matrix) => math.transposed(matrix)[name]),
    ),
    ...ROWS.flatMap((name, down) =>
      AXES.map((axis, across) =>
        derived<Matrix>(
          `M${down + 1}${across + 1}`,
          Single,
          (matrix) => matrix[name][axis],
          (matrix, value: number) => void (matrix[name][axis] = value),
        ),
      ),
    ),
    derived('Diagonal', Vector4, diagonal),
    derived('Trace', Single, (matrix: Matrix) => single4.dot(diagonal(matrix), math.row(1, 1, 1, 1))),
  ];
}

function matrixStatics(): Statics {
  const makes = (name: string, parameters: Type[], call: (...args: never[]) => Matrix): Method =>
    staticMethod(name, parameters, Matrix4, call);
  return {
    members: [
      { name: 'Identity', type: Matrix4, get: math.identityMatrix },
      { name: 'Zero', type: Matrix4, get: math.zeroMatrix },
    ],
    methods: [
      makes('CreateRotationX', [Single], math.rotationX),
      makes('CreateRotationY', [Single], math.rotationY),
      makes('CreateRotationZ', [Single], math.rotationZ),
      makes('CreateFromAxisAngle', [Vector3, Single], math.rotationAbout),
      makes('CreateFromQuaternion', [Quaternion], math.rotationBy),
      makes('CreateTranslation', singles(3), math.translation),
      makes('CreateTranslation', [Vector3], ({ X, Y, Z }: Vector) => math.translation(X, Y, Z)),
      makes('CreateScale', singles(3), math.scaling),
      makes('CreateScale', [Single], (all: number) => math.scaling(all, all, all)),
      makes('CreateScale', [Vector3], ({ X, Y, Z }: Vector) => math.scaling(X, Y, Z)),
      makes('CreateOrthographic', singles(4), math.centredOrthographic),
      makes('CreateOrthographicOffCenter', singles(6), math.orthographic),
      makes('CreatePerspectiveFieldOfView', singles(4), math.perspective),
      makes('CreatePerspectiveOffCenter', singles(6), math.frustum),
      makes('LookAt', [Vector3, Vector3, Vector3], math.lookAt),
      makes('Add', [Matrix4, Matrix4], add),
      makes('Subtract', [Matrix4, Matrix4], subtract),
      makes('Mult', [Matrix4, Matrix4], math.product),
      makes('Mult', [Matrix4, Single], scaled),
      makes('Invert', [Matrix4], invert),
      makes('Transpose', [Matrix4], math.transposed),
    ],
  };
}

function requireCell(down: number, across: number): void {
  if (!(down in ROWS && across in ROWS)) outOfRange(`a Matrix4 has no row ${down}, column ${across}`);
}

export const Matrix4: Type<Matrix> = defineClass<Matrix>({
  name: 'Matrix4',
  namespace: 'OpenTK',
  valueType: true,
  incomplete: true,
  copy,
  members: matrixMembers,
  statics: matrixStatics,
  constructors: () => [
    constructor(Array<Type>(4).fill(Vector4), (...rows: [Vector, Vector, Vector, Vector]) =>
      copy(math.fromRows(...rows)),
    ),
    constructor(singles(16), (...cells: number[]) => fromCells((down, across) => cells[4 * down + across])),
  ],
  methods: () => [
    method('Inverted', [], Matrix4, (matrix: Matrix) => math.inverse(matrix) ?? copy(matrix)),
    method('ExtractTranslation', [], Vector3, math.translationOf),
    method('ExtractScale', [], Vector3, math.scaleOf),
    method('ExtractRotation', [], Quaternion, (matrix: Matrix) => math.rotationOf(matrix, true)),
    method('ExtractRotation', [Types.Boolean], Quaternion, math.rotationOf),
    method('ClearTranslation', [], Matrix4, (matrix: Matrix) => ({
      ...copy(matrix),
      Row3: math.row(0, 0, 0, matrix.Row3.W),
    })),
    inPlace('Invert', invert),
    inPlace('Transpose', math.transposed),
  ],
  operators: () => [
    overload('Multiply', [Matrix4, Matrix4], Matrix4, math.product),
    overload('Multiply', [Matrix4, Single], Matrix4, scaled),
    overload('Add', [Matrix4, Matrix4], Matrix4, add),
    overload('Subtract', [Matrix4, Matrix4], Matrix4, subtract),
    ...equalityOperators(Matrix4, (a: Matrix, b: Matrix) => ROWS.every((name) => sameFields(AXES)(a[name], b[name]))),
  ],
  indexer: {
    parameters: [Int32, Int32],
    returns: Single,
    get: (matrix, down: number, across: number) => (requireCell(down, across), cellOf(matrix, down, across)),
    set(matrix, value: number, down: number, across: number) {
      requireCell(down, across);
      matrix[ROWS[down]][AXES[across]] = value;
    },
  },
  toText: (matrix) => ROWS.map((name) => formatterOf(Vector4)(matrix[name])).join('\n'),
});

function inverseQuaternion(q: Vector): Vector {
  const squared = math.quaternionLengthSquared(q);
  return squared === 0 ? { ...q } : single4.shrink(math.conjugate(q), squared);
}

export const Quaternion: Type<Vector> = defineClass<Vector>({
  ...numericStruct('OpenTK', 'Quaternion', Single, AXES),
  incomplete: true,
  members: () => [
    { ...derived<Vector>('Xyz', Vector3, xyz, (q, value: Vector) => void Object.assign(q, value)), field: true },
    ...AXES.map((axis) => ({ ...field<Vector>(axis, Single), unlisted: axis !== 'W' })),
    derived('Length', Single, math.quaternionLength),
    derived('LengthSquared', Single, math.quaternionLengthSquared),
  ],
  // A file has the vector part as one element.
  from(value) {
    const { Xyz, W = 0 } = Object(value) as { Xyz?: Vector; W?: number };
    return Xyz && math.row(Xyz.X, Xyz.Y, Xyz.Z, W);
  },
  constructors: () => [
    constructor(singles(4), math.row),
    constructor([Vector3, Single], (vector: Vector, W: number) => ({ ...vector, W })),
  ],
  statics: () => ({
    members: [{ name: 'Identity', type: Quaternion, get: () => math.row(0, 0, 0, 1) }],
    methods: [
      staticMethod('FromAxisAngle', [Vector3, Single], Quaternion, math.quaternionAbout),
      staticMethod('Multiply', [Quaternion, Quaternion], Quaternion, math.quaternionProduct),
      staticMethod('Conjugate', [Quaternion], Quaternion, math.conjugate),
      staticMethod('Invert', [Quaternion], Quaternion, inverseQuaternion),
      staticMethod('Normalize', [Quaternion], Quaternion, math.unitQuaternion),
    ],
  }),
  methods: () => [
    method('Normalized', [], Quaternion, math.unitQuaternion),
    method('ToAxisAngle', [], Vector4, math.axisAndAngle),
    inPlace('Normalize', math.unitQuaternion),
    inPlace('Conjugate', math.conjugate),
  ],
  operators: () => [
    overload('Multiply', [Quaternion, Quaternion], Quaternion, math.quaternionProduct),
    overload('Multiply', [Quaternion, Single], Quaternion, single4.scale),
    overload('Add', [Quaternion, Quaternion], Quaternion, single4.add),
    overload('Subtract', [Quaternion, Quaternion], Quaternion, single4.subtract),
    ...equalityOperators(Quaternion, sameFields(AXES)),
  ],
  toText: (q) => `V: ${formatterOf(Vector3)(q)}, W: ${formatterOf(Single)(q.W)}`,
});
