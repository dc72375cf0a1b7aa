import { defineOperator, property, type NodeBuild, type Properties, type Property } from '../../src/compiler/index.js';
import { compileExpression, type CompiledExpression } from '../../src/expression/language/index.js';
import { Types, type Type } from '../../src/dotnet/index.js';
import { NAMED } from '../kit/named.js';

type ScriptProperties = Properties & { readonly Expression: Property<string | null> };

function scriptProperties(expression: string | null, description: string): ScriptProperties {
  return {
    ...NAMED,
    Expression: property(Types.String, expression, description),
  };
}

function compile(node: NodeBuild<{ readonly Expression: string | null }>, result?: Type): CompiledExpression {
  const expression = compileExpression(node.properties.Expression ?? '', node.inputs[0], result);
  for (const { message, hint } of expression.warnings) node.warn(message, hint);
  return expression;
}

export const ExpressionTransform = defineOperator({
  name: 'ExpressionTransform',
  summary: 'Gives the value of an expression for each element.',
  kind: 'transform',
  properties: scriptProperties('it', 'The expression, in which it is the element.'),
  inputs: 1,
  build(node) {
    const { type, evaluate } = compile(node);
    return { output: type, transform: (value, _, { clock }) => evaluate(value, clock) };
  },
});

export const ExpressionCondition = defineOperator({
  name: 'ExpressionCondition',
  summary: 'Passes the elements for which an expression is true.',
  properties: scriptProperties('it', 'The test, in which it is the element.'),
  inputs: 1,
  build(node) {
    const { evaluate } = compile(node, Types.Boolean);
    return { filter: (value, _, { clock }) => evaluate(value, clock) as boolean };
  },
});

export const ExpressionSink = defineOperator({
  name: 'ExpressionSink',
  summary: 'Evaluates an expression for each element, and passes the element on.',
  kind: 'sink',
  properties: scriptProperties(null, 'The expression, in which it is the element. Its value is dropped.'),
  inputs: 1,
  build(node) {
    if (!node.properties.Expression) return { transform: (value) => value };
    const { evaluate } = compile(node);
    return { transform: (value, _, { clock }) => (evaluate(value, clock), value) };
  },
});
