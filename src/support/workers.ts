import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { packageFolder } from './package-folder.js';

export interface WorkerOptions {
  readonly data?: unknown;
  /** Keeps what it prints off the host's streams. */
  readonly isQuiet?: boolean;
}

/** Starts the source file `NAME.worker.ts`, as it was built. The host's flags, such as `--input-type`, are not for it. */
export function startWorker(name: string, { data, isQuiet = false }: WorkerOptions = {}): Worker {
  const options = { workerData: data, execArgv: [], stdout: isQuiet, stderr: isQuiet };
  return new Worker(join(packageFolder(), 'dist', `${name}.worker.js`), options);
}
