import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { packageFolder } from './package-folder.js';

export interface WorkerOptions {
  readonly data?: unknown;
  /** Keeps what it prints off the host's streams. */
  readonly isQuiet?: boolean;
}

/** Only a command, which has the process to itself, leaves any here. Each is given out once. */
const startedAhead = new Map<string, Worker>();

/** Starts the source file `NAME.worker.ts`, as it was built. The host's flags, such as `--input-type`, are not for it. */
export function startWorker(name: string, { data, isQuiet = false }: WorkerOptions = {}): Worker {
  const ahead = startedAhead.get(name);
  if (ahead) {
    startedAhead.delete(name);
    ahead.ref();
    return ahead;
  }
  const options = { workerData: data, execArgv: [], stdout: isQuiet, stderr: isQuiet };
  return new Worker(join(packageFolder(), 'dist', `${name}.worker.js`), options);
}

/** Starts now the thread that the next `startWorker` of that name will give. Until then it keeps no process alive. */
export function startWorkerAhead(name: string, options?: WorkerOptions): void {
  const worker = startWorker(name, options);
  // One that fails is started again when it is wanted, and its failure is heard then.
  const forget = (): unknown => startedAhead.delete(name);
  startedAhead.set(name, worker.on('error', forget).on('exit', forget));
  worker.unref();
}
