import { isObservable, type Observable } from 'rxjs';
import { defineOperator, type OperatorDefinition } from '../../src/compiler/index.js';
import { flow, merge } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import {
  elementsOf,
  elementTypeOf,
  equalityOf,
  ilistOf,
  isDynamic,
  iterate,
  observedTypeOf,
  tupleOf,
  Types,
} from '../../src/dotnet/index.js';
import { asSequence, innerType, lastInputType, mergedType } from './element-types.js';
import { combineLatest, race, sequenceEqual, zip } from '../../src/runtime/rx/combine.js';
import { concat, concatMap, flattenItems, mergeMap, switchMap } from '../../src/runtime/rx/flatten.js';
import { toArray } from '../../src/runtime/rx/reduce.js';

type Sequence = Observable<unknown>;

const LONGEST_TUPLE = 7;

function joining(
  name: string,
  summary: string,
  join: (sources: Sequence[]) => Sequence,
  flatten: typeof mergeMap,
): OperatorDefinition {
  return defineOperator({
    name,
    summary: `${summary} With one input, it does so to the sequences or lists in that.`,
    inputs: [1, Infinity],
    build: (node) => {
      if (node.inputs.length > 1) return { output: mergedType(node), create: (sources) => join(sources) };
      const [input] = node.inputs;
      if (isDynamic(input)) return { create: ([source]) => flatten(source, sequenceOrList) };
      const observed = observedTypeOf(input);
      if (observed !== undefined) return { output: observed, create: ([source]) => flatten(source, asSequence) };
      const output = elementTypeOf(input);
      if (output !== undefined) return { output, create: ([source]) => flattenItems(source, iterate(input)) };
      throw new ShohinError('type-mismatch', `a single input must be of sequences or lists, not of ${input.name}`);
    },
  });
}

function sequenceOrList(value: unknown): Sequence {
  if (isObservable(value)) return value;
  return flow((out) => {
    for (const item of elementsOf(value)) out.next(item);
    out.complete();
  });
}

export const Merge = joining('Merge', 'Passes the elements of all its inputs as they come.', merge, mergeMap);
export const Concat = joining(
  'Concat',
  'Passes each input in turn, starting one when the last completes.',
  concat,
  concatMap,
);

function tupling(name: string, summary: string, combine: (sources: Sequence[]) => Sequence): OperatorDefinition {
  return defineOperator({
    name,
    summary: `${summary} More than ${LONGEST_TUPLE} inputs, or one input of sequences, give a list.`,
    inputs: [1, Infinity],
    build: (node) => {
      const { inputs } = node;
      if (inputs.length === 1) {
        const combineAll = (all: unknown): Sequence => combine((all as unknown[]).map(asSequence));
        return { output: ilistOf(innerType(inputs[0])), create: ([source]) => mergeMap(toArray(source), combineAll) };
      }
      const output = inputs.length > LONGEST_TUPLE ? ilistOf(mergedType(node)) : tupleOf(inputs);
      return { output, create: (sources) => combine(sources) };
    },
  });
}

export const Zip = tupling(
  'Zip',
  'Makes a tuple of the first element of each input, then of the second, and so on.',
  zip,
);
export const CombineLatest = tupling(
  'CombineLatest',
  'Makes a tuple of the latest element of each input whenever one changes.',
  combineLatest,
);

export const Switch = defineOperator({
  name: 'Switch',
  summary: 'Passes the elements of the latest sequence in its input, and drops the one before.',
  inputs: 1,
  output: ([input]) => innerType(input),
  create: ([source]) => switchMap(source, asSequence),
});

export const Amb = defineOperator({
  name: 'Amb',
  summary: 'Follows whichever input is the first to emit or end.',
  inputs: [1, Infinity],
  build: (node) => ({ output: lastInputType(node), create: (sources) => race(sources) }),
});

export const SequenceEqual = defineOperator({
  name: 'SequenceEqual',
  summary: 'Gives whether two sequences have equal elements in the same order.',
  inputs: 2,
  output: Types.Boolean,
  build: (node) => {
    const equal = equalityOf(mergedType(node));
    return { create: ([first, second]) => sequenceEqual(first, second, equal) };
  },
});
