import { createHash } from 'node:crypto';
import { createReadStream, existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { MEGABYTE } from '../../support/text-file.js';
import { writeWholeFile } from '../../support/whole-file.js';
import { entriesOf } from '../folders.js';
import { MODULES } from '../layout.js';
import { nameAt, type Difference } from './differences.js';
import { jsonText, readJsonObject } from './json-file.js';
import type { Lock } from './snapshot.js';

// npm verifies a tarball as it unpacks it, and never looks at the files again. These digests show later edits.

const DIGESTS = join(MODULES, '.shohin-digests.json');

function* filesUnder(folder: string, path = ''): Generator<string> {
  for (const entry of entriesOf(join(folder, path))) {
    if (entry.isFile()) yield path + entry.name;
    else if (entry.isDirectory() && entry.name !== MODULES) yield* filesUnder(folder, `${path}${entry.name}/`);
  }
}

async function digestOf(folder: string): Promise<string> {
  const hash = createHash('sha256');
  for (const path of filesUnder(folder)) {
    const file = join(folder, path);
    const { size } = statSync(file);
    hash.update(`${path}\0${size}\0`);
    if (size < MEGABYTE) hash.update(readFileSync(file));
    else for await (const chunk of createReadStream(file, { highWaterMark: MEGABYTE })) hash.update(chunk as Buffer);
  }
  // The lock on the environment is renewed by a timer.
  await nextTurn();
  return hash.digest('base64');
}

function installedPaths(folder: string, lock: Lock | undefined): string[] {
  return Object.keys(lock?.packages ?? {}).filter((path) => path.startsWith(MODULES) && existsSync(join(folder, path)));
}

export async function recordContents(folder: string, lock: Lock): Promise<void> {
  const digests: Record<string, string> = {};
  for (const path of installedPaths(folder, lock)) digests[path] = await digestOf(join(folder, path));
  writeWholeFile(join(folder, DIGESTS), jsonText(digests));
}

/** The packages whose files are not as they were installed. Undefined if npm alone installed them, so none can tell. */
export async function changedContents(folder: string, lock: Lock | undefined): Promise<Difference[] | undefined> {
  let digests: Record<string, unknown>;
  try {
    digests = readJsonObject(join(folder, DIGESTS));
  } catch {
    return undefined;
  }
  const changed: Difference[] = [];
  for (const path of installedPaths(folder, lock)) {
    if (digests[path] !== (await digestOf(join(folder, path)))) changed.push({ name: nameAt(path), kind: 'changed' });
  }
  return changed;
}
