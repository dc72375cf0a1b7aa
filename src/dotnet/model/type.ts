import type { DateTimeOffset } from '../values/date-time.js';

export type Kind =
  | 'boolean'
  | 'char'
  | 'string'
  | 'integer'
  | 'float'
  | 'decimal'
  | 'object'
  | 'dynamic'
  | 'unit'
  | 'timeSpan'
  | 'dateTime'
  | 'dateTimeOffset'
  | 'enum'
  | 'nullable'
  | 'tuple'
  | 'record'
  | 'keyValuePair'
  | 'array'
  | 'list'
  | 'dictionary'
  | 'lookup'
  | 'grouping'
  | 'enumerable'
  | 'observable'
  | 'class';

/** A .NET type. `Value` is how its values look in JavaScript. Compare types with `sameType`. */
export interface Type<Value = unknown> {
  readonly kind: Kind;
  /** As messages show it: `Tuple<Int32,String>`, `Int32[]`, `Int32?`. */
  readonly name: string;
  /** As the CLR prints it: ``System.Tuple`2[System.Int32,System.String]``. */
  readonly fullName: string;
  /** The CLR name without type arguments: `System.Tuple`. */
  readonly definition: string;
  readonly args: readonly Type[];
  readonly base?: Type;
  readonly interfaces: readonly Type[];
  /** A struct, which is never null. */
  readonly valueType: boolean;
  readonly traits: Traits;
  /** Never set: it only carries `Value` for TypeScript. */
  readonly sample?: Value;
}

export type Converter = (value: unknown) => unknown;

/** An object of a script's class, or of a schema's, gives its class under this key. */
export const RUNTIME_TYPE = Symbol.for('shohin.runtimeType');

/** The converter for when there is nothing to do. Callers compare with it to skip the call. */
export const identity: Converter = (value) => value;

export interface Member<Owner = unknown> {
  readonly name: string;
  readonly type: Type;
  readonly get: (owner: Owner) => unknown;
  /** Changes the owner in place. Only a language with assignment uses it. */
  readonly set?: (owner: Owner, value: never) => void;
  /** A field and not a property. CsvWriter lists fields first. */
  readonly field?: boolean;
  /** Worked out from the other members, so it is no part of the value: not compared, read from a file or given by a program. */
  readonly derived?: boolean;
  /** Marked `[XmlIgnore]`, which keeps it out of CsvWriter's columns. */
  readonly unlisted?: boolean;
}

export interface Method<Owner = unknown> {
  readonly name: string;
  readonly parameters: readonly Type[];
  readonly returns: Type;
  readonly call: (owner: Owner, ...args: never[]) => unknown;
  /** The last parameter is an array, which C# fills from the remaining arguments. */
  readonly params?: boolean;
  /** It changes its owner, as a vector's `Normalize` does. A language without assignment does not offer it. */
  readonly mutates?: boolean;
}

/** What a static member or method gets in place of an owner. */
export interface StaticScope {
  /** The run's clock. */
  readonly now: () => DateTimeOffset;
}

/** What follows a type's name: `Math.PI`, `Int32.Parse(…)`. Their owner is a `StaticScope`. */
export interface Statics {
  readonly members: readonly Member[];
  readonly methods: readonly Method[];
}

export interface Constructor<Value = unknown> {
  readonly parameters: readonly Type[];
  readonly create: (...args: never[]) => Value;
  /** The last parameter is an array, which C# fills from the remaining arguments. */
  readonly params?: boolean;
}

export interface Indexer<Owner = unknown> {
  readonly parameters: readonly Type[];
  readonly returns: Type;
  readonly get: (owner: Owner, ...keys: never[]) => unknown;
  readonly set?: (owner: Owner, value: never, ...keys: never[]) => void;
}

export type ArithmeticName = 'Add' | 'Subtract' | 'Multiply' | 'Divide' | 'Modulo';
export type BitwiseName = 'And' | 'Or' | 'ExclusiveOr' | 'LeftShift' | 'RightShift';
export type ComparisonName =
  'Equal' | 'NotEqual' | 'LessThan' | 'LessThanOrEqual' | 'GreaterThan' | 'GreaterThanOrEqual';
export type BinaryName = ArithmeticName | BitwiseName | ComparisonName;
export type UnaryName = 'Negate' | 'Not';

/** An operator that a type defines for itself, with one parameter or two. */
export interface OperatorOverload {
  readonly name: BinaryName | UnaryName;
  readonly parameters: readonly Type[];
  readonly returns: Type;
  readonly apply: (...operands: never[]) => unknown;
}

