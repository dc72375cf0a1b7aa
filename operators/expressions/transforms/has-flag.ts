import { defineOperator } from '../../../src/compiler/index.js';
import { isDynamic, sameType, Types, type BinaryOperation, type Type } from '../../../src/dotnet/index.js';
import { operandProperties } from '../../kit/operand.js';
import { afterCasting, isPrimitive, plain, underlyingOf } from './binding.js';
import { isPair, onPair, operandTypeOf, refuse, withConstant, withOperand } from './operand.js';

function bind(input: Type, flag: Type): BinaryOperation {
  if (flag.kind !== 'enum' && !isDynamic(flag))
    refuse(`the flag must be of an enum type, not ${flag.name}`, 'BitwiseAnd works on plain integers');
  const fits =
    input.kind === 'enum' ? sameType(input, flag) || isDynamic(flag) : isPrimitive(input) || isDynamic(input);
  if (!fits) refuse(`cannot look for a flag of ${flag.name} in ${input.name}`);
  const { apply } =
    isDynamic(input) || isDynamic(flag)
      ? plain('And')(input, flag)
      : afterCasting(input, flag, underlyingOf(flag), plain('And'));
  return { type: Types.Boolean, apply: (a, b) => apply(a, b) !== 0 };
}

export const HasFlag = defineOperator({
  name: 'HasFlag',
  summary: 'Tells whether any bit of an enum flag is set in each element.',
  kind: 'transform',
  properties: operandProperties,
  inputs: 1,
  build(node) {
    const [input] = node.inputs;
    const flag = operandTypeOf(node);
    if (isPair(input)) return onPair(bind(input.args[0], input.args[1]));
    if (flag !== undefined) return withOperand(bind(input, flag));
    return isDynamic(input) ? onPair(bind(input, input)) : withConstant(bind(input, input), 0);
  },
});
