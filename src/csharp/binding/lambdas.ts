// Lambdas and methods as values. Neither has a type until it meets a delegate's.
import type { Delegate } from '../../dotnet/framework/delegates.js';
import { typeKey, Void, type Callable } from '../../dotnet/framework/index.js';
import { isAssignable, membersOf, sameType, type Type } from '../../dotnet/index.js';
import { extensionsNamed } from '../symbols/lookup.js';
import { isScripted } from '../symbols/members.js';
import { resolveType } from '../symbols/type-names.js';
import type { ExpressionOf, LambdaParameter, Statement } from '../syntax/tree.js';
import { callMatch } from './calls.js';
import { dereferenced, functionText, LambdaType, newScope, storedTerm } from './context.js';
import type { BoundLambda, Context, Frame, MethodGroup, Term } from './context.js';
import { convert, implicitConversion, type Conversion } from './conversions.js';
import { bindExpression } from './expressions.js';
import { resolveOverload, type BoundArgument, type Match } from './overloads.js';
import { bindStatements } from './statements.js';

/** Declares a parameter, and gives its JavaScript name. */
export function declareParameter(
  { unit, scope }: Context,
  { name, mode, spreads }: Omit<LambdaParameter, 'type'>,
  type: Type,
): string {
  const own = unit.name();
  const read = `${own}.get()`;
  const place: Term['place'] = () => ({ setup: [], read, write: (value) => `${own}.set(${value})` });
  scope.locals.set(name, mode ? { type, code: read, isVariable: true, place } : storedTerm(type, own));
  for (const member of spreads ? membersOf(type) : [])
    scope.locals.set(member.name, { type: member.type, code: `${own}[${unit.constant(member.name)}]` });
  return own;
}

function neverEnds(statement: Statement | undefined): boolean {
  return statement?.kind === 'block' ? neverEnds(statement.statements.at(-1)) : statement?.kind === 'throw';
}

const isStatement = ({ kind, ...rest }: ExpressionOf<'lambda'>['body']): boolean =>
  kind === 'ifNotNull'
    ? isStatement((rest as ExpressionOf<'ifNotNull'>).rest)
    : ['call', 'assign', 'step', 'new'].includes(kind);

/** The body is bound once for its parameters' types. What it returns is converted later, so a mark holds each place. */
function bindLambdaBody(outer: Context, syntax: ExpressionOf<'lambda'>, types: readonly Type[]): BoundLambda {
  const { body, parameters = [], line } = syntax;
  outer.unit.countTyping(syntax);
  const results: Term[] = [];
  const mark = `#${outer.unit.name()}#`;
  const frame: Frame = {
    temporaries: [],
    returning: (value) => (value === undefined ? 'return;' : `return ${mark}${results.push(value) - 1};`),
  };
  const context: Context = {
    ...outer,
    frame,
    scope: newScope(outer.scope),
    isConstructing: false,
    loop: undefined,
    switch: undefined,
  };
  const names = parameters.map((parameter, index) => declareParameter(context, parameter, types[index]));
  const text =
    body.kind === 'block'
      ? bindStatements(context, body.statements)
      : frame.returning(bindExpression(context, body), body);
  return {
    results,
    fits(returns) {
      if (returns === Void) return body.kind === 'block' ? results.length === 0 : isStatement(body);
      return results.length === 0
        ? neverEnds(body as Statement)
        : results.every((result) => implicitConversion(context, result, returns, syntax));
    },
    write(returns) {
      const codeAt = (_: string, index: string): string => {
        const result = results[Number(index)];
        return (returns === Void ? result : convert(context, result, returns, syntax)).code;
      };
      const finished = text.replace(new RegExp(`${mark}(\\d+)`, 'g'), codeAt);
      return `(${functionText(context, `(${names.join()})=>`, finished, body.kind === 'block' ? line : body.line)})`;
    },
  };
}

