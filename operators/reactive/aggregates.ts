import { defineOperator, type NodeBuild, type OperatorDefinition } from '../../src/compiler/index.js';
import { flow } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import {
  arrayOf,
  binaryOperation,
  canBeNull,
  Decimal,
  defaultOf,
  ilistOf,
  isDynamic,
  nonNullable,
  noSuchOperation,
  nullableOf,
  sameType,
  Types,
  type Type,
} from '../../src/dotnet/index.js';
import { requireComparer } from './keys.js';
import { noElements, reduce, toArray, type Reduction } from '../../src/runtime/rx/reduce.js';

export const Count = defineOperator({
  name: 'Count',
  summary: 'Gives the number of elements, once the sequence completes.',
  inputs: 1,
  output: Types.Int32,
  create: ([source]) =>
    reduce(source, () => {
      let count = 0;
      const add = (): void => {
        if (++count === 2 ** 31) throw new ShohinError('overflow', 'the count is too large for an Int32');
      };
      return { add, result: () => count };
    }),
});

export const ToArray = defineOperator({
  name: 'ToArray',
  summary: 'Gives all the elements as an array, once the sequence completes.',
  inputs: 1,
  output: ([input]) => arrayOf(input),
  create: ([source]) => toArray(source),
});

export const ToList = defineOperator({
  name: 'ToList',
  summary: 'Gives all the elements as a list, once the sequence completes.',
  inputs: 1,
  output: ([input]) => ilistOf(input),
  create: ([source]) => toArray(source),
});

export const Accumulate = defineOperator({
  name: 'Accumulate',
  summary: 'Gives the running total.',
  inputs: 1,
  build: ({ inputs: [type] }) => {
    const addition = binaryOperation('Add', type, type);
    if (addition === undefined || !sameType(addition.type, type)) throw noSuchOperation('Add', type, type);
    return {
      create: ([source]) =>
        flow((out) => {
          let isFirst = true;
          let total: unknown;
          const next = (value: unknown): void => {
            total = isFirst ? value : addition.apply(total, value);
            isFirst = false;
            out.next(total);
          };
          out.listen(source, { next });
        }),
    };
  },
});

const SUMMABLE: readonly Type[] = [Types.Int32, Types.Int64, Types.Single, Types.Double, Types.Decimal];

/** Converts the input to a type that Rx.NET can sum, as Bonsai's choice of overload does, and returns that type. */
function summable(node: NodeBuild<unknown>): Type {
  const [input] = node.inputs;
  const plain = nonNullable(input);
  if (SUMMABLE.some((type) => sameType(type, plain))) return input;
  if (plain.kind === 'boolean') throw new ShohinError('type-mismatch', `cannot add up values of type ${input.name}`);
  const type = isDynamic(input) ? Types.Double : plain.kind === 'object' ? Types.Decimal : Types.Int32;
  node.convertInput(0, type);
  return type;
}

/** Adds up what is not null, in `type`, failing if an integer overflows. */
function total(type: Type, result: (sum: unknown, count: number) => unknown): () => Reduction {
  const { apply } = binaryOperation('Add', type, type, { checked: true })!;
  return () => {
    let sum = defaultOf(type);
    let count = 0;
    const add = (value: unknown): void => {
      if (value === null) return;
      sum = apply(sum, value);
      count += 1;
    };
    return { add, result: () => result(sum, count) };
  };
}

const isSingle = (type: Type): boolean => sameType(nonNullable(type), Types.Single);

export const Sum = defineOperator({
  name: 'Sum',
  summary: 'Gives the sum, once the sequence completes. An integer that overflows is an error.',
  inputs: 1,
  build: (node) => {
    const isUnknown = isDynamic(node.inputs[0]);
    const output = summable(node);
    // Singles are added as doubles, and rounded once.
    const start = isSingle(output)
      ? total(Types.Double, (sum) => Math.fround(sum as number))
      : total(nonNullable(output), (sum) => sum);
    return { output: isUnknown ? Types.Dynamic : output, create: ([source]) => reduce(source, start) };
  },
});

export const Average = defineOperator({
  name: 'Average',
  summary: 'Gives the mean, once the sequence completes.',
  inputs: 1,
  needsElements: true,
  build: (node) => {
    const isUnknown = isDynamic(node.inputs[0]);
    const input = summable(node);
    const plain = nonNullable(input);
    const mean = plain.kind === 'integer' ? Types.Double : plain;
    const sumType = plain.kind === 'integer' ? Types.Int64 : plain.kind === 'float' ? Types.Double : plain;
    const start = total(sumType, (sum, count) => {
      if (count === 0) return plain === input ? noElements() : null;
      if (sum instanceof Decimal) return sum.divide(Decimal.of(count));
      return isSingle(plain) ? Math.fround(Number(sum) / count) : Number(sum) / count;
    });
    const output = isUnknown ? Types.Dynamic : plain === input ? mean : nullableOf(mean);
    return { output, create: ([source]) => reduce(source, start) };
  },
});

function extreme(name: string, which: string, sign: 1 | -1): OperatorDefinition {
  return defineOperator({
    name,
    summary: `Gives the ${which} element, once the sequence completes.`,
    inputs: 1,
    needsElements: true,
    build: ({ inputs: [type] }) => {
      const compare = requireComparer(type);
      // In Rx.NET a NaN wins both ways, and stays.
      const beats = (value: unknown, best: unknown): boolean =>
        Number.isNaN(value) || (!Number.isNaN(best) && sign * compare(value, best) > 0);
      const start = (): Reduction => {
        let best: unknown = null;
        return {
          add: (value) => value !== null && (best === null || beats(value, best)) && (best = value),
          result: () => best ?? (canBeNull(type) ? null : noElements()),
        };
      };
      return { create: ([source]) => reduce(source, start) };
    },
  });
}

export const Max = extreme('Max', 'largest', 1);
export const Min = extreme('Min', 'smallest', -1);
