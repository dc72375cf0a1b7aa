import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import semver from 'semver';
import { causeOf, ShohinError } from '../support/errors.js';
import { hintForName } from '../support/nearest.js';
import { packageVersion } from '../support/package-folder.js';
import { shownPath } from '../support/paths.js';
import { redacted } from './credentials.js';
import { Draft, parseNamedSpec } from './draft.js';
import { MANIFEST, type Log } from './layout.js';
import { FORMAT, lockKey, readSnapshot, specsOf, type Snapshot } from './npm/snapshot.js';
import { isLocal } from './npm/tarball-sources.js';
import { Transaction } from './npm/transaction.js';
import { writeSetupFiles } from './setup-files.js';

export interface Change {
  readonly before: Snapshot;
  readonly after: Snapshot;
}

const EMPTY = { name: 'shohin-environment', private: true };

function change(environment: string, log: Log, edit: (draft: Draft) => Promise<void>): Promise<Change> {
  return Transaction.run(environment, log, async (transaction) => {
    const current = (): Snapshot =>
      existsSync(join(environment, MANIFEST)) ? readSnapshot(environment) : { manifest: EMPTY, lock: undefined };
    const { manifest, lock } = current();
    // Without a name, npm would put that of the scratch folder into the lock file.
    const before = { manifest: { ...EMPTY, ...manifest, shohin: { ...manifest.shohin, environment: FORMAT } }, lock };
    const draft = new Draft(transaction, before);
    try {
      await edit(draft);
      return { before, after: await draft.install() };
    } finally {
      draft.sources.prune(current().manifest);
    }
  });
}

/** Makes an environment, or completes one. `shohin` is what to pin, in place of the copy that is running. */
export async function initialize(environment: string, shohin: string | undefined, log: Log): Promise<Change> {
  const made = makeFolder(environment);
  try {
    const result = await change(environment, log, async (draft) => {
      const isPinned = specsOf(draft.before.manifest).has('shohin');
      if (shohin === undefined) return isPinned ? undefined : draft.addOurselves();
      if (isPinned) {
        const hint = 'change it with shohin env add';
        throw new ShohinError('already-pinned', `${shownPath(environment)} already pins a shohin`, { hint });
      }
      await draft.add(semver.validRange(shohin) === null ? shohin : `shohin@${shohin}`);
      draft.mustPinShohin = true;
    });
    writeSetupFiles(environment);
    return result;
  } catch (error) {
    if (made !== undefined) rmSync(made, { recursive: true, force: true });
    throw error;
  }
}

/** Gives the first folder that it had to make. */
function makeFolder(folder: string): string | undefined {
  try {
    return existsSync(folder) ? undefined : mkdirSync(folder, { recursive: true });
  } catch (cause) {
    throw new ShohinError('unwritable-file', `cannot make the folder: ${causeOf(cause)}`, { file: shownPath(folder) });
  }
}

export function addPackages(environment: string, specs: readonly string[], log: Log): Promise<Change> {
  return change(environment, log, async (draft) => {
    for (const spec of specs) await draft.add(spec);
  });
}

export function removePackages(environment: string, names: readonly string[], log: Log): Promise<Change> {
  return change(environment, log, async (draft) => {
    for (const name of names) {
      specIn(draft, name);
      if (name === 'shohin') {
        const hint = 'pin another with shohin env add';
        throw new ShohinError('usage', 'an environment always pins shohin', { hint });
      }
      draft.remove(name);
    }
  });
}

/** Moves each package to the newest version that its source has, or to the one that is given. With none, all. */
export function updatePackages(environment: string, specs: readonly string[], log: Log): Promise<Change> {
  return change(environment, log, async (draft) => {
    if (specs.length === 0) draft.releaseIndirect();
    for (const spec of specs.length > 0 ? specs : specsOf(draft.before.manifest).keys()) {
      const { name, range } = parseNamedSpec(spec) ?? { name: spec };
      const current = specIn(draft, name);
      if (range !== undefined) await draft.add(spec);
      else if (isLocal(current)) await updateTarball(draft, name, log);
      else if (semver.validRange(current) === null) draft.release(name);
      else draft.addFromRegistry(name);
    }
  });
}

async function updateTarball(draft: Draft, name: string, log: Log): Promise<void> {
  const pinned = semver.valid(draft.before.lock?.packages[lockKey(name)]?.version);
  if (pinned === null) return;
  const newer = await draft.sources.find(name, `>${pinned}`, draft.rangesAskedOf(name));
  if (name === 'shohin' && semver.gt(packageVersion(), newer?.version ?? pinned)) return draft.addOurselves();
  if (newer !== undefined) return draft.addTarball(newer);
  log(`No folder of NuGet.config has a ${name} newer than ${pinned} that fits.`);
}

function specIn({ before }: Draft, name: string): string {
  const specs = specsOf(before.manifest);
  if (specs.has(name)) return specs.get(name)!;
  const message = `the environment has no package ${redacted(name)}`;
  throw new ShohinError('unknown-package', message, { hint: hintForName(name, specs.keys()) });
}
