import { filledArray, Grid, gridOf } from '../../dotnet/framework/grids.js';
import { anonymousOf, isParameter, traitsOf, Void } from '../../dotnet/framework/index.js';
import { arrayOf, defaultOf, type Type } from '../../dotnet/index.js';
import { refuse, unsupported } from '../fault.js';
import { constructorsFor, invokeOf, methodsNamed, variableNamed, visibleAmong } from '../symbols/lookup.js';
import { resolveType } from '../symbols/type-names.js';
import type { Expression, ExpressionOf, Initializer, Located } from '../syntax/tree.js';
import { assignTo } from './assignments.js';
import { bindArguments, callBest, callMatch, copierOf } from './calls.js';
import { checkSize, constantTerm, hasType, sequence, temporary, type Context, type Term } from './context.js';
import { commonType, convert } from './conversions.js';
import { bindExpression } from './expressions.js';
import { chooseFromGroup } from './lambdas.js';
import { indexCode, indexed, variableTerm } from './variables.js';

export function defaultTerm(context: Context, type: Type): Term {
  const isConstant = !isParameter(type) && !(type.valueType && type.kind === 'class') && type.kind !== 'keyValuePair';
  if (isConstant) return constantTerm(context, type, defaultOf(type));
  const make: Parameters<Context['unit']['entry']>[0]['make'] = ({ linker, close }) =>
    linker.program.classOf(close(type))?.kind === 'struct' ? linker.allocator(close(type))() : defaultOf(close(type));
  return { type, code: context.unit.entry({ make }) };
}

function initialize(context: Context, object: Term, initializer: Initializer): string[] {
  const { program } = context;
  const { line } = initializer;
  if (initializer.kind === 'add') {
    const args = initializer.args.map((value) => ({ term: bindExpression(context, value) }));
    const group = {
      name: 'Add',
      line,
      owner: object.type,
      ranks: methodsNamed(program, object.type, 'Add'),
      typeArguments: [],
      receiver: object,
      followsValue: true,
    };
    const chosen =
      chooseFromGroup(context, group, args) ?? unsupported(initializer, `${object.type.name}.Add with these values`);
    return [callMatch(context, chosen.match, object, chosen.args, initializer).code];
  }
  const member = (name: string): Term =>
    variableTerm(
      context,
      variableNamed(program, object.type, name) ?? unsupported(initializer, `${object.type.name}.${name}`),
      object,
      initializer,
    );
  const target =
    initializer.kind === 'index'
      ? indexed(context, object, bindArguments(context, initializer.args), initializer)
      : member(initializer.name);
  const { value } = initializer;
  return 'kind' in value
    ? [assignTo(context, target, bindExpression(context, value), initializer).code]
    : value.flatMap((each) => initialize(context, target, each));
}

/** `new T()`, where the class is known only at run time. */
function constructAny(context: Context, type: Type): Term {
  const make = context.unit.entry({
    make({ linker, close }) {
      const bare = constructorsFor(linker.program, close(type)).find(({ parameters }) => parameters.length === 0);
      return bare ? linker.routine(bare) : () => defaultOf(close(type));
    },
  });
  return { type, code: `${make}()` };
}

function construct(context: Context, type: Type, syntax: ExpressionOf<'new'>): Term {
  const args = bindArguments(context, syntax.args);
  if (invokeOf(context.program, type) && args.length === 1) return convert(context, args[0].term, type, syntax);
  if (isParameter(type)) return constructAny(context, type);
  if (type.valueType && args.length === 0) return { type, code: defaultTerm(context, type).code };
  return {
    ...callBest(
      context,
      visibleAmong(context.where, constructorsFor(context.program, type)),
      undefined,
      args,
      `new ${type.name}`,
      syntax,
    ),
    isNeverNull: true,
  };
}

