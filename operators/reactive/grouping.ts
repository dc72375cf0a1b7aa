import type { Observable } from 'rxjs';
import { defineOperator, type OperatorDefinition } from '../../src/compiler/index.js';
import { compileSelector, type Selection } from '../../src/expression/index.js';
import { ShohinError } from '../../src/support/errors.js';
import {
  createDictionary,
  createLookup,
  dictionaryOf,
  formatterOf,
  groupedObservableOf,
  keyOf,
  lookupOf,
  type Type,
} from '../../src/dotnet/index.js';
import { KEYED_AND_SELECTED } from './keys.js';
import { reduce } from '../../src/runtime/rx/reduce.js';
import { groupBy } from '../../src/runtime/rx/group-by.js';

type Sequence = Observable<unknown>;

function byKey(
  name: string,
  summary: string,
  output: (key: Type, element: Type) => Type,
  create: (source: Sequence, key: Selection, element: Selection) => Sequence,
): OperatorDefinition {
  return defineOperator({
    name,
    summary,
    properties: KEYED_AND_SELECTED,
    inputs: 1,
    build: ({ inputs: [input], properties }) => {
      const key = compileSelector(properties.KeySelector, input);
      const element = compileSelector(properties.ElementSelector, input);
      return { output: output(key.type, element.type), create: ([source]) => create(source, key, element) };
    },
  });
}

export const GroupBy = byKey(
  'GroupBy',
  'Splits a sequence into one for each key.',
  groupedObservableOf,
  (source, key, element) => groupBy(source, key.select, element.select, keyOf(key.type)),
);

function present(key: unknown): unknown {
  if (key === null) throw new ShohinError('null-key', 'a key cannot be null');
  return key;
}

export const ToDictionary = byKey(
  'ToDictionary',
  'Gives a dictionary of the elements by key, once the sequence completes.',
  dictionaryOf,
  (source, key, element) =>
    reduce(source, () => {
      const dictionary = createDictionary(key.type);
      const add = (value: unknown): void => {
        const found = present(key.select(value));
        if (dictionary.has(found)) {
          throw new ShohinError('duplicate-key', `two elements have the key ${formatterOf(key.type)(found)}`);
        }
        dictionary.set(found, element.select(value));
      };
      return { add, result: () => dictionary };
    }),
);

export const ToLookup = byKey(
  'ToLookup',
  'Gives the elements in groups by key, once the sequence completes.',
  lookupOf,
  (source, key, element) =>
    reduce(source, () => {
      const lookup = createLookup(key.type);
      return { add: (value) => lookup.add(present(key.select(value)), element.select(value)), result: () => lookup };
    }),
);
