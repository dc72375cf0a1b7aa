// What an operator's code can come to.
import { faultOf, type ScriptFault } from '../../src/csharp/fault.js';
import { codeOf, faultAmong, faultOfFile, reachedFrom } from '../../src/csharp/symbols/faults.js';
import { levelsOf } from '../../src/csharp/symbols/lookup.js';
import type { ScriptClass } from '../../src/csharp/symbols/script-class.js';
import { CONSTRUCTOR } from '../../src/dotnet/framework/index.js';
import { type Type } from '../../src/dotnet/index.js';
import { settingsOf } from './saved-values.js';

const FILE_CLASSES = ['File', 'Directory', 'StreamReader', 'StreamWriter'];

/** The scripts' classes whose objects a file may hold inside this one. Their code runs when it is read. */
function savedClasses(declared: ScriptClass): Set<ScriptClass> {
  const found = new Set([declared]);
  const visit = (type: Type): void => {
    const held = declared.program.classOf(type);
    if (held !== undefined && !held.extended) found.add(held);
    type.args.forEach(visit);
  };
  for (const each of found)
    for (const { type, savedAs } of settingsOf(each.program, each.type)) if (savedAs !== undefined) visit(type);
  return found;
}

export function faultOfOperator(declared: ScriptClass): ScriptFault | undefined {
  const { program } = declared;
  const files = new Set(
    levelsOf(program, declared.type).flatMap((level) => level.declared.parts.map(({ where }) => where.file)),
  );
  for (const file of files) {
    const fault = faultOfFile(program, file);
    if (fault !== undefined) return fault;
  }
  const held = [...savedClasses(declared)]
    .flatMap(({ type }) => levelsOf(program, type))
    .map((level) => level.declared);
  const reading = held.flatMap((each) =>
    each.members().methods.filter(({ name }) => name === CONSTRUCTOR || name.startsWith('set_')),
  );
  return held.map((each) => faultOf(() => each.check())).find(Boolean) ?? faultAmong(codeOf(reading));
}

export function mayUseFiles({ program, type }: ScriptClass): boolean {
  const own = levelsOf(program, type).flatMap((level) => codeOf(level.declared.members().methods));
  return [...reachedFrom(own)].some(({ where }) => FILE_CLASSES.some((word) => where.file.syntax.words.has(word)));
}
