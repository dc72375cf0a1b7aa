import type { OperatorPackage } from '../../../src/compiler/index.js';
import { ClassifyBursts, TestSequences } from './analysing.js';
import { ReadBursts } from './read-bursts.js';
import { reporting } from './reporting.js';
import { Bursts, ClassifiedBursts, NAMESPACE, Replay } from './types.js';

export const packages: readonly OperatorPackage[] = [
  {
    assembly: 'Shohin',
    namespace: NAMESPACE,
    operators: [ReadBursts, ClassifyBursts, TestSequences, ...reporting],
    types: [Bursts, ClassifiedBursts, Replay],
  },
];
