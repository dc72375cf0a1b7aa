import { closeSync, fstatSync, ftruncateSync, mkdirSync, openSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { causeOf, ShohinError } from '../support/errors.js';
import { shownPath } from '../support/paths.js';

export type WriteMode = 'create' | 'overwrite' | 'append';

const OPEN_FLAGS = { create: 'wx', overwrite: 'w', append: 'a' };

export function writeModeOf({ Append, Overwrite }: { Append: boolean; Overwrite: boolean }): WriteMode {
  return Append ? 'append' : Overwrite ? 'overwrite' : 'create';
}

export function alreadyExists(path: string): ShohinError {
  return new ShohinError('file-exists', `the file ${shownPath(path)} already exists`, {
    hint: 'set Overwrite to replace it, or choose another name',
  });
}

function writeFault(path: string, cause: unknown): ShohinError {
  if ((cause as NodeJS.ErrnoException).code === 'EEXIST') return alreadyExists(path);
  return new ShohinError('unwritable-file', `cannot write ${shownPath(path)}: ${causeOf(cause)}`, { cause });
}

/** A file that takes each piece, of bytes or of text as UTF-8, whole or not at all. */
export class OutputFile {
  private readonly descriptor: number;

  constructor(
    private readonly path: string,
    mode: WriteMode,
  ) {
    try {
      mkdirSync(dirname(path), { recursive: true });
    } catch (cause) {
      throw new ShohinError(
        'unwritable-file',
        `cannot make the folder ${shownPath(dirname(path))}: ${causeOf(cause)}`,
        { cause },
      );
    }
    this.descriptor = this.attempt(() => openSync(path, OPEN_FLAGS[mode]));
  }

  write(piece: string | Uint8Array): void {
    const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
    let written = 0;
    this.attempt(() => {
      try {
        while (written < bytes.length) written += writeSync(this.descriptor, bytes, written);
      } catch (cause) {
        this.takeBack(written);
        throw cause;
      }
    });
  }

  close(): void {
    this.attempt(() => closeSync(this.descriptor));
  }

  private takeBack(byteCount: number): void {
    const stats = fstatSync(this.descriptor);
    if (stats.isFile()) ftruncateSync(this.descriptor, stats.size - byteCount);
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (cause) {
      throw writeFault(this.path, cause);
    }
  }
}
