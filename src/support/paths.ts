import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

export const WINDOWS_DRIVE = /^[a-z]:[\\/]/i;

/** A share such as \\server\data, with either slash, or a pipe or device of Windows. */
export const NETWORK_PATH = /^[\\/]{2}[^\\/]/;

/** Such as smb://server/data, which is how macOS and Linux desktops show a share. */
export const ADDRESS = /^[a-z][a-z\d+.-]+:\/\//i;

/**
 * A path from a workflow, made absolute. Backslashes separate folders on every system. Where there are no shares, the
 * path of one stays as it is, so that it is never taken for a local path.
 */
export function absolutePath(folder: string, path: string): string {
  if (process.platform !== 'win32' && NETWORK_PATH.test(path)) return path;
  return resolve(folder, path.replaceAll('\\', '/'));
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** The name in `folder` that is `name` in some letter case. */
type FindEntry = (folder: string, name: string) => string | undefined;

const findEntry: FindEntry = (folder, name) =>
  entriesOf(folder).find((entry) => entry.toLowerCase() === name.toLowerCase());

/** The absolute `path` with each part that exists only in another letter case respelled, as Windows would find it. */
export function respelled(path: string, find: FindEntry = findEntry): string {
  if (existsSync(path) || dirname(path) === path || NETWORK_PATH.test(path)) return path;
  const folder = respelled(dirname(path), find);
  const name = basename(path);
  if (existsSync(join(folder, name))) return join(folder, name);
  return join(folder, find(folder, name) ?? name);
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Relative if it is under the working directory, so that messages stay short. */
export function shownPath(path: string): string {
  return !NETWORK_PATH.test(path) && isInside(process.cwd(), path) ? relative(process.cwd(), path) || '.' : path;
}

/** With those above it. Windows refuses to make a drive's root, even though it is there. */
export function makeFolder(path: string): void {
  if (!existsSync(path)) mkdirSync(path, { recursive: true });
}
