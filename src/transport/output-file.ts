import { statSync } from 'node:fs';
import { EOL } from 'node:os';
import { dirname } from 'node:path';
import type { OperatorContext } from '../runtime/index.js';
import { causeOf, ShohinError } from '../support/errors.js';
import { makeFolder, shownPath } from '../support/paths.js';
import { writeWholeFile } from '../support/whole-file.js';
import { atExit } from './at-exit.js';
import { ByteBatch } from './byte-batch.js';
import { plainFile, replacedAtClose, replacedAtFirstWrite, writeFault, type Destination } from './destination.js';
import { namedPipe } from './pipe-writer.js';

export type WriteMode = 'create' | 'overwrite' | 'append';

const OPEN_FLAGS = { create: 'wx', overwrite: 'w', append: 'a' } as const;
const BATCH_LENGTH = 1 << 16;

export function writeModeOf({ Append, Overwrite }: { Append: boolean; Overwrite: boolean }): WriteMode {
  return Append ? 'append' : Overwrite ? 'overwrite' : 'create';
}

function makeFolderFor(path: string): void {
  try {
    makeFolder(dirname(path));
  } catch (cause) {
    throw new ShohinError('unwritable-file', `cannot make the folder ${shownPath(dirname(path))}: ${causeOf(cause)}`, {
      cause,
    });
  }
}

function destinationFor(path: string, mode: WriteMode, context: OperatorContext): Destination {
  makeFolderFor(path);
  const old = mode === 'create' ? undefined : statSync(path, { throwIfNoEntry: false });
  if (old?.isFIFO()) return namedPipe(path, context);
  if (mode !== 'overwrite' || !old?.isFile() || old.size === 0) return plainFile(path, OPEN_FLAGS[mode]);
  return context.files.isAwaited(path) ? replacedAtClose(path, context) : replacedAtFirstWrite(path);
}

/**
 * A file that a node writes as it goes. Each piece, of bytes or of text as UTF-8, is written whole or not at all.
 * Pieces are gathered while the run works, and are in the file before it gives up control.
 */
export class OutputFile {
  private destination: Destination | undefined;
  private readonly batch = new ByteBatch();
  private isFlushDue = false;
  private readonly release: () => void;
  private readonly cancelAtExit: (() => void) | undefined;

  constructor(
    private readonly path: string,
    mode: WriteMode,
    private readonly context: OperatorContext,
  ) {
    this.release = context.claimFile(path, 'write', (error) => this.giveWay(error));
    try {
      this.destination = context.files.listings.making(path, () => destinationFor(path, mode, context));
    } catch (cause) {
      this.release();
      throw writeFault(path, cause);
    }
    if (!this.destination.isWrittenThrough) this.cancelAtExit = atExit(() => this.close());
  }

  writeLine(line: string): void {
    this.batch.addText(line);
    this.batch.addText(EOL);
    this.added();
  }

  /** A line that `addLine` puts together. If that throws, none of it is written. */
  writeRow<Row>(row: Row, addLine: (batch: ByteBatch, row: Row) => void): void {
    const { batch } = this;
    const { length } = batch;
    try {
      addLine(batch, row);
    } catch (error) {
      batch.length = length;
      throw error;
    }
    batch.addText(EOL);
    this.added();
  }

  write(piece: string | Uint8Array): void {
    if (piece.length > BATCH_LENGTH) {
      this.flush();
      return this.send(typeof piece === 'string' ? Buffer.from(piece) : piece);
    }
    if (typeof piece === 'string') this.batch.addText(piece);
    else this.batch.addBytes(piece);
    this.added();
  }

  flush(): void {
    if (this.batch.length > 0) this.send(this.batch.take());
  }

  /** It may be called more than once. */
  close(): void {
    try {
      this.flush();
    } finally {
      const { destination } = this;
      this.letGo();
      this.attempt(() => destination?.close());
    }
  }

  private added(): void {
    if (this.batch.length >= BATCH_LENGTH) this.flush();
    else if (!this.isFlushDue) this.flushSoon();
  }

  private flushSoon(): void {
    this.isFlushDue = true;
    // A listener further down may end the process.
    const cancel = atExit(() => this.flush());
    this.context.beforeYield(() => {
      cancel();
      this.isFlushDue = false;
      this.flush();
    });
  }

  private send(bytes: Uint8Array): void {
    this.attempt(() => this.destination?.write(bytes));
  }

  /** Another node wants the file. If its old content is still there, this writer is the one to be refused. */
  private giveWay(error: unknown): void {
    if (this.destination?.withdraw?.() !== true) return;
    this.letGo();
    this.context.fail(error);
  }

  private letGo(): void {
    this.destination = undefined;
    this.release();
    this.cancelAtExit?.();
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (cause) {
      throw writeFault(this.path, cause);
    }
  }
}

/** `writeWholeFile` for a run, in which it must not block on a named pipe. The caller has claimed the file. */
export function replaceFile(path: string, content: string | Uint8Array, context: OperatorContext): void {
  try {
    if (statSync(path, { throwIfNoEntry: false })?.isFIFO() !== true) {
      return context.files.listings.making(path, () => writeWholeFile(path, content));
    }
    const pipe = namedPipe(path, context);
    try {
      pipe.write(typeof content === 'string' ? Buffer.from(content) : content);
    } finally {
      pipe.close();
    }
  } catch (cause) {
    throw writeFault(path, cause);
  }
}
