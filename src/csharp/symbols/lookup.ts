// The members of any type: those that scripts declare, and after them the framework's.
import { CONSTRUCTOR, INDEXER, isParameter, traitsOf, typeKey, type Callable } from '../../dotnet/framework/index.js';
import { ancestryOf, isNumeric, lineageOf, sameType, type OperatorOverload, type Type } from '../../dotnet/index.js';
import {
  callableOf,
  isScripted,
  variableOf,
  type FoundVariable,
  type ScriptMethod,
  type ScriptVariable,
} from './members.js';
import type { Program } from './program.js';
import type { ScriptClass } from './script-class.js';
import { importedBy, namespacesAround, resolveType, type Where } from './type-names.js';

export interface Level {
  readonly type: Type;
  readonly declared: ScriptClass;
}

/** The scripts' classes that a type has members from, nearest first. */
export function levelsOf(program: Program, type: Type): Level[] {
  const family = isParameter(type) || traitsOf(type).role === 'interface' ? ancestryOf(type) : lineageOf(type);
  return family.flatMap((each) => {
    const declared = program.classOf(each);
    return declared === undefined ? [] : [{ type: each, declared }];
  });
}

function checkedLevels(program: Program, type: Type): Level[] {
  const levels = levelsOf(program, type);
  for (const { declared } of levels) {
    declared.check();
    // A member that could not be read may be the very one that is meant.
    for (const { where } of declared.parts) if (where.file.syntax.fault) throw where.file.syntax.fault;
  }
  return levels;
}

const isNamed = (name: string) => (member: ScriptMethod | ScriptVariable) =>
  member.name === name && member.implemented === undefined;

/** A member that a place cannot see takes no part in what a name means there. */
export function isVisible({ owner: from }: Where, member: ScriptMethod | ScriptVariable | undefined): boolean {
  if (member === undefined) return true;
  const {
    owner,
    declared: { modifiers },
  } = member;
  if (modifiers.has('public') || modifiers.has('internal') || owner.kind === 'interface' || owner.kind === 'delegate')
    return true;
  for (let around = from; around; around = around.outer) {
    if (around === owner) return true;
    if (modifiers.has('protected') && lineageOf(around.type).some(({ definition }) => definition === owner.fullName))
      return true;
  }
  return false;
}

export const visibleAmong = (where: Where, methods: readonly Callable[]): Callable[] =>
  methods.filter((method) => !isScripted(method) || isVisible(where, method.script));

export function sameSignature(program: Program, a: Callable, b: Callable): boolean {
  const renamed = (type: Type): Type => program.framework.substitute(type, b.typeParameters, a.typeParameters);
  return (
    a.typeParameters.length === b.typeParameters.length &&
    a.parameters.length === b.parameters.length &&
    a.parameters.every(
      ({ type, mode }, index) => mode === b.parameters[index].mode && sameType(type, renamed(b.parameters[index].type)),
    )
  );
}

/** In ranks: a method of an earlier rank that fits a call wins over all later ones. */
export function methodsNamed(
  program: Program,
  type: Type,
  name: string,
  isDirect = false,
): readonly (readonly Callable[])[] {
  return program.memo.get(`methods ${name} ${isDirect} ${typeKey(type)}`, () =>
    findMethods(program, type, name, isDirect),
  );
}

function findMethods(program: Program, type: Type, name: string, isDirect: boolean): Callable[][] {
  const ranks = checkedLevels(program, type).map((level) =>
    level.declared
      .members()
      .methods.filter(isNamed(name))
      .map((method) => callableOf(method, level.type, isDirect)),
  );
  // An override counts as a method of the class that first declared it.
  ranks.forEach((rank, depth) => {
    for (const method of rank.filter(({ script }) => script.declared.modifiers.has('override'))) {
      const home = ranks.slice(depth + 1).find((above) => above.some((other) => sameSignature(program, method, other)));
      home?.splice(
        home.findIndex((other) => sameSignature(program, method, other)),
        1,
        ...rank.splice(rank.indexOf(method), 1),
      );
    }
  });
  return [...ranks, [...program.framework.methods(type, name)]].filter((rank) => rank.length > 0);
}

/** An override of a property may leave an accessor to its base. */
function merged([first, ...above]: readonly FoundVariable[]): FoundVariable {
  if (!first.script?.declared.modifiers.has('override') || above.length === 0) return first;
  const base = merged(above);
  return { ...first, get: first.get ?? base.get, set: first.set ?? base.set };
}

