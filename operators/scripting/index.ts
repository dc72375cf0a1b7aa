import type { OperatorPackage } from '../../src/compiler/index.js';
import { ExpressionCondition, ExpressionSink, ExpressionTransform } from './expression-operators.js';

export const packages: readonly OperatorPackage[] = [
  {
    assembly: 'Bonsai.Scripting.Expressions',
    namespace: 'Bonsai.Scripting.Expressions',
    formerNamespaces: ['Bonsai.Scripting'],
    operators: [ExpressionTransform, ExpressionCondition, ExpressionSink],
  },
];
