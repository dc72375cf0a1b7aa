import { familyOf, isOpen, isParameter, Void, type Callable, type Parameter } from '../../dotnet/framework/index.js';
import { nonNullable, sameType, sameTypes, type Type } from '../../dotnet/index.js';
import { refuse } from '../fault.js';
import { invokeOf } from '../symbols/lookup.js';
import type { Located } from '../syntax/tree.js';
import { hasType, type Context, type Term } from './context.js';
import { commonType, convertsImplicitly, implicitConversion, type Conversion } from './conversions.js';
import { Inference } from './inference.js';
import { chooseFromGroup } from './lambdas.js';

export interface BoundArgument {
  readonly term: Term;
  readonly name?: string;
  readonly mode?: 'ref' | 'out';
  /** What an extension method is called on. It takes no conversion that changes a value. */
  readonly isReceiver?: boolean;
}

/** A method that fits a call. */
export interface Match {
  readonly callable: Callable;
  readonly typeArguments: readonly Type[];
  readonly parameters: readonly Parameter[];
  readonly returns: Type;
  /** Whether the last parameter is filled from several arguments. */
  readonly isExpanded: boolean;
  /** For each argument. */
  readonly slots: readonly { readonly position: number; readonly type: Type; readonly conversion: Conversion }[];
}

/** The parameter that each argument is for. */
function positionsOf(
  { parameters }: Callable,
  args: readonly BoundArgument[],
  isExpanded: boolean,
): number[] | undefined {
  const last = parameters.length - 1;
  const positions = args.map(({ name }, index) =>
    name === undefined
      ? isExpanded
        ? Math.min(index, last)
        : index
      : parameters.findIndex((each) => each.name === name),
  );
  const isFilled = ({ fallback }: Parameter, position: number): boolean => {
    const count = positions.filter((each) => each === position).length;
    return (isExpanded && position === last) || count === 1 || (count === 0 && fallback !== undefined);
  };
  const fits = positions.every(
    (position, index) => position >= 0 && position <= last && parameters[position].mode === args[index].mode,
  );
  return fits && parameters.every(isFilled) ? positions : undefined;
}

/** What a lambda or a method gives when it is called with values of these types. */
function resultOf(context: Context, { lambda, group }: Term, inputs: readonly Type[], at: Located): Type | undefined {
  if (group !== undefined)
    return chooseFromGroup(
      context,
      group,
      inputs.map((type) => ({ term: { type, code: '' } })),
    )?.match.returns;
  if (lambda!.parameters !== undefined && lambda!.parameters.length !== inputs.length) return undefined;
  return commonType(context, lambda!.bind(inputs).results, at);
}

const inputsOf = ({ parameters }: Callable): Type[] => parameters.map(({ type }) => type);

const knownUnknowns = new WeakMap<Type, Type>();

/** A method that calls itself is given its own type parameters, so others stand for them while they are inferred. */
function unknownFor(parameter: Type): Type {
  if (!knownUnknowns.has(parameter))
    knownUnknowns.set(parameter, { ...parameter, definition: `${parameter.definition}?` });
  return knownUnknowns.get(parameter)!;
}

