import { ShohinError } from '../../support/errors.js';
import { nullValue } from '../faults.js';
import { canBeNull, elementsOf, elementTypeOf, isAssignable, mayBeAssignable, nonNullable } from '../model/queries.js';
import { identity, sameType, type Converter, type Type } from '../model/type.js';
import { Boxed } from '../values/boxed.js';
import { DateTimeOffset, type DateTime } from '../values/date-time.js';
import { fromJavaScript, toJavaScript } from './javascript.js';
import { chain, isNumberLike, numericConverter, widens } from './numeric-conversion.js';
import { inspect, isNull } from './run-time-type.js';

export function passingNull(convert: Converter): Converter {
  return convert === identity ? identity : (value) => (value === null ? null : convert(value));
}

function invalidCast(from: Type, to: Type): never {
  throw new ShohinError('invalid-cast', `cannot cast a value of ${from.name} to ${to.name}`);
}

function unboxer(to: Type): Converter {
  const target = nonNullable(to);
  const storage = (type: Type): Type => type.traits.enumeration?.underlying ?? type;
  return (boxed) => {
    if (isNull(boxed)) return canBeNull(to) ? null : nullValue(`convert to ${to.name}`);
    if (!(boxed instanceof Boxed)) return fromJavaScript(to, boxed);
    const { type, value } = boxed;
    return sameType(storage(type), storage(target)) || isAssignable(type, target) ? value : invalidCast(type, to);
  };
}

function referenceConverter(from: Type, to: Type): Converter {
  const [source, target] = [elementTypeOf(from), elementTypeOf(to)];
  if (source === undefined || target?.kind !== 'object' || source.kind === 'object') return identity;
  const box = implicitConverter(source, target)!;
  return passingNull((items) => Array.from(elementsOf(items), box));
}

/** The conversion that C# makes without a cast, if there is one. */
export function implicitConverter(from: Type, to: Type): Converter | undefined {
  if (sameType(from, to)) return identity;
  if (to.kind === 'dynamic') return toJavaScript(from);
  if (from.kind === 'dynamic') return (value) => fromJavaScript(to, value);
  if (to.kind === 'object') {
    const type = nonNullable(from);
    return (value) => (value === null ? null : new Boxed(type, value));
  }
  if (to.kind === 'nullable') {
    const convert = implicitConverter(nonNullable(from), to.args[0]);
    return convert && passingNull(convert);
  }
  if (widens(from, to)) return numericConverter(from, to, false);
  if (from.kind === 'dateTime' && to.kind === 'dateTimeOffset')
    return (value) => DateTimeOffset.fromDateTime(value as DateTime);
  if (isAssignable(from, to)) return referenceConverter(from, to);
  if (mayBeAssignable(from, to)) {
    return to.kind === 'observable' ? identity : chain(toJavaScript(from), (value) => fromJavaScript(to, value));
  }
  return undefined;
}

function downcaster(from: Type, to: Type): Converter {
  const { is } = to.traits;
  if (is !== undefined) return passingNull((value) => (is(value) ? value : invalidCast(from, to)));
  if (to.kind === 'array' || to.kind === 'list')
    return passingNull((value) => (Array.isArray(value) ? value : invalidCast(from, to)));
  return identity;
}

/** `Expression.Convert`, or `ConvertChecked`, if .NET has that cast. */
export function explicitConverter(from: Type, to: Type, options: { checked?: boolean } = {}): Converter | undefined {
  if (from.kind === 'dynamic' && isNumberLike(nonNullable(to))) return dynamicCaster(to, options);
  const direct = implicitConverter(from, to) ?? from.traits.castTo?.(to) ?? to.traits.castFrom?.(from);
  if (direct !== undefined) return direct;
  if (from.kind === 'object') return unboxer(to);
  if (from.kind === 'nullable' || to.kind === 'nullable') {
    const convert = explicitConverter(nonNullable(from), nonNullable(to), options);
    if (convert === undefined || to.kind === 'nullable') return convert && passingNull(convert);
    return (value) => convert(value ?? nullValue(`convert to ${to.name}`));
  }
  if (isNumberLike(from) && isNumberLike(to)) return numericConverter(from, to, options.checked ?? false);
  // Expression.Convert treats a Boolean as 0 or 1, though C# does not.
  if (from.kind === 'boolean' && isNumberLike(to) && to.kind !== 'decimal') {
    return to.kind === 'char' ? (value) => String.fromCharCode(Number(value)) : Number;
  }
  return isAssignable(to, from) ? downcaster(from, to) : undefined;
}

/** A cast of a Dynamic number drops its fraction, where an implicit conversion would refuse it. */
function dynamicCaster(to: Type, options: { checked?: boolean }): Converter {
  return (given) => {
    if (isNull(given)) return fromJavaScript(to, given);
    const { type, value } = inspect(given);
    return explicitConverter(type, to, options)?.(value) ?? fromJavaScript(to, given);
  };
}
