// What every value can do, and the interfaces by which values are compared and released.
import {
  Boxed,
  canBeNull,
  comparerOf,
  equalityOf,
  formatterOf,
  inspect,
  isAssignable,
  isNull,
  nonNullable,
} from '../index.js';
import { sameType, storedMembersOf, Types, type Comparer, type Equality, type Long, type Type } from '../index.js';
import { RuntimeType } from '../library/common.js';
import { RUNTIME_TYPE } from '../model/type.js';
import { declareClass, declareInterface, extend, typed, type FrameworkClass } from './declare.js';
import { exceptionTypeOf, raise } from './exceptions.js';
import { BareObject, typeKey } from './kinds.js';

/** The class of a value, not null, that is declared as `type`. */
export function runtimeTypeOf(type: Type, value: unknown): Type {
  if (value instanceof Boxed) return runtimeTypeOf(value.type, value.value);
  const own = (value as { [RUNTIME_TYPE]?: Type })[RUNTIME_TYPE];
  if (own !== undefined) return own;
  if (value instanceof Error) return exceptionTypeOf(value);
  return type.kind === 'object' || type.kind === 'dynamic' ? inspect(value).type : nonNullable(type);
}

export function box(type: Type, value: unknown): Boxed | null {
  if (isNull(value)) return null;
  return value instanceof Boxed ? value : new Boxed(runtimeTypeOf(type, value), value);
}

export const unboxed = (value: unknown): unknown => (value instanceof Boxed ? value.value : value);

const referent = (value: unknown): unknown => (value instanceof Boxed && !value.type.valueType ? value.value : value);
export const sameObject = (a: unknown, b: unknown): boolean => referent(a) === referent(b);

export function objectsEqual(a: unknown, b: unknown): boolean {
  if (isNull(a) || isNull(b)) return a === b;
  const [first, second] = [box(Types.Object, a)!, box(Types.Object, b)!];
  const { ownEquality } = first.type.traits;
  if (ownEquality !== undefined) return ownEquality.equalsObject(first.value, second);
  if (!canBeNull(first.type) || first.type.traits.equalByMembers || first.type === Types.String)
    return sameType(first.type, second.type) && equalityOf(first.type)(first.value, second.value);
  return first.value === second.value;
}

const folded = (value: bigint): number => Number(BigInt.asIntN(32, value ^ (value >> 32n)));
export const combineHashes = (hashes: readonly number[]): number =>
  hashes.reduce((all, hash) => (Math.imul(all, 31) + hash) | 0, 17);

/** .NET's own for numbers. For the rest .NET's differs from one process to the next, so any will do. */
export function hashOf(declared: Type, value: unknown): number {
  if (isNull(value)) return 0;
  const { type, value: plain } = box(declared, value)!;
  const own = type.traits.ownEquality?.hash(plain);
  if (own !== undefined) return typeof own === 'number' ? own : 0;
  if (type.kind === 'float') {
    const number = (plain as number) + 0;
    if (type === Types.Single) return new Int32Array(Float32Array.of(number).buffer)[0];
    return folded(new BigInt64Array(Float64Array.of(number).buffer)[0]);
  }
  if (type.traits.range?.bits === 64) return folded(BigInt(plain as Long));
  if (typeof plain === 'number' || typeof plain === 'boolean') return Number(plain) | 0;
  if (type.kind === 'char') return Math.imul((plain as string).charCodeAt(0), 0x10001);
  if (typeof plain === 'string') return combineHashes(plain.split('').map((each) => each.charCodeAt(0)));
  if (!type.traits.equalByMembers) return 0;
  return combineHashes(storedMembersOf(type).map((member) => hashOf(member.type, member.get(plain))));
}

const cannotCompare = (): never => raise('InvalidOperationException', 'Failed to compare two elements in the array.');

export interface ComparerValue {
  Compare: Comparer;
}

export const orderOf = (type: Type, given?: ComparerValue | null): Comparer =>
  given ? (a, b) => given.Compare(a, b) : (comparerOf(type) ?? cannotCompare);

export interface EqualityValue {
  Equals: Equality;
  GetHashCode(value: unknown): number;
}

export interface Disposable {
  Dispose(): void;
}

