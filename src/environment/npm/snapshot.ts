import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ShohinError } from '../../support/errors.js';
import type { Manifest } from '../../support/npm-packages.js';
import { shownPath } from '../../support/paths.js';
import { LOCK, MANIFEST, MODULES } from '../layout.js';
import { isRecord, readJsonObject } from './json-file.js';

/** The version of what we store, kept in package.json as `shohin.environment`. */
export const FORMAT = 1;

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'optionalDependencies'] as const;
type Dependent = Pick<Manifest, (typeof DEPENDENCY_FIELDS)[number]>;

export interface LockedPackage extends Dependent {
  readonly version?: string;
  readonly resolved?: string;
  readonly integrity?: string;
  readonly optional?: boolean;
  readonly link?: boolean;
}

export interface Lock {
  /** By path, such as `node_modules/rxjs`. The environment itself is under ''. */
  readonly packages: Readonly<Record<string, LockedPackage | undefined>>;
}

/** An environment's package.json and lock file, with all their other fields. */
export interface Snapshot {
  readonly manifest: Manifest;
  readonly lock: Lock | undefined;
}

const PACKAGE_NAME = /^(@[\w~-][\w.~-]*\/)?[\w~][\w.~-]*$/;

export const isPackageName = (name: string): boolean => PACKAGE_NAME.test(name);
export const lockKey = (name: string): string => `${MODULES}/${name}`;

/** How each package is asked for, by its name. */
export function specsOf(dependent: Dependent | undefined): Map<string, string> {
  return new Map(DEPENDENCY_FIELDS.flatMap((field) => Object.entries(dependent?.[field] ?? {})));
}

/** A copy in which each of `specs` is set, or removed if it is undefined. */
export function withSpecs<Holder extends Dependent>(
  holder: Holder,
  specs: ReadonlyMap<string, string | undefined>,
): Holder {
  let result = holder;
  for (const [name, spec] of specs) {
    const field = DEPENDENCY_FIELDS.find((each) => Object.hasOwn(holder[each] ?? {}, name)) ?? 'dependencies';
    const entries = Object.entries({ ...result[field], [name]: spec }).filter(([, value]) => value !== undefined);
    result = { ...result, [field]: Object.fromEntries(entries) };
  }
  return result;
}

/** The packages about which package.json and the lock file disagree, as after an edit by hand. */
export function unlockedNames({ manifest, lock }: Snapshot): string[] {
  const [wanted, locked] = [specsOf(manifest), specsOf(lock?.packages[''])];
  return [...new Set([...wanted.keys(), ...locked.keys()])].filter((name) => wanted.get(name) !== locked.get(name));
}

export function readSnapshot(environment: string): Snapshot {
  const [manifestFile, lockFile] = [MANIFEST, LOCK].map((name) => join(environment, name));
  const manifest = readJsonObject(manifestFile) as Manifest;
  checkFormat(manifest, manifestFile);
  checkDependencies(manifest, manifestFile);
  return { manifest, lock: existsSync(lockFile) ? readLock(lockFile) : undefined };
}

export function readLock(file: string): Lock {
  const lock = readJsonObject(file);
  const hint = 'take it again from version control, or delete it and run shohin env update';
  if (!isRecord(lock.packages))
    throw fault(file, 'this is not a lock file of npm 7 or later: it has no "packages"', hint);
  for (const [path, entry] of Object.entries(lock.packages)) {
    const isSound = isRecord(entry) && [entry.version, entry.resolved, entry.integrity].every(isTextOrAbsent);
    if (!isSound) throw fault(file, `the entry "${path}" is not a package`, hint);
    if (path.startsWith(MODULES) && path.split(/[\\/]/).includes('..')) {
      throw fault(file, `the entry "${path}" escapes ${MODULES}`, hint);
    }
  }
  return lock as unknown as Lock;
}

const isTextOrAbsent = (value: unknown): boolean => value === undefined || typeof value === 'string';

function checkFormat({ shohin }: Manifest, file: string): void {
  const format = shohin?.environment ?? FORMAT;
  if (format === FORMAT) return;
  if (typeof format !== 'number' || format < FORMAT) throw fault(file, '"shohin.environment" is not a known format');
  const message = `the environment is in format ${format}, and this shohin reads only format ${FORMAT}`;
  throw new ShohinError('newer-format', message, { file: shownPath(file), hint: 'use a newer shohin' });
}

function checkDependencies(manifest: Manifest, file: string): void {
  for (const field of DEPENDENCY_FIELDS) {
    const specs: unknown = manifest[field] ?? {};
    if (!isRecord(specs)) throw fault(file, `"${field}" must be an object of names and versions`);
    for (const [name, spec] of Object.entries(specs)) {
      if (!isPackageName(name)) throw fault(file, `${JSON.stringify(name)} is not a package's name`);
      if (typeof spec !== 'string') throw fault(file, `the version of ${name} must be a string`);
    }
  }
}

function fault(file: string, message: string, hint?: string): ShohinError {
  return new ShohinError('bad-config', message, { file: shownPath(file), hint });
}
