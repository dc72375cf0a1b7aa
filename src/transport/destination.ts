import { closeSync, fstatSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import type { OperatorContext } from '../runtime/index.js';
import { causeOf, ShohinError } from '../support/errors.js';
import { shownPath } from '../support/paths.js';
import { FileDraft, overwriteInPlace, writeAll } from '../support/whole-file.js';

/** Where an output file's bytes go. */
export interface Destination {
  /** Whether the file is as it should be after each `write`, even if it is never closed. */
  readonly isWrittenThrough?: boolean;
  /** Takes all of them, or none. */
  write(bytes: Uint8Array): void;
  close(): void;
  /** Closes it and leaves the file as it was before the run, if that is still possible. */
  withdraw?(): boolean;
}

export function alreadyExists(path: string, hint = 'set Overwrite to replace it, or choose another name'): ShohinError {
  return new ShohinError('file-exists', `the file ${shownPath(path)} already exists`, { hint });
}

export function writeFault(path: string, cause: unknown): ShohinError {
  if (cause instanceof ShohinError) return cause;
  if ((cause as NodeJS.ErrnoException).code === 'EEXIST') return alreadyExists(path);
  return new ShohinError('unwritable-file', `cannot write ${shownPath(path)}: ${causeOf(cause)}`, { cause });
}

/** Adds to the end of the file, from `position` on if that is given. */
function addTo(descriptor: number, bytes: Uint8Array, position: number | null): void {
  let written = 0;
  try {
    while (written < bytes.length) {
      written += writeSync(descriptor, bytes, written, bytes.length - written, position && position + written);
    }
  } catch (cause) {
    const stats = fstatSync(descriptor);
    if (stats.isFile() && written > 0) ftruncateSync(descriptor, stats.size - written);
    throw cause;
  }
}

export function plainFile(path: string, flags: 'wx' | 'w' | 'a'): Destination {
  const descriptor = openSync(path, flags);
  return {
    isWrittenThrough: true,
    write: (bytes) => addTo(descriptor, bytes, null),
    close: () => closeSync(descriptor),
  };
}

/** The old content stays until the first of the new has been written. */
export function replacedAtFirstWrite(path: string): Destination {
  const descriptor = openSync(path, 'r+');
  let size = 0;
  let hasTried = false;
  return {
    write(bytes) {
      hasTried = true;
      const copy = (start: number, end: number): void => writeAll(descriptor, bytes.subarray(start, end), start);
      if (size === 0) overwriteInPlace(descriptor, bytes.length, copy);
      else addTo(descriptor, bytes, size);
      size += bytes.length;
    },
    close() {
      try {
        if (!hasTried) ftruncateSync(descriptor, 0);
      } finally {
        closeSync(descriptor);
      }
    },
    withdraw: () => size === 0 && (closeSync(descriptor), true),
  };
}

/** For a file that another node may yet read: the old content stays until the new is complete. */
export function replacedAtClose(path: string, context: OperatorContext): Destination {
  const draft = new FileDraft(path);
  let hasFailed = false;
  return {
    write(bytes) {
      hasFailed = true;
      draft.write(bytes);
      hasFailed = false;
    },
    close: () => (hasFailed ? undefined : draft.commit()),
    withdraw() {
      if (draft.isEmpty || hasFailed) return (draft.discard(), true);
      draft.keepAside();
      context.log(`${shownPath(path)} is as it was. What was written for it is in ${shownPath(draft.draftPath)}.`);
      return true;
    },
  };
}
