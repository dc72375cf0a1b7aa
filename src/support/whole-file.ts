import { mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { causeOf, ShohinError } from './errors.js';

/** Writes beside `path` and then renames, so that it holds the old content or the new and never a part. */
export function writeWholeFile(path: string, content: string | Uint8Array): void {
  const draft = `${path}.${process.pid}-${Math.random().toString(36).slice(2, 8)}.tmp`;
  let drafted = false;
  try {
    // Renaming would replace a device or a pipe, such as /dev/stdout.
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) return writeFileSync(path, content);
    mkdirSync(dirname(path), { recursive: true });
    drafted = true;
    writeFileSync(draft, content);
    renameSync(draft, path);
  } catch (cause) {
    if (drafted) rmSync(draft, { force: true });
    throw new ShohinError('unwritable-file', `cannot write the file: ${causeOf(cause)}`, { file: path, cause });
  }
}
