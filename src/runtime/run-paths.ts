import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { ShohinError } from '../support/errors.js';
import { absolutePath, isInside, respelled, shownPath, WINDOWS_DRIVE } from '../support/paths.js';

export interface RunFolders {
  readonly workflow: string;
  /** If given, everything is written under this, and read from here first. */
  readonly scratch: (() => string) | undefined;
}

function inScratch(path: string, workflow: string, scratch: string): string {
  if (isInside(scratch, path)) return path;
  const below = isInside(workflow, path) ? relative(workflow, path) : path;
  return join(scratch, below.replaceAll(':', ''));
}

export function resolveRunPath(
  written: string,
  use: 'read' | 'write',
  { workflow, scratch }: RunFolders,
  warn: (message: string) => void,
): string {
  const path = absolutePath(workflow, written);
  if (scratch !== undefined) {
    const redirected = inScratch(path, workflow, scratch());
    if (use === 'write' || existsSync(redirected)) return redirected;
  }
  if (process.platform !== 'win32' && WINDOWS_DRIVE.test(written)) {
    throw new ShohinError('windows-path', `${written} is on a Windows drive, which this system does not have`, {
      hint: 'use a relative path, or externalize the property and set it with -p',
    });
  }
  const found = respelled(path);
  if (found !== path) warn(`${written} differs in letter case from ${shownPath(found)}, which is used`);
  return found;
}
