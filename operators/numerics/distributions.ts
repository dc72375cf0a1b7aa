import { outOfRange } from '../../src/dotnet/faults.js';
import { formatterOf, Types } from '../../src/dotnet/index.js';
import type { Random } from '../../src/dotnet/library/random.js';
import * as draw from './samplers.js';

/** A distribution with its generator. The capitalised members are those that a workflow can select. */
export interface Distribution {
  readonly text: string;
  readonly isDiscrete: boolean;
  /** How many different values it can give. */
  readonly outcomes: number;
  readonly RandomSource: Random;
  readonly Mean: number;
  readonly Variance: number;
  readonly StdDev: number;
  readonly Minimum: number;
  readonly Maximum: number;
  readonly parameters: Readonly<Record<string, unknown>>;
  sample(): number;
  /** These two can give other values than `sample` would, since a normal draw makes a pair. */
  samples(): Iterable<number>;
  sampleArray(count: number): number[];
}

type Essentials = Omit<Distribution, 'isDiscrete' | 'outcomes' | 'StdDev' | 'samples' | 'sampleArray'> &
  Partial<Distribution>;

const MAX_INT = 0x7fffffff;

function complete(essentials: Essentials): Distribution {
  return {
    isDiscrete: false,
    outcomes: essentials.Variance === 0 ? 1 : essentials.Maximum - essentials.Minimum + 1,
    StdDev: Math.sqrt(essentials.Variance),
    *samples() {
      for (;;) yield essentials.sample();
    },
    sampleArray: (length) => Array.from({ length }, essentials.sample),
    ...essentials,
  };
}

const shown = formatterOf(Types.Double);

export function continuousUniform(random: Random, lower: number, upper: number): Distribution {
  if (!(lower <= upper)) outOfRange(`Lower (${shown(lower)}) must not be above Upper (${shown(upper)})`);
  return complete({
    text: `ContinuousUniform(Lower = ${shown(lower)}, Upper = ${shown(upper)})`,
    RandomSource: random,
    parameters: { LowerBound: lower, UpperBound: upper },
    Mean: (lower + upper) / 2,
    Variance: (upper - lower) ** 2 / 12,
    StdDev: (upper - lower) / Math.sqrt(12),
    Minimum: lower,
    Maximum: upper,
    sample: () => lower + random.nextDouble() * (upper - lower),
  });
}

export function discreteUniform(random: Random, lower: number, upper: number): Distribution {
  if (lower > upper) outOfRange(`Lower (${lower}) must not be above Upper (${upper})`);
  return complete({
    text: `DiscreteUniform(Lower = ${lower}, Upper = ${upper})`,
    isDiscrete: true,
    RandomSource: random,
    parameters: { LowerBound: lower, UpperBound: upper },
    Mean: (lower + upper) / 2,
    Variance: ((upper - lower + 1) ** 2 - 1) / 12,
    Minimum: lower,
    Maximum: upper,
    sample: () => random.between(lower, (upper + 1) | 0),
  });
}

type Samplers = Pick<Distribution, 'sample' | 'samples' | 'sampleArray'>;

function normalSamplers(random: Random, mean: number, deviation: number, finish = (value: number) => value): Samplers {
  if (!(deviation >= 0)) outOfRange(`StdDev (${shown(deviation)}) must be 0 or more`);
  if (Number.isNaN(mean)) outOfRange('Mean must be a number');
  const scale = (standard: number): number => finish(mean + deviation * standard);
  return {
    sample: () => scale(draw.standardNormals(random).next().value),
    *samples() {
      for (const standard of draw.standardNormals(random)) yield scale(standard);
    },
    sampleArray: (count) => draw.standardNormalArray(random, count).map(scale),
  };
}

export function normal(random: Random, mean: number, deviation: number): Distribution {
  return complete({
    text: `Normal(μ = ${shown(mean)}, σ = ${shown(deviation)})`,
    RandomSource: random,
    parameters: { Precision: 1 / (deviation * deviation) },
    Mean: mean,
    Variance: deviation * deviation,
    StdDev: deviation,
    Minimum: -Infinity,
    Maximum: Infinity,
    ...normalSamplers(random, mean, deviation),
  });
}

export function logNormal(random: Random, mu: number, sigma: number): Distribution {
  return complete({
    text: `LogNormal(μ = ${shown(mu)}, σ = ${shown(sigma)})`,
    RandomSource: random,
    parameters: { Mu: mu, Sigma: sigma },
    Mean: Math.exp(mu + (sigma * sigma) / 2),
    Variance: (Math.exp(sigma * sigma) - 1) * Math.exp(2 * mu + sigma * sigma),
    Minimum: 0,
    Maximum: Infinity,
    ...normalSamplers(random, mu, sigma, Math.exp),
  });
}

export function exponential(random: Random, rate: number): Distribution {
  if (!(rate >= 0)) outOfRange(`Rate (${shown(rate)}) must be 0 or more`);
  return complete({
    text: `Exponential(λ = ${shown(rate)})`,
    RandomSource: random,
    parameters: { Rate: rate },
    Mean: 1 / rate,
    Variance: 1 / (rate * rate),
    StdDev: 1 / rate,
    Minimum: 0,
    Maximum: Infinity,
    sample: () => draw.exponential(random, rate),
  });
}

export function poisson(random: Random, mean: number): Distribution {
  if (!(mean > 0 && mean <= MAX_INT)) outOfRange(`Lambda (${shown(mean)}) must be above 0, and fit an Int32`);
  return complete({
    text: `Poisson(λ = ${shown(mean)})`,
    isDiscrete: true,
    RandomSource: random,
    parameters: { Lambda: mean },
    Mean: mean,
    Variance: mean,
    Minimum: 0,
    Maximum: MAX_INT,
    sample: () => draw.poisson(random, mean),
  });
}

export function binomial(random: Random, probability: number, trials: number): Distribution {
  if (!(probability >= 0 && probability <= 1)) outOfRange(`P (${shown(probability)}) must be from 0 to 1`);
  if (trials < 0) outOfRange(`N (${trials}) must be 0 or more`);
  return complete({
    text: `Binomial(p = ${shown(probability)}, n = ${trials})`,
    isDiscrete: true,
    RandomSource: random,
    parameters: { P: probability, N: trials },
    Mean: probability * trials,
    Variance: probability * (1 - probability) * trials,
    Minimum: 0,
    Maximum: trials,
    sample: () => draw.binomial(random, probability, trials),
  });
}

export function categorical(random: Random, masses: readonly number[]): Distribution {
  let total = 0;
  const runningTotals = masses.map((mass) => (total += mass));
  if (!(total > 0) || masses.some((mass) => mass < 0)) {
    outOfRange('ProbabilityMass must have a value above 0, and none below');
  }
  const probabilities = masses.map((mass) => mass / total);
  const expectation = (of: (index: number) => number): number =>
    probabilities.reduce((sum, probability, index) => sum + of(index) * probability, 0);
  const Mean = expectation((index) => index);
  return complete({
    text: `Categorical(Dimension = ${masses.length})`,
    isDiscrete: true,
    RandomSource: random,
    outcomes: masses.filter((mass) => mass > 0).length,
    parameters: { P: probabilities },
    Mean,
    Variance: expectation((index) => (index - Mean) ** 2),
    Minimum: 0,
    Maximum: masses.length - 1,
    sample: () => draw.categorical(random, runningTotals),
  });
}
