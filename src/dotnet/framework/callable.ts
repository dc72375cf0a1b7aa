// Members as a language with generics, `out` and assignment needs them. The engine's own are given in this form too.
import type { DateTimeOffset, Type } from '../index.js';

export type Routine = (...args: never[]) => unknown;
export type AnyRoutine = (...args: unknown[]) => unknown;

/** What is passed for a `ref` or an `out` parameter. */
export interface Reference<Value = unknown> {
  get(): Value;
  set(value: Value): void;
}

/** All that code may use of the run that it is in. */
export interface Host {
  now(): DateTimeOffset;
  elapsedTicks(): number;
  write(text: string): void;
  /** For a generator that is given no seed. */
  nextSeed(): number;
}

export interface Place {
  readonly file: string;
  readonly line: number;
}

/** One use of a member, with no type parameter left in it. */
export interface Site {
  readonly owner: Type;
  readonly typeArguments: readonly Type[];
  readonly host: Host;
  readonly place: Place;
}

export interface Parameter {
  /** Empty where it is not known. */
  readonly name: string;
  readonly type: Type;
  readonly mode?: 'ref' | 'out';
  readonly isParams?: boolean;
  /** Gives the value of an optional one. */
  readonly fallback?: () => unknown;
}

export interface Callable {
  readonly name: string;
  readonly owner: Type;
  readonly isStatic: boolean;
  readonly typeParameters: readonly Type[];
  /** How many of them a call may name, if not all. The rest are inferred. */
  readonly writtenArity?: number;
  readonly parameters: readonly Parameter[];
  readonly returns: Type;
  readonly isExtension?: boolean;
  /** It changes the struct that it is called on. */
  readonly mutates?: boolean;
  /** An instance's routine takes the instance first. A setter takes the value last. */
  link(site: Site): Routine;
}

/** A field, a property or an indexer. */
export interface Variable {
  readonly name: string;
  readonly owner: Type;
  readonly type: Type;
  readonly isStatic: boolean;
  readonly isField?: boolean;
  readonly get?: Callable;
  readonly set?: Callable;
  readonly constant?: { readonly value: unknown };
}

export const CONSTRUCTOR = 'new';
export const INDEXER = 'this';
