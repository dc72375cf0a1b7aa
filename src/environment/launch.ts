import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { causeOf, ShohinError } from '../support/errors.js';
import { readManifest } from '../support/npm-packages.js';
import { packageFolder } from '../support/package-folder.js';
import { shownPath } from '../support/paths.js';
import { HANDED_OVER, type Launch } from './index.js';
import { READY, WORK } from './layout.js';
import { describeDifferences, quickDifferences, runnerOf } from './npm/differences.js';
import { lockKey, readSnapshot, specsOf } from './npm/snapshot.js';

/** Restores `environment` if it differs. Returns an exit code if its pinned shohin did the run. */
export async function launchIn(
  environment: string,
  { command, args, noBoot, log }: Launch,
): Promise<number | undefined> {
  const ourFolder = realpathSync.native(packageFolder());
  if (existsSync(join(environment, WORK, READY))) {
    const { Transaction } = await import('./npm/transaction.js');
    await Transaction.run(environment, log, async () => undefined);
  }
  const snapshot = readSnapshot(environment);
  const differences = quickDifferences(environment, snapshot);
  const mustRestore = differences.length > 0 && !noBoot;
  if (mustRestore) await restoreForLaunch(environment, log);
  if (differences.length > 0 && noBoot) {
    log(`warning: ${shownPath(environment)} is not restored: ${describeDifferences(differences)}`);
  }

  const pinned = join(environment, lockKey('shohin'));
  const runner = specsOf(snapshot.manifest).has('shohin') ? runnerOf(pinned, readManifest(pinned), command) : undefined;
  // A restore may have replaced the very copy that is running, which then starts over.
  if (runner !== undefined && existsSync(runner) && (mustRestore || realpathSync.native(pinned) !== ourFolder)) {
    return handOver(runner, args, mustRestore);
  }
  return undefined;
}

async function restoreForLaunch(environment: string, log: Launch['log']): Promise<void> {
  const { restore } = await import('./restore.js').catch((cause: unknown) => {
    // The pinned copy cannot repair itself if what is gone is a library that restoring needs.
    const script = join(environment, `Setup-shohin.${process.platform === 'win32' ? 'cmd' : 'sh'}`);
    const details = { file: shownPath(environment), hint: `run ${shownPath(script)}`, cause };
    throw new ShohinError('bad-package', `this shohin is too damaged to restore: ${causeOf(cause)}`, details);
  });
  try {
    await restore(environment, log, 'quick');
  } catch (cause) {
    if (!(cause instanceof ShohinError)) throw cause;
    const hint = [cause.hint, '--no-boot runs on what is installed'].filter(Boolean).join('; ');
    throw new ShohinError(cause.code, cause.message, { ...cause, hint, cause });
  }
}

/** In this process, since a second start of Node would cost more than all the rest, and would come between signals. */
async function handOver(runner: string, args: readonly string[], isFresh: boolean): Promise<number> {
  Object.assign(process, { argv: [process.execPath, runner, ...args], [HANDED_OVER]: true });
  try {
    await import(pathToFileURL(runner).href + (isFresh ? '?restored' : ''));
  } catch (cause) {
    const details = { file: shownPath(runner), hint: 'run shohin env restore', cause };
    throw new ShohinError('bad-package', `the pinned shohin cannot start: ${causeOf(cause).split('\n')[0]}`, details);
  }
  await new Promise((resolve) => process.once('beforeExit', resolve));
  return Number(process.exitCode ?? 0);
}
