import { defineOperator, type Implementation, type OperatorDefinition } from '../../../src/compiler/index.js';
import { ShohinError } from '../../../src/support/errors.js';
import {
  defaultOf,
  elementTypeOf,
  enumerableOf,
  inspect,
  isAssignable,
  isDynamic,
  isList,
  isNull,
  iterate,
  sameType,
  type BinaryOperation,
  type Type,
} from '../../../src/dotnet/index.js';
import { operandProperties } from '../../kit/operand.js';
import { add, logical, plain, throughEnums, widening, type Bind } from './binding.js';
import { onPair, operandTypeOf, refuse, withConstant, withOperand, type OperandValues } from './operand.js';

const MOST_FOLDED_ITEMS = 7;

function fold(items: Iterable<unknown>, apply: BinaryOperation['apply']): unknown {
  const list = Array.isArray(items) ? items : [...items];
  if (list.length === 0) throw new ShohinError('empty-sequence', 'there are no elements to combine');
  return list.reduce((result, item) => apply(result, item));
}

function foldTuple([first, ...rest]: readonly Type[], bind: Bind): Implementation<OperandValues> {
  const steps: BinaryOperation[] = [];
  for (const item of rest) steps.push(bind(steps.at(-1)?.type ?? first, item));
  if (steps.length === 1) return onPair(steps[0]);
  return {
    output: steps.at(-1)!.type,
    transform: (tuple) => (tuple as unknown[]).reduce((result, item, index) => steps[index - 1].apply(result, item)),
  };
}

function foldCollection(name: string, input: Type, element: Type, bind: Bind): Implementation<OperandValues> {
  // Bonsai finds the element type among the input's interfaces, and IEnumerable<T> is not among its own.
  if (sameType(input, enumerableOf(element)))
    refuse(`${name} cannot combine the elements of ${input.name}`, 'make an array or a list of them first');
  const { type, apply } = bind(element, element);
  if (!isAssignable(type, element) && !isDynamic(element)) {
    refuse(`${name} cannot combine the elements of ${input.name}, since two of them give ${type.name}`);
  }
  const elementsOf = iterate(input);
  return { output: type, transform: (items) => fold(elementsOf(items), apply) };
}

function foldDynamic({ type, apply }: BinaryOperation): Implementation<OperandValues> {
  return {
    output: type,
    transform: (value) =>
      isList(value) ? fold(value, apply) : apply(value, isNull(value) ? null : defaultOf(inspect(value).type)),
  };
}

function implement(name: string, input: Type, operand: Type | undefined, bind: Bind): Implementation<OperandValues> {
  const isFoldable = input.kind === 'tuple' && input.args.length > 1 && input.args.length <= MOST_FOLDED_ITEMS;
  const element = input.kind === 'string' ? undefined : elementTypeOf(input);
  if (operand !== undefined) {
    if (isFoldable || element)
      refuse(`${name} combines the items of ${input.name} with each other, so it cannot have an operand`);
    return withOperand(bind(input, operand));
  }
  if (isFoldable) return foldTuple(input.args, bind);
  if (element) return foldCollection(name, input, element, bind);
  if (isDynamic(input)) return foldDynamic(bind(input, input));
  if (input.kind === 'tuple' || input.kind === 'observable')
    refuse(`${name} needs two values, but has one ${input.name}`);
  return withConstant(bind(input, input), defaultOf(input));
}

function binary(name: string, bind: Bind, does: string): OperatorDefinition {
  return defineOperator({
    name,
    summary: `${does}, for each element and the operand, or for the items of each tuple or list.`,
    kind: 'transform',
    properties: operandProperties,
    inputs: 1,
    build: (node) => implement(name, node.inputs[0], operandTypeOf(node), widening(bind)),
  });
}

export const binaryOperators: readonly OperatorDefinition[] = [
  binary('Add', add, 'Gives the sum, or joins strings'),
  binary('Subtract', plain('Subtract'), 'Gives the difference'),
  binary('Multiply', plain('Multiply'), 'Gives the product'),
  binary('Divide', plain('Divide'), 'Gives the quotient'),
  binary('Mod', plain('Modulo'), 'Gives the remainder of a division'),
  binary('BitwiseAnd', throughEnums('And'), 'Gives the bits that are set in both'),
  binary('BitwiseOr', throughEnums('Or'), 'Gives the bits that are set in either'),
  binary('Xor', throughEnums('ExclusiveOr'), 'Gives the bits that are set in exactly one'),
  binary('LogicalAnd', logical('And'), 'Tells whether both are true'),
  binary('LogicalOr', logical('Or'), 'Tells whether either is true'),
  binary('Equal', plain('Equal'), 'Tells whether the two are equal'),
  binary('NotEqual', plain('NotEqual'), 'Tells whether the two differ'),
  binary('LessThan', throughEnums('LessThan'), 'Tells whether the first is less'),
  binary('LessThanOrEqual', throughEnums('LessThanOrEqual'), 'Tells whether the first is less or equal'),
  binary('GreaterThan', throughEnums('GreaterThan'), 'Tells whether the first is greater'),
  binary('GreaterThanOrEqual', throughEnums('GreaterThanOrEqual'), 'Tells whether the first is greater or equal'),
];
