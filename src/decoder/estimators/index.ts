import { BonsaiEstimator } from './bonsai/index.js';
import type { Estimator, Surroundings } from './estimator.js';

/** The estimator that a model's settings ask for. */
export function createEstimator(surroundings: Surroundings): Estimator {
  return new BonsaiEstimator(surroundings);
}
