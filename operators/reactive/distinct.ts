import type { Observable } from 'rxjs';
import { defineOperator, type OperatorDefinition } from '../../src/compiler/index.js';
import { compileSelector } from '../../src/expression/index.js';
import { equalityOf, identity, keyOf, type Converter, type Type } from '../../src/dotnet/index.js';
import { KEYED } from './keys.js';
import { filter } from '../../src/runtime/rx/take.js';

/** Makes, for each subscription, a test of whether a key is new. */
type Novelty = (keyType: Type) => () => (key: unknown) => boolean;

const neverSeen: Novelty = (keyType) => () => {
  const identify = keyOf(keyType);
  const seen = new Set<unknown>();
  return (key) => seen.size < seen.add(identify(key)).size;
};

const changed: Novelty = (keyType) => {
  const equal = equalityOf(keyType);
  return () => {
    let isFirst = true;
    let last: unknown;
    return (key) => {
      if (!isFirst && equal(last, key)) return false;
      isFirst = false;
      last = key;
      return true;
    };
  };
};

function passingNew(source: Observable<unknown>, select: Converter, start: ReturnType<Novelty>): Observable<unknown> {
  return filter(source, () => {
    const isNew = start();
    return (value) => isNew(select(value));
  });
}

function wholeAndByKey(name: string, comparedWith: string, novelty: Novelty): OperatorDefinition[] {
  return [
    defineOperator({
      name,
      summary: `Drops each element that equals ${comparedWith}.`,
      inputs: 1,
      build: ({ inputs: [type] }) => {
        const start = novelty(type);
        return { create: ([source]) => passingNew(source, identity, start) };
      },
    }),
    defineOperator({
      name: `${name}By`,
      summary: `Drops each element whose key equals that of ${comparedWith}.`,
      properties: KEYED,
      inputs: 1,
      build: ({ inputs: [input], properties }) => {
        const { type, select } = compileSelector(properties.KeySelector, input);
        const start = novelty(type);
        return { create: ([source]) => passingNew(source, select, start) };
      },
    }),
  ];
}

export const [Distinct, DistinctBy] = wholeAndByKey('Distinct', 'an earlier one', neverSeen);
export const [DistinctUntilChanged, DistinctUntilChangedBy] = wholeAndByKey(
  'DistinctUntilChanged',
  'the one before',
  changed,
);
