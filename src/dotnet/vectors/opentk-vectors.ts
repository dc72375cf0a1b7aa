import { outOfRange } from '../faults.js';
import {
  defineClass,
  method,
  staticMethod,
  Types,
  type Constructor,
  type MemberDefinition,
  type Method,
  type OperatorOverload,
  type Statics,
  type Type,
} from '../index.js';
import { rotated, transformed, transposed, type Matrix } from './matrix-math.js';
import { Matrix4, Quaternion } from './opentk-matrices.js';
import { constructor, derived, equalityOperators, field, numericStruct, overload, sameFields } from './struct.js';
import { inverseSqrtFast, single3, VectorMath, type Vector } from './vector-math.js';

const { Double, Int32, Single } = Types;
const { fround } = Math;

interface Shape {
  readonly type: Type<Vector>;
  readonly element: Type;
  readonly size: number;
  readonly math: VectorMath;
}

const vectorOf = (element: Type, size: number): Type<Vector> =>
  (element === Single ? [Vector2, Vector3, Vector4] : [Vector2d, Vector3d, Vector4d])[size - 2];

function arrangements(axes: readonly string[], count: number): string[][] {
  if (count === 0) return [[]];
  return axes.flatMap((first) =>
    arrangements(
      axes.filter((axis) => axis !== first),
      count - 1,
    ).map((rest) => [first, ...rest]),
  );
}

/** `Xy`, `Zyx` and the like: some of the components, in another order. */
function swizzles({ element, math: { axes } }: Shape): MemberDefinition<Vector>[] {
  return [2, 3, 4]
    .flatMap((count) => arrangements(axes, count))
    .filter((picked) => picked.join() !== axes.join())
    .map((picked) => ({
      ...derived<Vector>(
        picked[0] + picked.slice(1).join('').toLowerCase(),
        vectorOf(element, picked.length),
        (vector) => Object.fromEntries(picked.map((axis, place) => [axes[place], vector[axis]])),
        (vector, value: Vector) =>
          void Object.assign(vector, Object.fromEntries(picked.map((axis, place) => [axis, value[axes[place]]]))),
      ),
      unlisted: true,
    }));
}

function membersOf(shape: Shape): MemberDefinition<Vector>[] {
  const { type, element, size, math } = shape;
  const fast = (vector: Vector): number => fround(1 / inverseSqrtFast(math.lengthSquared(vector)));
  return [
    ...math.axes.map((axis) => field<Vector>(axis, element)),
    derived('Length', element, math.length),
    ...(element === Single ? [derived('LengthFast', element, fast)] : []),
    derived('LengthSquared', element, math.lengthSquared),
    ...(size === 2
      ? [
          derived('PerpendicularRight', type, ({ X, Y }: Vector) => ({ X: Y, Y: -X })),
          derived('PerpendicularLeft', type, ({ X, Y }: Vector) => ({ X: -Y, Y: X })),
        ]
      : []),
    ...swizzles(shape),
  ];
}

function constructorsOf({ element, size, math }: Shape): Constructor<Vector>[] {
  const resized = (vector: Vector): Vector => math.of((axis) => vector[axis] ?? 0);
  return [
    constructor([element], (all: number) => math.of(() => all)),
    constructor(Array<Type>(size).fill(element), (...parts: number[]) => math.of((_, place) => parts[place])),
    ...[2, 3, 4].map((count) => constructor([vectorOf(element, count)], resized)),
    ...(size === 4 ? [constructor([vectorOf(element, 3), element], (xyz: Vector, W: number) => ({ ...xyz, W }))] : []),
  ];
}

const withW =
  (W: number) =>
  (vector: Vector, matrix: Matrix): Vector => {
    const moved = transformed({ ...vector, W }, matrix);
    return single3.of((axis) => moved[axis]);
  };

function inPerspective(vector: Vector, matrix: Matrix): Vector {
  const moved = transformed({ ...vector, W: 1 }, matrix);
  return single3.of((axis) => moved[axis] / moved.W);
}

function methodsBySize({ type, element, size, math }: Shape): Method[] {
  const { round, dot, length } = math;
  const pair = [type, type];
  if (size === 2)
    return [staticMethod('PerpDot', pair, element, (a: Vector, b: Vector) => dot(a, { X: b.Y, Y: -b.X }))];
  if (size === 4) return element === Single ? [staticMethod('Transform', [type, Matrix4], type, transformed)] : [];
  const angle = (a: Vector, b: Vector): number =>
    round(Math.acos(Math.max(-1, Math.min(1, round(dot(a, b) / round(length(a) * length(b)))))));
  const plain = [staticMethod('Cross', pair, type, math.cross), staticMethod('CalculateAngle', pair, element, angle)];
  if (element !== Single) return plain;
  return [
    ...plain,
    staticMethod('Transform', [type, Quaternion], type, rotated),
    staticMethod('TransformVector', [type, Matrix4], type, withW(0)),
    staticMethod('TransformPosition', [type, Matrix4], type, withW(1)),
    staticMethod('TransformPerspective', [type, Matrix4], type, inPerspective),
  ];
}

