// Which models each back end can hold, and which it runs the faster.
import { sizeOf } from '../../tensor/tensor.js';
import type { ModelSettings } from '../options.js';
import { PRECISIONS } from '../precision.js';
import { CLASSIFIER_STATES, isClassifier, usesSigma } from '../settings.js';

/** The graphs hold a dense matrix for each axis. */
export const LONGEST_GRAPH_AXIS = 1024;

/** The kernels have 2 GiB, for some ten copies of the state and eight lines along the longest axis. */
const MOST_STATE_BYTES = 2 ** 27;
const LONGEST_KERNEL_AXIS = 2 ** 22;

export function fitsGraphs(settings: ModelSettings): boolean {
  return !usesSigma(settings) || Math.max(...settings.steps) <= LONGEST_GRAPH_AXIS;
}

export function fitsKernels(settings: ModelSettings): boolean {
  const values = sizeOf(settings.steps) * (isClassifier(settings) ? CLASSIFIER_STATES : 1);
  const bytes = values * PRECISIONS[settings.scalarType].Array.BYTES_PER_ELEMENT;
  return bytes <= MOST_STATE_BYTES && Math.max(...settings.steps) <= LONGEST_KERNEL_AXIS;
}

export function graphsAreFaster(settings: ModelSettings): boolean {
  return settings.transitionsType === 'ReciprocalGaussian' && sizeOf(settings.steps) > 2000;
}