export function bindLambda(context: Context, syntax: ExpressionOf<'lambda'>): Term {
  const parameters = syntax.parameters?.map(({ type, mode }) => ({
    mode,
    type: type && resolveType(context.where, type),
  }));
  const bound = new Map<string, BoundLambda>();
  const bind = (types: readonly Type[]): BoundLambda => {
    const key = parameters === undefined ? '' : types.map(typeKey).join();
    if (!bound.has(key)) bound.set(key, bindLambdaBody(context, syntax, types));
    return bound.get(key)!;
  };
  return { type: LambdaType, code: '', lambda: { parameters, bind } };
}

/** The method of a group that a call comes to. For an extension method, `args` then start with the receiver. */
export function chooseFromGroup(
  context: Context,
  group: MethodGroup,
  args: readonly BoundArgument[],
): { match: Match; args: readonly BoundArgument[] } | undefined {
  const { receiver, followsValue, typeArguments } = group;
  const isUsable = ({ isStatic }: Callable): boolean => (isStatic ? !followsValue : receiver !== undefined);
  for (const rank of group.ranks) {
    const match = resolveOverload(context, rank.filter(isUsable), args, group, typeArguments);
    if (match !== undefined) return { match, args };
  }
  if (!followsValue) return undefined;
  const withReceiver = [{ term: receiver!, isReceiver: true }, ...args];
  for (const rank of extensionsNamed(context.where, group.name)) {
    const match = resolveOverload(context, rank, withReceiver, group, typeArguments);
    if (match !== undefined) return { match, args: withReceiver };
  }
  return undefined;
}

const delegateOf = (call: Delegate, method: unknown, target: unknown): Delegate =>
  Object.assign(call, { method, target });

function groupConversion(outer: Context, group: MethodGroup, to: Type, invoke: Callable): Conversion | undefined {
  const context: Context = { ...outer, scope: newScope(), frame: { ...outer.frame, temporaries: [] } };
  const [target, { receiver }] = [context.unit.name(), group];
  const names = invoke.parameters.map(({ mode, type }, index) =>
    declareParameter(context, { name: String(index), mode }, type),
  );
  const args = invoke.parameters.map(({ mode }, index) => ({ mode, term: context.scope.locals.get(String(index))! }));
  const held = receiver && { type: receiver.type, code: target, isNeverNull: true };
  const chosen = chooseFromGroup(context, { ...group, receiver: held }, args);
  if (chosen === undefined) return undefined;
  const { returns, callable } = chosen.match;
  if (!sameType(returns, invoke.returns) && !isAssignable(returns, invoke.returns)) return undefined;
  return () => {
    const call = callMatch(context, chosen.match, held, chosen.args, group);
    const { code } = returns === Void ? call : convert(context, call, invoke.returns, group);
    const text = functionText(context, `(${names.join()})=>`, `return ${code};`, group.line);
    const method = context.unit.constant(
      isScripted(callable) ? callable.script : `${callable.owner.fullName}.${callable.name}`,
    );
    const value =
      receiver === undefined || (callable.isStatic && !group.followsValue)
        ? 'null'
        : callable.isStatic
          ? receiver.code
          : dereferenced(outer, { ...receiver, unshared: undefined });
    return {
      type: to,
      isNeverNull: true,
      code: `((${target})=>${context.unit.constant(delegateOf)}(${text},${method},${target}))(${value})`,
    };
  };
}

export function delegateConversion(
  context: Context,
  { lambda, group }: Term,
  to: Type,
  invoke: Callable,
): Conversion | undefined {
  if (group !== undefined) return groupConversion(context, group, to, invoke);
  const { parameters, bind } = lambda!;
  const agrees = parameters?.every(({ type, mode }, index) => {
    const wanted = invoke.parameters[index];
    return wanted !== undefined && mode === wanted.mode && (type === undefined || sameType(type, wanted.type));
  });
  if (parameters !== undefined && !(agrees && parameters.length === invoke.parameters.length)) return undefined;
  const bound = bind(invoke.parameters.map(({ type }) => type));
  return bound.fits(invoke.returns)
    ? () => ({ type: to, code: bound.write(invoke.returns), isNeverNull: true })
    : undefined;
}
