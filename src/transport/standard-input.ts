import type { Readable } from 'node:stream';

export interface InputListener {
  receive(bytes: Buffer): void;
  /** The input has ended, or cannot be read any more. */
  end(): void;
}

/** Listens until the result is called. The stream is left paused, so that it does not hold the process. */
export function listenToInput(stdin: Readable, listener: InputListener): () => void {
  const onData = (chunk: Buffer | string): void => listener.receive(Buffer.from(chunk));
  const onEnd = (): void => listener.end();
  if (stdin.readable) stdin.on('data', onData).on('end', onEnd).on('error', onEnd).resume();
  else onEnd();
  return () => {
    stdin.off('data', onData).off('end', onEnd).off('error', onEnd);
    if (stdin.listenerCount('data') === 0) stdin.pause();
  };
}
