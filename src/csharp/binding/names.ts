// What names and members mean.
import type { Callable } from '../../dotnet/framework/index.js';
import { nonNullable, sameType, Types, type Type } from '../../dotnet/index.js';
import { refuse, unsupported } from '../fault.js';
import { inheritedMethods } from '../running/object-methods.js';
import {
  extensionsNamed,
  invokeOf,
  isVisible,
  visibleAmong,
  levelsOf,
  methodsNamed,
  staticImports,
  variableNamed,
} from '../symbols/lookup.js';
import { isScripted, type FoundVariable } from '../symbols/members.js';
import { nestedType, resolveType, simpleType, typeArgumentsOf, typeInNamespace } from '../symbols/type-names.js';
import type { Expression, ExpressionOf, Located, NamePart } from '../syntax/tree.js';
import { GroupType, hasType, localNamed, type Context, type MethodGroup, type Term } from './context.js';
import { bindExpression } from './expressions.js';
import { variableTerm } from './variables.js';

/** A name that is nothing else may still be a namespace. */
type Meaning = Term | { readonly named: Type } | { readonly path: readonly string[] };

type Named = NamePart & Located;

interface Access {
  readonly receiver?: Term;
  readonly followsValue?: boolean;
  readonly isCalled: boolean;
  /** Through `base`. */
  readonly isDirect?: boolean;
}

/** Through `base`, Object's own methods must not come back to the override that calls them. */
function inherited(context: Context, callable: Callable): Callable {
  const routine = (inheritedMethods(context.program) as Partial<Record<string, () => unknown>>)[callable.name];
  return isScripted(callable) || callable.isStatic || routine === undefined
    ? callable
    : { ...callable, link: () => routine };
}

function groupTerm(
  context: Context,
  owner: Type,
  ranks: MethodGroup['ranks'],
  syntax: Named,
  { receiver, followsValue }: Access,
): Term {
  const typeArguments = typeArgumentsOf(context.where, syntax);
  return {
    type: GroupType,
    code: '',
    group: { name: syntax.name, line: syntax.line, owner, ranks, typeArguments, receiver, followsValue },
  };
}

function variableFor(
  context: Context,
  owner: Type,
  { name, args }: Named,
  { isCalled, isDirect }: Access,
): FoundVariable | undefined {
  const variable = args.length > 0 ? undefined : variableNamed(context.program, owner, name, isDirect);
  return variable &&
    isVisible(context.where, variable.script) &&
    (!isCalled || invokeOf(context.program, variable.type))
    ? variable
    : undefined;
}

function memberOf(context: Context, owner: Type, syntax: Named, access: Access): Term | undefined {
  const variable = variableFor(context, owner, syntax, access);
  if (variable !== undefined) {
    if (!variable.isStatic && access.receiver === undefined)
      refuse(syntax, `${owner.name}.${syntax.name} needs an object`);
    return variableTerm(context, variable, access.receiver, syntax);
  }
  const ranks = methodsNamed(context.program, owner, syntax.name, access.isDirect)
    .map((rank) => visibleAmong(context.where, rank))
    .filter((rank) => rank.length > 0);
  const usable = access.isDirect ? ranks.map((rank) => rank.map((each) => inherited(context, each))) : ranks;
  return ranks.length === 0 ? undefined : groupTerm(context, owner, usable, syntax, access);
}

/** The classes whose members a simple name may mean, nearest first. */
function* ownersAround({ where, self }: Context): Generator<{ owner: Type; receiver?: Term }> {
  for (let each = where.owner; each; each = each.outer)
    yield { owner: each.type, receiver: each === where.owner ? self : undefined };
  for (const owner of staticImports(where)) yield { owner };
}

function bindName(context: Context, syntax: Named, isCalled: boolean): Meaning {
  const { name, args } = syntax;
  const local = args.length === 0 ? localNamed(context.scope, name) : undefined;
  if (local !== undefined) return local;
  for (const { owner, receiver } of ownersAround(context)) {
    const member = memberOf(context, owner, syntax, { receiver, isCalled });
    if (member !== undefined) return member;
  }
  const named = simpleType(context.where, name, typeArgumentsOf(context.where, syntax));
  return named ? { named } : { path: [name] };
}