function infer(
  context: Context,
  callable: Callable,
  args: readonly BoundArgument[],
  wanted: readonly Type[],
  given: readonly Type[],
  at: Located,
): Type[] | undefined {
  const { program } = context;
  const unknowns = callable.typeParameters.map(unknownFor);
  const inference = new Inference(program, unknowns, given);
  let waiting: { term: Term; invoke: Callable }[] = [];
  for (const [index, { term, mode }] of args.entries()) {
    const type = program.framework.substitute(wanted[index], callable.typeParameters, unknowns);
    const invoke = term.lambda || term.group ? invokeOf(program, type) : undefined;
    const own = term.lambda?.parameters;
    if (hasType(term)) inference.add(term.type, type, mode !== undefined);
    if (invoke === undefined) continue;
    if (own !== undefined && own.length !== invoke.parameters.length) return undefined;
    own?.forEach(
      (parameter, place) => parameter.type && inference.add(parameter.type, invoke.parameters[place].type, true),
    );
    waiting.push({ term, invoke });
  }
  const unfixedInputs = ({ invoke }: { invoke: Callable }): number[] =>
    inputsOf(invoke).flatMap((type) => inference.unfixedIn(type));
  while (waiting.length > 0) {
    const ready = waiting.filter((each) => unfixedInputs(each).length === 0);
    for (const { term, invoke } of ready.filter(({ invoke }) => inference.unfixedIn(invoke.returns).length > 0)) {
      const result = resultOf(
        context,
        term,
        inputsOf(invoke).map((type) => inference.known(type)),
        at,
      );
      if (result !== undefined && result !== Void) inference.add(result, invoke.returns);
    }
    waiting = waiting.filter((each) => !ready.includes(each));
    if (ready.length > 0) continue;
    // First those that no lambda's result can still add to.
    const [needed, produced] = [
      waiting.flatMap(unfixedInputs),
      waiting.flatMap(({ invoke }) => inference.unfixedIn(invoke.returns)),
    ];
    if (!inference.fix(needed.filter((index) => !produced.includes(index))) && !inference.fix(needed)) return undefined;
  }
  inference.fix();
  return inference.result;
}

function conversionOf(
  context: Context,
  { term, mode, isReceiver }: BoundArgument,
  to: Type,
  at: Located,
): Conversion | undefined {
  if (mode !== undefined) return sameType(term.type, to) ? () => term : undefined;
  if (isReceiver && !(sameType(term.type, to) || (!to.valueType && convertsImplicitly(term.type, to))))
    return undefined;
  return implicitConversion(context, term, to, at);
}

/** A quick test that rules out most overloads: by their number of parameters, and by what an extension method is called on. */
function mayTake({ parameters }: Callable, args: readonly BoundArgument[]): boolean {
  const last = parameters.at(-1);
  if (args.length !== parameters.length && !last?.isParams && !last?.fallback) return false;
  const wanted = args[0]?.isReceiver ? parameters[0].type : undefined;
  if (wanted?.kind !== 'enumerable' && wanted?.kind !== 'observable') return true;
  const [element] = wanted.args;
  const fits = ({ definition, args: [own] }: Type): boolean =>
    definition === wanted.definition && (!element.valueType || isOpen(element) || sameType(own, element));
  return familyOf(args[0].term.type).some(fits);
}

function matchOf(
  context: Context,
  callable: Callable,
  args: readonly BoundArgument[],
  given: readonly Type[],
  isExpanded: boolean,
  at: Located,
): Match | undefined {
  const { typeParameters, writtenArity = typeParameters.length } = callable;
  if (!mayTake(callable, args)) return undefined;
  const positions =
    given.length === 0 || given.length === writtenArity ? positionsOf(callable, args, isExpanded) : undefined;
  if (positions === undefined) return undefined;
  const typeAt = (parameters: readonly Parameter[], position: number): Type =>
    isExpanded && position === parameters.length - 1 ? parameters[position].type.args[0] : parameters[position].type;
  const typeArguments =
    given.length === typeParameters.length
      ? given
      : infer(
          context,
          callable,
          args,
          positions.map((each) => typeAt(callable.parameters, each)),
          given,
          at,
        );
  if (typeArguments === undefined) return undefined;
  const meetsBounds = typeParameters.every((each, index) => !each.valueType || typeArguments[index].valueType);
  const close = (type: Type): Type => context.program.framework.substitute(type, typeParameters, typeArguments);
  const parameters = callable.parameters.map((parameter) => ({ ...parameter, type: close(parameter.type) }));
  const slots: Match['slots'][number][] = [];
  // Lambdas last, so that none is bound for a method that cannot fit anyway.
  const order = [...args.keys()].sort((a, b) => Number(!hasType(args[a].term)) - Number(!hasType(args[b].term)));
  for (const index of order) {
    const type = typeAt(parameters, positions[index]);
    const conversion = meetsBounds ? conversionOf(context, args[index], type, at) : undefined;
    if (conversion === undefined) return undefined;
    slots[index] = { position: positions[index], type, conversion };
  }
  return { callable, typeArguments, parameters, returns: close(callable.returns), isExpanded, slots };
}