export const IDisposable = declareInterface('System.IDisposable', ['void Dispose()'], {
  parts: () => ({ disposable: true, is: (value) => typeof (value as Partial<Disposable>).Dispose === 'function' }),
});

export const IComparableOf = declareInterface('System.IComparable<T>', ['int CompareTo(T other)']);
export const IComparable = declareInterface('System.IComparable', ['int CompareTo(object obj)'], { suffix: 'Object' });
export const IEquatable = declareInterface('System.IEquatable<T>', ['bool Equals(T other)'], { suffix: 'Typed' });
export const IComparer = declareInterface('System.Collections.Generic.IComparer<T>', ['int Compare(T x, T y)']);
export const IEqualityComparer = declareInterface('System.Collections.Generic.IEqualityComparer<T>', [
  'bool Equals(T x, T y)',
  'int GetHashCode(T obj)',
]);

const isInterface = (type: Type, { definition, parameterNames }: FrameworkClass): boolean =>
  type.definition === definition && type.args.length === parameterNames.length;

/** Numbers, text and the like have no methods of their own here, so as one of these interfaces they are wrapped. */
export function adapterTo(from: Type, to: Type): ((value: unknown) => unknown) | undefined {
  const isOrdered = [IComparable, IComparableOf].some((each) => isInterface(to, each));
  if (!isOrdered && !isInterface(to, IEquatable)) return undefined;
  const compare = comparerOf(from);
  if (compare === undefined || isAssignable(from, to) || !sameType(to.args[0] ?? from, from)) return undefined;
  return (value) => ({
    CompareTo: (other: unknown) => compare(value, other),
    CompareToObject: (other: unknown) => (other === null ? 1 : compare(value, unboxed(other))),
    EqualsTyped: (other: unknown) => equalityOf(from)(value, other),
  });
}

/** Its members belong to every type. */
export const everyType = declareClass('System.Object', {
  members: () => ({
    'string ToString()': typed((_, { owner }) => formatterOf(owner)),
    'bool Equals(object obj)': typed(
      (_, { owner }) =>
        (self, other) =>
          objectsEqual(box(owner, self), other),
    ),
    'int GetHashCode()': typed(
      (_, { owner }) =>
        (self) =>
          hashOf(owner, self),
    ),
    'Type GetType()': typed(
      (_, { owner }) =>
        (self) =>
          runtimeTypeOf(owner, self),
    ),
    'static bool Equals(object objA, object objB)': objectsEqual,
    'static bool ReferenceEquals(object objA, object objB)': sameObject,
  }),
});

export const objectClasses: readonly FrameworkClass[] = [
  ...[IDisposable, IComparable, IComparableOf, IEquatable, IComparer, IEqualityComparer],
  declareInterface('System.ICloneable', ['object Clone()']),
  extend(Types.Object, () => ({ 'new()': () => new Boxed(BareObject, {}) })),
  extend(RuntimeType, () => ({
    'static bool op_Equality(Type left, Type right)': (a: Type | null, b: Type | null) =>
      (a && typeKey(a)) === (b && typeKey(b)),
    'static bool op_Inequality(Type left, Type right)': (a: Type | null, b: Type | null) =>
      (a && typeKey(a)) !== (b && typeKey(b)),
    'bool IsEnum': (type: Type) => type.kind === 'enum',
    'bool IsArray': (type: Type) => type.kind === 'array',
  })),
  declareClass('System.Collections.Generic.Comparer<T>', {
    parts: (T) => ({ interfaces: [IComparer.of(T)] }),
    members: () => ({
      'static Comparer<T> Default': typed(({ T }) => () => ({ Compare: orderOf(T) })),
      'static Comparer<T> Create(Comparison<T> comparison)': (Compare: Comparer) => ({ Compare }),
    }),
  }),
  declareClass('System.Collections.Generic.EqualityComparer<T>', {
    parts: (T) => ({ interfaces: [IEqualityComparer.of(T)] }),
    members: () => ({
      'static EqualityComparer<T> Default': typed(({ T }) => () => ({
        Equals: equalityOf(T),
        GetHashCode: (value: unknown) => hashOf(T, value),
      })),
    }),
  }),
];
