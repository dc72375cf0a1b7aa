import { existsSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isInside, shownPath } from '../../support/paths.js';
import { foldersUpFrom, projectRootOf } from '../../support/project-root.js';
import { MEGABYTE, readTextFile } from '../../support/text-file.js';

export const NPMRC = '.npmrc';
const PATH_SETTING =
  /^([ \t]*(?:\S*:)?(?:cache|cafile|certfile|keyfile|logs-dir)[ \t]*=[ \t]*)["']?([^"'\r\n]*[^"'\s])["']?/gm;

/** The root of the project that an environment serves. */
export function projectOf(environment: string): string {
  return projectRootOf(dirname(environment));
}

/** Gives `stage` the settings of each .npmrc from the project's root down to the environment, the nearest winning. */
export function copyNpmSettings(environment: string, stage: string): void {
  const root = projectOf(environment);
  const folders = foldersUpFrom(environment).filter(
    (folder) => isInside(root, folder) && existsSync(join(folder, NPMRC)),
  );
  const texts = folders.reverse().map((folder) => {
    const file = join(folder, NPMRC);
    return readTextFile(file, MEGABYTE, shownPath(file)).replace(PATH_SETTING, (whole, key: string, path: string) =>
      /^[~$]/.test(path) ? whole : key + JSON.stringify(resolve(folder, path)),
    );
  });
  if (texts.length > 0) writeFileSync(join(stage, NPMRC), texts.join('\n'), { mode: 0o600 });
}
