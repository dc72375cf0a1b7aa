import { box } from '../../dotnet/framework/objects.js';
import { Types, type Type } from '../../dotnet/index.js';
import { refuse, unsupported } from '../fault.js';
import type { ScriptVariable } from '../symbols/members.js';
import type { Where } from '../symbols/type-names.js';
import type { Expression, FieldSyntax, PropertySyntax } from '../syntax/tree.js';
import { Unit } from './code.js';
import { constantTerm, type Context } from './context.js';
import { cast, convert } from './conversions.js';
import { bindExpression } from './expressions.js';
import { outermostContext } from './routines.js';

/** The value of a constant, or of a parameter's default. Null stands for any type's default. */
export function constantOf(where: Where, syntax: Expression, type: Type): unknown {
  const context = outermostContext(new Unit(where));
  const term = bindExpression(context, syntax);
  if (term.constant && type.kind === 'object') return box(term.type, term.constant.value);
  if (syntax.kind === 'default' || (syntax.kind === 'new' && syntax.args.length === 0))
    return term.constant?.value ?? null;
  return (convert(context, term, type, syntax).constant ?? refuse(syntax, 'a constant is needed here')).value;
}

function mentions(syntax: Expression, name: string): boolean {
  if (syntax.kind === 'binary') return mentions(syntax.left, name) || mentions(syntax.right, name);
  if ('operand' in syntax) return mentions(syntax.operand, name);
  return 'inner' in syntax ? mentions(syntax.inner, name) : syntax.kind === 'name' && syntax.name === name;
}

/** In an enum's declaration, its other members are plain numbers. */
function amongNumbers(where: Where, syntax: Expression, underlying: Type): Context {
  const context = outermostContext(new Unit(where));
  for (const { name, constant } of where.owner!.members().variables) {
    if (mentions(syntax, name)) context.scope.locals.set(name, constantTerm(context, underlying, constant!()));
  }
  return context;
}

export function enumConstant(
  where: Where,
  syntax: FieldSyntax | PropertySyntax,
  before: ScriptVariable | undefined,
): number {
  const underlying = where.owner!.bases.base ?? Types.Int32;
  if (syntax.value === undefined) return before ? (before.constant!() as number) + 1 : 0;
  const context = amongNumbers(where, syntax.value, underlying);
  const { value } =
    cast(context, bindExpression(context, syntax.value), underlying, syntax).constant ??
    refuse(syntax, 'a constant is needed here');
  return typeof value === 'number' ? value : unsupported(syntax, "an enum's value beyond 2^53");
}
