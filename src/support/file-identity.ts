import { readlinkSync, realpathSync, statSync, type BigIntStats } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

const MOST_LINKS = 40;

/** Which file a path leads to, whether or not it exists yet. */
export interface FileIdentity {
  /** With every link followed. */
  readonly path: string;
  /** Its device and number, if it exists and its file system numbers files. */
  readonly number: string | undefined;
}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Where writing to `path` would land: links are followed, even to a file that is not there yet. */
export function realPathOf(path: string, linksLeft: number = MOST_LINKS): string {
  const found = attempt(() => realpathSync.native(path));
  if (found !== undefined || dirname(path) === path) return found ?? resolve(path);
  const folder = realPathOf(dirname(path), linksLeft);
  const target = linksLeft > 0 ? attempt(() => readlinkSync(path)) : undefined;
  return target === undefined ? join(folder, basename(path)) : realPathOf(resolve(folder, target), linksLeft - 1);
}

/** Undefined for a device, a pipe or a folder, which any number may use at once. */
export function identityOf(path: string): FileIdentity | undefined {
  const stats: BigIntStats | undefined = attempt(() => statSync(path, { bigint: true, throwIfNoEntry: false }));
  if (stats?.isFile() === false) return undefined;
  return { path: realPathOf(path), number: stats?.ino ? `${stats.dev}:${stats.ino}` : undefined };
}

export function isSameIdentity(a: FileIdentity, b: FileIdentity): boolean {
  if (a.number !== undefined && b.number !== undefined) return a.number === b.number || a.path === b.path;
  // A workflow's paths ignore letter case on every system.
  return a.path.toLowerCase() === b.path.toLowerCase();
}

/** Whether two paths lead to one file: through links, hard links, or letter case. */
export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [identityOf(a), identityOf(b)];
  return first !== undefined && second !== undefined && isSameIdentity(first, second);
}
