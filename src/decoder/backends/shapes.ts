// Which models each back end can hold, and which it runs the faster.
import { sizeOf } from '../../tensor/tensor.js';
import type { ModelSettings } from '../options.js';
import { PRECISIONS } from '../precision.js';
import { CLASSIFIER_STATES, isClassifier, isClusterless, usesSigma } from '../settings.js';

/** The graphs hold a dense matrix for each axis. */
export const LONGEST_GRAPH_AXIS = 1024;

/** The kernels have 2 GiB, for some ten copies of the state and eight lines along the longest axis. */
const MOST_STATE_BYTES = 2 ** 27;
const LONGEST_KERNEL_AXIS = 2 ** 22;

/** `npm run bench -- decoder --only shapes` times models on either side of these. */
const LEAST_BAND_SHARE = 0.45;
const LEAST_GRAPH_PRODUCTS = 240_000;

export function fitsGraphs(settings: ModelSettings): boolean {
  return !usesSigma(settings) || Math.max(...settings.steps) <= LONGEST_GRAPH_AXIS;
}

export function fitsKernels(settings: ModelSettings): boolean {
  const values = sizeOf(settings.steps) * (isClassifier(settings) ? CLASSIFIER_STATES : 1);
  const bytes = values * PRECISIONS[settings.scalarType].Array.BYTES_PER_ELEMENT;
  return bytes <= MOST_STATE_BYTES && Math.max(...settings.steps) <= LONGEST_KERNEL_AXIS;
}

/**
 * The kernels multiply only the band of a movement's matrix, and ONNX Runtime all of it, but with vectors up to four
 * times as wide. So it wins where the band is about half or more of a matrix that is large enough to pay for the call.
 */
export function graphsAreFaster(settings: ModelSettings): boolean {
  const { estimator, steps, minRange, maxRange, sigmaRandomWalk, scalarType, transitionsType } = settings;
  if (estimator !== 'Bonsai' || isClusterless(settings) || !usesSigma(settings)) return false;
  const isDense = transitionsType === 'ReciprocalGaussian' && !isClassifier(settings) && steps.length > 1;
  const reach = Math.sqrt(-4 * Math.log(PRECISIONS[scalarType].epsilon) * sigmaRandomWalk);
  let whole = 0;
  let band = 0;
  steps.forEach((length, axis) => {
    whole += length;
    band += isDense ? length : length * Math.min(1, reach / (maxRange[axis] - minRange[axis]));
  });
  return band >= LEAST_BAND_SHARE * whole && sizeOf(steps) * whole >= LEAST_GRAPH_PRODUCTS;
}
