// configuration.json, in upstream's names and numbers.
import {
  DECODER_TYPES,
  ENCODER_TYPES,
  ESTIMATION_METHODS,
  type GivenSettings,
  type ModelSettings,
  TRANSITIONS_TYPES,
} from '../options.js';
import { isClusterless } from '../settings.js';
import { corrupt } from './layout.js';

interface Field {
  readonly setting: keyof ModelSettings;
  /** Whether it is null when it was not set. The others are always there. */
  readonly optional?: boolean;
  /** The name that each number stands for. */
  readonly names?: Readonly<Record<number, string>>;
}

const FIELDS: Readonly<Record<string, Field>> = {
  EstimationMethod: { setting: 'estimationMethod', names: ESTIMATION_METHODS },
  TransitionsType: { setting: 'transitionsType', names: TRANSITIONS_TYPES },
  EncoderType: { setting: 'encoderType', names: ENCODER_TYPES },
  DecoderType: { setting: 'decoderType', names: DECODER_TYPES },
  MinStateSpace: { setting: 'minRange' },
  MaxStateSpace: { setting: 'maxRange' },
  StepsStateSpace: { setting: 'steps' },
  CovariateBandwidth: { setting: 'covariateBandwidth' },
  StateSpaceDimensions: { setting: 'covariateDimensions' },
  MarkDimensions: { setting: 'markDimensions', optional: true },
  NumChannels: { setting: 'numChannels', optional: true },
  MarkBandwidth: { setting: 'markBandwidth', optional: true },
  NumUnits: { setting: 'numUnits', optional: true },
  DistanceThreshold: { setting: 'distanceThreshold', optional: true },
  IgnoreNoSpikes: { setting: 'ignoreNoSpikes' },
  SigmaRandomWalk: { setting: 'sigmaRandomWalk', optional: true },
  KernelLimit: { setting: 'kernelLimit', optional: true },
  StayProbability: { setting: 'stayProbability', optional: true },
  ScalarType: { setting: 'scalarType', optional: true, names: { 6: 'Float32', 7: 'Float64' } },
};

const GREATEST_INT32 = 2 ** 31 - 1;

function likelihoodType(clusterless: boolean): number {
  return clusterless ? 1 : 0;
}

export function configurationOf(given: GivenSettings, settings: ModelSettings): object {
  const fields = Object.entries(FIELDS).map(([field, { setting, optional, names }]) => {
    const value = settings[setting];
    if (optional && (given[setting] ?? null) === null) return [field, null];
    if (names) return [field, Number(Object.entries(names).find(([, name]) => name === value)![0])];
    if (setting === 'kernelLimit' && settings.kernelLimit > GREATEST_INT32) return [field, null];
    return [field, value === Infinity || value === -Infinity ? String(value) : value];
  });
  return { ...Object.fromEntries(fields), StateSpaceType: 0, LikelihoodType: likelihoodType(isClusterless(settings)) };
}

/** The values are not checked here, beyond being there. */
export function settingsIn(configuration: Readonly<Record<string, unknown>>, file: string): GivenSettings {
  const entries = Object.entries(FIELDS).map(([field, { setting, optional, names }]) => {
    const value = configuration[field] ?? null;
    if (value === null && !optional) throw corrupt(file, `${field} is missing`);
    if (value === null || !names)
      return [setting, value === 'Infinity' || value === '-Infinity' ? Number(value) : value];
    if (typeof value === 'number' && value in names) return [setting, names[value]];
    throw corrupt(file, `${field} is ${JSON.stringify(value)}, and not one of ${Object.keys(names).join(', ')}`);
  });
  const given = Object.fromEntries(entries) as GivenSettings;
  if (configuration.StateSpaceType !== 0) throw corrupt(file, 'StateSpaceType is not 0');
  if (configuration.LikelihoodType !== likelihoodType(given.encoderType === 'ClusterlessMarks')) {
    throw corrupt(file, 'LikelihoodType does not go with EncoderType');
  }
  return given;
}
