// Builds an earlier commit outside the checkout, to be timed beside this one.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { extract } from 'tar';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** The commit that the manual's ratios are to. `--commit REVISION` names another. */
export const earlierCommit = process.argv.includes('--commit')
  ? process.argv[process.argv.indexOf('--commit') + 1]
  : '40bd7a0';

const git = (...args) => execFileSync('git', args, { cwd: projectRoot, encoding: 'utf8' }).trim();

/** The folder of that commit, with its own dependencies and its `dist`. It is kept for the next run. */
export function earlierBuild(revision = earlierCommit) {
  const commit = git('rev-parse', '--verify', '--end-of-options', `${revision}^{commit}`);
  const folder = join(projectRoot, 'node_modules', '.cache', 'earlier-builds', commit);
  if (existsSync(folder)) return folder;
  console.error(`Building ${revision}…`);
  const draft = `${folder}.${process.pid}`;
  try {
    mkdirSync(draft, { recursive: true });
    git('archive', '--output', join(draft, 'source.tar'), commit);
    extract({ file: join(draft, 'source.tar'), cwd: draft, sync: true });
    execFileSync(process.execPath, [join(draft, 'scripts', 'setup.mjs')], { stdio: ['ignore', 2, 2] });
    renameSync(draft, folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}
