// The vectors of System.Numerics. Unlike OpenTK's they divide exactly, add a dot product in pairs, and print as <1, 2>.
import { defineClass, formatterOf, Types } from '../index.js';
import { field, numericStruct, sameFields } from '../vectors/struct.js';
import { VectorMath, type Vector } from '../vectors/vector-math.js';
import { extend, forEach, type FrameworkClass } from './declare.js';

const { fround } = Math;

function declareVector(size: number): FrameworkClass {
  const axes = [...'XYZW'].slice(0, size);
  const [name, math, format] = [`Vector${size}`, new VectorMath(axes, fround), formatterOf(Types.Single)];
  const type = defineClass<Vector>({
    ...numericStruct('System.Numerics', name, Types.Single, axes),
    incomplete: true,
    members: axes.map((axis) => field(axis, Types.Single)),
    toText: (vector) => `<${axes.map((axis) => format(vector[axis])).join(', ')}>`,
  });
  const dot = (a: Vector, b: Vector): number => {
    const [x, y, z = 0, w = 0] = axes.map((axis) => fround(a[axis] * b[axis]));
    return fround(fround(x + y) + fround(z + w));
  };
  const length = (a: Vector): number => fround(Math.sqrt(dot(a, a)));
  const divide = (a: Vector, divisor: number): Vector => math.of((axis) => a[axis] / divisor);
  const V = type.definition;
  const ofPairs = {
    op_Addition: math.add,
    op_Subtraction: math.subtract,
    op_Multiply: math.multiply,
    op_Division: math.divide,
  };
  return extend(type, () => ({
    'new(float value)': (all: number) => math.of(() => all),
    [`new(${axes.map((axis) => `float ${axis.toLowerCase()}`).join(', ')})`]: (...parts: number[]) =>
      math.of((_, place) => parts[place]),
    [`static ${V} Zero`]: () => math.of(() => 0),
    [`static ${V} One`]: () => math.of(() => 1),
    ...forEach(axes, (unit) => ({ [`static ${V} Unit${unit}`]: () => math.of((axis) => Number(axis === unit)) })),
    ...forEach(Object.entries(ofPairs), ([method, apply]) => ({
      [`static ${V} ${method}(${V} left, ${V} right)`]: apply,
    })),
    [`static ${V} op_Multiply(${V} left, float right)`]: math.scale,
    [`static ${V} op_Multiply(float left, ${V} right)`]: (factor: number, a: Vector) => math.scale(a, factor),
    [`static ${V} op_Division(${V} left, float right)`]: divide,
    [`static ${V} op_UnaryNegation(${V} value)`]: math.negate,
    [`static bool op_Equality(${V} left, ${V} right)`]: sameFields(axes),
    [`static bool op_Inequality(${V} left, ${V} right)`]: (a: Vector, b: Vector) => !sameFields(axes)(a, b),
    'float Length()': length,
    'float LengthSquared()': (a: Vector) => dot(a, a),
    [`static float Dot(${V} vector1, ${V} vector2)`]: dot,
    [`static float Distance(${V} value1, ${V} value2)`]: (a: Vector, b: Vector) => length(math.subtract(a, b)),
    [`static ${V} Normalize(${V} value)`]: (a: Vector) => divide(a, length(a)),
  }));
}

export const numericsClasses: readonly FrameworkClass[] = [2, 3, 4].map(declareVector);