function beatsUnsigned(first: Type, second: Type): boolean {
  const [a, b] = [first, second].map((type) => nonNullable(type).traits.range);
  return a?.signed === true && b?.signed === false && a.bits <= b.bits;
}

/** Below zero if an argument goes better to `first`. */
function compareTargets(context: Context, term: Term, first: Type, second: Type, at: Located): number {
  if (sameType(first, second)) return 0;
  const exactness = Number(sameType(term.type, second)) - Number(sameType(term.type, first));
  if (exactness !== 0) return exactness;
  const [a, b] = term.lambda || term.group ? [first, second].map((type) => invokeOf(context.program, type)!) : [];
  if (a !== undefined && sameTypes(inputsOf(a), inputsOf(b))) {
    const result = resultOf(context, term, inputsOf(a), at);
    if (a.returns === Void || b.returns === Void) return Number(a.returns === Void) - Number(b.returns === Void);
    return result === undefined ? 0 : compareTargets(context, { type: result, code: '' }, a.returns, b.returns, at);
  }
  const converts = (from: Type, to: Type): number =>
    Number(implicitConversion(context, { type: from, code: '' }, to, at) !== undefined);
  return (
    converts(second, first) - converts(first, second) ||
    Number(beatsUnsigned(second, first)) - Number(beatsUnsigned(first, second))
  );
}

/** How much of a type is spelled out. */
export const specificityOf = (type: Type): number =>
  isParameter(type) ? 0 : type.args.reduce((sum, arg) => sum + specificityOf(arg), 1);

function isBetter(context: Context, args: readonly BoundArgument[], a: Match, b: Match, at: Located): boolean {
  const orders = args.map(({ term }, index) =>
    compareTargets(context, term, a.slots[index].type, b.slots[index].type, at),
  );
  if (orders.some((order) => order !== 0)) return orders.every((order) => order <= 0);
  const ranking = ({ callable, isExpanded, parameters }: Match): number[] => [
    Number(callable.typeParameters.length > 0),
    Number(isExpanded),
    isExpanded ? -parameters.length : Number(parameters.length > args.length),
    -inputsOf(callable).reduce((sum, type) => sum + specificityOf(type), 0),
  ];
  const [first, second] = [ranking(a), ranking(b)];
  return (first.map((each, index) => each - second[index]).find((order) => order !== 0) ?? 0) < 0;
}

/** The method that C# chooses, or undefined if none fits. */
export function resolveOverload(
  context: Context,
  candidates: readonly Callable[],
  args: readonly BoundArgument[],
  at: Located,
  typeArguments: readonly Type[] = [],
): Match | undefined {
  const matches = candidates.flatMap(
    (callable) =>
      matchOf(context, callable, args, typeArguments, false, at) ??
      (callable.parameters.at(-1)?.isParams ? matchOf(context, callable, args, typeArguments, true, at) : undefined) ??
      [],
  );
  if (matches.length < 2) return matches[0];
  const best = matches.find((match) =>
    matches.every((other) => other === match || isBetter(context, args, match, other, at)),
  );
  return best ?? refuse(at, `the call of ${candidates[0].name} is ambiguous`);
}

export const describeArguments = (args: readonly BoundArgument[]): string =>
  args.map(({ term, name, mode }) => `${name ? `${name}: ` : ''}${mode ? `${mode} ` : ''}${term.type.name}`).join(', ');
