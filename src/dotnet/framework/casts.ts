// The tests and casts that depend on what a value is at run time.
import { Boxed, canBeNull, identity, isAssignable, isNull, nonNullable, sameType } from '../index.js';
import { explicitConverter, type Converter, type Type } from '../index.js';
import { cannotRun, raise } from './exceptions.js';
import { traitsOf } from './kinds.js';
import { adapterTo, box, runtimeTypeOf, unboxed } from './objects.js';

const isAbstract = (type: Type): boolean => /\.I[A-Z]\w+$/.test(type.definition) && type.kind !== 'class';

/** An array and a List look the same here, so behind an interface it is not known which a value is. */
export const hidesItsClass = (from: Type, to: Type): boolean =>
  isAbstract(from) &&
  !isAssignable(from, to) &&
  isAssignable(to, from) &&
  to.traits.is === undefined &&
  to.kind !== 'string';

/** `is`. */
export function tester(from: Type, to: Type): (value: unknown) => boolean {
  const target = nonNullable(to);
  return (value) => {
    if (isNull(value)) return false;
    const actual = runtimeTypeOf(from, value);
    if (target.kind === 'object' || sameType(actual, target)) return true;
    if (isAssignable({ ...actual, valueType: false }, target) || adapterTo(actual, target)) return true;
    if (hidesItsClass(actual, target)) cannotRun(`asking whether a value of ${actual.name} is a ${target.name}`);
    if (actual.valueType || !isAssignable(target, actual)) return false;
    return target.kind === 'string'
      ? typeof unboxed(value) === 'string'
      : (target.traits.is?.(unboxed(value)) ?? false);
  };
}

const storageOf = (type: Type): Type => type.traits.enumeration?.underlying ?? type;

/** A cast that changes no value: down from a base, an interface or Object, or through Object. */
export function caster(from: Type, to: Type): Converter {
  if (sameType(from, to)) return identity;
  if (to.kind === 'object') return (value) => box(from, value);
  if (from.kind === 'dynamic' || to.kind === 'dynamic') return explicitConverter(from, to)!;
  const [target, test] = [nonNullable(to), tester(from, to)];
  return (value) => {
    if (isNull(value)) return canBeNull(to) ? null : raise('NullReferenceException');
    // What a test or a program has given has no box, and is taken for what it is asked to be.
    if (from.kind === 'object' && !(value instanceof Boxed)) return explicitConverter(from, to)!(value);
    const [actual, plain] = [runtimeTypeOf(from, value), unboxed(value)];
    if (sameType(storageOf(actual), storageOf(target))) return actual.valueType ? copyOf(actual, plain) : plain;
    if (hidesItsClass(actual, target) ? Array.isArray(plain) : test(value))
      return traitsOf(target).role === 'interface' ? (adapterTo(actual, target) ?? identity)(plain) : plain;
    return raise(
      'InvalidCastException',
      `Unable to cast object of type '${actual.fullName}' to type '${target.fullName}'.`,
    );
  };
}

const copyOf = ({ traits }: Type, value: unknown): unknown => traits.copy?.(value) ?? value;
