import { basename, dirname, relative, sep } from 'node:path';
import { ShohinError } from '../../support/errors.js';
import { MAX_WORKFLOW_BYTES } from '../../support/limits.js';
import { isInside, shownPath } from '../../support/paths.js';
import { foldersUpFrom } from '../../support/project-root.js';
import { MEGABYTE, readTextFile } from '../../support/text-file.js';
import { isFolder, sameName } from '../folders.js';
import type { IncludedFile, PackageContents } from './package-contents.js';
import { scanSourceTree, type SourceTree } from './source-tree.js';

/** A folder that is, or may be, the source of an assembly. */
export interface SourcePackage extends PackageContents {
  readonly folder: string;
  /** False if nothing but the folder's name says so. */
  readonly isCertain: boolean;
}

interface Project {
  readonly folder: string;
  readonly assembly: string;
  /** What the names of its resources start with. */
  readonly rootNamespace: string;
}

/** The C# projects of a tree. Only literal names are read, since we evaluate no MSBuild. */
export function projectsIn({ files }: SourceTree): Project[] {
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

function packageOf({ folder, assembly, rootNamespace }: Project, tree: SourceTree, isCertain: boolean): SourcePackage {
  const workflows = new Map<string, () => IncludedFile>();
  // Bonsai puts the assembly's name before the resource's, so only what a longer root namespace adds is written.
  const prefix = rootNamespace.startsWith(`${assembly}.`) ? `${rootNamespace.slice(assembly.length + 1)}.` : '';
  for (const file of tree.files) {
    if (!/\.bonsai$/i.test(file) || !isInside(folder, file)) continue;
    const read = (): IncludedFile => ({ file, text: readTextFile(file, MAX_WORKFLOW_BYTES, shownPath(file)) });
    workflows.set(prefix + resourceName(folder, file), read);
  }
  return { folder, place: shownPath(folder), workflows, isCertain };
}

/** The folders of a tree that a project file, or failing that their own name, ties to `assembly`. */
export function sourcePackagesIn(
  root: string,
  tree: SourceTree,
  projects: readonly Project[],
  assembly: string,
): SourcePackage[] {
  const declared = projects.filter((project) => sameName(project.assembly, assembly));
  if (declared.length > 0) return declared.map((project) => packageOf(project, tree, true));
  const folders = new Set([...new Set(tree.files.map(dirname))].flatMap(foldersUpFrom));
  return [...folders]
    .filter((folder) => sameName(basename(folder), assembly) && isInside(root, folder))
    .map((folder) => packageOf({ folder, assembly, rootNamespace: assembly }, tree, false));
}

/** What `--package-source` names: the package's own folder, or a checkout that has it inside. */
export function mappedPackages(folder: string, assembly: string): SourcePackage[] {
  if (!isFolder(folder)) {
    const message = `the source of ${assembly} is given as ${shownPath(folder)}, which is not a folder`;
    throw new ShohinError('bad-package-source', message);
  }
  const tree = scanSourceTree(folder);
  const inside = sourcePackagesIn(folder, tree, projectsIn(tree), assembly);
  return [...inside, packageOf({ folder, assembly, rootNamespace: assembly }, tree, true)];
}
