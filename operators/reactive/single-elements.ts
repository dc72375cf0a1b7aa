import type { Observable } from 'rxjs';
import { defineOperator, type OperatorDefinition } from '../../src/compiler/index.js';
import { flow } from '../../src/runtime/index.js';
import { defaultOf, Types } from '../../src/dotnet/index.js';
import { noElements, reduce } from '../../src/runtime/rx/reduce.js';

type Sequence = Observable<unknown>;

function first(source: Sequence, otherwise: () => unknown, project = (value: unknown): unknown => value): Sequence {
  return flow((out) => {
    let found = false;
    const finish = (result: unknown): void => {
      found = true;
      out.next(result);
      out.complete();
    };
    out.listen(source, { next: (value) => finish(project(value)), complete: () => found || finish(otherwise()) });
  });
}

function last(source: Sequence, otherwise: () => unknown): Sequence {
  return reduce(source, () => {
    let found = false;
    let latest: unknown;
    return { add: (value) => ((found = true), (latest = value)), result: () => (found ? latest : otherwise()) };
  });
}

function pair(name: string, pick: (source: Sequence, otherwise: () => unknown) => Sequence): OperatorDefinition[] {
  const which = name.toLowerCase();
  return [
    defineOperator({
      name,
      summary: `Gives the ${which} element, and fails if there is none.`,
      inputs: 1,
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
