import { identity, Types, type Converter, type DateTimeOffset, type Type } from '../../dotnet/index.js';

/** What an expression can see besides `it`. */
export interface Scope {
  /** The run's clock, for `DateTime.Now` and its kin. */
  readonly now: () => DateTimeOffset;
  /** Inside an aggregate: the `it` and the scope around it. */
  readonly outer?: { readonly it: unknown; readonly scope: Scope };
}

export type Evaluate = (it: unknown, scope: Scope) => unknown;

/** A part of an expression, typed and ready to run. */
export interface Term {
  readonly type: Type;
  readonly evaluate: Evaluate;
  /** The text of a literal, which may be read again as another type. */
  readonly literal?: string;
  readonly constant?: { readonly value: unknown };
  /** The member that it reads, which names it in `new(…)`. */
  readonly memberName?: string;
}

/** Takes note of something that works here but that Bonsai refuses. */
export type Warn = (cause: string, hint: string) => void;

export const constant = (type: Type, value: unknown): Term => ({ type, evaluate: () => value, constant: { value } });

export const NULL = constant(Types.Object, null);

export const typeNameOf = (term: Term): string => (term === NULL ? 'null' : term.type.name);

/** Applies a function to a term's value. */
export function mapped({ evaluate }: Term, type: Type, convert: Converter): Term {
  if (convert === identity) return { type, evaluate };
  return { type, evaluate: evaluate === identity ? convert : (it, scope) => convert(evaluate(it, scope)) };
}

export function combined(left: Term, right: Term, type: Type, apply: (a: unknown, b: unknown) => unknown): Term {
  const [first, second] = [left.evaluate, right.evaluate];
  if (right.constant === undefined)
    return { type, evaluate: (it, scope) => apply(first(it, scope), second(it, scope)) };
  const { value } = right.constant;
  return {
    type,
    evaluate: first === identity ? (it) => apply(it, value) : (it, scope) => apply(first(it, scope), value),
  };
}

export function called(
  owner: Evaluate,
  args: readonly Term[],
  type: Type,
  call: (owner: unknown, ...args: never[]) => unknown,
): Term {
  const evaluators = args.map(({ evaluate }) => evaluate as (it: unknown, scope: Scope) => never);
  const [first, second] = evaluators;
  if (args.length === 0) return { type, evaluate: (it, scope) => call(owner(it, scope)) };
  if (args.length === 1) return { type, evaluate: (it, scope) => call(owner(it, scope), first(it, scope)) };
  if (args.length === 2)
    return { type, evaluate: (it, scope) => call(owner(it, scope), first(it, scope), second(it, scope)) };
  return {
    type,
    evaluate: (it, scope) => call(owner(it, scope), ...evaluators.map((evaluate) => evaluate(it, scope))),
  };
}
