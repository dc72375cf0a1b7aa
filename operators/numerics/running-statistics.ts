import { defineOperator } from '../../src/compiler/index.js';
import { defineClass, elementsOf, elementTypeOf, ilistOf, isDynamic, Types } from '../../src/dotnet/index.js';

/** The count, the extremes, the mean, and the sums of the second to fourth powers about the mean. */
interface Moments {
  n: number;
  least: number;
  most: number;
  mean: number;
  m2: number;
  m3: number;
  m4: number;
}

/** In one pass, by the updates of Welford and Terriberry. */
function momentsOf(values: Iterable<number>): Moments {
  let [n, least, most, mean, m2, m3, m4] = [0, Infinity, -Infinity, 0, 0, 0, 0];
  for (const value of values) {
    n += 1;
    const deviation = value - mean;
    const shift = deviation / n;
    const shiftSquared = shift * shift;
    const gain = deviation * shift * (n - 1);
    mean += shift;
    m4 += gain * shiftSquared * (n * n - 3 * n + 3) + 6 * shiftSquared * m2 - 4 * shift * m3;
    m3 += gain * shift * (n - 2) - 3 * shift * m2;
    m2 += gain;
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  return { n, least, most, mean, m2, m3, m4 };
}

/** Each is NaN with fewer values than it needs. */
const STATISTICS: Readonly<Record<string, readonly [needs: number, compute: (moments: Moments) => number]>> = {
  Minimum: [1, ({ least }) => least],
  Maximum: [1, ({ most }) => most],
  Mean: [1, ({ mean }) => mean],
  Variance: [2, ({ n, m2 }) => m2 / (n - 1)],
  PopulationVariance: [2, ({ n, m2 }) => m2 / n],
  StandardDeviation: [2, ({ n, m2 }) => Math.sqrt(m2 / (n - 1))],
  PopulationStandardDeviation: [2, ({ n, m2 }) => Math.sqrt(m2 / n)],
  Skewness: [3, ({ n, m2, m3 }) => ((n * m3 * Math.sqrt(m2 / (n - 1))) / (m2 * m2 * (n - 2))) * (n - 1)],
  PopulationSkewness: [2, ({ n, m2, m3 }) => (Math.sqrt(n) * m3) / m2 ** 1.5],
  Kurtosis: [4, ({ n, m2, m4 }) => ((n * n - 1) / ((n - 2) * (n - 3))) * ((n * m4) / (m2 * m2) - 3 + 6 / (n + 1))],
  PopulationKurtosis: [3, ({ n, m2, m4 }) => (n * m4) / (m2 * m2) - 3],
};

export const RunningStatistics = defineClass<Moments>({
  name: 'RunningStatistics',
  namespace: 'MathNet.Numerics.Statistics',
  members: [
    { name: 'Count', type: Types.Int64, get: ({ n }) => n },
    ...Object.entries(STATISTICS).map(([name, [needs, compute]]) => ({
      name,
      type: Types.Double,
      get: (moments: Moments) => (moments.n < needs ? NaN : compute(moments)),
    })),
  ],
});

export const DescriptiveStatistics = defineOperator({
  name: 'DescriptiveStatistics',
  summary: 'Gives the count, mean, variance and other statistics of each list of numbers.',
  kind: 'transform',
  inputs: 1,
  build(node) {
    const [input] = node.inputs;
    if (!isDynamic(input)) node.convertInput(0, elementTypeOf(input) ? ilistOf(Types.Double) : Types.Double);
    return {
      output: RunningStatistics,
      transform: (values) =>
        momentsOf(typeof values === 'number' ? [values] : (elementsOf(values) as Iterable<number>)),
    };
  },
});
