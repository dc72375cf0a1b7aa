import { copyFileSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { extract } from 'tar';
import { ShohinError } from '../../support/errors.js';
import { operatorPackagesOf, readManifest } from '../../support/npm-packages.js';
import { holdsCredential } from '../credentials.js';
import { LOCK, MANIFEST, MODULES } from '../layout.js';
import { recordContents } from './contents.js';
import { absentEntryPoint, INSTALL_RECORD, nameAt } from './differences.js';
import { jsonText } from './json-file.js';
import { npmPack, runNpm } from './run-npm.js';
import { lockKey, readLock, readSnapshot, specsOf, withSpecs, type Lock, type Snapshot } from './snapshot.js';
import { isLocal, TarballSources } from './tarball-sources.js';
import type { Transaction } from './transaction.js';

export const isGit = (spec: string): boolean => /^(git(\+\w+)?|github|gitlab|bitbucket|gist):/.test(spec);

/** Installs exactly what the snapshot locks, and leaves the snapshot alone. */
export async function installLocked(transaction: Transaction, snapshot: Snapshot): Promise<void> {
  const { stage } = await installInStage(transaction, snapshot, ['ci', '--prefer-offline'], []);
  for (const name of [MANIFEST, LOCK]) rmSync(join(stage, name));
  await transaction.commit(stage);
}

/** Has npm resolve what `draft` does not lock, and `specs` besides. Unless `approve` throws, that is the snapshot. */
export async function installChanged(
  transaction: Transaction,
  draft: Snapshot,
  specs: readonly string[],
  approve: (result: Snapshot) => void,
): Promise<Snapshot> {
  const { stage, result } = await installInStage(transaction, draft, ['install', '--save', '--save-exact'], specs);
  approve(result);
  requireNoCredential(result);
  requireDistinctAssemblies(stage);
  writeSnapshot(stage, result);
  await transaction.commit(stage);
  return result;
}

async function installInStage(
  transaction: Transaction,
  snapshot: Snapshot,
  command: readonly string[],
  specs: readonly string[],
): Promise<{ stage: string; result: Snapshot }> {
  const stage = transaction.stage();
  const recorded = new Map([...specsOf(snapshot.manifest)].filter(([, spec]) => isLocal(spec)));
  writeSnapshot(stage, respecified(snapshot, await stageTarballs(transaction, stage, recorded, snapshot.lock)));
  await runNpm({ folder: stage, log: transaction.log }, [...command, '--ignore-scripts'], specs);

  const result = respecified(readSnapshot(stage), recorded);
  const record = join(stage, MODULES, INSTALL_RECORD);
  await buildShohinFromGit(transaction, stage, result.lock!);
  if (existsSync(record)) writeFileSync(record, jsonText(relocated(readLock(record), recorded)));
  requireEntryPoints(stage, result);
  await recordContents(stage, result.lock!);
  return { stage, result };
}

/** Copies the tarballs beside the staged package.json, wherever they were found, and gives their specs there. */
async function stageTarballs(
  { environment, log }: Transaction,
  stage: string,
  recorded: ReadonlyMap<string, string>,
  lock: Lock | undefined,
): Promise<Map<string, string>> {
  const sources = new TarballSources(environment, log);
  const staged = new Map<string, string>();
  for (const [name, spec] of recorded) {
    const copy = `${name.replace(/\W/g, '-')}.${staged.size}.tgz`;
    copyFileSync(await sources.locate(name, spec, lock?.packages[lockKey(name)]), join(stage, copy));
    staged.set(name, `file:${copy}`);
  }
  return staged;
}

function respecified({ manifest, lock }: Snapshot, specs: ReadonlyMap<string, string>): Snapshot {
  return { manifest: withSpecs(manifest, specs), lock: lock && relocated(lock, specs) };
}

function relocated(lock: Lock, specs: ReadonlyMap<string, string>): Lock {
  const packages = { ...lock.packages };
  if (packages['']) packages[''] = withSpecs(packages[''], specs);
  for (const [name, resolved] of specs) {
    if (packages[lockKey(name)]) packages[lockKey(name)] = { ...packages[lockKey(name)], resolved };
  }
  return { ...lock, packages };
}

function writeSnapshot(stage: string, { manifest, lock }: Snapshot): void {
  writeFileSync(join(stage, MANIFEST), jsonText(manifest));
  if (lock !== undefined) writeFileSync(join(stage, LOCK), jsonText(lock));
}

/** A checkout of shohin has no built code. Building it is the one script that runs, of a program that we run anyway. */
async function buildShohinFromGit(transaction: Transaction, stage: string, lock: Lock): Promise<void> {
  const commit = lock.packages[lockKey('shohin')]?.resolved ?? '';
  const folder = join(stage, lockKey('shohin'));
  if (!isGit(commit) || absentEntryPoint(folder, readManifest(folder) ?? {}) === undefined) return;
  transaction.log('Building shohin from git.');
  const place = { folder: stage, log: transaction.log };
  const file = await npmPack(place, commit, transaction.scratch(), []);
  await extract({ file, cwd: folder, strip: 1, preserveOwner: false });
  await runNpm(place, ['rebuild', '--ignore-scripts'], ['shohin']);
}

function requireEntryPoints(stage: string, { manifest }: Snapshot): void {
  for (const name of specsOf(manifest).keys()) {
    const folder = join(stage, lockKey(name));
    const absent = absentEntryPoint(folder, readManifest(folder) ?? {});
    if (absent === undefined) continue;
    const hint = "packages' scripts are not run, so it must be built before it is packed";
    throw new ShohinError('bad-package', `${name} lacks its own file ${relative(folder, absent)}`, { hint });
  }
}

function requireNoCredential({ lock }: Snapshot): void {
  const holder = Object.entries(lock!.packages).find(([, entry]) => holdsCredential(jsonText(entry)));
  if (holder === undefined) return;
  throw credentialFault(holder[0] === '' ? 'package.json' : `the package ${nameAt(holder[0])}`);
}

export function credentialFault(holder: string): ShohinError {
  return new ShohinError('credential', `${holder} has an address with a credential, which the snapshot must not hold`, {
    hint: "keep it in .npmrc or in git's credential helper",
  });
}

function requireDistinctAssemblies(stage: string): void {
  const providers = new Map<string, string>();
  for (const { name, assemblies } of operatorPackagesOf(stage)) {
    for (const assembly of new Set(assemblies)) {
      const rival = providers.get(assembly);
      if (rival !== undefined) {
        const hint = 'remove one of them with shohin env remove';
        throw new ShohinError('package-conflict', `${rival} and ${name} both provide ${assembly}`, { hint });
      }
      providers.set(assembly, name);
    }
  }
}
