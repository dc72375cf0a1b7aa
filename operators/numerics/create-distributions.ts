import { defineOperator, property } from '../../src/compiler/index.js';
import type { OperatorDefinition, Properties, ValuesOf } from '../../src/compiler/index.js';
import { defer, just, map } from '../../src/runtime/index.js';
import { arrayOf, Types, type Type } from '../../src/dotnet/index.js';
import { RandomType, type Random } from '../../src/dotnet/library/random.js';
import { Continuous, Discrete, distributionType, type DistributionShape } from './distribution-types.js';
import * as distributions from './distributions.js';
import { runRandom } from '../kit/random.js';

const { Double, Int32 } = Types;

function creator<Definitions extends Properties>(
  shape: DistributionShape,
  what: string,
  properties: Definitions,
  make: (random: Random, values: ValuesOf<Definitions>) => distributions.Distribution,
): { readonly type: Type; readonly operator: OperatorDefinition } {
  const names = Object.keys(properties);
  const type = distributionType(
    shape,
    names.map((name) => properties[name].type),
    (random, values) =>
      make(random, Object.fromEntries(names.map((name, index) => [name, values[index]])) as ValuesOf<Definitions>),
  );
  const operator = defineOperator({
    name: `Create${type.name}`,
    summary: `Makes ${what}: once, or for each generator from its input.`,
    properties,
    inputs: [0, 1],
    accepts: [RandomType],
    output: type,
    create: ([generators], values, context) =>
      generators === undefined
        ? defer(() => just(make(runRandom(context), values)))
        : map(generators, (random) => make((random as Random | null) ?? runRandom(context), values)),
  });
  return { type, operator };
}

export const distributionCreators = [
  creator(
    { name: 'ContinuousUniform', family: Continuous, parameters: { LowerBound: Double, UpperBound: Double } },
    'a uniform distribution of real numbers',
    { Lower: property(Double, 0, 'The lower bound.'), Upper: property(Double, 1, 'The upper bound.') },
    (random, { Lower, Upper }) => distributions.continuousUniform(random, Lower, Upper),
  ),
  creator(
    { name: 'DiscreteUniform', family: Discrete, parameters: { LowerBound: Int32, UpperBound: Int32 } },
    'a uniform distribution of whole numbers',
    {
      Lower: property(Int32, 0, 'The least value.'),
      Upper: property(Int32, 1, 'The greatest value, which is included.'),
    },
    (random, { Lower, Upper }) => distributions.discreteUniform(random, Lower, Upper),
  ),
  creator(
    { name: 'Normal', family: Continuous, parameters: { Precision: Double } },
    'a normal distribution',
    { Mean: property(Double, 0, 'The mean.'), StdDev: property(Double, 1, 'The standard deviation.') },
    (random, { Mean, StdDev }) => distributions.normal(random, Mean, StdDev),
  ),
  creator(
    { name: 'LogNormal', family: Continuous, parameters: { Mu: Double, Sigma: Double } },
    'a log-normal distribution',
    {
      Mean: property(Double, 0, 'The mean of the logarithm.'),
      StdDev: property(Double, 1, 'The standard deviation of the logarithm.'),
    },
    (random, { Mean, StdDev }) => distributions.logNormal(random, Mean, StdDev),
  ),
  creator(
    { name: 'Exponential', family: Continuous, parameters: { Rate: Double } },
    'an exponential distribution',
    { Rate: property(Double, 0, 'The rate: one over the mean.') },
    (random, { Rate }) => distributions.exponential(random, Rate),
  ),
  creator(
    { name: 'Poisson', family: Discrete, parameters: { Lambda: Double } },
    'a Poisson distribution',
    { Lambda: property(Double, 0, 'The mean count, which must be above 0.') },
    (random, { Lambda }) => distributions.poisson(random, Lambda),
  ),
  creator(
    { name: 'Binomial', family: Discrete, parameters: { P: Double, N: Int32 } },
    'a binomial distribution',
    { P: property(Double, 0, 'The chance of success in a trial.'), N: property(Int32, 0, 'The number of trials.') },
    (random, { P, N }) => distributions.binomial(random, P, N),
  ),
  creator(
    { name: 'Categorical', family: Discrete, parameters: { P: arrayOf(Double) } },
    'a distribution of indexes with given weights',
    { ProbabilityMass: property(arrayOf(Double), null, 'The weight of each index. They need not add up to 1.') },
    (random, { ProbabilityMass }) => distributions.categorical(random, ProbabilityMass ?? [1]),
  ),
];
