import { join } from 'node:path';
import { defineOperator, property, type ValuesOf } from '../../src/compiler/index.js';
import { readSavedModel } from '../../src/decoder/saved/read.js';
import { isClassifier, isClusterless, resolveSettings } from '../../src/decoder/settings.js';
import { readPositionFile } from '../../src/recording/formats/position-file.js';
import { readSpikes } from '../../src/recording/recording.js';
import { defer, just, type OperatorContext } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { packageFolder } from '../../src/support/package-folder.js';
import { shownPath } from '../../src/support/paths.js';
import { arrayOf, Types } from '../../src/dotnet/index.js';
import { type LoadedRecording, Recording, type SavedModel } from './types.js';

const properties = {
  Position: property(
    Types.String,
    null,
    'A table of time and x, and maybe y and z. Without it and Spikes, a simulated recording is read.',
    { path: true },
  ),
  Spikes: property(Types.String, null, 'A table of time and unit, or a Kilosort or Phy folder.', { path: true }),
  Axes: property(arrayOf(Types.String), [], 'The columns of Position to decode, if not x, y and z.'),
  Model: property(
    Types.String,
    null,
    'A saved model to decode with, in place of encoding. Position is then optional.',
    { path: true },
  ),
};

function describeSavedModel(path: string): SavedModel {
  const model = resolveSettings(readSavedModel(path).given);
  if (isClusterless(model) || isClassifier(model)) {
    const message = `the model is ${isClusterless(model) ? 'for clusterless marks' : 'a classifier'}, and not a decoder of sorted spikes`;
    throw new ShohinError('bad-setting', message, { file: path });
  }
  const { minRange, maxRange, steps, unitNames, binWidth } = model;
  return {
    path,
    settings: { minRange, maxRange, steps, bandwidth: model.covariateBandwidth, sigma: model.sigmaRandomWalk },
    isMasked: model.maskUnvisited,
    axisCount: model.covariateDimensions,
    axisNames: model.covariateNames,
    unitCount: model.numUnits,
    unitNames,
    binWidth,
  };
}

function readRecording(
  { Position, Spikes, Axes, Model }: ValuesOf<typeof properties>,
  context: OperatorContext,
): LoadedRecording {
  const found = (path: string): string => shownPath(context.resolvePath(path, 'read'));
  if (!Position && !Spikes && !Model) {
    context.log('No recording is given, so this is a simulated one. For your own: -p Position=FILE -p Spikes=FILE');
    [Position, Spikes] = ['position.csv', 'spikes.csv'].map((name) =>
      join(packageFolder(), 'workflows', 'simulated', name),
    );
  }
  if (!Spikes) {
    throw new ShohinError('bad-setting', `${Position ? 'Position' : 'Model'} is set, but Spikes is not`, {
      hint: 'add -p Spikes=FILE',
    });
  }
  if (!Position && !Model) {
    const hint = 'add -p Position=FILE, or -p Model=FOLDER to decode with a saved model';
    throw new ShohinError('bad-setting', 'Spikes is set, but Position is not', { hint });
  }
  const savedModel = Model
    ? { ...describeSavedModel(found(Model)), path: context.resolvePath(Model, 'read') }
    : undefined;
  context.progress('Reading');
  const tracking = Position ? readPositionFile(found(Position), Axes as string[]) : undefined;
  const spikes = readSpikes(found(Spikes));
  context.progress('');
  return { tracking, spikes, savedModel };
}

export const ReadRecording = defineOperator({
  name: 'ReadRecording',
  summary: "Reads an animal's positions and the sorted spikes recorded with them.",
  properties,
  inputs: 0,
  output: Recording,
  create: (_, values, context) => defer(() => just(readRecording(values, context))),
});
