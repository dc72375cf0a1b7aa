import { ShohinError } from '../../support/errors.js';
import { recordOf, sameType, type Type } from '../../dotnet/index.js';
import type { Evaluate, Term } from './term.js';

export interface NamedTerm extends Term {
  readonly name: string;
}

/** V8 is slow at computed keys in a literal, and at one store that sees many names: so the first members have their own. */
function recordMaker(fields: readonly NamedTerm[]): Evaluate {
  // Storing to `__proto__` would set the prototype, unless it is a member already.
  const hasProto = fields.some(({ name }) => name === '__proto__');
  const [first, second, third, ...others] = fields;
  return (it, scope) => {
    const record: Record<string, unknown> = hasProto ? { ['__proto__']: null } : {};
    if (first) record[first.name] = first.evaluate(it, scope);
    if (second) record[second.name] = second.evaluate(it, scope);
    if (third) record[third.name] = third.evaluate(it, scope);
    for (const { name, evaluate } of others) record[name] = evaluate(it, scope);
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
