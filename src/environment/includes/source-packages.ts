import { basename, dirname, relative, sep } from 'node:path';
import type { FileIndex } from '../../project/file-index.js';
import type { Project } from '../../project/project.js';
import { ShohinError } from '../../support/errors.js';
import { MAX_WORKFLOW_BYTES } from '../../support/limits.js';
import { isInside, shownPath } from '../../support/paths.js';
import { foldersUpFrom } from '../../support/project-root.js';
import { MEGABYTE, readTextFile } from '../../support/text-file.js';
import { isFolder, sameName } from '../folders.js';
import type { IncludedFile, PackageContents } from './package-contents.js';

/** A folder that is, or may be, the source of an assembly. */
export interface SourcePackage extends PackageContents {
  readonly folder: string;
  /** False if nothing but the folder's name says so. */
  readonly isCertain: boolean;
}

interface CSharpProject {
  readonly folder: string;
  readonly assembly: string;
  /** What the names of its resources start with. */
  readonly rootNamespace: string;
}

/** Every workflow and C# project file. */
export function sourceFilesIn(index: FileIndex): string[] {
  return index.find(/.\.(bonsai|csproj)$/i).map(({ path }) => path);
}

/** The C# projects of a tree. Only literal names are read, since we evaluate no MSBuild. */
export function projectsIn(files: readonly string[]): CSharpProject[] {
  return files
    .filter((file) => /\.csproj$/i.test(file))
    .map((file) => {
      const text = projectText(file);
      const literal = (property: string): string | undefined =>
        new RegExp(`<${property}>\\s*([^<$]*[^<$\\s])\\s*</`).exec(text)?.[1];
      const assembly = literal('AssemblyName') ?? basename(file).replace(/\.csproj$/i, '');
      return { folder: dirname(file), assembly, rootNamespace: literal('RootNamespace') ?? assembly };
    });
}

function projectText(file: string): string {
  try {
    return readTextFile(file, MEGABYTE).replace(/<!--.*?-->/gs, '');
  } catch {
    // It may belong to any package, so it must not fail this workflow. Its file name still counts.
    return '';
  }
}

/** MSBuild makes each folder's name an identifier, and leaves the file's name alone. */
function resourceName(folder: string, file: string): string {
  const parts = relative(folder, file).split(sep);
  const identifiers = parts
    .slice(0, -1)
    .flatMap((part) => part.split('.'))
    .map((part) => part.replace(/[^\p{L}\p{M}\p{Nd}_]/gu, '_').replace(/^\d/, '_$&'));
  return [...identifiers, parts.at(-1)].join('.');
}

function packageOf(
  { folder, assembly, rootNamespace }: CSharpProject,
  files: readonly string[],
  isCertain: boolean,
): SourcePackage {
  const workflows = new Map<string, () => IncludedFile>();
  // Bonsai puts the assembly's name before the resource's, so only what a longer root namespace adds is written.
  const prefix = rootNamespace.startsWith(`${assembly}.`) ? `${rootNamespace.slice(assembly.length + 1)}.` : '';
  for (const file of files) {
    if (!/\.bonsai$/i.test(file) || !isInside(folder, file)) continue;
    const read = (): IncludedFile => ({ file, text: readTextFile(file, MAX_WORKFLOW_BYTES, shownPath(file)) });
    workflows.set(prefix + resourceName(folder, file), read);
  }
  return { folder, place: shownPath(folder), workflows, isCertain };
}

/** The folders of a tree that a project file, or failing that their own name, ties to `assembly`. */
export function sourcePackagesIn(
  root: string,
  files: readonly string[],
  projects: readonly CSharpProject[],
  assembly: string,
): SourcePackage[] {
  const declared = projects.filter((project) => sameName(project.assembly, assembly));
  if (declared.length > 0) return declared.map((project) => packageOf(project, files, true));
  const folders = new Set([...new Set(files.map(dirname))].flatMap(foldersUpFrom));
  return [...folders]
    .filter((folder) => sameName(basename(folder), assembly) && isInside(root, folder))
    .map((folder) => packageOf({ folder, assembly, rootNamespace: assembly }, files, false));
}

/** What `--package-source` names: the package's own folder, or a checkout that has it inside. */
export function mappedPackages(folder: string, assembly: string, project: Project): SourcePackage[] {
  if (!isFolder(folder)) {
    const message = `the source of ${assembly} is given as ${shownPath(folder)}, which is not a folder`;
    throw new ShohinError('bad-package-source', message);
  }
  const files = sourceFilesIn(project.filesUnder(folder));
  const inside = sourcePackagesIn(folder, files, projectsIn(files), assembly);
  return [...inside, packageOf({ folder, assembly, rootNamespace: assembly }, files, true)];
}
