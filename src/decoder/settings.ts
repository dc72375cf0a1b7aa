import { ShohinError } from '../support/errors.js';
import { sizeOf } from '../tensor/tensor.js';
import { BOOLEAN, checkOptions, listOf, number, oneOf, type Rule, TEXT, wholeNumberUpTo } from './checks.js';
import { adaptiveSteps } from './estimators/adaptive/resolution.js';
import {
  DECODER_TYPES,
  ENCODER_TYPES,
  ESTIMATION_METHODS,
  ESTIMATORS,
  type GivenSettings,
  type ModelSettings,
  SCALAR_TYPES,
  TRANSITIONS_TYPES,
} from './options.js';

/** The classifier's kinds of movement: none, a random walk, and jumps to anywhere. */
export const STATE_NAMES = ['stationary', 'continuous', 'fragmented'] as const;
export const CLASSIFIER_STATES = STATE_NAMES.length;

const MOST_GRID_POINTS = 10_000_000;
const MOST_SOURCES = 100_000;
const MOST_AXES = 1000;

const FINITE = number('a finite number', (value) => Number.isFinite(Math.fround(value)));
const POSITIVE = number('a finite number above 0', (value) => FINITE.allows(value) && Math.fround(value) > 0);
const COUNT = number('a whole number above 0', (value) => value >= 1 && Math.floor(value) === value);

const RULES: Readonly<Record<keyof ModelSettings, Rule>> = {
  estimator: oneOf(ESTIMATORS),
  scalarType: oneOf(SCALAR_TYPES),
  covariateDimensions: wholeNumberUpTo(MOST_AXES),
  minRange: listOf(FINITE),
  maxRange: listOf(FINITE),
  steps: listOf(COUNT),
  period: listOf(number('0 or a finite number above it', (value) => value === 0 || POSITIVE.allows(value))),
  covariateBandwidth: listOf(POSITIVE),
  encoderType: oneOf(ENCODER_TYPES),
  numUnits: wholeNumberUpTo(MOST_SOURCES),
  numChannels: wholeNumberUpTo(MOST_SOURCES),
  markDimensions: wholeNumberUpTo(MOST_AXES),
  markBandwidth: listOf(POSITIVE),
  estimationMethod: oneOf(ESTIMATION_METHODS),
  distanceThreshold: number('a number', (value) => !Number.isNaN(value)),
  kernelLimit: COUNT,
  decoderType: oneOf(DECODER_TYPES),
  transitionsType: oneOf(TRANSITIONS_TYPES),
  sigmaRandomWalk: POSITIVE,
  stayProbability: number('strictly between 0 and 1', (value) => value > 0 && value < 1),
  ignoreNoSpikes: BOOLEAN,
  mixStates: BOOLEAN,
  maskUnvisited: BOOLEAN,
  unitNames: listOf(TEXT),
  covariateNames: listOf(TEXT),
  binWidth: POSITIVE,
};

export function isClusterless({ encoderType }: ModelSettings): boolean {
  return encoderType === 'ClusterlessMarks';
}

export function isClassifier({ decoderType }: ModelSettings): boolean {
  return decoderType === 'HybridStateSpaceClassifier';
}

/** Whether the movement is a Gaussian on each axis, of variance `sigmaRandomWalk`. */
export function usesSigma(settings: ModelSettings): boolean {
  return isClassifier(settings) || ['RandomWalk', 'ReciprocalGaussian'].includes(settings.transitionsType);
}

/** A source of spikes is a unit, or in a clusterless model a channel. */
export function sourceCount(settings: ModelSettings): number {
  return isClusterless(settings) ? settings.numChannels : settings.numUnits;
}

