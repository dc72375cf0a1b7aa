import { closeSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { openByteSource, type ByteSource } from '../../support/byte-source.js';
import { causeOf, ShohinError } from '../../support/errors.js';
import { tooLarge } from '../../support/text-file.js';
import { Hdf5File } from './hdf5/file.js';
import type { ReadingListener } from './reader.js';
import { MOST_BYTES, readText, type Text } from './text/text.js';

const HDF5_SIGNATURE = '\x89HDF\r\n\x1a\n';
/** A block of the user's may come first, as in MATLAB's files. */
const HDF5_STARTS = [0, 512, 1024, 2048];
const START_LENGTH = 4096;

/** A file or folder that is being read. Readers look at it in turn, and nothing in it is read twice. */
export class Source {
  private readonly stats: Stats;
  private firstBytes?: string;
  private wholeText?: Text;
  private hdf5File?: Hdf5File;
  private pipe?: ByteSource;
  private isClosed = false;

  constructor(
    readonly path: string,
    readonly listener: ReadingListener,
  ) {
    this.stats = this.attempt(() => statSync(path));
    if (!this.isFolder) listener.opening?.(path);
  }

  get isFolder(): boolean {
    return this.stats.isDirectory();
  }

  /** A character a byte. Empty for a pipe, which can be read only once. */
  get start(): string {
    return (this.firstBytes ??= this.stats.isFile() ? this.attempt(() => readStart(this.path)) : '');
  }

  get isHdf5(): boolean {
    return HDF5_STARTS.some((at) => this.start.startsWith(HDF5_SIGNATURE, at));
  }

  /** The file as text, unless it is a folder or HDF5. */
  get text(): Text | undefined {
    return this.isFolder || this.isHdf5 ? undefined : (this.wholeText ??= readText(this.path));
  }

  /** The library is loaded only now. */
  get hdf5(): Hdf5File {
    this.checkOpen();
    return (this.hdf5File ??= new Hdf5File(this));
  }

  /** Takes in all of a pipe before any reader looks at it, without blocking while its writer is absent or slow. */
  async drainIfPipe(): Promise<void> {
    if (!this.stats.isFIFO()) return;
    const pipe = (this.pipe = this.attempt(() => openByteSource(this.path)));
    const chunks: Buffer[] = [];
    let size = 0;
    for (;;) {
      this.checkOpen();
      const chunk = this.attempt(() => pipe.read());
      if (chunk?.length === 0) break;
      if (chunk === undefined) await pipe.ready();
      else if ((size += chunk.length) > MOST_BYTES) throw tooLarge(this.path, MOST_BYTES);
      else chunks.push(chunk);
    }
    this.wholeText = readText(this.path, Buffer.concat(chunks));
  }

  /** To be awaited between the slices of a long read, so that it is seen and can be stopped. */
  async pause(shareDone: number): Promise<void> {
    this.listener.progress?.(this.path, shareDone);
    await nextTurn();
    this.checkOpen();
  }

  warn(message: string, hint?: string, line?: number): void {
    this.listener.warn?.(`${this.path}${line === undefined ? '' : `:${line}`}: ${message}`, hint);
  }

  note(message: string): void {
    this.listener.note?.(`${this.path}: ${message}`);
  }

  close(): void {
    this.isClosed = true;
    this.wholeText = undefined;
    this.pipe?.close();
    this.hdf5File?.close();
  }

  private checkOpen(): void {
    if (this.isClosed) throw new ShohinError('unreadable-file', 'reading was stopped', { file: this.path });
  }

  private attempt<Value>(read: () => Value): Value {
    try {
      return read();
    } catch (cause) {
      throw new ShohinError('unreadable-file', `cannot read the file: ${causeOf(cause)}`, { file: this.path, cause });
    }
  }
}

function readStart(path: string): string {
  const [descriptor, bytes] = [openSync(path, 'r'), Buffer.alloc(START_LENGTH)];
  try {
    return bytes.toString('latin1', 0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}
