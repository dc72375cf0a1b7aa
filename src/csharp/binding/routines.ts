// The functions for whole methods, constructors, accessors and initializers.
import { enumeratorOf, IEnumerator, lazily } from '../../dotnet/framework/enumeration.js';
import { CONSTRUCTOR, Void } from '../../dotnet/framework/index.js';
import { isAssignable, Types, type Type } from '../../dotnet/index.js';
import { refuse, unsupported } from '../fault.js';
import { staticConstructorsOf } from '../running/storage.js';
import { implicitlyCalled } from '../symbols/faults.js';
import { constructorsFor } from '../symbols/lookup.js';
import { isScripted, type ScriptMethod, type ScriptVariable } from '../symbols/members.js';
import { STATIC_CONSTRUCTOR } from '../syntax/members.js';
import type { Body, Expression, Statement } from '../syntax/tree.js';
import { argumentCodes, bindArguments, copierOf, routineEntry } from './calls.js';
import type { Unit } from './code.js';
import { functionText, newScope, type Context, type Frame, type Term } from './context.js';
import { convert } from './conversions.js';
import { bindInitialValue } from './creations.js';
import { bindExpression } from './expressions.js';
import { declareParameter } from './lambdas.js';
import { describeArguments, resolveOverload } from './overloads.js';
import { bindStatements } from './statements.js';
import { staticsEntry, storageAccess } from './variables.js';

export function outermostContext(unit: Unit, returns: Type = Void, yields?: Type): Context {
  const returning: Frame['returning'] = (value, at) =>
    value === undefined
      ? 'return;'
      : `return ${(returns === Void ? value : convert(context, value, returns, at)).code};`;
  const context: Context = {
    unit,
    where: unit.where,
    program: unit.where.program,
    scope: newScope(),
    frame: { temporaries: [], returning, yields },
  };
  return context;
}

/** A struct's method has its object to itself, and changes it in place. So wherever `this` goes, it goes as a copy. */
function selfOf(unit: Unit, type: Type): Term {
  if (!type.valueType) return { type, code: 'self', isNeverNull: true };
  const code = `${unit.typed([type], copierOf)}(self)`;
  const write = (value: string): string => `${unit.constant(Object.assign)}(self,${value})`;
  return { type, code, unshared: 'self', isVariable: true, place: () => ({ setup: [], read: code, write }) };
}

function yields(statement: Statement | Body | undefined): boolean {
  switch (statement?.kind) {
    case 'yield':
      return true;
    case 'block':
      return statement.statements.some(yields);
    case 'if':
      return yields(statement.whenTrue) || yields(statement.whenFalse);
    case 'switch':
      return statement.sections.some(({ statements }) => statements.some(yields));
    default:
      return statement !== undefined && statement.kind !== 'lambda' && 'body' in statement && yields(statement.body);
  }
}

/** An exception's message and cause are those that its base's constructor would give. */
const adopt = (self: Error, { message, cause }: Error): unknown =>
  Object.assign(self, { message }, cause !== undefined && { cause });

function chainedCall(context: Context, { syntax, owner }: ScriptMethod): string {
  const { chained, line } = syntax;
  const type = chained?.to === 'this' ? owner.type : owner.extended ? undefined : owner.type.base;
  const args = bindArguments(context, chained?.args ?? []);
  if (type === undefined || (type === Types.Exception && args.length === 0)) return '';
  const at = chained ?? { line };
  const match =
    resolveOverload(context, constructorsFor(context.program, type, true), args, at) ??
    unsupported(at, `the constructor ${type.name}(${describeArguments(args)})`);
  const [routine, codes] = [routineEntry(context, match.callable, [], at), argumentCodes(context, match, args, at)];
  if (isScripted(match.callable)) return `${routine}(${['self', ...codes].join()});`;
  return isAssignable(type, Types.Exception)
    ? `${context.unit.constant(adopt)}(self,${routine}(${codes.join()}));`
    : '';
}

/** What a constructor does before its body. */
function constructionCode(context: Context, method: ScriptMethod): string {
  const { owner, syntax } = method;
  const { unit } = context;
  const fields =
    syntax.chained?.to === 'this' || owner.extended
      ? []
      : owner.members().variables.filter(({ isStatic, key }) => !isStatic && key);
  const initializers = fields.map(({ initializer, key, type }) => {
    type();
    if (initializer === undefined) return '';
    const routine = unit.entry({
      needs: [initializer],
      make: ({ linker, close }) => linker.link(initializer, close(owner.type)),
    });
    return `self[${unit.constant(key)}]=${routine}();`;
  });
  return `${unit.entry({ needs: implicitlyCalled(owner), make: () => null })};${initializers.join('')}${chainedCall(context, method)}`;
}

/** Each walk of an iterator starts from the arguments of the call. */
const iterable = (start: (...args: unknown[]) => Iterator<unknown>, ...args: unknown[]): unknown =>
  lazily(() => start(...args));
const enumerator = (start: (...args: unknown[]) => Iterator<unknown>, ...args: unknown[]): unknown =>
  enumeratorOf(start(...args));

export function methodBody(unit: Unit, method: ScriptMethod): string {
  const { owner, isStatic, name, syntax } = method;
  const body = syntax.body!;
  owner.check();
  const { parameters, returns } = method.signature();
  const isIterator = yields(body);
  if (isIterator && returns.args.length !== 1)
    refuse(syntax, `an iterator that gives ${returns.name} is not supported`);
  const context: Context = {
    ...outermostContext(unit, returns, isIterator ? returns.args[0] : undefined),
    self: isStatic ? undefined : selfOf(unit, owner.type),
    isConstructing: name === CONSTRUCTOR || name === STATIC_CONSTRUCTOR,
  };
  const names = parameters.map((parameter) => declareParameter(context, parameter, parameter.type)).join();
  const startsClass =
    (isStatic ? name !== STATIC_CONSTRUCTOR : name === CONSTRUCTOR) && staticConstructorsOf(owner).length > 0;
  const text = [
    startsClass ? `${staticsEntry(context, owner, owner.type)}();` : '',
    name === CONSTRUCTOR ? constructionCode(context, method) : '',
    body.kind === 'block'
      ? bindStatements(context, body.statements)
      : context.frame.returning(bindExpression(context, body), body),
  ].join('');
  const head = `(${isStatic ? '' : 'self,'}${names})=>`;
  if (!isIterator) return functionText(context, head, text, syntax.line);
  const start = unit.constant(returns.definition === IEnumerator.definition ? enumerator : iterable);
  return `${head}${start}(${functionText(context, `function*(${names})`, text, syntax.line)},${names})`;
}

/** The getter or the setter of an automatic property. */
export function accessorBody(unit: Unit, { name, isStatic, owner }: ScriptMethod, variable: ScriptVariable): string {
  const { read, write } = storageAccess(outermostContext(unit), variable, owner.type);
  const self = isStatic ? '' : 'self,';
  return name.startsWith('get_')
    ? `(${self})=>${read('self', [])}`
    : `(${self}value)=>{${write!('self', [], 'value')}}`;
}

export function initializerBody(unit: Unit, value: Expression, type: Type): string {
  const context = outermostContext(unit);
  return functionText(context, '()=>', `return ${bindInitialValue(context, value, type).code};`, value.line);
}
