// What the engine's own lookup has for a type, as callables.
import { constructorsOf, indexersOf, isNumeric, lineageOf, operatorsOf, sameTypes } from '../index.js';
import type { Member, Method, OperatorOverload, Type } from '../index.js';
import { commonMethods } from '../library/common.js';
import { methodsOf, staticsOf } from '../library/index.js';
import {
  CONSTRUCTOR,
  INDEXER,
  type AnyRoutine,
  type Callable,
  type Parameter,
  type Routine,
  type Variable,
} from './callable.js';
import { isOpen, Void } from './kinds.js';

/** Finds the same part of a type whose parameters have been filled in. */
type Part<Found> = (type: Type) => readonly Found[];

const unnamed = (types: readonly Type[], isVariadic = false): Parameter[] =>
  types.map((type, index) => ({ name: '', type, isParams: isVariadic && index === types.length - 1 }));

/** What scripts add to a type reaches the engine through its traits, and is not to be found again here. */
const hasScriptedParts = (type: Type): boolean => lineageOf(type).some(({ traits }) => traits.unscriptedMembers);

const membersOf = (type: Type): Member[] =>
  lineageOf(type).flatMap(({ traits }) => (traits.unscriptedMembers ?? traits.members)?.() ?? []);

interface Shape extends Partial<Callable> {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly returns: Type;
}

/** A callable for each of `parts`. For a generic type, the part is looked up again once its arguments are known. */
function callablesOf<Found>(
  owner: Type,
  parts: Part<Found>,
  shapeOf: (part: Found) => Shape,
  routineOf: (part: Found, ...site: Parameters<Callable['link']>) => Routine,
): Callable[] {
  return parts(owner).map((part, index) => ({
    owner,
    isStatic: false,
    typeParameters: [],
    ...shapeOf(part),
    link: (site) => routineOf(isOpen(owner) ? parts(site.owner)[index] : part, site),
  }));
}

const shapeOfMethod = ({ name, parameters, params, returns, mutates }: Method): Shape => ({
  name,
  returns,
  mutates,
  parameters: unnamed(parameters, params),
});

/** Without gathering the arguments where they are few, so that V8 can inline the call. */
function withoutOwner({ call, parameters }: Method): Routine {
  if (parameters.length === 1) return (a) => call(undefined, a);
  return parameters.length === 2 ? (a, b) => call(undefined, a, b) : (...args) => call(undefined, ...args);
}

export function engineMethods(owner: Type, name: string): Callable[] {
  const named = (methods: readonly Method[]): Method[] => methods.filter((method) => method.name === name);
  const isPlain = !hasScriptedParts(owner);
  const own: Part<Method> = (type) => named(isPlain ? methodsOf(type) : commonMethods(type));
  const statics: Part<Method> = (type) => named(isPlain ? staticsOf(type).methods : []);
  return [
    ...callablesOf(owner, own, shapeOfMethod, ({ call }) => call as Routine),
    ...callablesOf(owner, statics, (method) => ({ ...shapeOfMethod(method), isStatic: true }), withoutOwner),
  ];
}

export function engineConstructors(owner: Type): Callable[] {
  return callablesOf(
    owner,
    constructorsOf,
    ({ parameters, params }) => ({
      name: CONSTRUCTOR,
      isStatic: true,
      parameters: unnamed(parameters, params),
      returns: owner,
    }),
    ({ create }) => create,
  );
}

export function engineOperators(owner: Type, name: OperatorOverload['name']): Callable[] {
  if (hasScriptedParts(owner) || isNumeric(owner)) return [];
  return callablesOf(
    owner,
    (type) => operatorsOf(type).filter((overload) => overload.name === name),
    ({ parameters, returns }) => ({ name, isStatic: true, parameters: unnamed(parameters), returns }),
    ({ apply }) => apply,
  );
}

const hasConstants = (type: Type): boolean => isNumeric(type) || type.kind === 'enum' || type.kind === 'char';

function staticVariable(owner: Type, name: string): Variable | undefined {
  const parts: Part<Member> = (type) => staticsOf(type).members.filter((member) => member.name === name);
  const [member] = hasScriptedParts(owner) ? [] : parts(owner);
  if (member === undefined) return undefined;
  const { type } = member;
  // A getter that takes its owner reads the clock from it.
  const readsClock = member.get.length > 0;
  const shape = { name, isStatic: true, parameters: [], returns: type };
  const [get] = callablesOf(
    owner,
    parts,
    () => shape,
    ({ get }, { host }) =>
      () =>
        get(host),
  );
  const constant = hasConstants(type) && !readsClock ? { value: member.get(undefined) } : undefined;
  return { name, owner, type, isStatic: true, get, constant };
}

export function engineVariable(owner: Type, name: string): Variable | undefined {
  const parts: Part<Member> = (type) => membersOf(type).filter((member) => member.name === name);
  const [member] = parts(owner);
  if (member === undefined) return staticVariable(owner, name);
  const { type, field } = member;
  const [get] = callablesOf(
    owner,
    parts,
    () => ({ name, parameters: [], returns: type }),
    ({ get }) => get,
  );
  const setter = { name, parameters: unnamed([type]), returns: Void };
  const [set] = member.set
    ? callablesOf(
        owner,
        parts,
        () => setter,
        ({ set }) => set as Routine,
      )
    : [];
  return { name, owner, type, isStatic: false, isField: field, get, set };
}

export function engineIndexers(owner: Type): Variable[] {
  const getters = callablesOf(
    owner,
    indexersOf,
    ({ parameters, returns }) => ({ name: INDEXER, parameters: unnamed(parameters), returns }),
    ({ get }) => get as Routine,
  );
  const setters = callablesOf(
    owner,
    indexersOf,
    ({ parameters, returns }) => ({ name: INDEXER, parameters: unnamed([...parameters, returns]), returns: Void }),
    ({ set }) =>
      (self: unknown, ...rest: unknown[]) =>
        (set as AnyRoutine)(self, rest.pop(), ...rest),
  );
  return indexersOf(owner).map(({ returns: type, set }, index) => ({
    name: INDEXER,
    owner,
    type,
    isStatic: false,
    get: getters[index],
    set: set && setters[index],
  }));
}

export function sameParameters(a: Callable, b: Callable): boolean {
  const typesOf = ({ parameters }: Callable): Type[] => parameters.map(({ type }) => type);
  return a.isStatic === b.isStatic && sameTypes(typesOf(a), typesOf(b));
}
