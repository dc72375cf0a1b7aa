import { defineOperator, property } from '../../src/compiler/index.js';
import { createModel } from '../../src/decoder/model.js';
import {
  DECODER_TYPES,
  ENCODER_TYPES,
  ESTIMATION_METHODS,
  ESTIMATORS,
  type GivenSettings,
  TRANSITIONS_TYPES,
} from '../../src/decoder/options.js';
import { ShohinError } from '../../src/support/errors.js';
import { arrayOf, nullableOf, Types } from '../../src/dotnet/index.js';
import { ScalarType, scalarTypeNamed } from '../kit/arrays/tensor.js';
import { device, keepModel, MODEL_PLOT, Name } from './models.js';
import { DecoderType, EncoderType, EstimationMethod, Estimator, Model, TransitionsType } from '../kit/decoder-types.js';

const Doubles = arrayOf(Types.Double);
const Strings = arrayOf(Types.String);
const OptionalInt32 = nullableOf(Types.Int32);
const OptionalDouble = nullableOf(Types.Double);

/** Each is the library's option of that name. The aliases are Bonsai.ML 0.4's names. */
const SETTINGS = {
  Estimator: property(
    Estimator,
    ESTIMATORS.indexOf('Bonsai'),
    "Bonsai's own, or Adaptive, which needs only the range, the units and BinWidth.",
  ),
  ScalarType: property(nullableOf(ScalarType), null, 'Float32 or Float64; Float32 if not set.'),
  CovariateDimensions: property(Types.Int32, 1, 'How many axes the covariate has.', { aliases: ['Dimensions'] }),
  MinRange: property(Doubles, [0], 'The first grid point on each axis.'),
  MaxRange: property(Doubles, [100], 'The last grid point on each axis.'),
  Steps: property(arrayOf(Types.Int64), [50], 'How many grid points each axis has.'),
  Period: property(Doubles, null, 'The period of each axis, such as 360, or 0 for a straight one.'),
  CovariateBandwidth: property(Doubles, [1], "A kernel's width on each axis.", { aliases: ['Bandwidth'] }),
  EncoderType: property(EncoderType, ENCODER_TYPES.indexOf('SortedSpikes'), 'Whether spikes are counts or marks.'),
  KernelLimit: property(OptionalInt32, null, 'The most kernels in each density; no limit if not set.'),
  NumUnits: property(OptionalInt32, null, 'How many sorted units there are; 1 if not set.', { aliases: ['NUnits'] }),
  MarkDimensions: property(OptionalInt32, null, 'How many features a mark has; 1 if not set.'),
  NumChannels: property(OptionalInt32, null, 'How many channels give marks; 1 if not set.', {
    aliases: ['MarkChannels'],
  }),
  MarkBandwidth: property(Doubles, null, "A kernel's width on each feature; CovariateBandwidth if not set."),
  EstimationMethod: property(
    EstimationMethod,
    ESTIMATION_METHODS.indexOf('KernelDensity'),
    'Whether each sample is kept as a kernel, or near ones are merged.',
  ),
  DistanceThreshold: property(OptionalDouble, null, 'Under KernelCompression, how near a sample must be to merge.'),
  TransitionsType: property(
    TransitionsType,
    TRANSITIONS_TYPES.indexOf('RandomWalk'),
    'How the covariate moves from one row to the next.',
  ),
  SigmaRandomWalk: property(
    OptionalDouble,
    null,
    "The variance of one row's step; the square of the mean grid step if not set.",
  ),
  DecoderType: property(
    DecoderType,
    DECODER_TYPES.indexOf('StateSpaceDecoder'),
    'Whether the kind of movement is classified too.',
  ),
  StayProbability: property(OptionalDouble, null, "The classifier's chance of keeping its state; 0.99 if not set."),
  MixStates: property(
    Types.Boolean,
    false,
    'Lets the classifier move probability between states, as the published model does.',
  ),
  MaskUnvisited: property(Types.Boolean, false, 'Keeps the estimate out of places that no encoded row came near.'),
  UnitNames: property(Strings, null, 'A name for each unit or channel, saved with the model.'),
  CovariateNames: property(Strings, null, 'A name for each axis, saved with the model.'),
  BinWidth: property(
    OptionalDouble,
    null,
    'The seconds that one row spans. It is saved with the model, and Adaptive needs it.',
  ),
};

const optionFor = (name: string): string => name[0].toLowerCase() + name.slice(1);

function optionOf(name: string, value: unknown): unknown {
  const names: Record<string, readonly string[] | undefined> = {
    Estimator: ESTIMATORS,
    EncoderType: ENCODER_TYPES,
    EstimationMethod: ESTIMATION_METHODS,
    TransitionsType: TRANSITIONS_TYPES,
    DecoderType: DECODER_TYPES,
  };
  if (name === 'ScalarType' && value !== null) return scalarTypeNamed(value as number);
  // The editor writes a list that was cleared as an empty one.
  if (Array.isArray(value) && value.length === 0 && /Names$|^MarkBandwidth$|^Period$/.test(name)) return null;
  return names[name]?.[value as number] ?? value;
}

function settingsFrom(properties: Readonly<Record<string, unknown>>): GivenSettings {
  const options = Object.keys(SETTINGS).map((name) => [optionFor(name), optionOf(name, properties[name])]);
  const given = Object.fromEntries(options) as GivenSettings;
  if (given.estimator !== 'Adaptive') return given;
  // Bonsai's defaults are for one axis of 0 to 100, so here they stand for what was not set.
  const unless = (usual: number, list?: readonly number[] | null): readonly number[] | null | undefined =>
    list?.length === 1 && list[0] === usual ? null : list;
  const steps = given.covariateDimensions === 1 ? given.steps : unless(50, given.steps);
  return { ...given, steps, covariateBandwidth: unless(1, given.covariateBandwidth) };
}

/** The library's complaint about an option, with the names that it has in a workflow. */
function inPropertyNames(error: unknown): unknown {
  if (!(error instanceof ShohinError) || error.code !== 'bad-option') return error;
  const names = new Map(Object.keys(SETTINGS).map((name) => [optionFor(name), name]));
  return new ShohinError(
    error.code,
    error.message.replace(/\w+/g, (word, at: number) =>
      word === 'estimator' && at > 0 ? word : (names.get(word) ?? word),
    ),
    { hint: error.hint },
  );
}

export const CreatePointProcessModel = defineOperator({
  name: 'CreatePointProcessModel',
  summary: 'Makes a model that decodes a covariate, such as position, from spikes. It lives while it is subscribed.',
  properties: { Name, Device: device, ...SETTINGS },
  inputs: 0,
  output: Model,
  decoderPlot: MODEL_PLOT,
  create: (_, properties, context) =>
    keepModel(properties, context, (runtime) => {
      try {
        return createModel({ ...settingsFrom(properties), ...runtime });
      } catch (error) {
        throw inPropertyNames(error);
      }
    }),
});
