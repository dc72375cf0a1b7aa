import { defineOperator, property } from '../../src/compiler/index.js';
import { binRecording } from '../../src/recording/binned-recording.js';
import { describeRecording, describeSettings, labelled } from '../../src/recording/report/summary.js';
import { estimateSettings } from '../../src/recording/settings.js';
import { defer, empty, just } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { shownPath } from '../../src/support/paths.js';
import { arrayOf, nullableOf, Types } from '../../src/dotnet/index.js';
import {
  type BinnedLoadedRecording,
  BinnedRecording,
  type LoadedRecording,
  Recording,
  Settings,
  type SettingsValue,
} from './types.js';

const OptionalDouble = nullableOf(Types.Double);
const Doubles = arrayOf(Types.Double);

const BinRecording = defineOperator({
  name: 'BinRecording',
  summary: "Counts a recording's spikes in bins, and splits the bins into a part to encode and a part to decode.",
  properties: {
    BinWidth: property(OptionalDouble, null, 'Seconds. By default a bin runs from each position sample to the next.'),
    Split: property(
      OptionalDouble,
      null,
      'The share of the bins that comes before the decoded part: 0.5, or 0 with a saved model.',
    ),
    Units: property(arrayOf(Types.String), [], 'The units to use. By default, all that fire in the encoding part.'),
  },
  inputs: 1,
  accepts: [Recording],
  output: BinnedRecording,
  transform(recording: LoadedRecording, { BinWidth, Split, Units }, context) {
    const { spikes, savedModel: saved } = recording;
    if (saved && Units.length > 0) throw fixedByModel('Units');
    const binned = binRecording(recording, {
      binWidth: BinWidth ?? undefined,
      split: Split ?? undefined,
      unitNames: Units as string[],
      saved,
    });
    if (binned.spikesOutsideBins > spikes.times.length / 2) {
      context.warn(
        'most spikes fall outside the time that the positions cover',
        'both files must be in seconds, on the same clock',
      );
    }
    const absent = binned.unitNames.filter((name) => !spikes.unitNames.includes(name)).length;
    if (absent > 0)
      context.warn(
        `${absent} of the model's ${binned.unitNames.length} units have no spikes here, and count as silent`,
      );
    return binned;
  },
});

function fixedByModel(name: string): ShohinError {
  return new ShohinError('bad-setting', `${name} cannot be set for a saved model`, {
    hint: 'leave out Model, to encode anew',
  });
}

const ChooseSettings = defineOperator({
  name: 'ChooseSettings',
  summary: "Gives the settings for a model: those that are set, and the rest from the recording's encoding part.",
  properties: {
    MinRange: property(Doubles, [], 'Where the grid starts, on each axis. By default, at the least encoded position.'),
    MaxRange: property(Doubles, [], 'Where the grid ends, on each axis. By default, at the greatest encoded position.'),
    Steps: property(
      arrayOf(Types.Int32),
      [],
      'Grid points on each axis. By default the longest has 100, 50 or 25, for one, two or three axes.',
    ),
    Bandwidth: property(
      Doubles,
      [],
      'How far place fields are smoothed. By default, 1/25 of the longest range; twice that with three axes.',
    ),
    Sigma: property(
      OptionalDouble,
      null,
      "The variance of one bin's movement. By default, from the movement over half a second.",
    ),
    Mask: property(
      nullableOf(Types.Boolean),
      null,
      'Whether the estimate is kept out of places never visited. By default, only if a saved model says so.',
    ),
  },
  inputs: 1,
  accepts: [BinnedRecording],
  output: Settings,
  transform(recording: BinnedLoadedRecording, { MinRange, MaxRange, Steps, Bandwidth, Sigma, Mask }): SettingsValue {
    const { savedModel } = recording.source;
    const given = Object.entries({ MinRange, MaxRange, Steps, Bandwidth, Sigma }).find(
      ([, value]) => [value ?? []].flat().length > 0,
    );
    if (savedModel && given) throw fixedByModel(given[0]);
    const overrides = {
      minRange: MinRange,
      maxRange: MaxRange,
      steps: Steps,
      bandwidth: Bandwidth,
      sigma: Sigma ?? undefined,
    };
    const settings = savedModel?.settings ?? estimateSettings(recording, overrides);
    return { ...settings, recording, isMasked: Mask ?? savedModel?.isMasked ?? false };
  },
});

const PrintSettings = defineOperator({
  name: 'PrintSettings',
  summary: "Prints what a recording holds, and the model's settings.",
  kind: 'sink',
  inputs: 1,
  accepts: [Settings],
  transform(settings: SettingsValue, _, context) {
    const { recording, isMasked } = settings;
    const { savedModel } = recording.source;
    const more = labelled({ Mask: isMasked && 'on', Model: savedModel && shownPath(savedModel.path) });
    context.write(
      describeRecording(recording, savedModel ? 'Skipped' : 'Encoding') + describeSettings(settings) + more,
    );
    return settings;
  },
});

const OptionalPath = defineOperator({
  name: 'OptionalPath',
  summary: 'Gives its path if one is set, and otherwise nothing, so that what follows runs only when asked for.',
  properties: { Path: property(Types.String, null, 'A file or folder.', { path: true }) },
  inputs: 0,
  output: Types.String,
  create: (_, properties) => defer(() => (properties.Path ? just(properties.Path) : empty())),
});

export const preparing = [BinRecording, ChooseSettings, PrintSettings, OptionalPath];