/** In `Color.Red`, where a property Color is of the type Color, the name means whichever has the member. */
function namesakeType(context: Context, target: Expression, member: string): Type | undefined {
  if (target.kind !== 'name' || target.args.length > 0) return undefined;
  const { program, where, scope } = context;
  const variable =
    localNamed(scope, target.name) ??
    [...ownersAround(context)].map(({ owner }) => variableNamed(program, owner, target.name)).find(Boolean);
  const type = variable && simpleType(where, target.name, []);
  if (type === undefined || !sameType(nonNullable(variable!.type), type)) return undefined;
  const found = variableNamed(program, type, member);
  const methods = methodsNamed(program, type, member).flat();
  return (found ? found.isStatic : methods.length > 0 && methods.every(({ isStatic }) => isStatic)) ? type : undefined;
}

export function baseOf(context: Context, at: Located): { owner: Type; receiver: Term } {
  const receiver = context.self ?? refuse(at, 'there is no base here');
  return { owner: receiver.type.base ?? Types.Object, receiver };
}

function bindMember(context: Context, syntax: ExpressionOf<'member'>, isCalled: boolean): Meaning {
  const { name, target: targetSyntax } = syntax;
  const lacking = (owner: Type): never => unsupported(syntax, `${owner.name}.${name}`);
  if (targetSyntax.kind === 'base') {
    const { owner, receiver } = baseOf(context, syntax);
    return memberOf(context, owner, syntax, { receiver, isCalled, isDirect: true }) ?? lacking(owner);
  }
  const namesake = namesakeType(context, targetSyntax, name);
  const target = namesake ? { named: namesake } : bindMeaning(context, targetSyntax, false);
  if ('path' in target) {
    const named = typeInNamespace(context.where, target.path, name, typeArgumentsOf(context.where, syntax));
    return named ? { named } : { path: [...target.path, name] };
  }
  if ('named' in target) {
    const nested =
      levelsOf(context.program, target.named).length > 0 &&
      nestedType(context.program, target.named, name, typeArgumentsOf(context.where, syntax));
    return nested
      ? { named: nested }
      : (memberOf(context, target.named, syntax, { isCalled }) ?? lacking(target.named));
  }
  if (!hasType(target))
    return target.group
      ? unsupported(syntax, `${target.group.owner.name}.${target.group.name}`)
      : refuse(syntax, `${target.type.name} has no members`);
  const access = { receiver: target, followsValue: true, isCalled };
  const member = memberOf(context, target.type, syntax, access);
  const mayBeExtension = (): boolean => isCalled || extensionsNamed(context.where, name).length > 0;
  return member ?? (mayBeExtension() ? groupTerm(context, target.type, [], syntax, access) : lacking(target.type));
}

function bindMeaning(context: Context, syntax: Expression, isCalled: boolean): Meaning {
  if (syntax.kind === 'name') return bindName(context, syntax, isCalled);
  if (syntax.kind === 'member') return bindMember(context, syntax, isCalled);
  if (syntax.kind !== 'type') return bindExpression(context, syntax);
  const { type } = syntax;
  const isRoot = type.kind === 'named' && type.parts.length === 1 && !context.program.type(type.parts[0].name);
  return isRoot ? { path: [type.parts[0].name] } : { named: resolveType(context.where, type) };
}

function valueFrom(meaning: Meaning, at: Located): Term {
  if ('path' in meaning) return unsupported(at, meaning.path.join('.'));
  return 'named' in meaning ? refuse(at, `${meaning.named.name} is a type, and no value`) : meaning;
}

export const bindNamed = (context: Context, syntax: Expression): Term =>
  valueFrom(bindMeaning(context, syntax, false), syntax);
export const bindCallee = (context: Context, syntax: Expression): Term =>
  valueFrom(bindMeaning(context, syntax, true), syntax);

export function nameOf(syntax: Expression): string {
  return syntax.kind === 'name' || syntax.kind === 'member' ? syntax.name : refuse(syntax, 'nameof needs a name');
}
