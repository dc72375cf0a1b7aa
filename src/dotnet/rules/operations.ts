import { ShohinError } from '../../support/errors.js';
import { nullValue } from '../faults.js';
import { lackOfOperator } from '../members/lacking.js';
import { Bool, Double, Dynamic, Int32, Int64, Text } from '../model/primitives.js';
import { isAssignable, isDynamic, isNumeric, mayBeAssignable, nonNullable } from '../model/queries.js';
import { nullableOf } from '../model/structures.js';
import {
  sameType,
  type BinaryName,
  type Converter,
  type OperatorOverload,
  type Type,
  type UnaryName,
} from '../model/type.js';
import { formatterOf } from '../text/formatter.js';
import { Boxed } from '../values/boxed.js';
import { narrow, type Long } from '../values/long.js';
import { passingNull } from './conversion.js';
import { equalityOf } from './equality.js';
import { applyToFlagNames } from './flag-names.js';
import { fromJavaScript } from './javascript.js';
import { wrapperOf } from './numeric-conversion.js';
import { COMPARISONS, isComparison, numericOperation, type Apply } from './numeric-operations.js';
import { operatorsOf } from './overloads.js';
import { inspect, isNull } from './run-time-type.js';

export interface BinaryOperation {
  readonly type: Type;
  readonly apply: Apply;
}

export interface UnaryOperation {
  readonly type: Type;
  readonly apply: Converter;
}

const VERBS: Record<BinaryName, string> = {
  Add: 'add',
  Subtract: 'subtract',
  Multiply: 'multiply',
  Divide: 'divide',
  Modulo: 'take the remainder of',
  And: 'take the and of',
  Or: 'take the or of',
  ExclusiveOr: 'take the exclusive or of',
  LeftShift: 'shift',
  RightShift: 'shift',
  Equal: 'compare',
  NotEqual: 'compare',
  LessThan: 'compare',
  LessThanOrEqual: 'compare',
  GreaterThan: 'compare',
  GreaterThanOrEqual: 'compare',
};

/** The error for an operation that .NET does not have. */
export function noSuchOperation(
  name: BinaryName,
  left: Type | Pick<Type, 'name'>,
  right: Type | Pick<Type, 'name'>,
  hint?: string,
): ShohinError {
  const lack = 'kind' in left && 'kind' in right ? lackOfOperator(name, left, right) : undefined;
  if (lack !== undefined) return lack;
  const operands =
    name === 'Add'
      ? `${right.name} to ${left.name}`
      : name === 'Subtract'
        ? `${right.name} from ${left.name}`
        : `${left.name} ${VERBS[name].includes(' ') ? 'and' : isComparison(name) ? 'with' : 'by'} ${right.name}`;
  return new ShohinError('type-mismatch', `cannot ${VERBS[name]} ${operands}`, { hint });
}

const LOGIC: Partial<Record<BinaryName, Apply>> = {
  And: (a, b) => a && b,
  Or: (a, b) => a || b,
  ExclusiveOr: (a, b) => a !== b,
};

const isEquality = (name: BinaryName): boolean => name === 'Equal' || name === 'NotEqual';
const isShift = (name: BinaryName): boolean => name === 'LeftShift' || name === 'RightShift';

function primitiveOperation(name: BinaryName, left: Type, right: Type, checked: boolean): BinaryOperation | undefined {
  if (isShift(name) ? right !== Int32 : !sameType(left, right)) return undefined;
  if (isComparison(name)) {
    const kinds = isEquality(name) ? ['integer', 'float', 'char', 'boolean', 'enum'] : ['integer', 'float', 'char'];
    return kinds.includes(left.kind) ? { type: Bool, apply: COMPARISONS[name] as Apply } : undefined;
  }
  const apply = left === Bool ? LOGIC[name] : numericOperation(name, left, checked);
  return apply && { type: left, apply };
}

function findOverload(name: OperatorOverload['name'], operands: Type[]): OperatorOverload | undefined {
  const fits = ({ parameters }: OperatorOverload): boolean =>
    parameters.length === operands.length &&
    operands.every((type, index) => isAssignable(type, parameters[index]) || mayBeAssignable(type, parameters[index]));
  return operands.flatMap(operatorsOf).find((overload) => overload.name === name && fits(overload));
}

function referenceEquality(name: BinaryName, left: Type, right: Type): BinaryOperation | undefined {
  if (!isEquality(name) || left.valueType || right.valueType) return undefined;
  if (![isAssignable, mayBeAssignable].some((fits) => fits(left, right) || fits(right, left))) return undefined;
  const reference: Converter = (value) => (value instanceof Boxed && !value.type.valueType ? value.value : value);
  return { type: Bool, apply: (a, b) => (reference(a) === reference(b)) === (name === 'Equal') };
}

function lifted(name: BinaryName, { type, apply }: BinaryOperation): BinaryOperation {
  if (isEquality(name))
    return { type, apply: (a, b) => (a === null || b === null ? (a === b) === (name === 'Equal') : apply(a, b)) };
  if (isComparison(name)) return { type, apply: (a, b) => a !== null && b !== null && apply(a, b) };
  // One false settles an and, and one true an or, whatever the other side is.
  const settling = type === Bool && name !== 'ExclusiveOr' ? name === 'Or' : undefined;
  return {
    type: nullableOf(type),
    apply: (a, b) => (a !== null && b !== null ? apply(a, b) : a === settling || b === settling ? settling : null),
  };
}

