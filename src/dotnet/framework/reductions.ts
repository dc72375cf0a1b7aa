// Sum, Average, Min and Max, which LINQ and Rx share.
import { binaryOperation, canBeNull, Decimal, defaultOf, nonNullable, Types, type Type } from '../index.js';
import { raise } from './exceptions.js';
import { orderOf } from './objects.js';

export interface Reduction {
  add(value: unknown): void;
  result(): unknown;
}

export const noElements = (): never => raise('InvalidOperationException', 'Sequence contains no elements');

const { Int32, Int64, Single, Double } = Types;

/** The element types that have these, as signatures name them, each with the type of its average. */
const SUMMABLE: readonly (readonly [type: string, average: string, of: Type])[] = [
  ['int', 'double', Int32],
  ['long', 'double', Int64],
  ['float', 'float', Single],
  ['double', 'double', Double],
  ['Decimal', 'Decimal', Types.Decimal],
];

/** Singles are added as Doubles, and whole numbers are checked. Nulls are left out. */
function totalling(as: Type, finish: (total: unknown, count: number) => unknown): () => Reduction {
  const sum = as === Single ? Double : as;
  const { apply } = binaryOperation('Add', sum, sum, { checked: true })!;
  return () => {
    let [total, count] = [defaultOf(sum), 0];
    return {
      add: (value) => void (value !== null && ([total, count] = [apply(total, value), count + 1])),
      result: () => finish(total, count),
    };
  };
}

const summing = (type: Type): (() => Reduction) =>
  totalling(type, (total) => (type === Single ? Math.fround(total as number) : total));

function averaging(type: Type, isNullable: boolean): () => Reduction {
  return totalling(type === Int32 ? Int64 : type, (total, count) => {
    if (count === 0) return isNullable ? null : noElements();
    if (total instanceof Decimal) return total.divide(Decimal.of(count));
    return (type === Single ? Math.fround : Number)(Number(total) / count);
  });
}

/** NaN is the least of all numbers here. */
export function extreme(type: Type, name: 'Min' | 'Max'): () => Reduction {
  const [compare, sign] = [orderOf(nonNullable(type)), name === 'Min' ? -1 : 1];
  return () => {
    let best: unknown = null;
    return {
      add: (value) => void (value !== null && (best === null || sign * compare(value, best) > 0) && (best = value)),
      result: () => best ?? (canBeNull(type) ? null : noElements()),
    };
  };
}

/** For each overload of Sum and Average: its name, the types of its elements and its result, and how to start it. */
export const totals = (): (readonly [name: string, element: string, result: string, start: () => Reduction])[] =>
  SUMMABLE.flatMap(([name, average, type]) =>
    ['', '?'].flatMap((mark) => [
      ['Sum', name + mark, name + mark, summing(type)] as const,
      ['Average', name + mark, average + mark, averaging(type, mark === '?')] as const,
    ]),
  );