export function bindNew(context: Context, syntax: ExpressionOf<'new'>): Term {
  const type = resolveType(context.where, syntax.type);
  const made = construct(context, type, syntax);
  if (syntax.initializers.length === 0) return made;
  const held = temporary(context);
  const steps = syntax.initializers.flatMap((each) => initialize(context, { type, code: held, unshared: held }, each));
  return {
    type,
    code: sequence(`${held}=${context.unit.typed([type], copierOf)}(${made.code})`, ...steps, held),
    isNeverNull: true,
  };
}

/** The items of nested braces, row by row, and the length along each axis. */
function flattened(items: ExpressionOf<'items'>, rank: number): { lengths: number[]; values: Expression[] } {
  if (rank === 1) return { lengths: [items.items.length], values: [...items.items] };
  const rows = items.items.map((row) =>
    row.kind === 'items' ? flattened(row, rank - 1) : refuse(row, 'expected a row in braces'),
  );
  if (rows.some(({ lengths }) => `${lengths}` !== `${rows[0].lengths}`)) refuse(items, 'the rows differ in length');
  return {
    lengths: [rows.length, ...(rows[0]?.lengths ?? Array<number>(rank - 1).fill(0))],
    values: rows.flatMap(({ values }) => values),
  };
}

const gridFrom = (lengths: number[], items: unknown[]): Grid => new Grid(lengths, items);

function arrayFrom(context: Context, declared: Type | undefined, rank: number, items: ExpressionOf<'items'>): Term {
  const { lengths, values } = flattened(items, rank);
  const terms = values.map((value) => bindExpression(context, value));
  const element = declared ?? commonType(context, terms, items) ?? refuse(items, 'the items have no type in common');
  const list = `[${terms.map((term, index) => convert(context, term, element, values[index]).code).join()}]`;
  const { unit } = context;
  return rank === 1
    ? { type: arrayOf(element), code: list, isNeverNull: true }
    : {
        type: gridOf(element, rank),
        code: `${unit.constant(gridFrom)}(${unit.constant(lengths)},${list})`,
        isNeverNull: true,
      };
}

export function bindNewArray(context: Context, syntax: ExpressionOf<'newArray'>): Term {
  const { rank, items, sizes } = syntax;
  const element = syntax.type && resolveType(context.where, syntax.type);
  if (items !== undefined) return arrayFrom(context, element, rank, items);
  const lengths = sizes.map((size) => indexCode(context, bindExpression(context, size), size));
  const make = context.unit.typed([element!], (closed) =>
    rank === 1 ? filledArray.bind(undefined, closed) : (...all: number[]) => Grid.filled(closed, all),
  );
  return {
    type: rank === 1 ? arrayOf(element!) : gridOf(element!, rank),
    code: `${make}(${lengths.join()})`,
    isNeverNull: true,
  };
}

/** What follows `=` in a declaration of a variable of `type`. */
export function bindInitialValue(context: Context, value: Expression, type: Type): Term {
  if (value.kind !== 'items') return convert(context, bindExpression(context, value), type, value);
  const { rank = type.kind === 'array' ? 1 : refuse(value, `${type.name} is no array`) } = traitsOf(type);
  return arrayFrom(context, type.args[0], rank, value);
}

export function withType(term: Term, at: Located): Term {
  if (term.group) unsupported(at, `${term.group.owner.name}.${term.group.name} as a value of no type`);
  checkSize(term.type, at);
  return hasType(term) && term.type !== Void ? term : refuse(at, `${term.type.name} has no type to take`);
}

export function bindAnonymous(context: Context, { members }: ExpressionOf<'anonymous'>): Term {
  const terms = members.map(({ value }) => withType(bindExpression(context, value), value));
  return {
    type: anonymousOf(members.map(({ name }, index) => ({ name, type: terms[index].type }))),
    code: `({${members.map(({ name }, index) => `[${context.unit.constant(name)}]:${terms[index].code}`).join()}})`,
    isNeverNull: true,
  };
}
