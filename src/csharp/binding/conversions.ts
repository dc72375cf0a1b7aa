import { caster, hidesItsClass } from '../../dotnet/framework/casts.js';
import { raise } from '../../dotnet/framework/exceptions.js';
import { isOpen, isParameter, traitsOf, Void, type AnyRoutine, type Callable } from '../../dotnet/framework/index.js';
import { select } from '../../dotnet/framework/linq-queries.js';
import { adapterTo, box } from '../../dotnet/framework/objects.js';
import {
  canBeNull,
  chain,
  elementTypeOf,
  explicitConverter,
  identity,
  isAssignable,
  isNumeric,
} from '../../dotnet/index.js';
import {
  nonNullable,
  observedTypeOf,
  sameType,
  Types,
  widens,
  type Converter,
  type Long,
  type Type,
} from '../../dotnet/index.js';
import { passingNull } from '../../dotnet/rules/conversion.js';
import { isNumberLike, numericConverter } from '../../dotnet/rules/numeric-conversion.js';
import { ShohinError } from '../../support/errors.js';
import { refuse, unsupported } from '../fault.js';
import { invokeOf, operatorsFor } from '../symbols/lookup.js';
import type { Located } from '../syntax/tree.js';
import { callStatic } from './calls.js';
import { constantTerm, hasType, NullType, valueOf, type Context, type Term } from './context.js';
import { delegateConversion } from './lambdas.js';

/** Gives the converted term. Nothing is written until it is called. */
export type Conversion = () => Term;

/** Makes a converter once the types are known in full. */
type Plan = (from: Type, to: Type) => Converter;

const keeping: Plan = () => identity;
const byEngine: Plan = (from, to) => explicitConverter(from, to)!;
const boxing: Plan = (from) => (from.kind === 'object' ? identity : (value) => box(from, value));
const lifted =
  (plan: Plan): Plan =>
  (from, to) =>
    passingNull(plan(nonNullable(from), nonNullable(to)));

const toReference: Plan = (from, to) => {
  const [source, target] = [elementTypeOf(from), elementTypeOf(to)];
  if (source === undefined || target?.kind !== 'object' || source.kind === 'object')
    return adapterTo(from, to) ?? (traitsOf(to).role === 'interface' ? from.traits.copy : undefined) ?? identity;
  const boxed = (item: unknown): unknown => box(source, item);
  return passingNull((items) => (to.kind === 'array' ? (items as unknown[]).map(boxed) : select(items, boxed)));
};

/** For each type argument of a Func or its like: the types between which its values go, from the caller's side. */
function delegateFlows(from: Type, to: Type): (readonly [Type, Type])[] | undefined {
  if (from.definition !== to.definition || from.args.length !== to.args.length) return undefined;
  if (!/^System\.(Func|Action|Predicate|Comparison)$/.test(from.definition)) return undefined;
  const givesAt = from.definition === 'System.Func' ? from.args.length - 1 : -1;
  const flows = from.args.map((own, index) =>
    index === givesAt ? ([own, to.args[index]] as const) : ([to.args[index], own] as const),
  );
  return flows.every(([source, target]) => isAssignable(source, target)) ? flows : undefined;
}

const toOtherDelegate: Plan = (from, to) => {
  const converters = delegateFlows(from, to)!.map(([source, target]) => implicitPlan(source, target)!(source, target));
  const result = from.definition === 'System.Func' ? converters.pop()! : identity;
  const converted = (args: unknown[]): unknown[] =>
    args.map((arg, index) => (converters[index] ?? converters[0] ?? identity)(arg));
  return passingNull(
    (call) =>
      (...args: unknown[]) =>
        result((call as AnyRoutine)(...converted(args))),
  );
};

function implicitPlan(from: Type, to: Type): Plan | undefined {
  if (sameType(from, to)) return keeping;
  if (from === Void) return undefined;
  if (to.kind === 'object') return boxing;
  if (to.kind === 'nullable') {
    const inner = implicitPlan(nonNullable(from), to.args[0]);
    return inner && lifted(inner);
  }
  if (widens(from, to) || (from === Types.DateTime && to === Types.DateTimeOffset)) return byEngine;
  if (to.valueType || from.kind === 'nullable') return undefined;
  if (delegateFlows(from, to)) return toOtherDelegate;
  return isAssignable(from.valueType ? { ...from, valueType: false } : from, to) || adapterTo(from, to)
    ? toReference
    : undefined;
}

