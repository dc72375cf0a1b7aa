import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { defineOperator, property } from '../../src/compiler/index.js';
import { loadModel } from '../../src/decoder/model.js';
import { ESTIMATORS } from '../../src/decoder/options.js';
import { CONFIGURATION_FILE, SIDE_FILE } from '../../src/decoder/saved/layout.js';
import type { OperatorContext } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { formatterOf, nullableOf, Types } from '../../src/dotnet/index.js';
import { modelNamed } from '../kit/decoder-models.js';
import { device, keepModel, MODEL_PLOT, Name } from './models.js';
import { Estimator, Model, SUFFIX_TYPES, SuffixType } from '../kit/decoder-types.js';

const Path = property(Types.String, '', "The saved model's folder.", { path: true });

function required(path: string | null): string {
  if (path) return path;
  throw new ShohinError('bad-value', 'Path is not set', { hint: "give the saved model's folder" });
}

function subfolderFor(suffix: number, context: OperatorContext): string {
  if (SUFFIX_TYPES[suffix] === 'DateTime')
    return formatterOf(Types.DateTimeOffset, 'yyyyMMddHHmmss')(context.clock.now());
  return SUFFIX_TYPES[suffix] === 'Guid' ? randomUUID() : '';
}

export const SavePointProcessModel = defineOperator({
  name: 'SavePointProcessModel',
  summary: 'Saves a model for each element of the input, and passes the element on.',
  kind: 'sink',
  properties: {
    Name,
    Path,
    Overwrite: property(Types.Boolean, false, 'Whether a model that is already saved there is replaced.'),
    AddSuffix: property(SuffixType, 0, 'Saves in a new folder inside Path, named by the time or by a GUID.'),
  },
  inputs: 1,
  effects: ['file'],
  transform(value, { Name, Path, Overwrite, AddSuffix }, context) {
    const subfolder = subfolderFor(AddSuffix, context);
    const folder = context.resolvePath(subfolder ? Path || '.' : required(Path), 'write');
    // This refuses a model that the run holds as an input, or whose files are other outputs.
    for (const name of [CONFIGURATION_FILE, SIDE_FILE]) context.claimFile(join(folder, subfolder, name), 'write')();
    modelNamed(Name, context).save(join(folder, subfolder), { overwrite: Overwrite });
    return value;
  },
});

export const LoadPointProcessModel = defineOperator({
  name: 'LoadPointProcessModel',
  summary: 'Loads a saved model. It lives while it is subscribed.',
  properties: {
    Name,
    Device: device,
    Path,
    Estimator: property(
      nullableOf(Estimator),
      null,
      'Adaptive, for a model that was saved with it; Bonsai if not set.',
    ),
    MaskUnvisited: property(nullableOf(Types.Boolean), null, 'Turns the mask on or off; as it was saved if not set.'),
  },
  inputs: 0,
  effects: ['file'],
  output: Model,
  decoderPlot: MODEL_PLOT,
  create: (_, properties, context) =>
    keepModel(properties, context, (runtime) => {
      const folder = context.resolvePath(required(properties.Path), 'read');
      const estimator = ESTIMATORS[properties.Estimator ?? 0];
      return loadModel(folder, { ...runtime, estimator, maskUnvisited: properties.MaskUnvisited ?? undefined });
    }),
});
