import { defineOperator } from '../../../src/compiler/index.js';
import { requireIndexer } from '../../../src/expression/index.js';
import {
  implicitConverter,
  isAssignable,
  isDynamic,
  mentionsDynamic,
  type BinaryOperation,
  type Type,
} from '../../../src/dotnet/index.js';
import { operandProperties } from '../../kit/operand.js';
import { isPair, onPair, operandTypeOf, refuse, withOperand, withOperandOf } from './operand.js';

function bind(owner: Type, key: Type): BinaryOperation {
  const {
    parameters: [wanted],
    returns,
    get,
  } = requireIndexer(owner);
  const fits = isAssignable(key, wanted) || mentionsDynamic(key) || mentionsDynamic(wanted);
  const convert =
    (fits && implicitConverter(key, wanted)) || refuse(`${owner.name} is indexed with ${wanted.name}, not ${key.name}`);
  return { type: returns, apply: (items, index) => get(items, convert(index) as never) };
}

export const Index = defineOperator({
  name: 'Index',
  summary: 'Gives the item of each element at the operand, or of the first of each pair at the second.',
  kind: 'transform',
  properties: operandProperties,
  inputs: 1,
  build(node) {
    const [input] = node.inputs;
    if (isPair(input)) return onPair(bind(input.args[0], input.args[1]));
    const operand = operandTypeOf(node);
    if (isDynamic(input) && operand === undefined) return onPair(bind(input, input));
    const [key] = requireIndexer(input).parameters;
    if (operand !== undefined && [key, operand].some(isDynamic)) return withOperand(bind(input, operand));
    if (!key.valueType && !['string', 'object', 'record', 'class'].includes(key.kind)) {
      refuse(`an operand cannot be a ${key.name}`, 'give Index a pair of the collection and the key');
    }
    return withOperandOf(node, key, bind(input, key));
  },
});
