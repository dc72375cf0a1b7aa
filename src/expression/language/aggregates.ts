import { ShohinError } from '../../support/errors.js';
import {
  binaryOperation,
  canBeNull,
  comparerOf,
  Decimal,
  defaultOf,
  elementsOf,
  enumerableOf,
  equalityOf,
  explicitConverter,
  implicitConverter,
  isAssignable,
  isDynamic,
  isNull,
  mentionsDynamic,
  nonNullable,
  nullableOf,
  Types,
  type Type,
} from '../../dotnet/index.js';
import { promote, resolve } from './promotion.js';
import { combined, typeNameOf, type Term } from './term.js';

const { Boolean: Bool, Double, Int32, Int64, Single } = Types;

export const AGGREGATES = ['Where', 'Any', 'All', 'Count', 'Min', 'Max', 'Sum', 'Average', 'Contains'] as const;
export type AggregateName = (typeof AGGREGATES)[number];

type Select = (item: unknown) => unknown;
type Fold = (items: unknown[], select: Select) => unknown;

const SUMMABLE = [Int32, Int64, Single, Double, Types.Decimal].flatMap((type: Type) => [
  { parameters: [type] },
  { parameters: [nullableOf(type)] },
]);

function misuse(message: string): never {
  throw new ShohinError('no-overload', message);
}

function emptyResult(name: string, type: Type): null {
  if (canBeNull(type) && !isDynamic(type)) return null;
  throw new ShohinError('empty-sequence', `${name} needs at least one element`);
}

const present = (items: unknown[], select: Select): unknown[] => items.map(select).filter((value) => !isNull(value));

function extreme(name: 'Min' | 'Max', type: Type): Fold {
  const compare = comparerOf(type) ?? (() => misuse(`cannot put values of ${type.name} in order`));
  const direction = name === 'Min' ? -1 : 1;
  return (items, select) => {
    const values = present(items, select);
    if (values.length === 0) return emptyResult(name, type);
    return values.reduce((best, value) => (compare(value, best) * direction > 0 ? value : best));
  };
}

function total(name: 'Sum' | 'Average', selected: Type): [Type, Fold] {
  const plain = nonNullable(selected);
  const carried = plain === Single ? Double : name === 'Average' && plain === Int32 ? Int64 : plain;
  const result = name === 'Average' && plain.kind === 'integer' ? Double : plain;
  const type = plain === selected ? result : nullableOf(result);
  const { apply: add } = binaryOperation('Add', carried, carried, { checked: true })!;
  const finish = explicitConverter(carried, result)!;
  const fold: Fold = (items, select) => {
    const values = present(items, select);
    const sum = values.reduce((sum, value) => add(sum, value), defaultOf(carried));
    if (name === 'Sum') return finish(sum);
    if (values.length === 0) return emptyResult(name, type);
    return sum instanceof Decimal ? sum.divide(Decimal.of(values.length)) : finish(Number(sum) / values.length);
  };
  return [type, fold];
}

const TESTS: Record<'Where' | 'Any' | 'All' | 'Count', Fold> = {
  Where: (items, test) => items.filter(test),
  Any: (items, test) => items.some(test),
  All: (items, test) => items.every(test),
  Count: (items, test) => items.filter(test).length,
};

function folded(source: Term, { evaluate }: Pick<Term, 'evaluate'>, type: Type, fold: Fold): Term {
  return {
    type,
    evaluate: (it, scope) => {
      const inner = { now: () => scope.now(), outer: { it, scope } };
      return fold([...elementsOf(source.evaluate(it, scope))], (item) => evaluate(item, inner));
    },
  };
}

export function containsTerm(source: Term, element: Type, sought: Term): Term {
  const fits = isAssignable(sought.type, element) || mentionsDynamic(sought.type) || mentionsDynamic(element);
  const convert =
    (fits && implicitConverter(sought.type, element)) ||
    misuse(`Contains needs a value of exactly ${element.name}, but has ${typeNameOf(sought)}`);
  const equal = equalityOf(element);
  return combined(source, sought, Bool, (items, value) => {
    const wanted = convert(value);
    return [...elementsOf(items)].some((item) => equal(item, wanted));
  });
}

/** `source.Name(body)`, where `it` in the body is each element in turn. */
export function aggregateTerm(
  name: Exclude<AggregateName, 'Contains'>,
  source: Term,
  element: Type,
  args: readonly Term[],
): Term {
  if (args.length === 0 && (name === 'Any' || name === 'Count'))
    return folded(source, { evaluate: () => true }, name === 'Any' ? Bool : Int32, TESTS[name]);
  if (args.length !== 1)
    misuse(
      `${name} takes one expression, in which it is each element, as in ${name}(${name in TESTS ? 'it > 0' : 'it'})`,
    );
  const [body] = args;
  if (name === 'Min' || name === 'Max') return folded(source, body, body.type, extreme(name, body.type));
  if (name === 'Sum' || name === 'Average') {
    const number = isDynamic(body.type) ? promote(body, Double) : resolve(SUMMABLE, args)?.args[0];
    if (number === undefined) misuse(`cannot take the ${name} of ${typeNameOf(body)}`);
    const [type, fold] = total(name, number.type);
    return folded(source, number, isDynamic(body.type) ? body.type : type, fold);
  }
  const test = promote(body, Bool) ?? misuse(`${name} needs a Boolean test, but has ${typeNameOf(body)}`);
  return folded(source, test, name === 'Where' ? enumerableOf(element) : name === 'Count' ? Int32 : Bool, TESTS[name]);
}
