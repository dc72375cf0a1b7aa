import { existsSync, mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import lockfile from 'proper-lockfile';
import { causeOf, ShohinError } from '../../support/errors.js';
import { shownPath } from '../../support/paths.js';
import { renameFolder } from '../../support/rename.js';
import { entriesOf } from '../folders.js';
import { LOCK, MANIFEST, MODULES, READY, WORK, type Log } from '../layout.js';
import { makeWorkFolder } from '../work-folder.js';
import { copyNpmSettings, NPMRC } from './npmrc.js';

/** A lock that has not been renewed for this long is a dead process's. */
const STALE_LOCK_MS = 6000;
const LOCK_RENEWAL_MS = 1000;
const LOCK_RETRY_MS = 100;
const SCRATCH = 'scratch-';

/**
 * The right to change an environment, which one process has at a time. An install is made in a scratch folder. One
 * rename marks it ready; whoever finds a ready install moves it into place, so a kill at any point loses nothing.
 */
export class Transaction {
  private isLost = false;

  private constructor(
    readonly environment: string,
    readonly log: Log,
  ) {}

  static async run<Result>(
    environment: string,
    log: Log,
    work: (transaction: Transaction) => Promise<Result>,
  ): Promise<Result> {
    const transaction = new Transaction(environment, log);
    const release = await transaction.acquire();
    try {
      await transaction.finishReadyInstall();
      return await work(transaction);
    } finally {
      if (!transaction.isLost) await transaction.clearScratch().finally(release);
    }
  }

  /** An empty folder that goes when the transaction ends. */
  scratch(): string {
    return mkdtempSync(join(this.environment, WORK, SCRATCH));
  }

  /** A scratch folder in which npm has the project's settings. */
  stage(): string {
    const stage = this.scratch();
    copyNpmSettings(this.environment, stage);
    return stage;
  }

  /** Makes the node_modules of `stage` the environment's, and its package.json and lock file if it has them. */
  async commit(stage: string): Promise<void> {
    if (this.isLost) throw new ShohinError('environment-busy', 'another process took over the environment; try again');
    await rm(join(stage, NPMRC), { force: true });
    renameFolder(stage, join(this.environment, WORK, READY));
    await this.finishReadyInstall();
  }

  private async finishReadyInstall(): Promise<void> {
    const ready = join(this.environment, WORK, READY);
    if (!existsSync(ready)) return;
    const discard = (path: string): void => renameFolder(path, join(this.scratch(), 'old'));
    const modules = join(this.environment, MODULES);
    try {
      if (existsSync(join(ready, MODULES)) && existsSync(modules)) discard(modules);
    } catch (cause) {
      discard(ready);
      const details = { file: shownPath(modules), hint: 'stop the workflows that use it, and try again', cause };
      throw new ShohinError('environment-busy', `cannot replace the folder: ${causeOf(cause)}`, details);
    }
    for (const name of [MODULES, LOCK, MANIFEST]) {
      if (existsSync(join(ready, name))) renameFolder(join(ready, name), join(this.environment, name));
    }
    await rm(ready, { recursive: true });
  }

  private async acquire(): Promise<() => Promise<void>> {
    const work = makeWorkFolder(this.environment);
    for (let attempt = 0; ; attempt++) {
      try {
        return await lockfile.lock(work, {
          lockfilePath: join(work, 'lock'),
          stale: STALE_LOCK_MS,
          update: LOCK_RENEWAL_MS,
          onCompromised: () => (this.isLost = true),
        });
      } catch (cause) {
        if ((cause as NodeJS.ErrnoException).code !== 'ELOCKED') {
          const message = `cannot change the environment: ${causeOf(cause)}`;
          throw new ShohinError('unwritable-file', message, { file: shownPath(this.environment), cause });
        }
      }
      if (attempt === 0) this.log(`Waiting for another shohin that is changing ${shownPath(this.environment)}.`);
      await pause(LOCK_RETRY_MS);
    }
  }

  private async clearScratch(): Promise<void> {
    const work = join(this.environment, WORK);
    const folders = entriesOf(work).filter(({ name }) => name.startsWith(SCRATCH));
    // The npm of a killed process may still be writing to one. The next transaction tries again.
    await Promise.allSettled(folders.map(({ name }) => rm(join(work, name), { recursive: true, force: true })));
  }
}
