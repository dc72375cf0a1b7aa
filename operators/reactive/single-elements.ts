import type { Observable } from 'rxjs';
import { defineOperator, type OperatorDefinition } from '../../src/compiler/index.js';
import { defaultOf, Types } from '../../src/dotnet/index.js';
import { first, last, noElements } from '../../src/runtime/rx/reduce.js';

type Sequence = Observable<unknown>;

function pair(name: string, pick: (source: Sequence, otherwise: () => unknown) => Sequence): OperatorDefinition[] {
  const which = name.toLowerCase();
  return [
    defineOperator({
      name,
      summary: `Gives the ${which} element, and fails if there is none.`,
      inputs: 1,
      needsElements: true,
      create: ([source]) => pick(source, noElements),
    }),
    defineOperator({
      name: `${name}OrDefault`,
      summary: `Gives the ${which} element, or the type's default if there is none.`,
      inputs: 1,
      build: ({ inputs: [type] }) => ({ create: ([source]) => pick(source, () => defaultOf(type)) }),
    }),
  ];
}

export const [First, FirstOrDefault] = pair('First', first);
export const [Last, LastOrDefault] = pair('Last', last);

export const IsEmpty = defineOperator({
  name: 'IsEmpty',
  summary: 'Gives whether the sequence completes with no elements.',
  inputs: 1,
  output: Types.Boolean,
  create: ([source]) =>
    first(
      source,
      () => true,
      () => false,
    ),
});
