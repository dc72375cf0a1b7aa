import type { OperatorPackage } from '../../src/compiler/index.js';
import { MessageType } from './message.js';
import { oscOperators } from './operators.js';

export const packages: readonly OperatorPackage[] = [
  { assembly: 'Bonsai.Osc', namespace: 'Bonsai.Osc', operators: oscOperators, types: [MessageType] },
];
