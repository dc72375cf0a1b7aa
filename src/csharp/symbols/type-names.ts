import { gridOf } from '../../dotnet/framework/grids.js';
import { typeParameter } from '../../dotnet/framework/index.js';
import { arrayOf, lineageOf, nullableOf, Types, type Type } from '../../dotnet/index.js';
import { orFault, ScriptFault, unsupported } from '../fault.js';
import type { NamePart, NamespaceSyntax, TypeParameterSyntax, TypeSyntax } from '../syntax/tree.js';
import { qualified, type Program, type ScriptFile } from './program.js';
import type { ScriptClass } from './script-class.js';

/** A place in a script, as far as it decides what names mean. */
export interface Where {
  readonly program: Program;
  readonly file: ScriptFile;
  readonly namespace: NamespaceSyntax;
  readonly owner?: ScriptClass;
  /** Those of the method, or of the class whose bases are being read. */
  readonly typeParameters?: readonly Type[];
  /** Whether a type that we lack is Dynamic and no fault, as it is for describing a script that cannot run. */
  readonly isLenient?: boolean;
}

export function* namespacesAround(innermost: NamespaceSyntax): Generator<NamespaceSyntax> {
  for (let each: NamespaceSyntax | undefined = innermost; each; each = each.outer) yield each;
}

/** The namespaces that its `using` lines may mean. One inside a namespace may be relative to that. */
export function importedBy(namespace: NamespaceSyntax): string[] {
  return homesOf(namespace).slice(1);
}

const knownHomes = new WeakMap<NamespaceSyntax, readonly string[]>();

/** The namespace itself, then those that it imports. */
function homesOf(namespace: NamespaceSyntax): readonly string[] {
  if (!knownHomes.has(namespace)) {
    const imported = namespace.usings.flatMap((name) =>
      [...namespacesAround(namespace)].map((home) => qualified(home.name, name)),
    );
    knownHomes.set(namespace, [namespace.name, ...imported]);
  }
  return knownHomes.get(namespace)!;
}

/** A class that is declared inside `outer`, or inside one of its bases. */
export function nestedType(program: Program, outer: Type, name: string, args: readonly Type[]): Type | undefined {
  const inside = ({ definition, args: around }: Type): Type | undefined =>
    program.classNamed(`${definition}+${name}`, around.length + args.length)?.of([...around, ...args]);
  return inside(outer) ?? lineageOf(outer).map(inside).find(Boolean);
}

function* classesAround(innermost: ScriptClass | undefined): Generator<ScriptClass> {
  for (let each = innermost; each; each = each.outer) yield each;
}

/** The type that one name stands for, with no dot before it. */
export function simpleType(where: Where, name: string, args: readonly Type[]): Type | undefined {
  const { program, owner, typeParameters = [] } = where;
  const parameter = [...typeParameters, ...(owner?.typeParameters ?? [])].find((each) => each.name === name);
  if (parameter !== undefined && args.length === 0) return parameter;
  for (const around of classesAround(owner)) {
    const nested = nestedType(program, around.type, name, args);
    if (nested !== undefined) return nested;
  }
  for (const namespace of namespacesAround(where.namespace)) {
    const alias = args.length === 0 ? namespace.aliases.get(name) : undefined;
    if (alias?.kind === 'named')
      return findType({ ...where, owner: undefined, namespace: withoutAlias(namespace, name) }, alias);
    const homes = homesOf(namespace);
    const home = program.memo.get(`home ${name} ${args.length} ${homes.join()}`, () =>
      homes.find((each) => program.type(qualified(each, name), args)),
    );
    if (home !== undefined) return program.type(qualified(home, name), args);
  }
  return undefined;
}

const withoutAlias = (namespace: NamespaceSyntax, name: string): NamespaceSyntax => ({
  ...namespace,
  aliases: new Map([...namespace.aliases].filter(([alias]) => alias !== name)),
});

/** A type in the namespace that `path` names from here. */
export function typeInNamespace(
  where: Where,
  path: readonly string[],
  name: string,
  args: readonly Type[],
): Type | undefined {
  for (const namespace of namespacesAround(where.namespace)) {
    const alias = namespace.aliases.get(path[0]);
    const home =
      alias?.kind === 'named' ? [...alias.parts.map((part) => part.name), ...path.slice(1)] : [namespace.name, ...path];
    const found = where.program.type([...home.filter(Boolean), name].join('.'), args);
    if (found !== undefined) return found;
  }
  return undefined;
}

function findType(where: Where, { parts, global }: Extract<TypeSyntax, { kind: 'named' }>): Type | undefined {
  const path: string[] = [];
  let type: Type | undefined;
  for (const part of parts) {
    const args = typeArgumentsOf(where, part);
    if (type !== undefined) {
      type = nestedType(where.program, type, part.name, args);
      if (type === undefined) return undefined;
    } else if (global) type = where.program.type([...path, part.name].join('.'), args);
    else type = path.length === 0 ? simpleType(where, part.name, args) : typeInNamespace(where, path, part.name, args);
    path.push(part.name);
  }
  return type;
}

export const typeArgumentsOf = (where: Where, { args }: NamePart): Type[] => args.map((arg) => resolveType(where, arg));

export function resolveType(where: Where, syntax: TypeSyntax): Type {
  if (syntax.kind === 'nullable') return nullableOf(resolveType(where, syntax.inner));
  if (syntax.kind === 'array') {
    const element = resolveType(where, syntax.element);
    return syntax.rank === 1 ? arrayOf(element) : gridOf(element, syntax.rank);
  }
  const name = syntax.parts.map((part) => part.name).join('.');
  return findType(where, syntax) ?? (where.isLenient ? Types.Dynamic : unsupported(syntax, `the type ${name}`));
}

/** `where` is asked for late, since it holds the parameters that are being declared. */
export function declareTypeParameters(
  declared: readonly TypeParameterSyntax[],
  owner: string,
  where: () => Where,
): Type[] {
  return declared.map(({ name, bounds, flags }) => {
    // A bound that we lack is left out here. Whatever uses its members is refused.
    const known = (): Type[] =>
      bounds
        .map((bound) => orFault(() => resolveType(where(), bound)))
        .filter((each): each is Type => !(each instanceof ScriptFault));
    return typeParameter(name, owner, known, flags.has('struct'));
  });
}
