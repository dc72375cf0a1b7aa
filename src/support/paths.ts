import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

export const WINDOWS_DRIVE = /^[a-z]:[\\/]/i;

/** A path from a workflow, made absolute. Backslashes separate folders on every system. */
export function absolutePath(folder: string, path: string): string {
  return resolve(folder, path.replaceAll('\\', '/'));
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** The absolute `path` with each part that exists only in another letter case respelled, as Windows would find it. */
export function respelled(path: string): string {
  if (existsSync(path) || dirname(path) === path) return path;
  const folder = respelled(dirname(path));
  const name = basename(path);
  if (existsSync(join(folder, name))) return join(folder, name);
  return join(folder, entriesOf(folder).find((entry) => entry.toLowerCase() === name.toLowerCase()) ?? name);
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Relative if it is under the working directory, so that messages stay short. */
export function shownPath(path: string): string {
  return isInside(process.cwd(), path) ? relative(process.cwd(), path) || '.' : path;
}

/** With those above it. Windows refuses to make a drive's root, even though it is there. */
export function makeFolder(path: string): void {
  if (!existsSync(path)) mkdirSync(path, { recursive: true });
}
