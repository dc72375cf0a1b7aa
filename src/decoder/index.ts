import { createModel, loadModel, type PointProcessModel } from './model.js';
import type { LoadOptions, ModelOptions } from './options.js';

export { ShohinError } from '../support/public-error.js';
export type { FitStatistics } from './estimators/estimator.js';
export type { Grid } from './grid.js';
export type { ModelStatistics, PointProcessModel } from './model.js';
export type { DecodeOptions, LoadOptions, ModelOptions, ModelSettings, SaveOptions } from './options.js';
export { holdsTruth, type Region, regionOf } from './regions.js';
export { summarize, type Summary } from './summaries.js';
export type { Tensor, TensorLike } from './tensor.js';

/** A model that has encoded nothing. */
export async function createPointProcessModel(options?: ModelOptions): Promise<PointProcessModel> {
  return createModel(options);
}

/** A model from a folder that `model.save` or PointProcessDecoder 0.5 wrote. */
export async function loadPointProcessModel(path: string, options?: LoadOptions): Promise<PointProcessModel> {
  return loadModel(path, options);
}
