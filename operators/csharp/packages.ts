import type { Observable } from 'rxjs';
import type { OperatorPackage, PackageRequest } from '../../src/compiler/index.js';
import { ScriptFault } from '../../src/csharp/fault.js';
import { MAX_SCRIPTS } from '../../src/csharp/limits.js';
import { engineView } from '../../src/csharp/symbols/engine-view.js';
import { describeFault } from '../../src/csharp/symbols/faults.js';
import { Program, qualified, type ScriptFile } from '../../src/csharp/symbols/program.js';
import { parseFile } from '../../src/csharp/syntax/file.js';
import { Types } from '../../src/dotnet/index.js';
import type { Project } from '../../src/project/project.js';
import { map } from '../../src/runtime/index.js';
import { ScriptedClasses, type ScriptedPart } from '../../src/schema/objects/scripted-classes.js';
import { ShohinError } from '../../src/support/errors.js';
import { shownPath } from '../../src/support/paths.js';
import { findForeignTypes } from './foreign-types.js';
import { classesFor } from './library/index.js';
import { scriptOperator } from './operator.js';
import { ASSEMBLY, isNamedAfter, type ScriptSource, type Sources } from './sources.js';

function parse({ path, text, unreadable }: ScriptSource): ScriptFile {
  const parsed = parseFile(text);
  const fault = unreadable === undefined ? parsed.fault : new ScriptFault(unreadable, 1);
  if (fault !== undefined) fault.file = shownPath(path);
  return { path: shownPath(path), syntax: { ...parsed, fault } };
}

function scriptedPart(program: Program, fullName: string): ScriptedPart | undefined {
  const declared = program.classNamed(fullName);
  return (
    declared?.extended && { ...engineView(declared, () => declared.type), interfaces: () => declared.bases.interfaces }
  );
}

export async function readProgram(project: Project, sources: Sources, request: PackageRequest): Promise<Program> {
  const { scripts, generated } = sources;
  if (scripts.length > MAX_SCRIPTS)
    throw new ShohinError('limit', `${ASSEMBLY} has more than the limit of ${MAX_SCRIPTS} C# files`);
  for (const { path } of scripts) project.sourceFiles.add(path);
  const files = scripts.map((script) => project.cache.remember(`script ${script.path}`, () => parse(script)));
  // The schemas are asked for their classes before the scripts can say what they add to them.
  const scripted = new ScriptedClasses();
  project.contributions.push(scripted);
  const foreign = await findForeignTypes(files, sources, request);
  const classes = await classesFor(files, foreign);
  const program = new Program(files, {
    classes,
    foreign,
    mapSequence: (source, project) => map(source as Observable<unknown>, project),
    isGenerated: (namespace, name) => generated().get(namespace)?.includes(name) ?? false,
    runsCode: project.settings.extensions !== false,
  });
  scripted.partOf = (fullName) => project.own.remember(`scripted ${fullName}`, () => scriptedPart(program, fullName));
  return program;
}

export async function scriptPackages(
  project: Project,
  sources: Sources,
  request: PackageRequest,
): Promise<OperatorPackage[]> {
  const { namespace, names } = request;
  const program = await project.own.remember('scripts', () => readProgram(project, sources, request));
  const [operators, genericTypes]: [
    OperatorPackage['operators'][number][],
    Record<string, NonNullable<OperatorPackage['genericTypes']>[string]>,
  ] = [[], {}];
  for (const name of names) {
    const fullName = qualified(namespace, name.replace(/`\d+$/, ''));
    const declared = program.classes.find((each) => each.fullName === fullName);
    const fault = declared
      ? declared.bases.fault
      : program.files.find((file) => isNamedAfter(file, name))?.syntax.fault;
    if (fault !== undefined) request.explain(describeFault(fault), name);
    if (declared === undefined || fault !== undefined || declared.extended) continue;
    genericTypes[qualified(namespace, name)] = (args) =>
      declared.of(declared.typeParameters.map((_, index) => args[index] ?? Types.Dynamic));
    const operator = scriptOperator(declared);
    if (typeof operator === 'string') request.explain(operator, name);
    else operators.push(operator);
  }
  return [{ assembly: ASSEMBLY, namespace, operators, genericTypes }];
}
