import { closeSync, constants, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';

const CHUNK_BYTES = 1 << 15;

/** A file or a named pipe, read a chunk at a time. */
export interface ByteSource {
  /** The next bytes, which last until the next call; none at the end; undefined while a pipe's writer is silent. */
  read(): Buffer | undefined;
  /** Settles when `read` may have something, or the source is closed. */
  ready(): Promise<void>;
  close(): void;
}

/** Opening a named pipe would otherwise block until it has a writer, and no signal would be heard. */
export function openToRead(path: string): { descriptor: number; isPipe: boolean } {
  const descriptor = openSync(path, constants.O_RDONLY | (statSync(path).isFIFO() ? constants.O_NONBLOCK : 0));
  return { descriptor, isPipe: fstatSync(descriptor).isFIFO() };
}

function pipeSource(descriptor: number): ByteSource {
  const { Socket } = createRequire(import.meta.url)('node:net') as typeof import('node:net');
  const pipe = new Socket({ fd: descriptor, readable: true, writable: false });
  let wake: (() => void) | undefined;
  for (const event of ['readable', 'end', 'error', 'close']) pipe.on(event, () => wake?.());
  return {
    read() {
      if (pipe.errored) throw pipe.errored;
      return (pipe.read() as Buffer | null) ?? (pipe.readableEnded ? Buffer.alloc(0) : undefined);
    },
    ready: () => new Promise((resolve) => (wake = resolve)),
    close: () => void pipe.destroy(),
  };
}

export function openByteSource(path: string): ByteSource {
  const { descriptor, isPipe } = openToRead(path);
  if (isPipe) return pipeSource(descriptor);
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  return {
    read: () => chunk.subarray(0, readSync(descriptor, chunk)),
    ready: () => Promise.resolve(),
    close: () => closeSync(descriptor),
  };
}
