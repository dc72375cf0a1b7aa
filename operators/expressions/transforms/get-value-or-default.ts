import { defineOperator } from '../../../src/compiler/index.js';
import {
  identity,
  implicitConverter,
  isDynamic,
  type BinaryOperation,
  type Converter,
  type Type,
} from '../../../src/dotnet/index.js';
import { operandProperties } from '../../kit/operand.js';
import { operandTypeOf, refuse, withConstant, withOperand, withOperandOf } from './operand.js';

const orElse = (type: Type, convert: Converter = identity): BinaryOperation => ({
  type,
  apply: (value, fallback) => convert(value ?? fallback),
});

export const GetValueOrDefault = defineOperator({
  name: 'GetValueOrDefault',
  summary: 'Gives the value of each nullable element, or the operand where there is none.',
  kind: 'transform',
  properties: operandProperties,
  inputs: 1,
  build(node) {
    const [input] = node.inputs;
    const operand = operandTypeOf(node);
    // The operand that the editor saved tells what type a Dynamic input has.
    if (isDynamic(input))
      return operand ? withOperand(orElse(operand, implicitConverter(input, operand))) : withConstant(orElse(input), 0);
    if (input.kind !== 'nullable') refuse(`GetValueOrDefault needs a nullable input, not ${input.name}`);
    return withOperandOf(node, input.args[0], orElse(input.args[0]));
  },
});
