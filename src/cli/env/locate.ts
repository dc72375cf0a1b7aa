import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { findBonsaiConfig } from '../../environment/bonsai/bonsai-config.js';
import { findEnvironment, isEnvironment } from '../../environment/find.js';
import { isFolder } from '../../environment/folders.js';
import { ENVIRONMENT, MANIFEST } from '../../environment/layout.js';
import { ShohinError } from '../../support/errors.js';
import { shownPath } from '../../support/paths.js';

function noEnvironment(message: string): ShohinError {
  return new ShohinError('no-environment', message, { hint: 'make one with shohin env init' });
}

/** The folder that `--env` names, or the nearest one. It may be Bonsai's alone. */
export function locateFolder(given: string | undefined): string {
  if (given !== undefined) {
    const folder = resolve(given);
    if (isFolder(join(folder, ENVIRONMENT))) return join(folder, ENVIRONMENT);
    if (isEnvironment(folder) || basename(folder) === ENVIRONMENT) return folder;
    throw noEnvironment(`${given} is not an environment, and has no ${ENVIRONMENT} folder`);
  }
  const here = process.cwd();
  const ours = isEnvironment(here) ? here : findEnvironment(here);
  if (ours !== undefined) return ours;
  const config = findBonsaiConfig(here);
  if (config === undefined) throw noEnvironment(`there is no ${ENVIRONMENT} environment here or in a folder above`);
  return dirname(config);
}

export function hasSnapshot(folder: string): boolean {
  return existsSync(join(folder, MANIFEST));
}

export function locateEnvironment(given: string | undefined): string {
  const folder = locateFolder(given);
  if (!hasSnapshot(folder))
    throw noEnvironment(`${shownPath(folder)} has no ${MANIFEST}, so it pins nothing for shohin`);
  return folder;
}
