import { constants, existsSync, mkdirSync, mkdtempSync, rmdirSync, rmSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { basename, dirname, join, posix } from 'node:path';
import { create } from 'tar';
import { causeOf, ShohinError } from '../../support/errors.js';
import { readManifest } from '../../support/npm-packages.js';
import { makeFolder, shownPath } from '../../support/paths.js';
import { PORTABLE_MARK } from '../../support/project-root.js';
import { renameFolder } from '../../support/rename.js';
import { writeWholeFile } from '../../support/whole-file.js';
import { entriesOf, isFolder } from '../folders.js';
import { packedIncludePath } from '../includes/packed.js';
import { ENVIRONMENT, type Log } from '../layout.js';
import { jsonText } from '../npm/json-file.js';
import { FORMAT, lockKey } from '../npm/snapshot.js';
import { Transaction } from '../npm/transaction.js';
import { restoreWithin } from '../restore.js';
import { writeScript } from '../setup-files.js';
import { projectFiles } from './project-files.js';
import { writeZip } from './zip.js';

export interface PackageInclude {
  readonly assembly: string;
  readonly resource: string;
  readonly text: string;
}

export interface Packing {
  readonly environment: string;
  /** A folder, or an archive if its name ends so. */
  readonly output: string;
  /** Absolute paths to leave out. */
  readonly excluded: readonly string[];
  /** Gives the packages' workflows that these files include. */
  readonly includesOf: (workflows: readonly string[]) => Promise<readonly PackageInclude[]>;
  readonly log: Log;
}

const ARCHIVE = /\.(tgz|tar\.gz|tar|zip)$/i;

/** Writes a copy of the project that needs nothing but Node. The output appears whole or not at all. */
export async function pack(packing: Packing): Promise<void> {
  const { environment, output, log } = packing;
  if (existsSync(output) && (ARCHIVE.test(output) || !isFolder(output) || entriesOf(output).length > 0)) {
    throw new ShohinError('output-exists', 'it already exists', {
      file: shownPath(output),
      hint: 'choose another with -o',
    });
  }
  await Transaction.run(environment, log, async (transaction) => {
    await restoreWithin(transaction, 'thorough');
    let draft: string | undefined;
    try {
      makeFolder(dirname(output));
      draft = mkdtempSync(join(dirname(output), '.shohin-packing-'));
      const name = basename(output).replace(ARCHIVE, '') || 'project';
      await writeCopy(join(draft, name), { ...packing, excluded: [...packing.excluded, draft, output] });
      const packed = await archived(draft, name, output);
      // Windows renames nothing over a folder, even an empty one.
      if (isFolder(output)) rmdirSync(output);
      renameFolder(packed, output);
    } catch (cause) {
      if (cause instanceof ShohinError) throw cause;
      const file = shownPath((cause as NodeJS.ErrnoException).path ?? output);
      throw new ShohinError('unwritable-file', `cannot make the portable copy: ${causeOf(cause)}`, { file, cause });
    } finally {
      if (draft !== undefined) rmSync(draft, { recursive: true, force: true });
    }
  });
}

async function writeCopy(copy: string, { environment, excluded, includesOf, log }: Packing): Promise<void> {
  const commands = commandsOf(environment);
  const entries = projectFiles(environment, excluded, log);
  const workflows = entries.filter(({ path, isFolder }) => !isFolder && /^(?!\.bonsai\/).*\.bonsai$/i.test(path));
  const includes = await includesOf(workflows.map(({ source }) => source));

  mkdirSync(copy);
  for (const { source, path, isFolder } of entries) {
    if (isFolder) mkdirSync(join(copy, path));
    else await copyFile(source, join(copy, path), constants.COPYFILE_FICLONE);
  }
  for (const { assembly, resource, text } of includes) {
    writeWholeFile(join(copy, ENVIRONMENT, packedIncludePath(assembly, resource)), text);
  }
  writeWholeFile(
    join(copy, PORTABLE_MARK),
    jsonText({ format: FORMAT, platform: process.platform, arch: process.arch }),
  );
  for (const [name, script] of Object.entries(commands).flatMap(launchers)) {
    if (!existsSync(join(copy, name))) writeScript(join(copy, name), script);
    else log(`warning: the project has a ${name} of its own, which stays in place of our launcher`);
  }
}

function commandsOf(environment: string): Readonly<Record<string, string>> {
  const { bin } = readManifest(join(environment, lockKey('shohin'))) ?? {};
  if (typeof bin === 'object') return bin;
  throw new ShohinError('unknown-package', 'the environment pins no shohin', { hint: 'run shohin env init' });
}

function launchers([command, file]: [string, string]): [name: string, script: string][] {
  if (!['run-workflow', 'shohin'].includes(command)) return [];
  const path = posix.join(ENVIRONMENT, lockKey('shohin'), file);
  return [
    [command, `#!/bin/sh\nexec node "$(dirname "$0")/${path}" "$@"\n`],
    [`${command}.cmd`, `@node "%~dp0${path.replaceAll('/', '\\')}" %*\r\n`],
  ];
}

/** The folder `name` of `draft`, or an archive of it, as `output` asks. */
async function archived(draft: string, name: string, output: string): Promise<string> {
  if (!ARCHIVE.test(output)) return join(draft, name);
  const file = join(draft, basename(output));
  if (/\.zip$/i.test(output)) await writeZip(file, draft, name);
  else await create({ file, cwd: draft, gzip: /gz$/i.test(output), portable: true }, [`./${name}`]);
  return file;
}
