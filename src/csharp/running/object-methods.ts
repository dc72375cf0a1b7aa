// ToString, Equals, GetHashCode and CompareTo of a script's objects, for the engine and the framework.
import type { AnyRoutine, Callable } from '../../dotnet/framework/index.js';
import {
  box,
  combineHashes,
  hashOf,
  IComparable,
  IComparableOf,
  IEquatable,
  runtimeTypeOf,
  unboxed,
} from '../../dotnet/framework/objects.js';
import { ancestryOf, equalityOf, formatterOf, sameType, Types, type Comparer, type Type } from '../../dotnet/index.js';
import type { Traits } from '../../dotnet/model/type.js';
import type { Program } from '../symbols/program.js';
import { implementationOf } from './dispatch.js';
import { fieldsOf, type Instance } from './instances.js';
import { linkerOf } from './linker.js';

type Name = 'ToString' | 'Equals' | 'GetHashCode';
type Methods = Readonly<Record<string, AnyRoutine>>;

const classOf = (value: unknown): Type => runtimeTypeOf(Types.Object, value);
const overrides = new WeakMap<Type, Partial<Record<Name, Callable>>>();

/** The class's own form of one of Object's methods, if it has one. */
function overridden(program: Program, value: unknown, name: Name): AnyRoutine | undefined {
  const type = classOf(value);
  const known = overrides.get(type) ?? {};
  overrides.set(type, known);
  if (!(name in known)) known[name] = implementationOf(program, type, program.framework.methods(Types.Object, name)[0]);
  return known[name] && linkerOf(program, [value]).routine(known[name]);
}

/** What they do in a class that does not override them. */
export function inheritedMethods(program: Program): Readonly<Record<Name, AnyRoutine>> {
  const fields = (value: unknown): ReturnType<typeof fieldsOf> => fieldsOf(program.detached(), classOf(value));
  return {
    ToString: (value) =>
      value instanceof Error ? `${classOf(value).fullName}: ${value.message}` : classOf(value).fullName,
    Equals(value, given) {
      const other = unboxed(given);
      if (other === null || !classOf(value).valueType) return value === other;
      const isEqual = ({ key, type }: { key: string; type: Type }): boolean =>
        equalityOf(type)((value as Instance)[key], (other as Instance)[key]);
      return sameType(classOf(value), classOf(given)) && fields(value).every(isEqual);
    },
    GetHashCode: (value) =>
      classOf(value).valueType
        ? combineHashes(fields(value).map(({ key, type }) => hashOf(type, (value as Instance)[key])))
        : 0,
  };
}

export function textOf(program: Program, value: unknown): string {
  const type = classOf(value);
  // A schema's object, behind an interface of a script.
  if (program.classOf(type)?.extended || !program.classOf(type)) return formatterOf(type)(value);
  const write = overridden(program, value, 'ToString') ?? inheritedMethods(program).ToString;
  return (write(type.traits.copy?.(value) ?? value) as string | null) ?? '';
}

export function equalityTraits(program: Program, typeOf: () => Type): Traits['ownEquality'] {
  const inherited = inheritedMethods(program);
  const equalsObject = (value: unknown, other: unknown): boolean =>
    (overridden(program, value, 'Equals') ?? inherited.Equals)(value, other) as boolean;
  let isEquatable: boolean | undefined;
  return {
    equalsObject,
    equals(a, b) {
      isEquatable ??= ancestryOf(typeOf()).some((each) => sameType(each, IEquatable.of(typeOf())));
      return isEquatable ? ((a as Methods).EqualsTyped(b) as boolean) : equalsObject(a, box(typeOf(), b));
    },
    hash: (value) =>
      overridden(program, value, 'GetHashCode')?.(value) ??
      (classOf(value).valueType ? inherited.GetHashCode(value) : value),
  };
}

export function orderTrait(type: Type): Comparer | undefined {
  const [typed, untyped] = [1, 0].map((arity) =>
    ancestryOf(type).some(
      ({ definition, args }) =>
        definition === (arity ? IComparableOf : IComparable).definition && args.length === arity,
    ),
  );
  if (typed) return (a, b) => (a as Methods).CompareTo(b) as number;
  return untyped ? (a, b) => (a as Methods).CompareToObject(box(type, b)) as number : undefined;
}
