import { Void } from '../../dotnet/framework/index.js';
import { nonNullable } from '../../dotnet/index.js';
import { isNumberLike } from '../../dotnet/rules/numeric-conversion.js';
import { refuse } from '../fault.js';
import type { ExpressionOf, Located } from '../syntax/tree.js';
import { sequence, temporary, type Context, type Place, type Term } from './context.js';
import { cast, convert } from './conversions.js';
import { bindExpression } from './expressions.js';
import { binary, stepped } from './operators.js';
import type { EventTerm } from './variables.js';

const placeOf = ({ place }: Term, at: Located): Place => (place ?? refuse(at, 'this cannot be assigned to here'))();

function stored(context: Context, { setup, write }: Place, value: Term): Term {
  const held = temporary(context);
  return { type: value.type, code: sequence(...setup, `${held}=${value.code}`, write(held), held) };
}

export function assignTo(context: Context, target: Term, value: Term, at: Located): Term {
  return stored(context, placeOf(target, at), convert(context, value, target.type, at));
}

export function bindAssignment(context: Context, syntax: ExpressionOf<'assign'>): Term {
  const [target, value] = [syntax.target, syntax.value].map((each) => bindExpression(context, each));
  const { operator } = syntax;
  if (operator === undefined) return assignTo(context, target, value, syntax);
  if ('change' in target)
    return { ...(target as EventTerm).change(operator === '+' ? 'add' : 'remove', value), type: Void };
  const place = placeOf(target, syntax);
  const result = binary(context, operator, { type: target.type, code: place.read }, value, syntax);
  // `small += 1` is computed as an Int32, and cast back.
  const fit = isNumberLike(nonNullable(target.type)) ? cast : convert;
  return stored(context, place, fit(context, result, target.type, syntax));
}

export function bindStep(context: Context, syntax: ExpressionOf<'step'>): Term {
  const target = bindExpression(context, syntax.operand);
  const [place, old] = [placeOf(target, syntax), temporary(context)];
  const result = stepped(context, syntax.operator, { type: target.type, code: `(${old}=${place.read})` }, syntax);
  const { type, code } = stored(context, place, result);
  return { type, code: syntax.prefix ? code : sequence(code, old) };
}