/** One side of an operation on Dynamic, with the type that it has at run time. */
function operandOf(type: Type, value: unknown, other: Type): Boxed {
  if (!isDynamic(type) && type.kind !== 'object') return new Boxed(nonNullable(type), value);
  const adopts = other.kind === 'enum' || (typeof value === 'string' && other.valueType && !isNumeric(other));
  return adopts ? new Boxed(other, fromJavaScript(other, value)) : inspect(value);
}

function applyAtRunTime(name: BinaryName, left: Boxed, right: Boxed): unknown {
  const isNumber = (type: Type): boolean => isNumeric(type) || type.kind === 'enum';
  if (isNumber(left.type) && isNumber(right.type)) {
    const asLong = (value: unknown): Long => fromJavaScript(Int64, value);
    if (isComparison(name) || numericOperation(name, Double, false)) {
      return binaryOperation(name, Double, Double)!.apply(Number(left.value), Number(right.value));
    }
    return numericOperation(name, Int64, false)!(asLong(left.value), asLong(right.value));
  }
  if (name === 'Add' && (left.type === Text || right.type === Text)) {
    return formatterOf(left.type)(left.value) + formatterOf(right.type)(right.value);
  }
  const widened = ({ type }: Boxed): Type => (isNumeric(type) ? Double : type);
  const operation = binaryOperation(name, widened(left), widened(right));
  if (operation !== undefined) return operation.apply(left.value, right.value);
  if (isEquality(name) && sameType(left.type, right.type))
    return equalityOf(left.type)(left.value, right.value) === (name === 'Equal');
  throw noSuchOperation(name, left.type, right.type);
}

function dynamicOperation(name: BinaryName, left: Type, right: Type): BinaryOperation {
  const [leftValue, rightValue] = [nonNullable(left), nonNullable(right)];
  // Text that is known to be a String is never a set of flags.
  const mayBeFlags = leftValue !== Text && rightValue !== Text && ![leftValue.kind, rightValue.kind].includes('enum');
  const apply: Apply = (a, b) => {
    if (mayBeFlags && (typeof a === 'string' || typeof b === 'string')) {
      const result = applyToFlagNames(name, a, b);
      if (result !== undefined) return result;
    }
    if (!isNull(a) && !isNull(b))
      return applyAtRunTime(name, operandOf(left, a, rightValue), operandOf(right, b, leftValue));
    if (isEquality(name)) return (isNull(a) && isNull(b)) === (name === 'Equal');
    return isComparison(name) ? false : null;
  };
  return { type: isComparison(name) ? Bool : Dynamic, apply };
}

/** Binds an operator as System.Linq.Expressions does: on the operands as they are, with no widening. */
export function binaryOperation(
  name: BinaryName,
  left: Type,
  right: Type,
  options: { checked?: boolean } = {},
): BinaryOperation | undefined {
  if (isDynamic(left) || isDynamic(right)) return dynamicOperation(name, left, right);
  if (left.kind === 'nullable' && (right.kind === 'nullable' || isShift(name))) {
    const operation = binaryOperation(name, left.args[0], nonNullable(right), options);
    return operation && lifted(name, operation);
  }
  const primitive = primitiveOperation(name, left, right, options.checked ?? false);
  if (primitive !== undefined) return primitive;
  const overload = findOverload(name, [left, right]);
  return overload ? { type: overload.returns, apply: overload.apply as Apply } : referenceEquality(name, left, right);
}

function dynamicUnary(name: UnaryName): Converter {
  return (given) => {
    const { type, value } = inspect(given ?? nullValue('negate'));
    if (name === 'Not' && type === Double) return unaryOperation(name, Int64)!.apply(fromJavaScript(Int64, value));
    const operation = unaryOperation(name, type);
    if (operation === undefined) throw new ShohinError('type-mismatch', `cannot negate ${type.name}`);
    return operation.apply(value);
  };
}

/** `Expression.Negate`, or `Expression.Not`, which on an integer flips its bits. */
export function unaryOperation(name: UnaryName, type: Type): UnaryOperation | undefined {
  if (isDynamic(type)) return { type, apply: dynamicUnary(name) };
  if (type.kind === 'nullable') {
    const operation = unaryOperation(name, type.args[0]);
    return operation && { type: nullableOf(operation.type), apply: passingNull(operation.apply) };
  }
  const { range } = type.traits;
  if (name === 'Not' && type === Bool) return { type, apply: (value) => !value };
  if (name === 'Not' && range !== undefined) {
    const wrap = wrapperOf(range);
    return { type, apply: (value) => wrap(range.bits < 64 ? ~(value as number) : narrow(~BigInt(value as Long))) };
  }
  if (name === 'Negate' && type.kind === 'float') return { type, apply: (value) => -(value as number) };
  const subtract = name === 'Negate' && range?.signed ? numericOperation('Subtract', type, false) : undefined;
  if (subtract !== undefined) return { type, apply: (value) => subtract(0, value) };
  const overload = findOverload(name, [type]);
  return overload && { type: overload.returns, apply: overload.apply as Converter };
}