function scriptVariables(program: Program, type: Type, name: string, isDirect: boolean): FoundVariable[] {
  return checkedLevels(program, type).flatMap((level) =>
    level.declared
      .members()
      .variables.filter(isNamed(name))
      .map((variable) => variableOf(variable, level.type, isDirect)),
  );
}

export function variableNamed(program: Program, type: Type, name: string, isDirect = false): FoundVariable | undefined {
  return program.memo.get(`variable ${name} ${isDirect} ${typeKey(type)}`, () =>
    findVariable(program, type, name, isDirect),
  );
}

function findVariable(program: Program, type: Type, name: string, isDirect: boolean): FoundVariable | undefined {
  const own = scriptVariables(program, type, name, isDirect);
  const isEnum = program.classOf(type)?.kind === 'enum';
  const bounds = isParameter(type) ? type.interfaces : isEnum ? [] : [type];
  const others = (): FoundVariable | undefined =>
    bounds.map((each) => program.framework.variable(each, name)).find(Boolean);
  if (own.length === 0) return others();
  // A schema's class may hide what a script has added to its base.
  const generated = own[0].script!.owner.extended && others();
  const depthOf = (owner: Type): number => lineageOf(owner).length;
  const hides =
    generated &&
    lineageOf(type).some(
      (each) =>
        depthOf(each) > depthOf(own[0].owner) &&
        each.traits.unscriptedMembers?.().some((member) => member.name === name),
    );
  return hides ? generated : merged(own);
}

export function indexersFor(program: Program, type: Type, isDirect = false): FoundVariable[] {
  const own = scriptVariables(program, type, INDEXER, isDirect);
  return own.length > 0
    ? own
    : (isParameter(type) ? type.interfaces : [type]).flatMap((each) => program.framework.indexers(each));
}

export function constructorsFor(program: Program, type: Type, isDirect = false): readonly Callable[] {
  const [level] = program.classOf(type) ? checkedLevels(program, type) : [];
  if (level === undefined) return program.framework.constructors(type);
  const own = level.declared.members().methods.filter(isNamed(CONSTRUCTOR));
  const copying = level.declared.extended && !isDirect ? program.framework.constructors(type).slice(1) : [];
  return [...own.map((method) => callableOf(method, type, isDirect)), ...copying];
}

/** `method` is as in `op_Addition`. */
export function operatorsFor(
  program: Program,
  type: Type,
  method: string,
  engine?: OperatorOverload['name'],
): Callable[] {
  if (isNumeric(type) || type.kind === 'boolean') return [];
  const own = levelsOf(program, type).flatMap((level) =>
    level.declared
      .members()
      .methods.filter(isNamed(method))
      .map((each) => callableOf(each, level.type)),
  );
  return [...own, ...program.framework.operators(type, method, engine)];
}

/** The `Invoke` of a delegate type, and undefined for any other. */
export function invokeOf(program: Program, type: Type): Callable | undefined {
  return traitsOf(type).role === 'delegate' ? methodsNamed(program, type, 'Invoke')[0][0] : undefined;
}

/** In ranks, from the innermost namespace outward. */
export function extensionsNamed({ program, namespace: innermost }: Where, name: string): Callable[][] {
  const declaredIn = (namespace: string): Callable[] => [
    ...program
      .staticClasses()
      .filter((each) => each.parts[0].where.namespace.name === namespace)
      .filter((each) => each.parts.some(({ where }) => where.file.syntax.words.has(name)))
      .flatMap((each) =>
        methodsNamed(program, each.type, name)
          .flat()
          .filter(({ isExtension }) => isExtension),
      ),
    ...program.framework.extensions(namespace, name),
  ];
  const ranks = [...namespacesAround(innermost)].flatMap((namespace) => [
    [namespace.name],
    [...new Set(importedBy(namespace))],
  ]);
  return program.memo.get(`extensions ${name} ${ranks.join(';')}`, () =>
    ranks.map((names) => names.flatMap(declaredIn)).filter((rank) => rank.length > 0),
  );
}

/** The types whose static members `using static` has brought in. */
export function staticImports(where: Where): Type[] {
  return [...namespacesAround(where.namespace)].flatMap((namespace) =>
    namespace.staticUsings.map((syntax) => resolveType({ ...where, owner: undefined, namespace }, syntax)),
  );
}