/** Checks what was given and fills in the rest. */
export function resolveSettings(given: GivenSettings): ModelSettings {
  checkOptions(given, RULES);
  const dimensions =
    given.covariateDimensions ??
    ((given.steps ?? given.minRange ?? given.maxRange ?? given.period)?.length || undefined) ??
    1;
  const perAxis = (
    name: 'minRange' | 'maxRange' | 'steps' | 'period' | 'covariateBandwidth',
    usual: number,
  ): readonly number[] => {
    checkLength(name, given[name], dimensions, 'covariate dimension');
    return frozen(given[name] ?? new Array<number>(dimensions).fill(usual));
  };
  const [minRange, ends, period] = [perAxis('minRange', 0), perAxis('maxRange', 100), perAxis('period', 0)];
  const isAdaptive = given.estimator === 'Adaptive';
  const spans = ends.map((end, axis) => period[axis] || end - minRange[axis]);
  const steps = isAdaptive && !given.steps ? frozen(adaptiveSteps(spans, period)) : perAxis('steps', 50);
  const lastPoint = (axis: number): number => minRange[axis] + (period[axis] * (steps[axis] - 1)) / steps[axis];
  const range = { minRange, maxRange: frozen(ends.map((end, axis) => (period[axis] ? lastPoint(axis) : end))), steps };
  checkRange(range);
  const covariateBandwidth =
    isAdaptive && !given.covariateBandwidth ? usualBandwidth(spans, period) : perAxis('covariateBandwidth', 1);
  const markDimensions = given.markDimensions ?? 1;

  const settings: ModelSettings = {
    estimator: given.estimator ?? 'Bonsai',
    scalarType: given.scalarType ?? 'Float32',
    covariateDimensions: dimensions,
    ...range,
    ...(period.some(Boolean) && { period }),
    covariateBandwidth,
    encoderType: given.encoderType ?? 'SortedSpikes',
    numUnits: given.numUnits ?? 1,
    numChannels: given.numChannels ?? 1,
    markDimensions,
    markBandwidth: frozen(
      given.markBandwidth ?? (isAdaptive ? new Array<number>(markDimensions).fill(1) : covariateBandwidth),
    ),
    estimationMethod: given.estimationMethod ?? 'KernelDensity',
    distanceThreshold: given.distanceThreshold ?? -Infinity,
    kernelLimit: given.kernelLimit ?? Infinity,
    decoderType: given.decoderType ?? 'StateSpaceDecoder',
    transitionsType: given.transitionsType ?? 'RandomWalk',
    sigmaRandomWalk: given.sigmaRandomWalk ?? meanGridStep(range) ** 2,
    stayProbability: given.stayProbability ?? 0.99,
    ignoreNoSpikes: given.ignoreNoSpikes ?? false,
    mixStates: given.mixStates ?? false,
    maskUnvisited: given.maskUnvisited ?? false,
    unitNames: given.unitNames ? frozen(given.unitNames) : undefined,
    covariateNames: given.covariateNames ? frozen(given.covariateNames) : undefined,
    binWidth: given.binWidth ?? undefined,
  };
  if (isClusterless(settings)) {
    const name = given.markBandwidth ? 'markBandwidth' : 'markBandwidth, which is covariateBandwidth unless it is set,';
    checkLength(name, settings.markBandwidth, settings.markDimensions, 'mark dimension');
  }
  checkLength('unitNames', settings.unitNames, sourceCount(settings), isClusterless(settings) ? 'channel' : 'unit');
  checkLength('covariateNames', settings.covariateNames, dimensions, 'covariate dimension');
  if (isAdaptive) checkAdaptive(settings);
  return Object.freeze(settings);
}

/** For the files that an Adaptive model saves for upstream. */
function usualBandwidth(spans: readonly number[], period: readonly number[]): readonly number[] {
  const longest = Math.max(...spans.filter((_, axis) => !period[axis]));
  return frozen(spans.map((_, axis) => Number(((period[axis] || longest) / 25).toPrecision(3)) || 1));
}

function checkAdaptive(settings: ModelSettings): void {
  if (settings.binWidth === undefined) {
    throw new ShohinError('bad-option', 'the Adaptive estimator needs binWidth, the seconds that one row spans');
  }
  if (isClassifier(settings)) {
    throw new ShohinError('bad-option', 'decoderType cannot be the classifier with the Adaptive estimator', {
      hint: 'it learns its own modes of movement; for stationary, continuous and fragmented, use Bonsai, or replay.bonsai',
    });
  }
}

type Range = Pick<ModelSettings, 'minRange' | 'maxRange' | 'steps'>;

function frozen<T>(list: readonly T[]): readonly T[] {
  return Object.freeze([...list]);
}

function checkLength(name: string, list: readonly unknown[] | null | undefined, length: number, each: string): void {
  if (!list || list.length === length) return;
  throw new ShohinError('bad-option', `${name} needs a value for each ${each} (${length}), but has ${list.length}`);
}

function checkRange({ minRange, maxRange, steps }: Range): void {
  if (sizeOf(steps) > MOST_GRID_POINTS) {
    const limit = MOST_GRID_POINTS.toLocaleString('en-US');
    throw new ShohinError('limit', `a grid of ${steps.join(' × ')} points is past the limit of ${limit}`, {
      hint: 'use fewer steps',
    });
  }
  minRange.forEach((min, axis) => {
    const max = maxRange[axis];
    if (min < max || (min === max && steps[axis] === 1)) return;
    throw new ShohinError('bad-option', `minRange must be below maxRange, but axis ${axis} runs from ${min} to ${max}`);
  });
}

function meanGridStep({ minRange, maxRange, steps }: Range): number {
  const gaps = steps.flatMap((count, axis) => (count > 1 ? [(maxRange[axis] - minRange[axis]) / (count - 1)] : []));
  return gaps.length === 0 ? 1 : gaps.reduce((sum, gap) => sum + gap) / gaps.length;
}
