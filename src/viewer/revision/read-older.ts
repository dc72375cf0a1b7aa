import { existsSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, extname, join, parse, relative, resolve, sep } from 'node:path';
import type { SourceSettings } from '../../api/prepare.js';
import { WorkflowError } from '../../api/workflow-error.js';
import { ShohinError } from '../../support/errors.js';
import { realPathOf } from '../../support/file-identity.js';
import { absolutePath, isInside, makeFolder, respelled } from '../../support/paths.js';
import { readDiagram } from '../diagram/read-diagram.js';
import { everyNode, type Diagram } from '../drawing/diagram.js';
import { copyTree } from './copy-tree.js';
import { Git } from './git.js';

export interface CurrentVersion {
  readonly file: string;
  readonly diagram: Diagram;
  readonly settings: SourceSettings;
}

/** The version that `against` names: a file if there is one, or else the workflow as it is in a git revision. */
export async function readOlder(against: string, current: CurrentVersion): Promise<Diagram> {
  const path = respelled(absolutePath('.', against));
  if (existsSync(path) && !statSync(path).isDirectory()) return readDiagram(against, current.settings);
  const scratch = realPathOf(mkdtempSync(join(tmpdir(), 'shohin-revision-')));
  try {
    return await readRevision(against, current, scratch);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function readRevision(revision: string, current: CurrentVersion, scratch: string): Promise<Diagram> {
  const refusal = (cause: string, hint?: string): ShohinError =>
    new ShohinError('unknown-revision', `cannot compare with ${revision}: ${cause}`, { hint });
  const given = respelled(absolutePath('.', current.file));
  const file = join(realPathOf(dirname(given)), basename(given));
  const gitIn = (folder: string): Git => new Git(folder, scratch);
  const git = gitIn(dirname(file));
  const found = git.top();
  if (found === undefined) throw refusal('there is no such file, and no git repository to look in', git.complaint);
  const tree = git.treeOf(revision);
  if (tree === undefined) throw refusal('there is no such file, and no such git revision');

  const top = resolve(found);
  // As deep as the repository is, so that a path which leaves it finds nothing.
  const copy = join(scratch, relative(parse(top).root, top));
  const inCopy = (path: string): string => (isInside(top, path) ? join(copy, relative(top, path)) : path);
  const included = [...everyNode(current.diagram)].flatMap(({ node }) => node.include?.path ?? []);
  const endings = new Set(['.bonsai', ...[file, ...included].map((path) => extname(path).toLowerCase())]);
  const isWorkflow = (path: string): boolean =>
    extname(path) === '' ? join(top, path) === file : endings.has(extname(path).toLowerCase());
  makeFolder(join(copy, '.git'));
  if (!copyTree(top, tree, copy, { gitIn, isWorkflow })) {
    throw refusal('this clone lacks some of its files, and shohin fetches none', 'check that revision out once');
  }
  if (!existsSync(respelled(inCopy(file)))) {
    throw refusal(
      `it has no ${relative(top, file).replaceAll(sep, '/')}`,
      'if the file has been renamed, give a copy of the older one',
    );
  }

  const sources = Object.entries(current.settings.packageSources ?? {}).map(([name, folder]) => [
    name,
    inCopy(realPathOf(folder)),
  ]);
  try {
    return await readDiagram(inCopy(file), { ...current.settings, packageSources: Object.fromEntries(sources) });
  } catch (error) {
    if (!(error instanceof WorkflowError)) throw error;
    const named = (path: string): string =>
      resolve(path)
        .replace(copy + sep, () => `${revision}:`)
        .replaceAll(sep, '/');
    throw new WorkflowError(error.problems.map((problem) => ({ ...problem, file: named(problem.file) })));
  }
}
