import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { CONFIGURATION_FILE, SIDE_FILE } from '../../src/decoder/saved/layout.js';
import { readSavedModel } from '../../src/decoder/saved/read.js';
import { isClassifier, isClusterless, resolveSettings } from '../../src/decoder/settings.js';
import type { OperatorContext } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { shownPath } from '../../src/support/paths.js';
import type { SavedModel } from './types.js';

/** The model's own files are inputs of the run. What its user keeps beside them is not. */
export function claimFiles(folder: string, context: OperatorContext): void {
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    const isOwn = [CONFIGURATION_FILE, SIDE_FILE].includes(name) || name.endsWith('.bin');
    if (isOwn && statSync(join(folder, name), { throwIfNoEntry: false })) context.claimFile(join(folder, name), 'read');
  }
}

/** `path` is absolute. */
export function describeSavedModel(path: string, context: OperatorContext): SavedModel {
  const model = resolveSettings(readSavedModel(shownPath(path)).given);
  claimFiles(path, context);
  if (isClassifier(model))
    throw new ShohinError('bad-setting', 'the model is a classifier, and not a decoder', { file: shownPath(path) });
  const { estimator, minRange, steps, period, unitNames, binWidth } = model;
  const maxRange = model.maxRange.map((end, axis) => (period?.[axis] ? minRange[axis] + period[axis] : end));
  const markBandwidth = isClusterless(model) ? model.markBandwidth : [];
  return {
    path,
    settings: {
      estimator,
      minRange,
      maxRange,
      steps,
      markBandwidth,
      bandwidth: model.covariateBandwidth,
      sigma: model.sigmaRandomWalk,
    },
    isMasked: model.maskUnvisited,
    axisCount: model.covariateDimensions,
    axisNames: model.covariateNames,
    periods: period,
    unitCount: isClusterless(model) ? model.numChannels : model.numUnits,
    markCount: isClusterless(model) ? model.markDimensions : 0,
    unitNames,
    binWidth,
  };
}

export function fixedByModel(name: string): ShohinError {
  return new ShohinError('bad-setting', `${name} cannot be set for a saved model`, {
    hint: 'leave out Model, to encode anew',
  });
}
