import {
  binaryOperation,
  defineClass,
  formatterOf,
  staticMethod,
  staticValue,
  Types,
  unaryOperation,
  type BinaryName,
  type ClassDefinition,
  type Constructor,
  type OperatorOverload,
  type Type,
} from '../index.js';
import { roundHalfToEven } from '../values/long.js';
import {
  constructor,
  equalityOperators,
  field,
  numericStruct,
  overload,
  sameFields,
  structureOf,
  type Structure,
} from './struct.js';

export type { Structure };

const { Double, Int32, Single } = Types;
const namespace = 'OpenCV.Net';

function arithmeticOf(point: Type, element: Type, fields: readonly string[]): OperatorOverload[] {
  const binary = (name: BinaryName, parameters: Type[]): OperatorOverload => {
    const { apply } = binaryOperation(name, element, element)!;
    const part = (operand: Structure | number, each: string): number =>
      typeof operand === 'number' ? operand : operand[each];
    return overload(name, parameters, point, (left: Structure, right: Structure) =>
      structureOf(fields, (each) => apply(part(left, each), part(right, each)) as number),
    );
  };
  const negate = unaryOperation('Negate', element)!.apply;
  return [
    binary('Add', [point, point]),
    binary('Subtract', [point, point]),
    // Points of Doubles are scaled by a Single, and by a Double only here.
    ...(element === Double ? [Single, Double] : [element]).flatMap((factor) => [
      binary('Multiply', [point, factor]),
      binary('Multiply', [factor, point]),
    ]),
    overload('Negate', [point], point, (value: Structure) =>
      structureOf(fields, (each) => negate(value[each]) as number),
    ),
  ];
}

interface Extras extends Partial<Omit<ClassDefinition<Structure>, 'constructors'>> {
  readonly arithmetic?: boolean;
  readonly constructors?: () => Constructor<Structure>[];
}

function defineStructure(name: string, element: Type, fields: readonly string[], extras: Extras): Type<Structure> {
  const { arithmetic, constructors, ...rest } = extras;
  const create = (...values: number[]): Structure => structureOf(fields, (_, place) => values[place] ?? 0);
  const type: Type<Structure> = defineClass<Structure>({
    ...numericStruct(namespace, name, element, fields),
    members: fields.map((each) => field(each, element)),
    constructors: () => [constructor(Array<Type>(fields.length).fill(element), create), ...(constructors?.() ?? [])],
    statics: () => ({ members: [{ ...staticValue('Zero', type, null), get: () => create() }], methods: [] }),
    operators: () => [
      ...equalityOperators(type, sameFields(fields)),
      ...(arithmetic ? arithmeticOf(type, element, fields) : []),
    ],
    ...rest,
  });
  return type;
}

const definePoint = (
  name: string,
  element: Type,
  axes: string,
  constructors?: Extras['constructors'],
): Type<Structure> => defineStructure(name, element, [...axes], { arithmetic: true, constructors });

function labelled(name: string, element: Type, fields: readonly string[]): Type<Structure> {
  const format = formatterOf(element);
  const toText = (value: Structure): string => `{${fields.map((each) => `${each}=${format(value[each])}`).join(', ')}}`;
  return defineStructure(name, element, fields, { toText });
}

const fromPoint = (round: (value: number) => number) => (): Constructor<Structure>[] => [
  constructor([Point], ({ X, Y }: Structure) => ({ X: round(X), Y: round(Y) })),
];

export const Point: Type<Structure> = definePoint('Point', Int32, 'XY', () => [
  constructor([Point2f], ({ X, Y }: Structure) => ({ X: roundHalfToEven(X) | 0, Y: roundHalfToEven(Y) | 0 })),
]);
export const Point2f: Type<Structure> = definePoint('Point2f', Single, 'XY', fromPoint(Math.fround));
export const Point2d = definePoint('Point2d', Double, 'XY', fromPoint(Number));
export const Point3f = definePoint('Point3f', Single, 'XYZ');
export const Point3d = definePoint('Point3d', Double, 'XYZ');
export const Size = labelled('Size', Int32, ['Width', 'Height']);
export const Size2f = labelled('Size2f', Single, ['Width', 'Height']);
export const Rect = labelled('Rect', Int32, ['X', 'Y', 'Width', 'Height']);

const scalar = (Val0: number, Val1 = 0, Val2 = 0, Val3 = 0): Structure => ({ Val0, Val1, Val2, Val3 });

export const Scalar: Type<Structure> = defineStructure('Scalar', Double, ['Val0', 'Val1', 'Val2', 'Val3'], {
  constructors: () => [1, 2, 3].map((count) => constructor(Array<Type>(count).fill(Double), scalar)),
  statics: () => ({
    members: [],
    methods: [
      staticMethod('Real', [Double], Scalar, scalar),
      staticMethod('All', [Double], Scalar, (all: number) => scalar(all, all, all, all)),
      staticMethod('Rgb', [Double, Double, Double], Scalar, (r: number, g: number, b: number) => scalar(b, g, r)),
    ],
  }),
});

interface RotatedRectValue {
  Center: Structure;
  Size: Structure;
  Angle: number;
}

const rotatedRect = (Center: Structure, Size: Structure, Angle: number): RotatedRectValue => ({
  Center: { ...Center },
  Size: { ...Size },
  Angle,
});

export const RotatedRect = defineClass<RotatedRectValue>({
  name: 'RotatedRect',
  namespace,
  valueType: true,
  members: [field('Center', Point2f), field('Size', Size2f), field('Angle', Single)],
  constructors: [constructor([Point2f, Size2f, Single], rotatedRect)],
  copy: (value) => rotatedRect(value.Center, value.Size, value.Angle),
  toText: (value) =>
    `{Center=${formatterOf(Point2f)(value.Center)}, Size=${formatterOf(Size2f)(value.Size)}, Angle=${formatterOf(Single)(value.Angle)}}`,
});

export const POINTS = [Point, Point2f, Point2d, Point3f, Point3d];

export const OPENCV_STRUCTS: readonly Type[] = [...POINTS, Size, Size2f, Rect, Scalar, RotatedRect];
