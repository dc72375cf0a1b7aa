import { sizeInBytes } from '../../dotnet/framework/bytes.js';
import { caster, tester } from '../../dotnet/framework/casts.js';
import { Void } from '../../dotnet/framework/index.js';
import { nonNullable, nullableOf, Types, type Type } from '../../dotnet/index.js';
import { RuntimeType } from '../../dotnet/library/common.js';
import { refuse, unsupported } from '../fault.js';
import { resolveType } from '../symbols/type-names.js';
import type { Expression, ExpressionOf, Hole } from '../syntax/tree.js';
import { bindAssignment, bindStep } from './assignments.js';
import { bindArguments, bindCall } from './calls.js';
import { constantTerm, hasType, NullType, temporary, type Context, type Term } from './context.js';
import { cast, checkTestable, convert, convertsImplicitly, implicitConversion } from './conversions.js';
import { bindAnonymous, bindNew, bindNewArray, defaultTerm, withType } from './creations.js';
import { bindLambda } from './lambdas.js';
import { baseOf, bindNamed } from './names.js';
import { binary, textTerm, unary } from './operators.js';
import { indexed } from './variables.js';

const { Boolean: Bool, Int32, Int64, String: Text } = Types;

export const bindCondition = (context: Context, syntax: Expression): Term =>
  convert(context, bindExpression(context, syntax), Bool, syntax);

function bindConditional(context: Context, syntax: ExpressionOf<'conditional'>): Term {
  const condition = bindCondition(context, syntax.condition);
  const arms = [syntax.whenTrue, syntax.whenFalse].map((arm) => bindExpression(context, arm));
  const holding = arms
    .filter((arm, index) => hasType(arm) && implicitConversion(context, arms[1 - index], arm.type, syntax))
    .map(({ type }) => type);
  // Where a constant lets each arm convert to the other's type, the wider type wins.
  const type = holding.find((each) => holding.every((other) => convertsImplicitly(other, each))) ?? holding[0];
  if (type === undefined) refuse(syntax, `${arms[0].type.name} and ${arms[1].type.name} have no type in common`);
  const [first, second] = arms.map((arm) => convert(context, arm, type, syntax));
  if (condition.constant && first.constant && second.constant) return condition.constant.value ? first : second;
  return { type, code: `(${condition.code}?${first.code}:${second.code})` };
}

function bindIfNotNull(context: Context, { target, rest }: ExpressionOf<'ifNotNull'>): Term {
  const [value, held] = [withType(bindExpression(context, target), target), temporary(context)];
  const result = bindExpression(
    { ...context, receiver: { type: nonNullable(value.type), code: held, isNeverNull: true } },
    rest,
  );
  return {
    type: result.type === Void ? Void : nullableOf(withType(result, rest).type),
    code: `((${held}=${value.code})===null?null:${result.code})`,
  };
}

function bindTypeTest(context: Context, syntax: ExpressionOf<'is' | 'as'>): Term {
  const [operand, to] = [bindExpression(context, syntax.operand), resolveType(context.where, syntax.type)];
  checkTestable(operand.type, to, syntax);
  const tryCast = (from: Type, target: Type): unknown => {
    const [test, convert] = [tester(from, target), caster(from, target)];
    return (value: unknown) => (test(value) ? convert(value) : null);
  };
  if (syntax.kind === 'as' && convertsImplicitly(operand.type, to)) return convert(context, operand, to, syntax);
  const apply = context.unit.typed([operand.type, to], syntax.kind === 'is' ? tester : tryCast);
  return { type: syntax.kind === 'is' ? Bool : to, code: `${apply}(${operand.code})` };
}

const aligned = (text: string, width: number): string => (width < 0 ? text.padEnd(-width) : text.padStart(width));

function holeCode(context: Context, { value, alignment, format }: Hole): string {
  const { code } = textTerm(context, bindExpression(context, value), format);
  const width = alignment && convert(context, bindExpression(context, alignment), Int32, alignment);
  return width ? `${context.unit.constant(aligned)}(${code},${width.code})` : code;
}

function bindUnary(context: Context, syntax: ExpressionOf<'unary'>): Term {
  const { operator, operand } = syntax;
  // The least Int32 and Int64 are written as the negation of a number that is one too large for them.
  const least =
    operator === '-' && operand.kind === 'literal' && operand.type?.traits.range?.signed === false
      ? [Int32, Int64].find(({ traits }) => traits.range!.min === -(operand.value as number))
      : undefined;
  return least
    ? constantTerm(context, least, least.traits.range!.min)
    : unary(context, operator, bindExpression(context, operand), syntax);
}

function bindIndex(context: Context, syntax: ExpressionOf<'index'>): Term {
  const { owner, receiver } =
    syntax.target.kind === 'base'
      ? baseOf(context, syntax)
      : { owner: undefined, receiver: withType(bindExpression(context, syntax.target), syntax) };
  return indexed(context, receiver, bindArguments(context, syntax.args), syntax, owner);
}

export function bindExpression(context: Context, syntax: Expression): Term {
  const { unit, where } = context;
  switch (syntax.kind) {
    case 'literal':
      return constantTerm(context, syntax.type ?? NullType, syntax.value);
    case 'interpolation': {
      const parts = syntax.parts.map((part) =>
        typeof part === 'string' ? unit.constant(part) : holeCode(context, part),
      );
      return { type: Text, code: `(${parts.join('+')})`, isNeverNull: true };
    }
    case 'name':
    case 'member':
    case 'type':
      return bindNamed(context, syntax);
    case 'this':
      return context.self ?? refuse(syntax, 'there is no this here');
    case 'receiver':
      return context.receiver!;
    case 'base':
    case 'items':
      return refuse(syntax, `${syntax.kind === 'base' ? 'base' : 'a list in braces'} is out of place`);
    case 'ifNotNull':
      return bindIfNotNull(context, syntax);
    case 'call':
      return bindCall(context, syntax);
    case 'index':
      return bindIndex(context, syntax);
    case 'parenthesized':
      return bindExpression(context, syntax.inner);
    case 'checked':
      return bindExpression({ ...context, isChecked: syntax.checked }, syntax.inner);
    case 'unary':
      return bindUnary(context, syntax);
    case 'step':
      return bindStep(context, syntax);
    case 'binary':
      return binary(
        context,
        syntax.operator,
        bindExpression(context, syntax.left),
        bindExpression(context, syntax.right),
        syntax,
      );
    case 'assign':
      return bindAssignment(context, syntax);
    case 'conditional':
      return bindConditional(context, syntax);
    case 'cast':
      return cast(context, bindExpression(context, syntax.operand), resolveType(where, syntax.type), syntax);
    case 'is':
    case 'as':
      return bindTypeTest(context, syntax);
    case 'typeof':
      return {
        type: RuntimeType,
        code: unit.typed([resolveType(where, syntax.type)], (type) => type),
        isNeverNull: true,
      };
    case 'sizeof':
      return constantTerm(
        context,
        Int32,
        sizeInBytes(resolveType(where, syntax.type)) ?? unsupported(syntax, 'sizeof that type'),
      );
    case 'default':
      return defaultTerm(context, resolveType(where, syntax.type));
    case 'lambda':
      return bindLambda(context, syntax);
    case 'new':
      return bindNew(context, syntax);
    case 'newArray':
      return bindNewArray(context, syntax);
    case 'anonymous':
      return bindAnonymous(context, syntax);
  }
}
