import { readdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { compile, everyInput, type Compilation } from '../compiler/compile.js';
import { allExposed } from '../compiler/externalized.js';
import type { Problem } from '../support/problem.js';
import { foldersUpFrom, projectRootOf } from '../support/project-root.js';
import type { Prepared } from './prepare.js';

// A part is a file that is made to be included. By itself it lacks the inputs and subjects that its includer gives.

const SCRIPTS = 'Extensions';

/** The folder that a file's includes start from: for a part under `Extensions`, that of the workflows that use it. */
export function homeOf(path: string): string {
  const extensions = foldersInProject(dirname(path)).find((folder) => basename(folder) === SCRIPTS);
  return dirname(extensions ?? path);
}

function foldersInProject(folder: string): string[] {
  const above = foldersUpFrom(folder);
  return above.slice(0, Math.max(1, above.indexOf(projectRootOf(folder))));
}

/** The packages that the workflows use, by their namespaces and includes. */
export function assembliesIn(workflows: Iterable<Prepared>): Set<string> {
  const assemblies = new Set([SCRIPTS]);
  for (const { sources } of workflows) {
    for (const assembly of sources.assemblies) assemblies.add(assembly);
  }
  return assemblies;
}

/** Whether it has inputs, or lies in `Extensions` or among a package's source. */
export function isPart(path: string, { graph }: Compilation, assemblies: ReadonlySet<string>): boolean {
  const isPackage = (folder: string): boolean =>
    assemblies.has(basename(folder)) ||
    readdirSync(folder).some((name) => name.endsWith('.csproj') && name !== `${SCRIPTS}.csproj`);
  return graph.nodes.some((node) => node.role?.kind === 'input') || foldersInProject(dirname(path)).some(isPackage);
}

/** Builds it as if an includer fed its inputs, and named and declared its subjects. `alone` is its build without. */
export function compileAsPart({ document, sources }: Prepared, alone: Compilation): Compilation {
  const unnamed = allExposed(alone.graph).filter(({ targets }) =>
    targets.some(({ node }) => node.role?.kind === 'uses-subject' && node.namedSubject === ''),
  );
  const fed = compile(document, sources, {
    inputType: everyInput,
    properties: Object.fromEntries(unnamed.map(({ name }) => [name, `(${name})`])),
    surround: (scope) => (scope.isOpen = true),
  });
  const expected = alone.errors.filter(({ code }) => code === 'unknown-subject').map(asExpectation);
  return { ...fed, warnings: [...expected, ...fed.warnings] };
}

function asExpectation(problem: Problem): Problem {
  return { ...problem, message: `${problem.message}, so whatever includes this file must declare it` };
}
