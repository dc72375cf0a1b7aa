import { defineClass, Types, type Type } from '../../src/dotnet/index.js';
import { RandomType } from '../../src/dotnet/library/random.js';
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

export function distributionType(name: string, family: Type, parameters: Record<string, Type>): Type<Distribution> {
  return defineClass<Distribution>({
    name,
    namespace,
    base: family,
    members: Object.entries(parameters).map(([parameter, type]) => ({
      name: parameter,
      type,
      get: (distribution) => distribution.parameters[parameter],
    })),
    is: (given) => (given as Distribution).text?.startsWith(`${name}(`) === true,
  });
}
