import { ShohinError } from '../../support/errors.js';
import { hintForName } from '../../support/nearest.js';
import { nullValue } from '../../dotnet/faults.js';
import {
  canBeNull,
  describeValue,
  elementsOf,
  equalityOf,
  explicitConverter,
  fromJavaScript,
  inspect,
  isAssignable,
  isDynamic,
  isList,
  isNull,
  isNumeric,
  lackOf,
  lackOfOverload,
  mentionsDynamic,
  nonNullable,
  sameType,
  toJavaScript,
  Types,
  type Method,
  type Type,
} from '../../dotnet/index.js';
import { constructorsOf } from '../../dotnet/members/constructors.js';
import { requireIndexer } from '../../dotnet/members/indexers.js';
import { methodsOf } from '../../dotnet/library/index.js';
import { applicable, resolve } from './promotion.js';
import { called, constant, mapped, NULL, typeNameOf, type Evaluate, type Term, type Warn } from './term.js';

const MOST_LISTED = 6;

const ignore: Warn = () => {};
const listTypes = (args: readonly Term[]): string => `(${args.map(typeNameOf).join(', ')})`;

function noOverload(label: string, methods: readonly Method[], args: readonly Term[]): ShohinError {
  const tied = applicable(methods, args).map(({ candidate }) => candidate);
  const forms = (tied.length > 0 ? tied : methods).map(
    ({ parameters }) => `(${parameters.map(({ name }) => name).join(', ')})`,
  );
  const list = forms.slice(0, MOST_LISTED).join(', ') + (forms.length > MOST_LISTED ? ', …' : '');
  if (tied.length === 0)
    return new ShohinError('no-overload', `${label} does not take ${listTypes(args)}`, {
      hint: forms.length > 0 ? `it takes ${list}` : undefined,
    });
  return new ShohinError('no-overload', `${label} is ambiguous for ${listTypes(args)}`, {
    hint: `cast the arguments to one of ${list}`,
  });
}

function boundCall(methods: readonly Method[], owner: Evaluate, args: readonly Term[], warn: Warn): Term | undefined {
  const match = resolve(methods, args, warn);
  if (match === undefined) return undefined;
  const { parameters, returns, call } = match.candidate;
  const boxed = args.find(({ type }, index) => type.valueType && parameters[index].kind === 'object');
  if (boxed !== undefined) warn(`a value of ${boxed.type.name} where an Object is expected`, 'wrap it in Object(…)');
  return called(owner, match.args, returns, call);
}

/** A value as a term of the type that it has. With `whole`, a whole number is an integer. */
function termOf(given: unknown, whole: boolean): Term {
  if (isNull(given)) return NULL;
  if (whole && Number.isSafeInteger(given))
    return constant(given === ((given as number) | 0) ? Types.Int32 : Types.Int64, given);
  const { type, value } = inspect(given);
  return constant(type, value);
}

/** Picks the overload from the values that Dynamic arguments turn out to have. */
function callNow(
  label: string,
  methods: readonly Method[],
  owner: unknown,
  args: readonly Term[],
  values: readonly unknown[],
): unknown {
  const settle = (whole: boolean): Term[] =>
    args.map((arg, index) =>
      isDynamic(arg.type) ? termOf(values[index], whole) : arg.constant ? arg : constant(arg.type, values[index]),
    );
  const term =
    boundCall(methods, () => owner, settle(false), ignore) ?? boundCall(methods, () => owner, settle(true), ignore);
  if (term === undefined) throw noOverload(label, methods, settle(false));
  // Every argument is a constant by now, so none reads `it` or the scope.
  return toJavaScript(term.type)((term.evaluate as () => unknown)());
}

/** A call of the overload that suits the arguments. */
function callTerm(label: string, methods: readonly Method[], owner: Evaluate, args: readonly Term[], warn: Warn): Term {
  const possible = args.some(({ type }) => isDynamic(type))
    ? applicable(methods, args).map(({ candidate }) => candidate)
    : [];
  if (possible.length > 1) {
    const { returns } = possible[0];
    const type = possible.every((method) => sameType(method.returns, returns)) ? returns : Types.Dynamic;
    return called(owner, args, type, (value, ...values) => callNow(label, possible, value, args, values));
  }
  const term = boundCall(methods, owner, args, warn);
  if (term === undefined) throw noOverload(label, methods, args);
  return term;
}

function methodsNamed(owner: string, methods: readonly Method[], name: string, hint?: string): Method[] {
  const named = methods.filter((method) => method.name.toLowerCase() === name.toLowerCase());
  if (named.length > 0) return named;
  throw new ShohinError('unknown-member', `${owner} has no method ${name}`, {
    hint:
      hint ??
      hintForName(
        name,
        methods.map((method) => method.name),
      ),
  });
}

