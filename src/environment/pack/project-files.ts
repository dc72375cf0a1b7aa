import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isInside, shownPath } from '../../support/paths.js';
import { isEnvironment } from '../find.js';
import { sameName } from '../folders.js';
import { BONSAI_CONFIG, ENVIRONMENT, LOCK, MANIFEST, MODULES, TARBALLS, type Log } from '../layout.js';
import { SETUP_FILES } from '../setup-files.js';

/** A file or folder to copy, with its path in the copy. */
export interface PackedEntry {
  readonly source: string;
  readonly path: string;
  readonly isFolder: boolean;
}

const NOT_NEEDED = /^(\.git|\.vs|\.venv|__pycache__)$/;
const MAY_HOLD_CREDENTIALS = /^(\.npmrc|\.netrc|\.git-credentials|\.env(\..*)?|nuget\.config)$/i;
const OF_THE_ENVIRONMENT = [
  MANIFEST,
  LOCK,
  MODULES,
  TARBALLS,
  BONSAI_CONFIG,
  '.gitignore',
  ...Object.keys(SETUP_FILES),
];

/** Links are followed, since their targets will not be on the other machine. */
function* walk(
  source: string,
  path: string,
  wanted: (source: string) => boolean,
  above: readonly string[] = [],
): Generator<PackedEntry> {
  const stats = existsSync(source) ? statSync(source) : undefined;
  if (stats?.isFile()) yield { source, path, isFolder: false };
  if (!stats?.isDirectory()) return;
  const real = realpathSync(source);
  if (above.some((folder) => isInside(real, folder))) return;
  if (path !== '') yield { source, path, isFolder: true };
  for (const name of readdirSync(source).sort()) {
    const child = join(source, name);
    if (wanted(child)) yield* walk(child, path === '' ? name : `${path}/${name}`, wanted, [...above, real]);
  }
}

/** What a portable copy takes from the folder around `environment`, and from the environment itself. */
export function projectFiles(environment: string, excluded: readonly string[], log: Log): PackedEntry[] {
  const leaveOut = (source: string, reason: string): false => (
    log(`Leaving out ${shownPath(source)}: ${reason}.`),
    false
  );
  const inProject = (source: string): boolean => {
    const name = basename(source);
    if (excluded.includes(source) || NOT_NEEDED.test(name) || name === ENVIRONMENT || source === environment)
      return false;
    if (MAY_HOLD_CREDENTIALS.test(name)) return leaveOut(source, 'it may hold credentials');
    const hasItsOwn = isEnvironment(source) || existsSync(join(source, ENVIRONMENT, MANIFEST));
    return !hasItsOwn || leaveOut(source, 'it has an environment of its own');
  };
  // The links in .bin work only from where they are; the copy has launchers instead.
  const inEnvironment = (source: string): boolean =>
    dirname(source) === environment
      ? OF_THE_ENVIRONMENT.some((name) => sameName(name, basename(source)))
      : basename(source) !== '.bin';
  return [...walk(dirname(environment), '', inProject), ...walk(environment, ENVIRONMENT, inEnvironment)];
}
