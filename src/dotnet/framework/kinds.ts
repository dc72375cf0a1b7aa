// The kinds of type that only scripts have.
import { ancestryOf, defineClass, formatterOf, Types, type Field, type Type } from '../index.js';
import { createType, member, once, type Traits, type TypeParts } from '../model/type.js';

export interface MoreTraits extends Traits {
  readonly role?: 'interface' | 'delegate' | 'parameter' | 'anonymous';
  /** The same generic type with other arguments. */
  readonly remake?: (args: readonly Type[]) => Type;
  /** Of an array with several dimensions. */
  readonly rank?: number;
}

export const traitsOf = (type: Type): MoreTraits => type.traits;

export const makeType = (definition: string, parts: TypeParts & MoreTraits = {}): Type =>
  createType('class', definition, parts);

/** The type of no value. */
export const Void = defineClass({ name: 'Void', namespace: 'System', valueType: true });

/** `owner` tells it from other parameters of its name. Its bounds may mention it, so they are asked for late. */
export function typeParameter(name: string, owner: string, bounds = (): Type[] => [], valueType = false): Type {
  const known = once(bounds);
  return {
    ...makeType(`${owner}!${name}`, { name, valueType, role: 'parameter' }),
    get interfaces(): Type[] {
      return known();
    },
  };
}

export const isParameter = (type: Type): boolean => traitsOf(type).role === 'parameter';
export const isOpen = (type: Type): boolean => isParameter(type) || type.args.some(isOpen);

export function anonymousOf(fields: readonly Field[]): Type {
  const parts = once(() => fields.map(({ name, type }) => ({ name, format: formatterOf(type) })));
  return makeType(`<>AnonymousType(${fields.map(({ name }) => name).join()})`, {
    name: `{${fields.map(({ name, type }) => `${name}:${type.name}`).join()}}`,
    args: fields.map(({ type }) => type),
    role: 'anonymous',
    equalByMembers: true,
    members: once(() => fields.map(({ name, type }) => member(name, type))),
    remake: (args) => anonymousOf(fields.map(({ name }, index) => ({ name, type: args[index] }))),
    toText(value) {
      const members = parts().map(
        ({ name, format }) => ` ${name} = ${format((value as Record<string, unknown>)[name])}`,
      );
      return `{${members.join()} }`;
    },
  });
}

/** The type of `new object()`, which is no box. */
export const BareObject = makeType('System.Object');

const keys = new WeakMap<Type, string>();

/** Text that is the same exactly for the same types. */
export function typeKey(type: Type): string {
  let key = keys.get(type);
  if (key === undefined) keys.set(type, (key = `${type.definition}<${type.args.map(typeKey).join()}>`));
  return key;
}

const families = new WeakMap<Type, readonly Type[]>();

/** `ancestryOf`, kept. It is not for a class whose bases are still being read. */
export function familyOf(type: Type): readonly Type[] {
  if (!families.has(type)) families.set(type, ancestryOf(type));
  return families.get(type)!;
}

export const KEYWORD_TYPES: Readonly<Record<string, Type>> = {
  void: Void,
  bool: Types.Boolean,
  char: Types.Char,
  string: Types.String,
  object: Types.Object,
  byte: Types.Byte,
  int: Types.Int32,
  long: Types.Int64,
  float: Types.Single,
  double: Types.Double,
};