function callOnDynamic(given: unknown, name: string, args: readonly Term[], values: readonly unknown[]): unknown {
  const own = (given as Record<string, unknown>)[name];
  if (typeof own === 'function' && inspect(given).type.kind === 'record' && !(name in Object.prototype))
    return own.apply(given, values) ?? null;
  if (given instanceof Map && /^containskey$/i.test(name)) return given.has(values[0]);
  if (/^containskey$/i.test(name) && !isList(given)) return Object.hasOwn(given as object, String(values[0]));
  if ((isList(given) || given instanceof Set) && /^contains$/i.test(name)) {
    const equal = equalityOf(Types.Dynamic);
    return [...elementsOf(given)].some((item) => equal(item, values[0]));
  }
  const { type, value } =
    /^tostring$/i.test(name) && (isList(given) || typeof given === 'number')
      ? { type: Types.Dynamic, value: given }
      : inspect(given);
  return callNow(name, methodsNamed(describeValue(given), methodsOf(type), name), value, args, values);
}

export function methodTerm(owner: Term, name: string, args: readonly Term[], warn: Warn, hint?: string): Term {
  const { type, evaluate } = owner;
  if (isDynamic(type) && /^getvalueordefault$/i.test(name))
    return called(evaluate, args, type, (value, fallback) => value ?? fallback ?? 0);
  const present: Evaluate =
    canBeNull(type) && type.kind !== 'nullable'
      ? (it, scope) => evaluate(it, scope) ?? nullValue(`call ${name}`)
      : evaluate;
  if (isDynamic(type)) {
    return called(present, args, /^tostring$/i.test(name) ? Types.String : type, (value, ...values) =>
      callOnDynamic(value, name, args, values),
    );
  }
  const offered = methodsOf(type).filter(({ mutates }) => !mutates);
  return namedCallTerm(type, offered, name, present, args, warn, hint);
}

/** A call of one of `offered`, which are methods of `type`. One that only the real type has is missing. */
export function namedCallTerm(
  type: Type,
  offered: readonly Method[],
  name: string,
  owner: Evaluate,
  args: readonly Term[],
  warn: Warn,
  hint?: string,
): Term {
  const lack = lackOf(type, name);
  if (lack !== undefined && !offered.some((method) => method.name.toLowerCase() === name.toLowerCase())) throw lack;
  const methods = methodsNamed(type.name, offered, name, hint);
  const types = args.map((arg) => arg.type);
  const lackedForm = lackOfOverload(type, methods[0].name, types);
  if (lackedForm !== undefined && applicable(methods, args).length === 0) throw lackedForm;
  return callTerm(`${type.name}.${methods[0].name}`, methods, owner, args, warn);
}

export function indexTerm(owner: Term, args: readonly Term[], warn: Warn): Term {
  const { parameters, returns, get } = requireIndexer(owner.type, args.length);
  const term = boundCall([{ name: 'Item', parameters, returns, call: get }], owner.evaluate, args, warn);
  if (term !== undefined) return term;
  const hint = parameters[0] === Types.Int32 && isNumeric(args[0].type) ? 'cast the index with Int32(…)' : undefined;
  throw new ShohinError('type-mismatch', `cannot index ${owner.type.name} with ${args.map(typeNameOf).join(', ')}`, {
    hint,
  });
}

function castTerm(term: Term, type: Type): Term {
  if (sameType(term.type, type)) return term;
  const [source, target] = [nonNullable(term.type), nonNullable(type)];
  const isNumber = (candidate: Type): boolean => isNumeric(candidate) || candidate.kind === 'char';
  const allowed =
    sameType(source, target) ||
    ((isNumber(source) || source.kind === 'enum') && isNumber(target)) ||
    [source, target].some(({ kind }) => kind === 'object') ||
    mentionsDynamic(source) ||
    isAssignable(source, target);
  const convert = allowed ? explicitConverter(term.type, type, { checked: true }) : undefined;
  if (convert !== undefined) return mapped(term, type, convert);
  const hint =
    target.kind === 'string'
      ? 'call ToString() on it'
      : source.kind === 'string'
        ? `use ${target.name}.Parse(…)`
        : isNumber(source) || isNumber(target)
          ? `try Convert.To${target.name}(…)`
          : undefined;
  throw new ShohinError('type-mismatch', `cannot cast ${typeNameOf(term)} to ${type.name}`, { hint });
}

/** `Type(args)` calls a constructor if one fits, and is otherwise a cast. */
export function constructTerm(type: Type, args: readonly Term[], warn: Warn): Term {
  const methods = constructorsOf(type).map(({ parameters, create }): Method => ({
    name: type.name,
    parameters,
    returns: type,
    call: (_, ...values) => create(...values),
  }));
  const construct = (): Term => callTerm(type.name, methods, () => null, args, warn);
  if (args.length !== 1) return construct();
  const [only] = args;
  if (isDynamic(only.type) && methods.length > 0) {
    return mapped(only, type, (value) =>
      typeof value === 'number' ? callNow(type.name, methods, null, args, [value]) : fromJavaScript(type, value),
    );
  }
  return resolve(methods, args) ? construct() : castTerm(only, type);
}
