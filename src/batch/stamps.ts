import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { isInside } from '../support/paths.js';
import type { FileStamp } from './records.js';

const MAX_LISTED_FILES = 20_000;

export function hashOf(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

export function hashOfFile(path: string): string | undefined {
  try {
    return hashOf(readFileSync(path));
  } catch {
    return undefined;
  }
}

export function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The files in and below a folder, nearest first, without what is hidden or installed. */
export function filesUnder(top: string, except: (path: string) => boolean = () => false): [string, Stats][] {
  const files: [string, Stats][] = [];
  const folders = [top];
  for (const folder of folders) {
    for (const name of namesIn(folder)) {
      const path = join(folder, name);
      const stats = name.startsWith('.') || name === 'node_modules' || except(path) ? undefined : statsOf(path);
      if (stats?.isDirectory()) folders.push(path);
      else if (stats !== undefined) files.push([path, stats]);
      if (files.length + folders.length > MAX_LISTED_FILES) return files;
    }
  }
  return files;
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** The batch's own folder may lie inside one that its jobs read, and is no part of that. */
export function stampOf(path: string, batchFolder: string): FileStamp {
  const stats = statsOf(path);
  if (stats === undefined) return { path, size: null, modified: null };
  if (!stats.isDirectory()) return { path, size: stats.size, modified: stats.mtime.toISOString() };
  const files = filesUnder(path, (inner) => !isInside(batchFolder, path) && isInside(batchFolder, inner));
  return {
    path,
    size: files.reduce((sum, [, { size }]) => sum + size, 0),
    modified: new Date(Math.max(0, ...files.map(([, { mtime }]) => mtime.getTime()))).toISOString(),
    listing: hashOf(JSON.stringify(files.map(([file, { size, mtime }]) => [file, size, mtime]))),
  };
}
