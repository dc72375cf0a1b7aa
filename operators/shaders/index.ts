import type { OperatorPackage } from '../../src/compiler/index.js';
import { Delay, DelaySubscription } from './delays.js';
import { Timer } from './timer.js';

// In Bonsai these count the frames of a window. Here there is none, so they keep the run's clock, and are exact.
export const packages: readonly OperatorPackage[] = [
  { assembly: 'Bonsai.Shaders', namespace: 'Bonsai.Shaders', operators: [Timer, Delay, DelaySubscription] },
];
