import type { Observable } from 'rxjs';
import { defineOperator, property, type NodeBuild } from '../../src/compiler/index.js';
import { map } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { nullValue, outOfRange } from '../../src/dotnet/faults.js';
import { arrayOf, isAssignable, isDynamic, Types, type Type } from '../../src/dotnet/index.js';
import { flattenItems } from '../../src/runtime/rx/flatten.js';
import { Continuous, Discrete } from './distribution-types.js';
import type { Distribution } from './distributions.js';
import { withFirst } from './generators.js';

const LONGEST_ARRAY = 100_000_000;

const properties = { Count: property(Types.Int32, 1, 'How many values to draw each time.') };

/** The distribution comes from the last input. */
function sampledType({ inputs }: Pick<NodeBuild<unknown>, 'inputs'>): Type {
  const distribution = inputs.at(-1)!;
  if (isDynamic(distribution)) return Types.Dynamic;
  if (isAssignable(distribution, Discrete)) return Types.Int32;
  if (isAssignable(distribution, Continuous)) return Types.Double;
  throw new ShohinError('type-mismatch', `input ${inputs.length} must give a distribution, not ${distribution.name}`);
}

function checked(given: unknown): Distribution {
  const distribution = (given ?? nullValue('draw from the distribution')) as Distribution;
  if (typeof distribution.sample === 'function') return distribution;
  throw new ShohinError('type-mismatch', 'what is to be drawn from is not a distribution');
}

/** The distribution to draw from, once for each time that it is to be drawn from. */
function occasions([source, provider]: Observable<unknown>[]): Observable<Distribution> {
  if (provider === undefined) return map(source, checked);
  return withFirst(provider, 'a distribution', (first) =>
    map(source, () => checked(first)),
  ) as Observable<Distribution>;
}

function* take(values: Iterable<number>, count: number): Generator<number> {
  if (count <= 0) return;
  let left = count;
  for (const value of values) {
    yield value;
    if (--left === 0) return;
  }
}

function* distinctSamples(distribution: Distribution, count: number): Generator<number> {
  if (count > distribution.outcomes) outOfRange(`${distribution.text} has fewer than ${count} different values`);
  const seen = new Set<number>();
  while (seen.size < count) {
    const value = distribution.sample();
    if (seen.size < seen.add(value).size) yield value;
  }
}

function sampleArray(distribution: Distribution, count: number): number[] {
  if (count < 0 || count > LONGEST_ARRAY) outOfRange(`Count must be from 0 to ${LONGEST_ARRAY}, not ${count}`);
  return distribution.sampleArray(count);
}

const WHEN = 'for each distribution, or for each element of input 1 from the distribution of input 2';

export const samplingOperators = [
  defineOperator({
    name: 'Sample',
    summary: `Draws a value ${WHEN}.`,
    kind: 'transform',
    inputs: [1, 2],
    build: (node) => ({
      output: sampledType(node),
      create: (inputs) => map(occasions(inputs), (distribution) => distribution.sample()),
    }),
  }),
  defineOperator({
    name: 'SampleArray',
    summary: `Draws an array of values ${WHEN}.`,
    properties,
    inputs: [1, 2],
    build: (node) => ({
      output: arrayOf(sampledType(node)),
      create: (inputs, values) => map(occasions(inputs), (distribution) => sampleArray(distribution, values.Count)),
    }),
  }),
  defineOperator({
    name: 'SampleMany',
    summary: `Draws several values ${WHEN}.`,
    properties,
    inputs: [1, 2],
    build: (node) => ({
      output: sampledType(node),
      create: (inputs, values) =>
        flattenItems(occasions(inputs), (given) => take((given as Distribution).samples(), values.Count)),
    }),
  }),
  defineOperator({
    name: 'SampleDistinct',
    summary: `Draws several different whole numbers ${WHEN}.`,
    properties,
    inputs: [1, 2],
    build(node) {
      node.convertInput(node.inputs.length - 1, Discrete);
      return {
        output: Types.Int32,
        create: (inputs, values) =>
          flattenItems(occasions(inputs), (given) => distinctSamples(given as Distribution, values.Count)),
      };
    },
  }),
];
