import { existsSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isInside, makeFolder, respelled } from '../../support/paths.js';
import type { Git, TreeEntry } from './git.js';

/** Beside the workflows, these say where a package's workflows are. */
const NAMES_PACKAGES = /\.csproj$|(^|\/)(bonsai|nuget)\.config$/i;

export interface TreeCopy {
  readonly gitIn: (folder: string) => Git;
  readonly isWorkflow: (path: string) => boolean;
}

/**
 * Writes the workflows of a git tree into `copy`, with those of each submodule that is checked out under `top`. False
 * if the clone lacks a part of the tree.
 */
export function copyTree(top: string, tree: string, copy: string, options: TreeCopy): boolean {
  const links: Link[] = [];
  if (!copyFiles(top, tree, copy, options, links)) return false;
  // Links come last, and none goes inside another, so that nothing is written through one.
  for (const { path } of links) makeFolder(dirname(path));
  for (const { path, target } of links) {
    try {
      if (realpathSync(dirname(path)) === dirname(path)) symlinkSync(target, path, 'junction');
    } catch {
      // What lies behind it is then named as not compared.
    }
  }
  return true;
}

interface Link {
  readonly path: string;
  readonly target: string;
}

function copyFiles(top: string, tree: string, copy: string, options: TreeCopy, links: Link[]): boolean {
  const git = options.gitIn(top);
  const entries = git.list(tree)?.filter(({ path }) => isInside(copy, join(copy, path)));
  const isWanted = ({ kind, path }: TreeEntry): boolean =>
    kind === 'link' || (kind === 'file' && (options.isWorkflow(path) || NAMES_PACKAGES.test(path)));
  const wanted = entries?.filter(isWanted);
  const contents = wanted && git.read(wanted);
  if (contents === undefined) return false;
  wanted!.forEach(({ kind, path }, index) => {
    if (kind === 'link') return void links.push({ path: join(copy, path), target: contents[index].toString() });
    makeFolder(dirname(join(copy, path)));
    writeFileSync(join(copy, path), contents[index]);
    // Installed packages have their versions in their names, so the older version can use those that it pins.
    const installed = /bonsai\.config$/i.test(path) && respelled(join(top, dirname(path), 'Packages'));
    if (installed && existsSync(installed))
      links.push({ path: join(copy, dirname(path), 'Packages'), target: installed });
  });
  for (const { kind, path, object } of entries!) {
    const isCheckedOut = kind === 'submodule' && join(top, path) !== top && existsSync(join(top, path, '.git'));
    if (isCheckedOut) copyFiles(join(top, path), object, join(copy, path), options, links);
  }
  return true;
}
