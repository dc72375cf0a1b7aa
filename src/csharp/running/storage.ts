// Where the fields are that an object does not hold itself: static ones, and those that scripts add to a schema's class.
import { typeKey } from '../../dotnet/framework/index.js';
import { defaultOf, type Converter, type Type } from '../../dotnet/index.js';
import { STATIC_CONSTRUCTOR } from '../syntax/members.js';
import type { Code } from '../binding/code.js';
import { codeOf } from '../symbols/faults.js';
import type { ScriptVariable } from '../symbols/members.js';
import type { ScriptClass } from '../symbols/script-class.js';
import { storedIn, type Instance } from './instances.js';
import type { Linker } from './linker.js';

export const staticConstructorsOf = (declared: ScriptClass): Code[] =>
  codeOf(declared.members().methods.filter(({ name }) => name === STATIC_CONSTRUCTOR));

/** The code that runs when a class's static fields, or its added ones, are first used. */
export function initializersOf(declared: ScriptClass, isStatic: boolean): Code[] {
  const own = declared.members().variables.filter((variable) => variable.isStatic === isStatic);
  return [...own.flatMap(({ initializer }) => initializer ?? []), ...(isStatic ? staticConstructorsOf(declared) : [])];
}

/** `keep` is given the holder before any initializer runs, since one may read it. */
function fill(linker: Linker, type: Type, isStatic: boolean, keep: (holder: Instance) => void): Instance {
  const fields = storedIn(linker, type, (variable) => variable.isStatic === isStatic);
  const holder: Instance = Object.fromEntries(fields.map(({ key, type }) => [key, defaultOf(type)]));
  keep(holder);
  for (const { key, variable } of fields)
    if (variable.initializer) holder[key] = linker.link(variable.initializer, type)();
  if (isStatic) for (const code of staticConstructorsOf(linker.program.classOf(type)!)) linker.link(code, type)();
  return holder;
}

export function staticHolder(linker: Linker, type: Type): () => Instance {
  const key = typeKey(type);
  let holder: Instance | undefined;
  return () =>
    (holder ??= linker.statics.get(key) ?? fill(linker, type, true, (made) => linker.statics.set(key, made)));
}

export function addedHolder(linker: Linker, type: Type): (self: object) => Instance {
  const { addedFields } = linker.program.classOf(type)!;
  return (self) => addedFields.get(self) ?? fill(linker, type, false, (made) => addedFields.set(self, made));
}

/** Reads an instance's field for the engine. */
export function readerOf({ key, owner }: ScriptVariable, type: Type): Converter {
  if (owner.extended === undefined) return (self) => (self as Instance)[key!];
  return (self) => addedHolder(owner.program.detached(), type)(self as object)[key!];
}
