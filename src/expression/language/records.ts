import { ShohinError } from '../../support/errors.js';
import { recordOf, sameType, type Type } from '../../types/index.js';
import type { Evaluate, Term } from './term.js';

export interface NamedTerm extends Term {
  readonly name: string;
}

/** An object literal is much quicker than members set in a loop, so the usual sizes have one. */
function recordMaker(fields: readonly NamedTerm[]): Evaluate {
  const [a, b, c] = fields.map(({ name }) => name);
  const [first, second, third] = fields.map(({ evaluate }) => evaluate);
  if (fields.length === 1) return (it, scope) => ({ [a]: first(it, scope) });
  if (fields.length === 2) return (it, scope) => ({ [a]: first(it, scope), [b]: second(it, scope) });
  if (fields.length === 3)
    return (it, scope) => ({ [a]: first(it, scope), [b]: second(it, scope), [c]: third(it, scope) });
  const blank = Object.fromEntries(fields.map(({ name }): [string, unknown] => [name, null]));
  return (it, scope) => {
    const record = { ...blank };
    for (const { name, evaluate } of fields) record[name] = evaluate(it, scope);
    return record;
  };
}

/** `new(…)`. */
export function recordTerm(fields: readonly NamedTerm[]): Term {
  const types = new Map<string, Type>();
  for (const { name, type } of fields) {
    // Bonsai lets the last of two members win, if they are of one type.
    if (!sameType(types.get(name) ?? type, type))
      throw new ShohinError('bad-expression', `two members are named ${name}`);
    types.set(name, type);
  }
  return { type: recordOf(Array.from(types, ([name, type]) => ({ name, type }))), evaluate: recordMaker(fields) };
}
