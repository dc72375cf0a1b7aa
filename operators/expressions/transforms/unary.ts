import { defineOperator, property, type OperatorDefinition } from '../../../src/compiler/index.js';
import { binaryOperation, lackOfOperator, Types, unaryOperation, type UnaryName } from '../../../src/dotnet/index.js';
import { refuse } from './operand.js';

function unary(name: string, operation: UnaryName, summary: string, verb: string): OperatorDefinition {
  return defineOperator({
    name,
    summary,
    kind: 'transform',
    inputs: 1,
    build({ inputs: [input] }) {
      const found = unaryOperation(operation, input);
      const lack = found === undefined ? lackOfOperator(operation, input) : undefined;
      if (lack !== undefined) throw lack;
      const { type, apply } = found ?? refuse(`cannot ${verb} ${input.name}`);
      return { output: type, transform: (value) => apply(value) };
    },
  });
}

function shift(name: 'LeftShift' | 'RightShift', direction: string): OperatorDefinition {
  return defineOperator({
    name,
    summary: `Shifts the bits of each integer to the ${direction}.`,
    kind: 'transform',
    properties: { Value: property(Types.Int32, 0, 'How many places to shift by.') },
    inputs: 1,
    build({ inputs: [input] }) {
      const { type, apply } =
        binaryOperation(name, input, Types.Int32) ?? refuse(`cannot shift the bits of ${input.name}`);
      return { output: type, transform: (value, { Value }) => apply(value, Value) };
    },
  });
}

export const unaryOperators: readonly OperatorDefinition[] = [
  unary('Negate', 'Negate', 'Changes the sign of each element.', 'negate'),
  unary('BitwiseNot', 'Not', 'Flips each Boolean, or the bits of each integer.', 'flip the bits of'),
  shift('LeftShift', 'left'),
  shift('RightShift', 'right'),
];
