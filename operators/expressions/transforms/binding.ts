import { compareConversions } from '../../../src/expression/index.js';
import {
  binaryOperation,
  explicitConverter,
  identity,
  isDynamic,
  nonNullable,
  noSuchOperation,
  sameType,
  Types,
  type BinaryName,
  type BinaryOperation,
  type Type,
} from '../../../src/dotnet/index.js';
import { refuse } from './operand.js';

/** Finds the operation for two operand types, or throws. */
export type Bind = (left: Type, right: Type) => BinaryOperation;

export const isPrimitive = ({ kind }: Type): boolean => ['integer', 'float', 'char', 'boolean'].includes(kind);

export const underlyingOf = (type: Type): Type => type.traits.enumeration?.underlying ?? type;

/** The operation on operands that are first cast to `type`, if they can be. */
export function afterCasting(left: Type, right: Type, type: Type, bind: Bind): BinaryOperation {
  const [first, second] = [left, right].map(
    (from) => explicitConverter(from, type) ?? refuse(`cannot convert ${from.name} to ${type.name}`),
  );
  const operation = bind(type, type);
  if (first === identity && second === identity) return operation;
  const { apply } = operation;
  return { type: operation.type, apply: (a, b) => apply(first(a), second(b)) };
}

/** Two primitives meet in the wider type, or else in the left one's. */
export function widening(bind: Bind): Bind {
  return (left, right) => {
    if (left === right || !isPrimitive(left) || !isPrimitive(right)) return bind(left, right);
    return afterCasting(left, right, compareConversions(left, right) < 0 ? right : left, bind);
  };
}

export function plain(name: BinaryName): Bind {
  return (left, right) => {
    const operation = binaryOperation(name, left, right);
    if (operation !== undefined) return operation;
    const nullable = [left, right].some(({ kind }) => kind === 'nullable');
    throw noSuchOperation(
      name,
      left,
      right,
      nullable ? 'GetValueOrDefault gives the plain value of a nullable one' : undefined,
    );
  };
}

/** Two values of one enum work as its numbers, and so give a number. */
export function throughEnums(name: BinaryName): Bind {
  return (left, right) =>
    sameType(left, right) ? plain(name)(underlyingOf(left), underlyingOf(right)) : plain(name)(left, right);
}

export const add: Bind = (left, right) => {
  if (left !== Types.String || right !== Types.String) return plain('Add')(left, right);
  return { type: Types.String, apply: (a, b) => ((a as string | null) ?? '') + ((b as string | null) ?? '') };
};

export function logical(name: 'And' | 'Or'): Bind {
  return (left, right) => {
    if (isDynamic(left) || isDynamic(right)) return afterCasting(left, right, Types.Boolean, plain(name));
    if (nonNullable(left) !== Types.Boolean)
      refuse(`Logical${name} needs Booleans, not ${left.name}`, `Bitwise${name} works on integers`);
    return plain(name)(left, right);
  };
}
