import { tester } from '../../dotnet/framework/casts.js';
import { walk } from '../../dotnet/framework/enumeration.js';
import { isCatchable } from '../../dotnet/framework/exceptions.js';
import { traitsOf } from '../../dotnet/framework/index.js';
import { IDisposable } from '../../dotnet/framework/objects.js';
import { elementTypeOf, Types, type Type } from '../../dotnet/index.js';
import { refuse, unsupported } from '../fault.js';
import { checkLoop, TURNS_A_LOOK } from '../running/endless-loops.js';
import { resolveType } from '../symbols/type-names.js';
import type { CatchClause, Expression, Statement, StatementOf } from '../syntax/tree.js';
import { isVar } from '../syntax/types.js';
import {
  declarationOf,
  dereferenced,
  inNewScope,
  locator,
  storedTerm,
  temporary,
  type Context,
  type Term,
} from './context.js';
import { cast, convert } from './conversions.js';
import { bindInitialValue, defaultTerm, withType } from './creations.js';
import { bindCondition, bindExpression } from './expressions.js';

function declareLocal({ unit, scope }: Context, name: string, type: Type): string {
  const own = unit.name();
  scope.declared.push(own);
  scope.locals.set(name, storedTerm(type, own));
  return own;
}

/** A block around what `bind` gives, with a scope of its own. */
function scoped(outer: Context, bind: (context: Context) => string): string {
  const context = inNewScope(outer);
  const body = bind(context);
  return `{${declarationOf(context.scope.declared)}${body}}`;
}

const embedded = (context: Context, statement: Statement): string =>
  scoped(context, (inner) => bindStatement(inner, statement));

/** For a part of a loop that runs again after the body has moved `at` on. */
const placed = ({ line }: Expression, { code }: Term): string => `(at=${line},${code})`;

function bindLocals(context: Context, { type: written, declarators, isConstant }: StatementOf<'locals'>): string {
  const declared = isVar(written) ? undefined : resolveType(context.where, written);
  const codes = declarators.map(({ name, value, line }) => {
    if (declared === undefined) {
      const term = withType(bindExpression(context, value ?? refuse({ line }, 'var needs a value')), { line });
      return `${declareLocal(context, name, term.type)}=${term.code};`;
    }
    if (isConstant) return (context.scope.locals.set(name, bindInitialValue(context, value!, declared)), '');
    return `${declareLocal(context, name, declared)}=${(value ? bindInitialValue(context, value, declared) : defaultTerm(context, declared)).code};`;
  });
  return codes.join('');
}

function bindLoop(outer: Context, syntax: StatementOf<'while' | 'do' | 'for'>): string {
  const loop = outer.unit.name();
  // A `for`'s variables are declared around it, so that all its turns share them, as in C#.
  return scoped({ ...outer, loop }, (context) => {
    const start = syntax.kind === 'for' ? bindStatements(context, syntax.start) : '';
    const test = syntax.condition ? placed(syntax.condition, bindCondition(context, syntax.condition)) : '';
    const steps = syntax.kind === 'for' ? syntax.steps.map((step) => placed(step, bindExpression(context, step))) : [];
    const { before, eachTurn } = loopGuard(context, syntax.line);
    const body = `{${eachTurn}${embedded(context, syntax.body)}}`;
    return syntax.kind === 'do'
      ? `${before}${loop}:do${body}while(${test});`
      : `${start}${before}${loop}:for(;${test};${steps.join()})${body}`;
  });
}

/** An iterator's loop may go on for as long as the run does. */
function loopGuard({ unit, frame }: Context, line: number): { before: string; eachTurn: string } {
  if (frame.yields !== undefined) return { before: '', eachTurn: '' };
  const [turns, since] = [unit.name(), unit.name()];
  const look = `at=${line};${turns}=0;${since}=${unit.constant(checkLoop)}(${since});`;
  return { before: `let ${turns}=0,${since};`, eachTurn: `if(++${turns}===${TURNS_A_LOOK}){${look}}` };
}

function bindForEach(outer: Context, syntax: StatementOf<'foreach'>): string {
  const source = withType(bindExpression(outer, syntax.source), syntax);
  const element =
    (traitsOf(source.type).rank ? source.type.args[0] : elementTypeOf(source.type)) ??
    unsupported(syntax, `foreach over ${source.type.name}`);
  const type = isVar(syntax.type) ? element : resolveType(outer.where, syntax.type);
  const [loop, item] = [outer.unit.name(), outer.unit.name()];
  const body = scoped({ ...outer, loop }, (context) => {
    const value = cast(context, { type: element, code: item }, type, syntax);
    return `at=${syntax.line};${declareLocal(context, syntax.name, type)}=${value.code};${bindStatement(context, syntax.body)};at=${syntax.line};`;
  });
  const items = dereferenced(outer, { ...source, unshared: undefined });
  return `${loop}:for(const ${item} of ${source.type.kind === 'array' ? items : `${outer.unit.constant(walk)}(${items})`})${body}`;
}

function caseCode(context: Context, label: Expression): string {
  const term = cast(context, bindExpression(context, label), context.switch!.type, label);
  return term.constant ? term.code : refuse(label, 'a case needs a constant');
}

