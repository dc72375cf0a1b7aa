import { defineClass, staticMethod, Types, type Type } from '../../src/dotnet/index.js';
import { RandomType, type Random } from '../../src/dotnet/library/random.js';
import type { Distribution } from './distributions.js';

const namespace = 'MathNet.Numerics.Distributions';

function familyOf(name: string, value: Type, isDiscrete: boolean): Type<Distribution> {
  const { Double } = Types;
  return defineClass<Distribution>({
    name,
    namespace,
    members: {
      RandomSource: RandomType,
      Mean: Double,
      Variance: Double,
      StdDev: Double,
      Minimum: value,
      Maximum: value,
    },
    methods: [{ name: 'Sample', parameters: [], returns: value, call: (distribution) => distribution.sample() }],
    toText: ({ text }) => text,
    is: (given) => (given as Distribution).isDiscrete === isDiscrete,
  });
}

export const Continuous = familyOf('IContinuousDistribution', Types.Double, false);
export const Discrete = familyOf('IDiscreteDistribution', Types.Int32, true);

export interface DistributionShape {
  readonly name: string;
  readonly family: Type;
  readonly parameters: Readonly<Record<string, Type>>;
}

/** `make` takes values of the types in `takes`. Scripts call it through the constructor and the static `Sample`. */
export function distributionType(
  { name, family, parameters }: DistributionShape,
  takes: readonly Type[],
  make: (random: Random, values: readonly unknown[]) => Distribution,
): Type<Distribution> {
  const sample = (random: Random, ...values: unknown[]): number => make(random, values).sample();
  const sampled = family === Discrete ? Types.Int32 : Types.Double;
  return defineClass<Distribution>({
    name,
    namespace,
    base: family,
    constructors: [
      { parameters: [...takes, RandomType], create: (...values: unknown[]) => make(values.at(-1) as Random, values) },
    ],
    statics: { members: [], methods: [staticMethod('Sample', [RandomType, ...takes], sampled, sample)] },
    members: Object.entries(parameters).map(([parameter, type]) => ({
      name: parameter,
      type,
      get: (distribution) => distribution.parameters[parameter],
    })),
    is: (given) => (given as Distribution).text?.startsWith(`${name}(`) === true,
  });
}