export const convertsImplicitly = (from: Type, to: Type): boolean => implicitPlan(from, to) !== undefined;

const withValue: Converter = (value) =>
  value ?? raise('InvalidOperationException', 'Nullable object must have a value.');

function explicitPlan(from: Type, to: Type, isChecked: boolean): Plan | undefined {
  const direct = implicitPlan(from, to);
  if (direct !== undefined) return direct;
  if (isNumberLike(from) && isNumberLike(to)) return () => numericConverter(from, to, isChecked);
  if (from.kind === 'nullable' || (to.kind === 'nullable' && from.valueType)) {
    const inner = explicitPlan(nonNullable(from), nonNullable(to), isChecked);
    return (
      inner &&
      (to.kind === 'nullable'
        ? lifted(inner)
        : (source, target) => chain(withValue, inner(nonNullable(source), target)))
    );
  }
  if (!from.traits.unscriptedMembers && from.traits.castTo?.(to))
    return (source, target) => source.traits.castTo!(target)!;
  const isInterface = (type: Type): boolean => traitsOf(type).role === 'interface';
  const goesDown = implicitPlan(nonNullable(to), from) !== undefined && !from.valueType;
  return goesDown ||
    (isInterface(to) && !from.valueType) ||
    (isInterface(from) && !to.valueType) ||
    (isParameter(from) && isInterface(to))
    ? caster
    : undefined;
}

const holdsConstants = (type: Type): boolean => isNumberLike(type) || type === Types.Boolean || type === Types.String;

/** The value of a constant expression, or undefined if working it out throws, which is then left to the run. */
export function folded(context: Context, type: Type, evaluate: () => unknown): Term | undefined {
  try {
    return constantTerm(context, type, evaluate());
  } catch (error) {
    if (error instanceof ShohinError) return undefined;
    throw error;
  }
}

/** A sequence of Object holds boxes. */
function toOtherSequence({ program }: Context): Plan {
  return (from, { args: [target] }) => {
    const source = observedTypeOf(from)!;
    if (target.kind !== 'object' || source.kind === 'object') return identity;
    return passingNull((sequence) => program.options.mapSequence(sequence, (value) => box(source, value)));
  };
}

function applied(context: Context, term: Term, to: Type, given: Plan): Term {
  const plan = given === toReference && to.definition === 'System.IObservable' ? toOtherSequence(context) : given;
  const { type: from, code, constant } = term;
  if (plan === keeping) return valueOf(term);
  if (isOpen(from) || isOpen(to)) return { type: to, code: `${context.unit.typed([from, to], plan)}(${code})` };
  const convert = plan(from, to);
  const known =
    constant && holdsConstants(from) && holdsConstants(nonNullable(to))
      ? folded(context, to, () => convert(constant.value))
      : undefined;
  return known ?? { type: to, code: convert === identity ? code : `${context.unit.constant(convert)}(${code})` };
}

/** A constant converts to any whole type that holds it, and zero to any enum. */
function constantFits({ type, constant }: Term, to: Type): boolean {
  if (constant === undefined || !isNumeric(type)) return false;
  const [value, { range }] = [constant.value as Long, to.traits];
  if (to.kind === 'enum') return value === 0;
  return (
    range !== undefined &&
    (type === Types.Int32 || (type === Types.Int64 && to === Types.UInt64)) &&
    value >= range.min &&
    value <= range.max
  );
}

function standardConversion(context: Context, term: Term, to: Type): Conversion | undefined {
  if (term.lambda || term.group) {
    const invoke = invokeOf(context.program, to);
    return invoke && delegateConversion(context, term, to, invoke);
  }
  if (term.type === NullType) return canBeNull(to) ? () => constantTerm(context, to, null) : undefined;
  const plan = implicitPlan(term.type, to);
  if (plan !== undefined) return () => applied(context, term, to, plan);
  return constantFits(term, nonNullable(to)) ? () => constantTerm(context, to, term.constant!.value) : undefined;
}

