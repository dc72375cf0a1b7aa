import { randomUUID } from 'node:crypto';
import {
  chmodSync,
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { renameFolder } from '../../support/rename.js';
import { CONFIGURATION_FILE, ENCODER_FOLDER, previousFolder, SIDE_FILE } from './layout.js';

/** A file and its content, or an empty folder. */
export type FolderEntry = readonly [path: string, content?: Uint8Array | string];

/**
 * Writes a model beside `folder`, then swaps it in. A folder cannot be renamed over another, so the old one steps
 * aside first: after a crash at any point it is whole, either in its place or in `previousFolder`.
 */
export function replaceFolder(folder: string, entries: Iterable<FolderEntry>): void {
  const draft = `${folder}.${randomUUID().slice(0, 8)}.tmp`;
  try {
    for (const [path, content] of entries) {
      mkdirSync(content === undefined ? join(draft, path) : dirname(join(draft, path)), { recursive: true });
      if (content !== undefined) writeDurably(join(draft, path), content);
    }
    if (existsSync(folder)) {
      copyPermissions(folder, draft);
      renameFolder(folder, previousFolder(folder));
    }
    renameFolder(draft, folder);
  } finally {
    if (existsSync(draft)) rmSync(draft, { recursive: true });
    finishSwap(folder);
  }
}

/** Ends a swap: the old model goes back if no new one arrived, and else hands over whatever its user kept in it. */
export function finishSwap(folder: string): void {
  const previous = previousFolder(folder);
  if (!existsSync(previous)) return;
  if (!existsSync(folder)) return renameFolder(previous, folder);
  for (const name of readdirSync(previous)) {
    if (![CONFIGURATION_FILE, SIDE_FILE, ENCODER_FOLDER].includes(name))
      renameFolder(join(previous, name), join(folder, name));
  }
  rmSync(previous, { recursive: true });
}

function copyPermissions(folder: string, draft: string): void {
  for (const name of [...readdirSync(draft, { recursive: true, encoding: 'utf8' }), '.']) {
    const [old, made] = [statSync(join(folder, name), { throwIfNoEntry: false }), join(draft, name)];
    // Some network disks refuse any chmod, and give all files one mode.
    if (old !== undefined && old.mode !== statSync(made).mode) chmodSync(made, old.mode);
  }
}

function writeDurably(path: string, content: Uint8Array | string): void {
  const descriptor = openSync(path, 'w');
  try {
    writeFileSync(descriptor, content);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
