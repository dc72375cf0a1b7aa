// What the structs of numbers share. A value is a plain object with a property for each field.
import { badText } from '../faults.js';
import {
  formatterOf,
  parseText,
  Types,
  type ClassDefinition,
  type Constructor,
  type MemberDefinition,
  type OperatorOverload,
  type Type,
} from '../index.js';

export type Structure = Record<string, number>;

export const overload = (
  name: OperatorOverload['name'],
  parameters: readonly Type[],
  returns: Type,
  apply: OperatorOverload['apply'],
): OperatorOverload => ({ name, parameters, returns, apply });

export const constructor = <Value>(
  parameters: readonly Type[],
  create: (...args: never[]) => Value,
): Constructor<Value> => ({ parameters, create });

export const field = <Value extends object>(name: string, type: Type): MemberDefinition<Value> => ({
  name,
  type,
  field: true,
  set: (owner, value) => void ((owner as Record<string, unknown>)[name] = value),
});

export const derived = <Value>(
  name: string,
  type: Type,
  get: (owner: Value) => unknown,
  set?: MemberDefinition<Value>['set'],
): MemberDefinition<Value> => ({ name, type, get, set, derived: true });

export function structureOf(fields: readonly string[], valueOf: (name: string, place: number) => number): Structure {
  const value: Structure = {};
  for (let place = 0; place < fields.length; place++) value[fields[place]] = valueOf(fields[place], place);
  return value;
}

/** `==` and `!=`, by which NaN is not equal to itself. */
export function equalityOperators<Value>(type: Type, equal: (a: Value, b: Value) => boolean): OperatorOverload[] {
  return [
    overload('Equal', [type, type], Types.Boolean, equal),
    overload('NotEqual', [type, type], Types.Boolean, (a: Value, b: Value) => !equal(a, b)),
  ];
}

export const sameFields =
  (fields: readonly string[]) =>
  (a: Structure, b: Structure): boolean =>
    fields.every((name) => a[name] === b[name]);

/** A struct that prints as `(1, 2)`, and is written `1, 2` on the command line. */
export function numericStruct(
  namespace: string,
  name: string,
  element: Type,
  fields: readonly string[],
): ClassDefinition<Structure> {
  const format = formatterOf(element);
  return {
    name,
    namespace,
    valueType: true,
    copy: (value) => ({ ...value }),
    toText: (value) => `(${fields.map((each) => format(value[each])).join(', ')})`,
    parse(text) {
      const parts = text.replace(/^\s*\((.*)\)\s*$/, '$1').split(',');
      if (parts.length !== fields.length) badText(text, name, `give ${fields.join(', ')}, with commas between them`);
      return structureOf(fields, (_, place) => parseText(element, parts[place]) as number);
    },
  };
}
