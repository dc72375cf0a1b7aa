import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { moduleOf, readManifest, type Manifest } from '../../support/npm-packages.js';
import { entriesOf } from '../folders.js';
import { MODULES } from '../layout.js';
import { lockKey, readLock, specsOf, unlockedNames, type Lock, type LockedPackage, type Snapshot } from './snapshot.js';

/** npm's own record, inside node_modules, of what it put there. */
export const INSTALL_RECORD = '.package-lock.json';

export interface Difference {
  readonly name: string;
  readonly kind: 'unlocked' | 'missing' | 'other-version' | 'changed' | 'extra';
}

const WORDING: Readonly<Record<Difference['kind'], string>> = {
  unlocked: 'differs between package.json and its lock file',
  missing: 'is missing',
  'other-version': 'is not the pinned version',
  changed: 'has changed files',
  extra: 'is not in the snapshot',
};

export function describeDifferences(differences: readonly Difference[]): string {
  const [{ name, kind }, ...others] = differences;
  return `${name} ${WORDING[kind]}${others.length === 0 ? '' : ` (and ${others.length} more)`}`;
}

export const nameAt = (path: string): string => path.split(`${MODULES}/`).at(-1)!;

/** The file that a package gives as `run-workflow`. */
export function runnerOf(folder: string, manifest: Manifest | undefined, command = 'run-workflow'): string | undefined {
  const path = typeof manifest?.bin === 'object' ? manifest.bin?.[command] : undefined;
  return path === undefined ? undefined : join(folder, path);
}

/** How what is installed differs from the snapshot, as far as shows without reading packages through. */
export function quickDifferences(environment: string, snapshot: Snapshot): Difference[] {
  const unlocked = unlockedNames(snapshot);
  if (unlocked.length > 0) return unlocked.map((name) => ({ name, kind: 'unlocked' }));
  const locked = snapshot.lock?.packages ?? {};
  const installed = installRecordOf(environment);
  const direct = new Set([...specsOf(snapshot.manifest).keys()].map(lockKey));

  const kindOf = (path: string, pinned: LockedPackage): Difference['kind'] | undefined => {
    const recorded = installed[path];
    if (recorded === undefined) return pinned.optional ? undefined : 'missing';
    if (!existsSync(`${environment}/${path}/package.json`)) return 'missing';
    const origin = pinned.integrity === undefined && pinned.resolved !== undefined ? 'resolved' : 'integrity';
    if (recorded.version !== pinned.version || (pinned[origin] && recorded[origin] !== pinned[origin])) {
      return 'other-version';
    }
    return direct.has(path) && !pinned.link ? faultOfDirect(join(environment, path), pinned) : undefined;
  };
  const differences = Object.entries(locked).flatMap(([path, pinned]): Difference[] => {
    const kind = path.startsWith(`${MODULES}/`) ? kindOf(path, pinned!) : undefined;
    return kind === undefined ? [] : [{ name: nameAt(path), kind }];
  });
  const extra = namesIn(join(environment, MODULES)).filter((name) => locked[lockKey(name)] === undefined);
  const isDirect = ({ name }: Difference): number => Number(direct.has(lockKey(name)));
  differences.sort((a, b) => isDirect(b) - isDirect(a));
  return [...differences, ...extra.map((name): Difference => ({ name, kind: 'extra' }))];
}

function faultOfDirect(folder: string, pinned: LockedPackage): Difference['kind'] | undefined {
  const manifest = readManifest(folder);
  if (manifest === undefined) return 'changed';
  // npm records 1.0.0 for v1.0.0 and for 1.0.0+build.
  const plain = (version = ''): string => String(version).replace(/^[v=]|\+.*/g, '');
  if (plain(manifest.version) !== plain(pinned.version)) return 'other-version';
  return absentEntryPoint(folder, manifest) === undefined ? undefined : 'changed';
}

/** The file that we would load from shohin or from an operator package, if it is not there. */
export function absentEntryPoint(folder: string, manifest: Manifest): string | undefined {
  const entry = manifest.shohin?.assemblies ? moduleOf(folder, manifest) : runnerOf(folder, manifest);
  return entry === undefined || existsSync(entry) ? undefined : entry;
}

function installRecordOf(environment: string): Lock['packages'] {
  try {
    return readLock(join(environment, MODULES, INSTALL_RECORD)).packages;
  } catch {
    // Without a record, nothing counts as installed.
    return {};
  }
}

function namesIn(modules: string): string[] {
  return entriesOf(modules).flatMap((entry) => {
    if (entry.name.startsWith('.') || entry.isFile()) return [];
    if (!entry.name.startsWith('@')) return [entry.name];
    return namesIn(join(modules, entry.name)).map((name) => `${entry.name}/${name}`);
  });
}
