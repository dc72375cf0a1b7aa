import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readManifest } from '../support/npm-packages.js';
import { packageFolder } from '../support/package-folder.js';
import { foldersUpFrom } from '../support/project-root.js';
import { ENVIRONMENT, MANIFEST, MODULES } from './layout.js';

/** Whether `shohin env init` made this folder, whatever its name. */
export function isEnvironment(folder: string): boolean {
  return readManifest(folder)?.shohin?.environment !== undefined;
}

/** The environment in which this shohin is installed, if it has a name that no search would find. */
export function namedEnvironment(): string | undefined {
  const modules = dirname(packageFolder());
  const folder = dirname(modules);
  return basename(modules) === MODULES && basename(folder) !== ENVIRONMENT && isEnvironment(folder)
    ? folder
    : undefined;
}

/** The folder of the nearest environment above `folder`, whose package.json lists operator packages. */
export function findEnvironment(folder: string): string | undefined {
  const candidates = foldersUpFrom(folder).map((above) => join(above, ENVIRONMENT));
  return namedEnvironment() ?? candidates.find((candidate) => existsSync(join(candidate, MANIFEST)));
}
