import type { Observable } from 'rxjs';
import { defineOperator } from '../../src/compiler/index.js';
import { defer, map, publish } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import {
  defaultOf,
  defineClass,
  explicitConverter,
  formatterOf,
  mayBeSame,
  type Type,
} from '../../src/dotnet/index.js';
import { NAMED } from '../kit/named.js';
import { concat, mergeMap } from '../../src/runtime/rx/flatten.js';
import { take } from '../../src/runtime/rx/take.js';

type Sequence = Observable<unknown>;

export function elementAccumulationOf([accumulation, value]: readonly Type[]): Type {
  return defineClass<{ Accumulation: unknown; Value: unknown }>({
    name: 'ElementAccumulation',
    namespace: 'Bonsai.Reactive',
    args: [accumulation, value],
    members: { Accumulation: accumulation, Value: value },
    equalByMembers: true,
    toText: (pair) => `(A:${formatterOf(accumulation)(pair.Accumulation)}, V:${formatterOf(value)(pair.Value)})`,
  });
}

export const Scan = defineOperator({
  name: 'Scan',
  summary: 'Gives the workflow inside each element with its own last result. A second input gives the first of those.',
  kind: 'nested',
  properties: NAMED,
  inputs: [1, 2],
  build: (node) => {
    const [input, output = input] = node.inputs;
    const { type, start } = node.nested(elementAccumulationOf([output, input]));
    if (!mayBeSame(type, output)) {
      throw new ShohinError('type-mismatch', `the workflow inside must give ${output.name}, but gives ${type.name}`);
    }
    const convert = explicitConverter(type, output)!;
    const scan = (first: unknown, results: (paired: (source: Sequence) => Sequence) => Sequence): Sequence => {
      let Accumulation = first;
      return map(
        results((source) => map(source, (Value) => ({ Accumulation, Value }))),
        (result) => (Accumulation = result),
      );
    };
    return {
      output,
      create: ([source, seed], _, __, scope) => {
        const step = (paired: Sequence): Sequence => map(start(scope, paired), convert);
        if (seed !== undefined) return mergeMap(take(seed, 1), (first) => scan(first, (pair) => step(pair(source))));
        return defer(() =>
          scan(defaultOf(output), (pair) => publish(source, (shared) => concat([take(shared, 1), step(pair(shared))]))),
        );
      },
    };
  },
});
