import { ancestryOf, isAssignable, Types } from '../../dotnet/index.js';
import type { Code } from '../binding/code.js';
import { faultOf, inFile, unsupported, type ScriptFault } from '../fault.js';
import { levelsOf } from './lookup.js';
import type { ScriptMethod } from './members.js';
import type { Program, ScriptFile } from './program.js';
import type { ScriptClass } from './script-class.js';
import { resolveType } from './type-names.js';

/** All the code that `roots` can come to. */
export function reachedFrom(roots: Iterable<Code>): Set<Code> {
  const reached = new Set(roots);
  for (const code of reached) for (const other of code.needs) reached.add(other);
  return reached;
}

/** The first fault in `roots`, or in anything that they can come to. */
export function faultAmong(roots: Iterable<Code>): ScriptFault | undefined {
  for (const { fault } of reachedFrom(roots)) if (fault !== undefined) return fault;
  return undefined;
}

export const codeOf = (methods: readonly ScriptMethod[]): Code[] => methods.flatMap(({ code }) => code ?? []);

/** The code that a call of the method can come to first: its own, and that of any method that may override it. */
export function targetsOf(method: ScriptMethod): Code[] {
  if (!method.isVirtual) return codeOf([method]);
  const { name, owner } = method;
  const related = owner.program.classes.filter(({ type }) =>
    ancestryOf(type).some(({ definition }) => definition === owner.fullName),
  );
  const inherited = related.flatMap(({ type }) => levelsOf(owner.program, type)).map(({ declared }) => declared);
  return codeOf(
    [...new Set(owner.kind === 'interface' ? inherited : related)].flatMap((other) =>
      other.members().methods.filter((each) => each.name === name),
    ),
  );
}

const CALLED_BY_FRAMEWORK =
  /^(ToString|Equals|GetHashCode|CompareTo|Compare|Dispose|GetEnumerator|MoveNext|get_Current|Clone|On(Next|Error|Completed))$/;

/** The methods that may be called on any object of the class, though no script calls them. */
export const implicitlyCalled = (owner: ScriptClass): Code[] =>
  codeOf(owner.members().methods.filter(({ name }) => CALLED_BY_FRAMEWORK.test(name)));

function checkDeclarations(declared: ScriptClass, file: ScriptFile): Code[] {
  declared.check();
  const { methods, variables } = declared.members();
  const [ownMethods, ownVariables] = [
    methods.filter(({ where }) => where.file === file),
    variables.filter(({ where }) => where.file === file),
  ];
  for (const { type, constant } of ownVariables) [type, constant].forEach((part) => part?.());
  for (const { signature, where, implemented, name, declared: head } of ownMethods) {
    signature();
    inFile(file.path, head.line, () => {
      if (implemented !== undefined) resolveType(where, implemented);
      if (name === 'get_Message' && head.modifiers.has('override') && isAssignable(declared.type, Types.Exception))
        unsupported(head, 'overriding Message');
    });
  }
  return [...codeOf(ownMethods), ...ownVariables.flatMap(({ initializer }) => initializer ?? [])];
}

/** Why a script is missing as a whole: the first thing that it needs and that is not here, in it or in another. */
export function faultOfFile(program: Program, file: ScriptFile): ScriptFault | undefined {
  if (file.syntax.fault !== undefined) return file.syntax.fault;
  const roots: Code[] = [];
  const own = program.classes.filter(({ parts }) => parts.some(({ where }) => where.file === file));
  return (
    faultOf(() => own.forEach((declared) => roots.push(...checkDeclarations(declared, file)))) ?? faultAmong(roots)
  );
}

export const describeFault = ({ file, line, message }: ScriptFault): string => `${file}:${line}: ${message}`;
