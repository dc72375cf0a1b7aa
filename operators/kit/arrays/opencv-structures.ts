import {
  binaryOperation,
  type BinaryName,
  defineClass,
  formatterOf,
  type OperatorOverload,
  type Type,
  Types,
  unaryOperation,
} from '../../../src/dotnet/index.js';

export type Structure = Readonly<Record<string, number>>;

function structureOf(fields: readonly string[], valueOf: (field: string, place: number) => unknown): Structure {
  return Object.fromEntries(fields.map((field, place) => [field, valueOf(field, place) as number]));
}

function arithmeticOf(point: Type, element: Type, fields: readonly string[]): OperatorOverload[] {
  const overload = (name: BinaryName, parameters: Type[]): OperatorOverload => {
    const { apply } = binaryOperation(name, element, element)!;
    const part = (operand: Structure | number, field: string): number =>
      typeof operand === 'number' ? operand : operand[field];
    return {
      name,
      parameters,
      returns: point,
      apply: (left: Structure, right: Structure) =>
        structureOf(fields, (field) => apply(part(left, field), part(right, field))),
    };
  };
  const negate = unaryOperation('Negate', element)!.apply;
  return [
    overload('Add', [point, point]),
    overload('Subtract', [point, point]),
    overload('Multiply', [point, element]),
    overload('Multiply', [element, point]),
    {
      name: 'Negate',
      parameters: [point],
      returns: point,
      apply: (value: Structure) => structureOf(fields, (field) => negate(value[field])),
    },
  ];
}

function defineStructure(name: string, element: Type, fields: readonly string[]): Type<Structure> {
  const format = formatterOf(element);
  const type: Type<Structure> = defineClass<Structure>({
    name,
    namespace: 'OpenCV.Net',
    valueType: true,
    members: fields.map((field) => ({ name: field, type: element, field: true })),
    constructors: [
      {
        parameters: fields.map(() => element),
        create: (...values: number[]) => structureOf(fields, (_, place) => values[place]),
      },
    ],
    operators: () => (fields[0] === 'X' ? arithmeticOf(type, element, fields) : []),
    toText: (value) => `(${fields.map((field) => format(value[field])).join(', ')})`,
  });
  return type;
}

export const Point = defineStructure('Point', Types.Int32, ['X', 'Y']);
export const Point2f = defineStructure('Point2f', Types.Single, ['X', 'Y']);
export const Point2d = defineStructure('Point2d', Types.Double, ['X', 'Y']);
export const Point3f = defineStructure('Point3f', Types.Single, ['X', 'Y', 'Z']);
export const Point3d = defineStructure('Point3d', Types.Double, ['X', 'Y', 'Z']);
export const Size = defineStructure('Size', Types.Int32, ['Width', 'Height']);
export const Scalar = defineStructure('Scalar', Types.Double, ['Val0', 'Val1', 'Val2', 'Val3']);

export const POINTS = [Point, Point2f, Point2d, Point3f, Point3d];
