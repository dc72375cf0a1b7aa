import { defineOperator, property, type ValuesOf } from '../../src/compiler/index.js';
import { ESTIMATION_METHODS, type EstimatorName, ESTIMATORS } from '../../src/decoder/options.js';
import { arrayOf, nullableOf, Types } from '../../src/dotnet/index.js';
import { mostBinsInBatch } from '../../src/recording/part.js';
import { estimateSettings } from '../../src/recording/settings.js';
import type { OperatorContext } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { shownPath } from '../../src/support/paths.js';
import { EstimationMethod, Estimator } from '../kit/decoder-types.js';
import { isSet, notesOf } from './notes.js';
import { fixedByModel } from './saved-model.js';
import { type BinnedLoadedRecording, BinnedRecording, type SavedModel, Settings, type SettingsValue } from './types.js';

const OptionalDouble = nullableOf(Types.Double);
const Doubles = arrayOf(Types.Double);
const USUAL_THRESHOLD = 1.5;

/** What only Bonsai's estimator is told. */
const tuning = {
  Bandwidth: property(
    Doubles,
    [],
    'How far place fields are smoothed. By default, 1/25 of the longest range; twice that with three axes.',
  ),
  MarkBandwidth: property(Doubles, [], "How far marks are smoothed. By default, 1/12 of each feature's range."),
  Sigma: property(
    OptionalDouble,
    null,
    "The variance of one bin's movement. By default, from the movement over half a second.",
  ),
  Method: property(
    nullableOf(EstimationMethod),
    null,
    'Whether each sample is kept as a kernel, as by default, or near ones are merged.',
  ),
  DistanceThreshold: property(
    OptionalDouble,
    null,
    `Under KernelCompression, how near a sample must be to merge; ${USUAL_THRESHOLD} if not set.`,
  ),
  KernelLimit: property(nullableOf(Types.Int32), null, 'The most kernels in each density; no limit if not set.'),
  Mask: property(
    nullableOf(Types.Boolean),
    null,
    'Whether the estimate is kept out of places never visited. By default, only if a saved model says so.',
  ),
};

const properties = {
  // A workflow that does not mention it has no mapping for it either, and its model is Bonsai's.
  Estimator: property(
    nullableOf(Estimator),
    ESTIMATORS.indexOf('Bonsai'),
    "Adaptive or Bonsai. If empty, a saved model's own or Adaptive, unless a property that only Bonsai has is set.",
  ),
  MinRange: property(Doubles, [], 'Where the grid starts, on each axis. By default, at the least encoded position.'),
  MaxRange: property(Doubles, [], 'Where the grid ends, on each axis. By default, at the greatest encoded position.'),
  Steps: property(
    arrayOf(Types.Int32),
    [],
    'Grid points on each axis. By default Adaptive has its own, and with Bonsai the longest has 100, 50 or 25, for one, two or three axes.',
  ),
  ...tuning,
};

type Values = ValuesOf<typeof properties>;

function chooseEstimator(values: Values, saved: SavedModel | undefined, context: OperatorContext): EstimatorName {
  const tuned = Object.keys(tuning).filter((name) => isSet(values[name as keyof Values]));
  const [names, are] = [tuned.join(' and '), tuned.length > 1 ? 'are' : 'is'];
  const asked = values.Estimator === null ? undefined : ESTIMATORS[values.Estimator];
  const usual = saved?.settings.estimator ?? 'Adaptive';
  if (asked === 'Adaptive' && tuned.length > 0) {
    const hint = `leave ${names} out, or set Estimator=Bonsai`;
    throw new ShohinError(
      'bad-setting',
      `${names} ${are} only for the Bonsai estimator: Adaptive has nothing to tune`,
      { hint },
    );
  }
  if (asked === 'Adaptive' && usual !== asked) {
    const details = { file: shownPath(saved!.path), hint: 'leave Estimator out, or encode anew' };
    throw new ShohinError('bad-setting', 'Estimator is Adaptive, but the model was saved with Bonsai', details);
  }
  if (asked !== undefined || tuned.length === 0 || usual === 'Bonsai') return asked ?? usual;
  context.log(`${names} ${are} set, so the estimator is Bonsai, and not Adaptive.`);
  return 'Bonsai';
}

export const ChooseSettings = defineOperator({
  name: 'ChooseSettings',
  summary: "Gives the settings for a model: those that are set, and the rest from the recording's encoding part.",
  properties,
  inputs: 1,
  accepts: [BinnedRecording],
  output: Settings,
  transform(recording: BinnedLoadedRecording, values, context): SettingsValue {
    const { MinRange, MaxRange, Steps, Bandwidth, MarkBandwidth, Sigma } = values;
    const { savedModel } = recording.source;
    const fixed = Object.entries({ MinRange, MaxRange, Steps, Bandwidth, MarkBandwidth, Sigma }).find(([, value]) =>
      isSet(value),
    );
    if (savedModel && fixed) throw fixedByModel(fixed[0]);
    const estimator = chooseEstimator(values, savedModel, context);
    const given = {
      estimator,
      minRange: MinRange,
      maxRange: MaxRange,
      steps: Steps,
      bandwidth: Bandwidth,
      markBandwidth: MarkBandwidth,
      sigma: Sigma ?? undefined,
    };
    const settings = savedModel?.settings ?? estimateSettings(recording, given);
    notesOf(context).mostBinsInBatch = mostBinsInBatch(settings.steps);
    return {
      ...settings,
      estimator,
      recording,
      given,
      isMasked: estimator === 'Bonsai' && (values.Mask ?? savedModel?.isMasked ?? false),
      method: values.Method ?? ESTIMATION_METHODS.indexOf('KernelDensity'),
      distanceThreshold: values.DistanceThreshold ?? USUAL_THRESHOLD,
      kernelLimit: values.KernelLimit,
    };
  },
});
