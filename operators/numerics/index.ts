import type { OperatorPackage } from '../../src/compiler/index.js';
import { RandomType } from '../../src/dotnet/library/random.js';
import { combinatoricsOperators } from './combinatorics.js';
import { distributionCreators } from './create-distributions.js';
import { Continuous, Discrete } from './distribution-types.js';
import { extremeOperators } from './extremes.js';
import { CreateRandom } from './generators.js';
import { interpolationOperators, InterpolationType } from './interpolation.js';
import { DescriptiveStatistics, RunningStatistics } from './running-statistics.js';
import { samplingOperators } from './sampling.js';
import { scalarOperators } from './scalar-functions.js';

const assembly = 'Bonsai.Numerics';

export const packages: readonly OperatorPackage[] = [
  {
    assembly,
    namespace: assembly,
    operators: [
      CreateRandom,
      ...combinatoricsOperators,
      ...scalarOperators,
      ...extremeOperators,
      DescriptiveStatistics,
    ],
    types: [RandomType, RunningStatistics],
  },
  {
    assembly,
    namespace: `${assembly}.Distributions`,
    operators: [...distributionCreators.map(({ operator }) => operator), ...samplingOperators],
    types: [Continuous, Discrete, ...distributionCreators.map(({ type }) => type)],
  },
  { assembly, namespace: `${assembly}.Interpolation`, operators: interpolationOperators, types: [InterpolationType] },
];
