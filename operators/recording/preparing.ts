import { defineOperator, property } from '../../src/compiler/index.js';
import { arrayOf, nullableOf, Types } from '../../src/dotnet/index.js';
import { binRecording } from '../../src/recording/binned-recording.js';
import { describeRecording, describeSettings, labelled } from '../../src/recording/report/summary.js';
import { doubtsOfRecording } from '../../src/recording/trust/index.js';
import { defer, empty, just } from '../../src/runtime/index.js';
import { shownPath } from '../../src/support/paths.js';
import { ChooseSettings } from './choose-settings.js';
import { noteGiven, warn } from './notes.js';
import { fixedByModel } from './saved-model.js';
import { BinnedRecording, type LoadedRecording, Recording, Settings, type SettingsValue } from './types.js';

const OptionalDouble = nullableOf(Types.Double);

const BinRecording = defineOperator({
  name: 'BinRecording',
  summary:
    "Counts a recording's spikes in bins, divides the bins into a part to encode and a part to decode, and warns of what looks wrong.",
  properties: {
    BinWidth: property(OptionalDouble, null, 'Seconds. By default a bin runs from each position sample to the next.'),
    Split: property(
      OptionalDouble,
      null,
      'The share of the bins that comes before the decoded part: 0.5, or 0 with a saved model.',
    ),
    Folds: property(
      nullableOf(Types.Int32),
      null,
      'Decodes every bin: each of so many blocks of time with a model of the rest.',
    ),
    MinSpeed: property(
      Types.Double,
      0,
      'Bins in which the animal is slower, in its unit of measure a second, are neither encoded nor scored.',
    ),
    Period: property(
      arrayOf(Types.Double),
      [],
      'The period of a circular axis, such as 360: one value, or one for each axis with 0 for a straight one.',
    ),
    Units: property(arrayOf(Types.String), [], 'The units to use. By default, all that fire in the encoding part.'),
  },
  inputs: 1,
  accepts: [Recording],
  output: BinnedRecording,
  transform(recording: LoadedRecording, { BinWidth, Split, Folds, MinSpeed, Period, Units }, context) {
    const { savedModel: saved } = recording;
    if (saved && Units.length > 0) throw fixedByModel('Units');
    noteGiven(context, { Split });
    const binned = binRecording(recording, {
      binWidth: BinWidth ?? undefined,
      split: Split ?? undefined,
      folds: Folds ?? undefined,
      minSpeed: MinSpeed,
      periods: Period,
      unitNames: Units as string[],
      saved,
    });
    for (const { message, hint } of doubtsOfRecording(binned, saved !== undefined)) warn(context, message, hint);
    return binned;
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
