import { AdaptiveEstimator } from './adaptive/index.js';
import { BonsaiEstimator } from './bonsai/index.js';
import type { Estimator, Surroundings } from './estimator.js';

const ESTIMATORS = { Bonsai: BonsaiEstimator, Adaptive: AdaptiveEstimator };

/** The estimator that a model's settings ask for. */
export function createEstimator(surroundings: Surroundings): Estimator {
  return new ESTIMATORS[surroundings.settings.estimator](surroundings);
}
