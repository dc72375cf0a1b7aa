import { fromJavaScript, type Type } from '../../dotnet/index.js';
import { ShohinError } from '../../support/errors.js';
import { hintForName } from '../../support/nearest.js';
import { orFault, ScriptFault } from '../fault.js';
import { isPublic } from '../symbols/engine-view.js';
import { faultAmong } from '../symbols/faults.js';
import { constructorsFor, levelsOf } from '../symbols/lookup.js';
import { callableOf, isScripted, type ScriptVariable } from '../symbols/members.js';
import type { ScriptClass } from '../symbols/script-class.js';
import type { Instance } from './instances.js';
import type { Linker } from './linker.js';

/** A new object, by the constructor that takes nothing if there is one that can run. */
export function construct(linker: Linker, type: Type): Instance {
  const all = orFault(() => constructorsFor(linker.program, type));
  const bare = all instanceof ScriptFault ? undefined : all.find(({ parameters }) => parameters.length === 0);
  const canRun = bare !== undefined && isScripted(bare) && faultAmong([bare.script.code!]) === undefined;
  return (canRun ? linker.routine(bare)() : linker.allocator(type)()) as Instance;
}

/** Sets a field or a property of an object of `owner`, which declares it. */
export function assign(linker: Linker, owner: Type, variable: ScriptVariable, self: Instance, value: unknown): void {
  const { set } = variable.accessors;
  if (set === undefined) self[variable.key!] = value;
  else linker.routine(callableOf(set, owner))(self, value);
}

/** An object from a program's `{ Trial: 1 }`. What that leaves out is as in a new one. */
export function fromPlainData(declared: ScriptClass, type: Type, value: unknown): Instance | undefined {
  const { program, kind } = declared;
  const isPlain = typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
  if (!isPlain || kind === 'interface' || declared.has('abstract')) return undefined;
  const [linker, { runsCode }] = [program.detached(), program.options];
  const settable = levelsOf(program, type).flatMap((level) =>
    level.declared
      .members()
      .variables.filter(
        (variable) => isPublic(variable) && !variable.isStatic && (variable.key ?? variable.accessors.set),
      )
      .map((variable) => ({ level, variable })),
  );
  const self = runsCode ? construct(linker, type) : linker.allocator(type)();
  for (const [name, given] of Object.entries(value)) {
    const found = settable.find(({ variable }) => variable.name === name);
    if (found === undefined) {
      const hint = hintForName(
        name,
        settable.map(({ variable }) => variable.name),
      );
      throw new ShohinError('bad-value', `${type.name} has no member ${name} that can be set`, { hint });
    }
    const { level, variable } = found;
    const own = orFault(variable.type);
    const converted =
      own instanceof ScriptFault ? given : fromJavaScript(level.declared.within(level.type, own), given);
    if (variable.key !== undefined) self[variable.key] = converted;
    else if (runsCode) assign(linker, level.type, variable, self, converted);
  }
  return self;
}