export interface IntegerRange {
  readonly bits: 8 | 16 | 32 | 64;
  readonly signed: boolean;
  readonly min: number | bigint;
  readonly max: number | bigint;
}

export interface Enumeration {
  /** Names and values, in order of value. */
  readonly members: readonly (readonly [name: string, value: number])[];
  readonly flags: boolean;
  readonly underlying: Type;
}

/** What a type can do beyond its kind. Lists are made on demand, since they may mention the type itself. */
export interface Traits {
  readonly members?: () => readonly Member[];
  /** What CsvWriter writes, where that is not every member. */
  readonly dataMembers?: () => readonly Member[];
  /** For a class with `is`: whether its objects, which keep their members under their names, may hold an Object. */
  readonly holdsObject?: () => boolean;
  /** Members that it lacks here, but that a lab's own C# is likely to add. */
  readonly likelyMembers?: () => readonly string[];
  /** The real type has members and methods that are not here, so a name that we do not know is missing, not wrong. */
  readonly incomplete?: boolean;
  readonly methods?: () => readonly Method[];
  readonly statics?: () => Statics;
  readonly constructors?: () => readonly Constructor[];
  readonly operators?: () => readonly OperatorOverload[];
  readonly indexer?: () => Indexer | readonly Indexer[];
  readonly range?: IntegerRange;
  readonly enumeration?: Enumeration;
  readonly disposable?: boolean;
  /** Type arguments may be swapped for their base types, as in `IEnumerable<out T>`. */
  readonly covariant?: boolean;
  /** Two values are equal when their members are. */
  readonly equalByMembers?: boolean;
  readonly defaultValue?: () => unknown;
  /** A struct's copy, which shares nothing that `set` could change. */
  readonly copy?: (value: unknown) => unknown;
  readonly toText?: (value: unknown) => string;
  readonly parse?: (text: string) => unknown;
  readonly is?: (value: unknown) => boolean;
  readonly from?: (value: unknown) => unknown;
  readonly castTo?: (to: Type) => Converter | undefined;
  readonly castFrom?: (from: Type) => Converter | undefined;
  /** Of a class that decides these for itself, as a script's may. Neither is given null. */
  readonly ownEquality?: OwnEquality & { equalsObject(value: unknown, other: unknown): boolean };
  readonly ownOrder?: (a: unknown, b: unknown) => number;
  /** For a type that scripts may add to: its own members without theirs. */
  readonly unscriptedMembers?: () => readonly Member[];
}

export interface OwnEquality {
  equals(a: unknown, b: unknown): boolean;
  /** The same for equal values, or the value itself if it equals no other. */
  hash(value: unknown): unknown;
}

export interface TypeParts extends Traits {
  readonly name?: string;
  readonly fullName?: string;
  readonly args?: readonly Type[];
  readonly base?: Type;
  readonly interfaces?: readonly Type[];
  readonly valueType?: boolean;
}

// A tuple of tuples doubles its name with each level, so names are cut before they grow without bound.
const LONGEST_NAME = 2000;
const cut = (name: string): string => (name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name);

export function createType<Value>(kind: Kind, definition: string, parts: TypeParts = {}): Type<Value> {
  const { name, fullName, args = [], base, interfaces = [], valueType = false, ...traits } = parts;
  const shortName = definition.slice(definition.lastIndexOf('.') + 1);
  const plain = args.length === 0;
  return Object.freeze({
    kind,
    name: cut(name ?? (plain ? shortName : `${shortName}<${args.map((arg) => arg.name).join(',')}>`)),
    fullName: cut(
      fullName ?? (plain ? definition : `${definition}\`${args.length}[${args.map((arg) => arg.fullName).join(',')}]`),
    ),
    definition,
    args,
    base,
    interfaces,
    valueType,
    traits,
  });
}

export function sameType(a: Type, b: Type): boolean {
  return a === b || (a.kind === b.kind && a.definition === b.definition && sameTypes(a.args, b.args));
}

export function sameTypes(a: readonly Type[], b: readonly Type[]): boolean {
  return a.length === b.length && a.every((type, index) => sameType(type, b[index]));
}

/** A member that is stored under its own name, or else computed by `get`. */
export function member<Owner>(name: string, type: Type, get?: (owner: Owner) => unknown): Member {
  return { name, type, get: (get as Converter | undefined) ?? ((owner) => (owner as Record<string, unknown>)[name]) };
}

export function once<Result>(make: () => Result): () => Result {
  let result: Result | undefined;
  return () => (result ??= make());
}
