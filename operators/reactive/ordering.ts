import { defineOperator, type OperatorDefinition } from '../../src/compiler/index.js';
import { compileSelector } from '../../src/expression/index.js';
import { ShohinError } from '../../src/support/errors.js';
import {
  elementTypeOf,
  ilistOf,
  isDynamic,
  iterate,
  orderedEnumerableOf,
  sameType,
  type Comparer,
  type Type,
} from '../../src/dotnet/index.js';
import { KEYED, requireComparer } from './keys.js';
import { reduce, type Reduction } from '../../src/runtime/rx/reduce.js';

/** Where a sorted list keeps how it was sorted, for ThenBy to break its ties. */
const ORDER = Symbol('order');
type Sorted = unknown[] & { [ORDER]?: Comparer };

function byKey(selector: string | null, element: Type, sign: 1 | -1): Comparer {
  const { type, select } = compileSelector(selector, element);
  const compare = requireComparer(type);
  return (a, b) => sign * compare(select(a), select(b));
}

function sorting(name: string, summary: string, sign: 1 | -1, breaksTies: boolean): OperatorDefinition {
  return defineOperator({
    name,
    summary,
    kind: 'transform',
    properties: KEYED,
    inputs: 1,
    build: ({ inputs: [input], properties }) => {
      const element = isDynamic(input) ? input : elementTypeOf(input);
      if (
        element === undefined ||
        (breaksTies && !isDynamic(input) && !sameType(input, orderedEnumerableOf(element)))
      ) {
        const needed = breaksTies ? 'a list from OrderBy' : 'a list';
        throw new ShohinError('type-mismatch', `each element must be ${needed}, not ${input.name}`);
      }
      const own = byKey(properties.KeySelector, element, sign);
      const itemsOf = iterate(input);
      const transform = (list: Sorted): Sorted => {
        const earlier = breaksTies ? list[ORDER] : undefined;
        const order: Comparer = earlier === undefined ? own : (a, b) => earlier(a, b) || own(a, b);
        return Object.defineProperty([...itemsOf(list)].sort(order), ORDER, { value: order });
      };
      return { output: orderedEnumerableOf(element), transform };
    },
  });
}

export const OrderBy = sorting('OrderBy', 'Sorts each list by a key, smallest first.', 1, false);
export const OrderByDescending = sorting('OrderByDescending', 'Sorts each list by a key, largest first.', -1, false);
export const ThenBy = sorting('ThenBy', 'Breaks the ties of a sorted list by a key, smallest first.', 1, true);
export const ThenByDescending = sorting(
  'ThenByDescending',
  'Breaks the ties of a sorted list by a key, largest first.',
  -1,
  true,
);

function extremes(name: string, which: string, sign: 1 | -1): OperatorDefinition {
  return defineOperator({
    name,
    summary: `Gives a list of the elements with the ${which} key, once the sequence completes.`,
    properties: KEYED,
    inputs: 1,
    build: ({ inputs: [input], properties }) => {
      const compare = byKey(properties.KeySelector, input, sign);
      const start = (): Reduction => {
        let best: unknown[] = [];
        const add = (value: unknown): void => {
          const order = best.length === 0 ? 0 : compare(value, best[0]);
          if (order > 0) best = [];
          if (order >= 0) best.push(value);
        };
        return { add, result: () => best };
      };
      return { output: ilistOf(input), create: ([source]) => reduce(source, start) };
    },
  });
}

export const MaxBy = extremes('MaxBy', 'largest', 1);
export const MinBy = extremes('MinBy', 'smallest', -1);
