import { ShohinError } from '../../support/errors.js';
import { hintForName } from '../../support/nearest.js';
import { dictionaryOf, fromJavaScript, listOf, nullableOf, toJavaScript, Types } from '../../dotnet/index.js';
import type { OperatorOverload, Type } from '../../dotnet/index.js';
import { once } from '../../dotnet/model/type.js';
import type { Additions } from './derived-class.js';
import type { AddedOperator, ClassExtension, TypeReference } from './extend-class.js';

const UNARY = ['Negate', 'Not'];
const COMPARISONS = ['Equal', 'NotEqual', 'LessThan', 'LessThanOrEqual', 'GreaterThan', 'GreaterThanOrEqual'];
const ARITHMETIC = [
  'Add',
  'Subtract',
  'Multiply',
  'Divide',
  'Modulo',
  'And',
  'Or',
  'ExclusiveOr',
  'LeftShift',
  'RightShift',
];
const OPERATOR_NAMES = [...ARITHMETIC, ...COMPARISONS, ...UNARY];

export interface ExtendedClass {
  readonly name: string;
  readonly propertyNames: readonly string[];
  /** The schema's classes and enums. */
  readonly typeNames: readonly string[];
  readonly typeNamed: (name: string) => Type | undefined;
}

type Callable = (...args: never[]) => unknown;

/** Turns what `extendClass` was given into parts of a type. Values are checked as they come back from users' code. */
export function additionsOf(extensions: readonly ClassExtension[], target: ExtendedClass): Additions {
  const fail = (message: string, hint?: string): never => {
    throw new ShohinError('bad-extension', `the extension of ${target.name} ${message}`, { hint });
  };

  const typeOf = (reference: TypeReference): Type => {
    if (typeof reference !== 'string') return reference ?? fail('leaves out a type');
    const name = reference.trim();
    if (name.endsWith('?')) return nullableOf(typeOf(name.slice(0, -1)));
    const [, item] = /^List<(.+)>$/.exec(name) ?? [];
    if (item) return listOf(typeOf(item));
    const [, key, value] = /^Dictionary<([^,]+),(.+)>$/.exec(name) ?? [];
    if (key) return dictionaryOf(typeOf(key), typeOf(value));
    const found =
      target.typeNamed(name) ?? (Object.hasOwn(Types, name) ? Types[name as keyof typeof Types] : undefined);
    return (
      found ?? fail(`names the unknown type ${name}`, hintForName(name, [...target.typeNames, ...Object.keys(Types)]))
    );
  };

  const bind = (
    name: string,
    code: Callable,
    parameters: readonly Type[],
    returns: Type,
  ): ((...args: unknown[]) => unknown) => {
    if (typeof code !== 'function') fail(`has no function for ${name}`);
    const converters = once(() => parameters.map(toJavaScript));
    return (...args) =>
      fromJavaScript(returns, code(...(args.map((arg, index) => converters()[index](arg)) as never[])));
  };

  const overloadsOf = (
    name: string,
    given: Callable | AddedOperator | readonly AddedOperator[],
  ): OperatorOverload[] => {
    if (!OPERATOR_NAMES.includes(name)) fail(`has the unknown operator ${name}`, hintForName(name, OPERATOR_NAMES));
    const own = {
      parameters: UNARY.includes(name) ? [target.name] : [target.name, target.name],
      returns: COMPARISONS.includes(name) ? 'Boolean' : target.name,
    };
    return (typeof given === 'function' ? [{ ...own, apply: given }] : [given].flat()).map((overload) => {
      const [parameters, returns] = [(overload.parameters ?? own.parameters).map(typeOf), typeOf(overload.returns)];
      return {
        name: name as OperatorOverload['name'],
        parameters,
        returns,
        apply: bind(name, overload.apply, parameters, returns),
      };
    });
  };

  return {
    members: () =>
      extensions.flatMap(({ members = {} }) =>
        Object.entries(members).map(([name, member]) => {
          if (target.propertyNames.includes(name)) fail(`adds ${name}, which the schema has already`);
          const type = typeOf(member.type);
          return { name, type, get: bind(name, member.get, [typeOf(target.name)], type) };
        }),
      ),
    methods: () =>
      extensions.flatMap(({ methods = {} }) =>
        Object.entries(methods).map(([name, method]) => {
          const [parameters, returns] = [(method.parameters ?? []).map(typeOf), typeOf(method.returns)];
          return {
            name,
            parameters,
            returns,
            call: bind(name, method.call, [typeOf(target.name), ...parameters], returns),
          };
        }),
      ),
    operators: () =>
      extensions.flatMap(({ operators = {} }) =>
        Object.entries(operators).flatMap(([name, given]) => overloadsOf(name, given)),
      ),
  };
}
