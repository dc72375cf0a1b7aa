import { located, raise } from '../../dotnet/framework/exceptions.js';
import { makeType, typeKey, type Callable } from '../../dotnet/framework/index.js';
import { canBeNull, type Type } from '../../dotnet/index.js';
import { refuse } from '../fault.js';
import { MAX_TYPE_NAME } from '../limits.js';
import type { Program } from '../symbols/program.js';
import type { Where } from '../symbols/type-names.js';
import type { Located } from '../syntax/tree.js';
import type { Unit } from './code.js';

/** Something that can be assigned to. */
export interface Place {
  /** Works out what the place depends on, once. */
  readonly setup: readonly string[];
  readonly read: string;
  /** `value` is a name, which may be read more than once. */
  write(value: string): string;
}

/** A bound expression. */
export interface Term {
  readonly type: Type;
  readonly code: string;
  readonly constant?: { readonly value: unknown };
  readonly place?: () => Place;
  /** Whether its place is storage, in which a struct can be changed. A property's is not. */
  readonly isVariable?: boolean;
  /** For a struct that nothing else holds: code that gives the very object, to be changed in place. */
  readonly unshared?: string;
  readonly isNeverNull?: boolean;
  readonly lambda?: Lambda;
  readonly group?: MethodGroup;
}

export interface BoundLambda {
  readonly results: readonly Term[];
  fits(returns: Type): boolean;
  write(returns: Type): string;
}

export interface Lambda {
  /** Undefined for `delegate { }`, which takes any. */
  readonly parameters: readonly { readonly type?: Type; readonly mode?: 'ref' | 'out' }[] | undefined;
  bind(parameterTypes: readonly Type[]): BoundLambda;
}

export interface MethodGroup extends Located {
  readonly name: string;
  readonly ranks: readonly (readonly Callable[])[];
  readonly typeArguments: readonly Type[];
  /** What instance methods are called on. */
  readonly receiver?: Term;
  /** Whether it follows a value and a dot, so that it may be an extension method, but no static one. */
  readonly followsValue?: boolean;
  /** For messages. */
  readonly owner: Type;
}

export const NullType = makeType('null');
export const LambdaType = makeType('a lambda');
export const GroupType = makeType('a method');

export const hasType = ({ type }: Term): boolean => type !== NullType && type !== LambdaType && type !== GroupType;

export function checkSize(type: Type, at: Located): void {
  if (typeKey(type).length > MAX_TYPE_NAME) refuse(at, `a type's name is longer than the limit of ${MAX_TYPE_NAME}`);
}

/** One JavaScript function that is being written. */
export interface Frame {
  readonly temporaries: string[];
  /** The code of a `return`. */
  returning(value: Term | undefined, at: Located): string;
  /** In an iterator, the type of what it yields. */
  readonly yields?: Type;
}

export interface Scope {
  readonly locals: Map<string, Term>;
  /** The JavaScript names to be declared at its start. */
  readonly declared: string[];
  readonly outer?: Scope;
}

export interface Context {
  readonly unit: Unit;
  readonly where: Where;
  readonly program: Program;
  readonly frame: Frame;
  readonly scope: Scope;
  readonly self?: Term;
  readonly isChecked?: boolean;
  /** In a constructor, where read-only fields can be set. */
  readonly isConstructing?: boolean;
  /** What stands before the `?.` that is being bound. */
  readonly receiver?: Term;
  /** The name of the exception that `throw;` throws again. */
  readonly caught?: string;
  /** The label that `continue` goes to. */
  readonly loop?: string;
  readonly switch?: { readonly label: string; readonly value: string; readonly type: Type };
}

export const newScope = (outer?: Scope): Scope => ({ locals: new Map(), declared: [], outer });
export const inNewScope = (context: Context): Context => ({ ...context, scope: newScope(context.scope) });
export const declarationOf = (names: readonly string[]): string => (names.length === 0 ? '' : `let ${names.join()};`);

export function localNamed(innermost: Scope, name: string): Term | undefined {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.outer)
    if (scope.locals.has(name)) return scope.locals.get(name);
  return undefined;
}

export function temporary({ unit, frame }: Context): string {
  frame.temporaries.push(unit.name());
  return frame.temporaries.at(-1)!;
}

export const sequence = (...parts: readonly string[]): string => `(${parts.join()})`;

export function storedTerm(type: Type, name: string): Term {
  return {
    type,
    code: name,
    isVariable: true,
    place: () => ({ setup: [], read: name, write: (value) => `${name}=${value}` }),
  };
}

export function constantTerm({ unit }: Context, type: Type, value: unknown): Term {
  return {
    type,
    code: value === null ? 'null' : unit.constant(value),
    constant: { value },
    isNeverNull: value !== null,
  };
}

/** A term's value alone, so that it is no longer a variable. */
export const valueOf = ({ type, code, constant, lambda, group, isNeverNull }: Term): Term => ({
  type,
  code,
  constant,
  lambda,
  group,
  isNeverNull,
});

const nullReference = (): never => raise('NullReferenceException');

/** The code of a value whose member is about to be used. */
export function dereferenced({ unit }: Context, { type, code, unshared, isNeverNull }: Term): string {
  return (
    unshared ??
    (isNeverNull || type.kind === 'nullable' || !canBeNull(type)
      ? code
      : `(${code}??${unit.constant(nullReference)}())`)
  );
}

/** The entry that marks an error with a line of this file. */
export function locator({ unit, where }: Context): string {
  return unit.entry({ make: () => (error: unknown, line: number) => located(error, { file: where.file.path, line }) });
}

/** `at` holds the line that is being run, so that an exception can name it. */
export function functionText(context: Context, head: string, body: string, line: number): string {
  const names = declarationOf([`at=${line}`, ...context.frame.temporaries, ...context.scope.declared]);
  return `${head}{${names}try{${body}}catch(error){throw ${locator(context)}(error,at)}}`;
}
