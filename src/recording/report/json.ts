import type { PointProcessModel } from '../../decoder/model.js';
import type { Decoding } from '../decoding.js';

const FORMAT_VERSION = 1;

/** The values in use, by the names of the properties that would set them. */
function settingsOf({ recording }: Decoding, { settings }: PointProcessModel): object {
  const { axes, periods, unitNames, binWidth, minSpeed, folds, source } = recording;
  const { estimator, minRange, maxRange, steps, estimationMethod, kernelLimit } = settings;
  const marks = source.spikes.marks?.names;
  return {
    Estimator: estimator,
    Position: source.tracking?.file,
    Spikes: source.spikes.file,
    Axes: axes,
    Period: periods,
    Units: unitNames,
    Marks: marks,
    SpikeOffset: source.spikeOffset,
    BinWidth: binWidth,
    MinSpeed: minSpeed,
    Folds: folds.length || undefined,
    MinRange: minRange,
    MaxRange: maxRange.map((end, axis) => (periods[axis] > 0 ? minRange[axis] + periods[axis] : end)),
    Steps: steps,
    ...(estimator === 'Bonsai' && {
      Bandwidth: settings.covariateBandwidth,
      MarkBandwidth: marks && settings.markBandwidth,
      Sigma: settings.sigmaRandomWalk,
      Method: estimationMethod,
      DistanceThreshold: estimationMethod === 'KernelCompression' ? settings.distanceThreshold : undefined,
      KernelLimit: Number.isFinite(kernelLimit) ? kernelLimit : undefined,
      Mask: settings.maskUnvisited,
    }),
  };
}

/** What cannot be known, such as an error with no positions, is null. `given` has more settings, as they were set. */
export function decodingAsJson(
  decoding: Decoding,
  model: PointProcessModel,
  given: object,
  warnings: readonly string[],
): string {
  const { errors, chance, coverage, bins } = decoding.score;
  const { axes, unitNames, source } = decoding.recording;
  const summary = {
    format: `shohin-decoding/${FORMAT_VERSION}`,
    medianError: errors.median,
    meanError: errors.mean,
    chanceMedianError: chance.median,
    chanceMeanError: chance.mean,
    coverage,
    bins: decoding.length,
    scoredBins: bins,
    units: unitNames.length,
    axes,
    measures: axes.map((_, axis) => source.tracking?.measures?.[axis] || null),
    grid: model.grid.axes.map((points) => [...points]),
    settings: { ...given, ...settingsOf(decoding, model) },
    warnings,
  };
  return `${JSON.stringify(summary, null, 2)}\n`;
}
