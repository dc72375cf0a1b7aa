import type { ModelOptions } from '../../decoder/options.js';
import { ShohinError } from '../../support/errors.js';
import type { BinnedRecording } from '../binned-recording.js';
import { knownRows, partOf } from '../part.js';
import { estimateSettings, type ModelSettings } from '../settings.js';
import type { FoldJob } from './decode-fold.js';

/**
 * The folds share the grid in `options`. What was not `given` of the rest, each works out from its own encoded part.
 */
export function* foldJobs(
  recording: BinnedRecording,
  options: ModelOptions,
  given: Partial<ModelSettings>,
  smooths: boolean,
): Generator<FoldJob> {
  const { folds, counts, axes } = recording;
  let first = 0;
  for (const [index, fold] of folds.entries()) {
    const part = partOf(recording, fold.encoded);
    if (knownRows(part.positions, axes.length) < 2) {
      const message = `fold ${index + 1} of ${folds.length} has all the positions, and leaves none to encode for it`;
      throw new ShohinError('too-little-data', message, {
        hint: 'use more Folds, or check EncodeIntervals and MinSpeed',
      });
    }
    const { sigma, markBandwidth } = estimateSettings(recording, given, part);
    const own = { sigmaRandomWalk: sigma, ...(counts.features > 0 && { markBandwidth }) };
    const encoded = { stretches: part.stretches, positions: part.positions, length: part.length };
    yield { options: { ...options, ...own }, counts, encoded, decoded: fold.decoded, first, smooths };
    first += fold.decoded.reduce((total, [from, to]) => total + to - from, 0);
  }
}
