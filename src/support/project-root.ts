import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

const LICENCE_SEARCH_HEIGHT = 4;
/** At the top of a portable copy, which has no `.git`. */
export const PORTABLE_MARK = '.shohin-portable';

/** The folder and each one above it, nearest first. */
export function foldersUpFrom(folder: string): string[] {
  const folders = [resolve(folder)];
  for (let above = dirname(folders[0]); above !== folders.at(-1); above = dirname(above)) folders.push(above);
  return folders;
}

function hasLicence(folder: string): boolean {
  try {
    return readdirSync(folder).some((name) => /^(licen[cs]e|copying)\b/i.test(name));
  } catch {
    return false;
  }
}

/** The limit of any search for schemas or packages' sources, for a workflow in `folder`. */
export function projectRootOf(folder: string): string {
  const folders = foldersUpFrom(folder);
  return (
    folders.find((candidate) => ['.git', PORTABLE_MARK].some((name) => existsSync(join(candidate, name)))) ??
    folders.slice(0, LICENCE_SEARCH_HEIGHT + 1).find(hasLicence) ??
    folders[0]
  );
}
