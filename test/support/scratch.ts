import { mkdirSync, mkdtempSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished, type TestContext } from 'vitest';
import { lacks } from './requirements.js';

/** A folder that holds these files and goes when the test ends. */
export function scratch(files: Record<string, string | Uint8Array> = {}): string {
  // The native call also spells out the short names of Windows, such as RUNNER~1.
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'shohin-')));
  // Windows keeps a folder for as long as a process that is ending stands in it.
  onTestFinished(() => rm(folder, { recursive: true, force: true, maxRetries: 20 }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Makes `path` a link to a folder. On Windows it is a junction, which needs no administrator. */
export function linkFolder(context: TestContext, target: string, path: string): void {
  try {
    symlinkSync(target, path, 'junction');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOTSUP') throw error;
    lacks(context, 'a file system with links (Wine 8 has none)');
  }
}