/** The loop around it is for `goto case`. */
function bindSwitch(outer: Context, syntax: StatementOf<'switch'>): string {
  const { type, code } = withType(bindExpression(outer, syntax.value), syntax);
  if (type.kind === 'class' || type.kind === 'object' || type.kind === 'decimal')
    unsupported(syntax, `a switch on ${type.name}`);
  const [label, value] = [outer.unit.name(), temporary(outer)];
  return scoped({ ...outer, switch: { label, value, type } }, (context) => {
    const sections = syntax.sections.map(
      ({ labels, statements }) =>
        labels.map((each) => (each ? `case ${caseCode(context, each)}:` : 'default:')).join('') +
        bindStatements(context, statements),
    );
    return `${value}=${code};${label}:for(;;){switch(${value}){${sections.join('')}}break;}`;
  });
}

/** It leaves by `label` if it handles the exception. */
function bindCatch(outer: Context, { type: written, name, filter, body }: CatchClause, label: string): string {
  const type = written ? resolveType(outer.where, written) : Types.Exception;
  const handler = scoped(outer, (context) => {
    const naming = name === undefined ? '' : `${declareLocal(context, name, type)}=${outer.caught};`;
    return `${naming}if(${filter ? bindCondition(context, filter).code : 'true'}){${bindStatement(context, body)}break ${label};}`;
  });
  return `if(${outer.unit.typed([type], (closed) => tester(Types.Exception, closed))}(${outer.caught}))${handler}`;
}

function bindTry(context: Context, { body, catches, final }: StatementOf<'try'>): string {
  const { unit } = context;
  const [caught, label] = [unit.name(), unit.name()];
  const tried = bindStatement(context, body);
  const handlers = catches.map((clause) => bindCatch({ ...context, caught }, clause, label)).join('');
  // The exception is marked at once, since a `finally` moves `at` on.
  const catching = `catch(${caught}){${caught}=${locator(context)}(${caught},at);if(${unit.constant(isCatchable)}(${caught})){${handlers}}throw ${caught};}`;
  return `${label}:try${tried}${catching}${final ? `finally${bindStatement(context, final)}` : ''}`;
}

function bindUsing(context: Context, syntax: StatementOf<'using'>): string {
  const { resource, body } = syntax;
  if (resource.kind === 'locals' && resource.declarators.length > 1) {
    const [first, rest] = [resource.declarators.slice(0, 1), resource.declarators.slice(1)].map((declarators) => ({
      ...resource,
      declarators,
    }));
    return bindUsing(context, { ...syntax, resource: first, body: { ...syntax, resource: rest } });
  }
  return scoped(context, (inner) => {
    const start = resource.kind === 'locals' ? bindLocals(inner, resource) : '';
    const value =
      resource.kind === 'locals'
        ? inner.scope.locals.get(resource.declarators[0].name)!
        : bindExpression(inner, resource.value);
    const held = temporary(inner);
    return `${start}${held}=${convert(inner, value, IDisposable.of(), syntax).code};try${embedded(inner, body)}finally{${held}?.Dispose();}`;
  });
}

function bindYield(context: Context, syntax: StatementOf<'yield'>): string {
  const type = context.frame.yields ?? refuse(syntax, 'yield is out of place');
  return syntax.value
    ? `yield ${convert(context, bindExpression(context, syntax.value), type, syntax).code};`
    : 'return;';
}

function bindThrow(context: Context, syntax: StatementOf<'throw'>): string {
  if (syntax.value === undefined)
    return `throw ${context.caught ?? refuse(syntax, 'there is no exception to throw again')};`;
  return `throw ${dereferenced(context, convert(context, bindExpression(context, syntax.value), Types.Exception, syntax))};`;
}

function statementCode(context: Context, syntax: Statement): string {
  switch (syntax.kind) {
    case 'block':
      return scoped(context, (inner) => bindStatements(inner, syntax.statements));
    case 'checkedBlock':
      return bindStatement({ ...context, isChecked: syntax.checked }, syntax.body);
    case 'expression':
      return `${bindExpression(context, syntax.value).code};`;
    case 'locals':
      return bindLocals(context, syntax);
    case 'if':
      return `if(${bindCondition(context, syntax.condition).code})${embedded(context, syntax.whenTrue)}${syntax.whenFalse ? `else${embedded(context, syntax.whenFalse)}` : ''}`;
    case 'while':
    case 'do':
    case 'for':
      return bindLoop(context, syntax);
    case 'foreach':
      return bindForEach(context, syntax);
    case 'switch':
      return bindSwitch(context, syntax);
    case 'gotoCase': {
      const { label, value } = context.switch ?? refuse(syntax, 'goto case is outside a switch');
      return `${value}=${syntax.label ? caseCode(context, syntax.label) : 'void 0'};continue ${label};`;
    }
    case 'break':
      return (context.loop ?? context.switch) ? 'break;' : refuse(syntax, 'break is outside a loop');
    case 'continue':
      return `continue ${context.loop ?? refuse(syntax, 'continue is outside a loop')};`;
    case 'return':
      return context.frame.returning(syntax.value && bindExpression(context, syntax.value), syntax);
    case 'yield':
      return bindYield(context, syntax);
    case 'throw':
      return bindThrow(context, syntax);
    case 'try':
      return bindTry(context, syntax);
    case 'using':
      return bindUsing(context, syntax);
    // A run has one thread.
    case 'lock':
      return `${bindExpression(context, syntax.value).code};${embedded(context, syntax.body)}`;
  }
}

function bindStatement(context: Context, syntax: Statement): string {
  return syntax.kind === 'block'
    ? statementCode(context, syntax)
    : `at=${syntax.line};${statementCode(context, syntax)}`;
}

export function bindStatements(context: Context, statements: readonly Statement[]): string {
  return statements.map((statement) => bindStatement(context, statement)).join('');
}