/** `target` if it is one of them, or else the one that `precedes` all the others. */
function nearest(types: readonly Type[], target: Type, precedes: (a: Type, b: Type) => boolean): Type | undefined {
  return (
    types.find((type) => sameType(type, target)) ?? types.find((type) => types.every((other) => precedes(type, other)))
  );
}

function userConversion(
  context: Context,
  term: Term,
  to: Type,
  isExplicit: boolean,
  at: Located,
): Conversion | undefined {
  const from = term.type;
  if (!hasType(term) || (nonNullable(from).kind !== 'class' && nonNullable(to).kind !== 'class')) return undefined;
  const sourceOf = ({ parameters }: Callable): Type => parameters[0].type;
  const takes = (source: Type): boolean => standardConversion(context, term, source) !== undefined;
  const gives = (result: Type): boolean => convertsImplicitly(result, to);
  const usable = [from, to]
    .flatMap((type) =>
      ['op_Implicit', ...(isExplicit ? ['op_Explicit'] : [])].flatMap((name) =>
        operatorsFor(context.program, nonNullable(type), name),
      ),
    )
    .filter((each) => takes(sourceOf(each)) || (isExplicit && convertsImplicitly(sourceOf(each), from)))
    .filter(({ returns }) => gives(returns) || (isExplicit && convertsImplicitly(to, returns)));
  const [sources, results] = [usable.map(sourceOf), usable.map(({ returns }) => returns)];
  const wider = (a: Type, b: Type): boolean => convertsImplicitly(b, a);
  const source = sources.some(takes)
    ? nearest(sources.filter(takes), from, convertsImplicitly)
    : nearest(sources, from, wider);
  const result = results.some(gives)
    ? nearest(results.filter(gives), to, wider)
    : nearest(results, to, convertsImplicitly);
  const chosen =
    source && result && usable.find((each) => sameType(sourceOf(each), source) && sameType(each.returns, result));
  if (chosen === undefined) return undefined;
  const standard = (value: Term, type: Type): Term =>
    standardConversion(context, value, type)?.() ??
    applied(context, value, type, explicitPlan(value.type, type, context.isChecked ?? false)!);
  return () => {
    if (from.kind === 'nullable' && to.kind === 'nullable')
      unsupported(at, 'a conversion operator between two nullable types');
    return standard(callStatic(context, chosen, [standard(term, sourceOf(chosen))], at), to);
  };
}

export function implicitConversion(context: Context, term: Term, to: Type, at: Located): Conversion | undefined {
  return standardConversion(context, term, to) ?? userConversion(context, term, to, false, at);
}

export function convert(context: Context, term: Term, to: Type, at: Located): Term {
  return (implicitConversion(context, term, to, at) ?? refuse(at, `cannot convert ${term.type.name} to ${to.name}`))();
}

export function cast(context: Context, term: Term, to: Type, at: Located): Term {
  const standard = standardConversion(context, term, to);
  if (standard !== undefined) return standard();
  const plan = hasType(term) ? explicitPlan(term.type, to, context.isChecked ?? false) : undefined;
  if (plan !== undefined) return applied(context, term, to, plan);
  return (userConversion(context, term, to, true, at) ?? refuse(at, `cannot cast ${term.type.name} to ${to.name}`))();
}

/** Refuses `is` and `as` where the answer is not known here. */
export function checkTestable(from: Type, to: Type, at: Located): void {
  if (hidesItsClass(from, to)) unsupported(at, `asking whether a value of ${from.name} is a ${to.name}`);
}

/** The one of the terms' types to which all of them convert. */
export function commonType(context: Context, terms: readonly Term[], at: Located): Type | undefined {
  const types = terms.filter(hasType).map(({ type }) => type);
  const holdsAll = (type: Type): boolean =>
    types.every((other) => implicitConversion(context, { type: other, code: '' }, type, at));
  return types.find(holdsAll);
}