function staticsOf(shape: Shape): Statics {
  const { type, element, size, math } = shape;
  const { of, lengthSquared } = math;
  const constant = (name: string, valueOf: (axis: string) => number): Statics['members'][number] => ({
    name,
    type,
    get: () => of(valueOf),
  });
  const shorter = (a: Vector, b: Vector): Vector => ({ ...(lengthSquared(a) < lengthSquared(b) ? a : b) });
  const longer = (a: Vector, b: Vector): Vector => ({ ...(lengthSquared(a) >= lengthSquared(b) ? a : b) });
  const byLength = size === 3 || (size === 2 && element === Single);
  const ofPairs = {
    Add: math.add,
    Subtract: math.subtract,
    Multiply: math.multiply,
    Divide: math.divide,
    ComponentMin: math.least,
    ComponentMax: math.greatest,
    MagnitudeMin: shorter,
    MagnitudeMax: longer,
    Min: byLength ? shorter : math.least,
    Max: byLength ? longer : math.greatest,
  };
  return {
    members: [
      constant('Zero', () => 0),
      constant('One', () => 1),
      ...math.axes.map((unit) => constant(`Unit${unit}`, (axis) => Number(axis === unit))),
    ],
    methods: [
      ...Object.entries(ofPairs).map(([name, call]) => staticMethod(name, [type, type], type, call)),
      staticMethod('Multiply', [type, element], type, math.scale),
      staticMethod('Divide', [type, element], type, math.shrink),
      // OpenTK's Clamp of four components mixes them up, differently in each version.
      ...(size < 4 ? [staticMethod('Clamp', [type, type, type], type, math.clamp)] : []),
      staticMethod('Lerp', [type, type, element], type, math.lerp),
      staticMethod('Normalize', [type], type, math.normalized),
      staticMethod('Dot', [type, type], element, math.dot),
      staticMethod('Distance', [type, type], element, math.distance),
      staticMethod('DistanceSquared', [type, type], element, (a: Vector, b: Vector) =>
        lengthSquared(math.subtract(b, a)),
      ),
      ...methodsBySize(shape),
    ],
  };
}

function operatorsOf({ type, element, size, math }: Shape): OperatorOverload[] {
  const common = [
    overload('Add', [type, type], type, math.add),
    overload('Subtract', [type, type], type, math.subtract),
    overload('Multiply', [type, type], type, math.multiply),
    overload('Multiply', [type, element], type, math.scale),
    overload('Multiply', [element, type], type, (factor: number, vector: Vector) => math.scale(vector, factor)),
    overload('Divide', [type, element], type, math.shrink),
    overload('Negate', [type], type, math.negate),
    ...equalityOperators(type, sameFields(math.axes)),
  ];
  if (element !== Single || size === 2) return common;
  if (size === 3)
    return [
      ...common,
      overload('Multiply', [Quaternion, type], type, (q: Vector, vector: Vector) => rotated(vector, q)),
    ];
  return [
    ...common,
    overload('Multiply', [type, Matrix4], type, transformed),
    overload('Multiply', [Matrix4, type], type, (matrix: Matrix, vector: Vector) =>
      transformed(vector, transposed(matrix)),
    ),
  ];
}

function defineVector(element: Type, size: number): Type<Vector> {
  const math = new VectorMath([...'XYZW'].slice(0, size), element === Single ? fround : Number);
  const name = `Vector${size}${element === Single ? '' : 'd'}`;
  const axisAt = (index: number): string => math.axes[index] ?? outOfRange(`a ${name} has no component ${index}`);
  const type: Type<Vector> = defineClass<Vector>({
    ...numericStruct('OpenTK', name, element, math.axes),
    incomplete: true,
    members: () => membersOf(shape),
    constructors: () => constructorsOf(shape),
    statics: () => staticsOf(shape),
    operators: () => operatorsOf(shape),
    methods: () => [
      method('Normalized', [], type, math.normalized),
      {
        ...method('Normalize', [], Types.Unit, (vector: Vector) => void Object.assign(vector, math.normalized(vector))),
        mutates: true,
      },
    ],
    indexer: {
      parameters: [Int32],
      returns: element,
      get: (vector, index: number) => vector[axisAt(index)],
      set: (vector, value: number, index: number) => void (vector[axisAt(index)] = value),
    },
    castTo(to) {
      const other = element === Single ? Double : Single;
      const round = other === Single ? fround : Number;
      if (to !== vectorOf(other, size)) return undefined;
      return (vector) => Object.fromEntries(math.axes.map((axis) => [axis, round((vector as Vector)[axis])]));
    },
  });
  const shape: Shape = { type, element, size, math };
  return type;
}

export const Vector2: Type<Vector> = defineVector(Single, 2);
export const Vector3: Type<Vector> = defineVector(Single, 3);
export const Vector4: Type<Vector> = defineVector(Single, 4);
export const Vector2d: Type<Vector> = defineVector(Double, 2);
export const Vector3d: Type<Vector> = defineVector(Double, 3);
export const Vector4d: Type<Vector> = defineVector(Double, 4);
