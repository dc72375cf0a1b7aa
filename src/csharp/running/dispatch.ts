import { traitsOf, type Callable } from '../../dotnet/framework/index.js';
import { ancestryOf, isAssignable, lineageOf, sameType, type Type } from '../../dotnet/index.js';
import { levelsOf, sameSignature, type Level } from '../symbols/lookup.js';
import { callableOf, type ScriptCallable } from '../symbols/members.js';
import type { Program } from '../symbols/program.js';
import { resolveType } from '../symbols/type-names.js';

function matching(program: Program, { declared, type }: Level, slot: Callable): ScriptCallable[] {
  return declared
    .members()
    .methods.filter(({ name, isStatic }) => name === slot.name && !isStatic)
    .map((method) => callableOf(method, type, true))
    .filter((method) => sameSignature(program, method, slot));
}

/** The last override of `slot` on the way down to `type`. A method that starts a chain of its own ends this one. */
function overrideOf(program: Program, type: Type, slot: Callable): ScriptCallable | undefined {
  const top = lineageOf(type).findIndex((each) => sameType(each, slot.owner));
  const levels = levelsOf(program, type).filter(
    (level) => top < 0 || lineageOf(type).length - lineageOf(level.type).length <= top,
  );
  let found: ScriptCallable | undefined;
  for (const level of levels.reverse()) {
    const method = matching(program, level, slot).find(({ script }) => script.implemented === undefined);
    if (method === undefined) continue;
    if (method.script.declared.modifiers.has('override') || sameType(level.type, slot.owner)) found = method;
    else if (method.script.isVirtual) break;
  }
  return found?.script.code && found;
}

function interfaceMember(program: Program, type: Type, slot: Callable): Callable | undefined {
  const levels = levelsOf(program, type);
  const lists = (level: Level): boolean =>
    level.type.interfaces.flatMap(ancestryOf).some((each) => isAssignable(each, slot.owner));
  for (const level of levels.slice(Math.max(0, levels.findIndex(lists)))) {
    const methods = matching(program, level, slot);
    const named = methods.find(
      ({ script: { implemented, where } }) =>
        implemented && sameType(level.declared.within(level.type, resolveType(where, implemented)), slot.owner),
    );
    const method =
      named ??
      methods.find(({ script }) => script.implemented === undefined && script.declared.modifiers.has('public'));
    if (method !== undefined) return method.script.isVirtual ? overrideOf(program, type, method) : method;
  }
  // A schema's class may meet the interface with a property of its own.
  const [, role, name] = /^(get|set)_(.+)$/.exec(slot.name) ?? [];
  return role === undefined ? undefined : program.framework.variable(type, name)?.[role as 'get' | 'set'];
}

/** What a call of `slot`, a virtual method or an interface's, comes to on an object of `type`. */
export function implementationOf(program: Program, type: Type, slot: Callable): Callable | undefined {
  const isInterface = traitsOf(slot.owner).role === 'interface' || slot.owner.kind === 'enumerable';
  return isInterface ? interfaceMember(program, type, slot) : overrideOf(program, type, slot);
}
