import { existsSync } from 'node:fs';
import { devNull } from 'node:os';
import { join, relative } from 'node:path';
import { checkPath } from '../support/path-limits.js';
import { absolutePath, isInside, NETWORK_PATH, respelled, shownPath } from '../support/paths.js';
import type { FolderListings } from './folder-listings.js';

export interface RunFolders {
  readonly workflow: string;
  /** If given, everything is written under this, and read from here first. */
  readonly scratch: (() => string) | undefined;
  readonly listings: FolderListings;
}

function inScratch(path: string, workflow: string, scratch: string): string {
  const isShare = NETWORK_PATH.test(path) && process.platform !== 'win32';
  if (!isShare && isInside(scratch, path)) return path;
  const below = !isShare && isInside(workflow, path) ? relative(workflow, path) : path;
  // From a root of its own, so that no `..` leads out.
  return join(scratch, join('/', below.replaceAll('\\', '/').replace(/^\/+|[:?]/g, '')));
}

export function resolveRunPath(
  written: string,
  use: 'read' | 'write',
  { workflow, scratch, listings }: RunFolders,
  warn: (message: string) => void,
): string {
  const path = absolutePath(workflow, written);
  if (scratch !== undefined) {
    const redirected = inScratch(path, workflow, scratch());
    if (use === 'write' || existsSync(redirected)) return redirected;
  }
  if (process.platform === 'win32' && /(^|[\\/])nul:?$/i.test(written)) return devNull;
  checkPath(written, use);
  const found = respelled(path, (folder, name) => listings.find(folder, name));
  if (found !== path) warn(`${written} differs in letter case from ${shownPath(found)}, which is used`);
  return found;
}
