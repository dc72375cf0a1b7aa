import type { BinaryName, Type, UnaryName } from '../../dotnet/index.js';

/** A type, or its name: `Double`, `Int32?`, `List<String>`, or a class or enum of the schema. */
export type TypeReference = string | Type;

export interface AddedMember<Self> {
  readonly type: TypeReference;
  get(self: Self): unknown;
}

export interface AddedMethod<Self> {
  readonly parameters?: readonly TypeReference[];
  readonly returns: TypeReference;
  call(self: Self, ...args: never[]): unknown;
}

export interface AddedOperator {
  readonly parameters: readonly TypeReference[];
  readonly returns: TypeReference;
  apply(...operands: never[]): unknown;
}

/** The counterpart of a C# partial class. Where a result is of a schema's class, a plain object of members will do. */
export interface ClassExtension<Self = Record<string, unknown>> {
  /** `Cat`, or with its namespace, `Pets.Cat`. */
  readonly name: string;
  /** Computed members. They are never written to JSON or YAML. */
  readonly members?: Readonly<Record<string, AddedMember<Self>>>;
  readonly methods?: Readonly<Record<string, AddedMethod<Self>>>;
  /** A bare function takes objects of the class, and gives one, or a Boolean if it is a comparison. */
  readonly operators?: {
    readonly [Name in BinaryName | UnaryName]?:
      ((left: Self, right: Self) => unknown) | AddedOperator | readonly AddedOperator[];
  };
}

// Registered, so that it does not matter which copy of shohin a module has imported.
const IS_EXTENSION = Symbol.for('shohin.classExtension');

/** Adds members and operators to a class of a schema. A module in `Extensions/` exports the result. */
export function extendClass<Self = Record<string, unknown>>(extension: ClassExtension<Self>): ClassExtension<Self> {
  return Object.freeze({ ...extension, [IS_EXTENSION]: true });
}

export function isClassExtension(value: unknown): value is ClassExtension {
  return typeof value === 'object' && value !== null && IS_EXTENSION in value;
}
