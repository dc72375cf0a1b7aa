import { setMaxListeners } from 'node:events';
import { usableCores } from '../support/cores.js';
import { ShohinError } from '../support/errors.js';
import type { BatchFolder } from './folder.js';
import { runJob } from './job-process.js';
import { Lock } from './lock.js';
import type { Batch, Job, JobRecord } from './records.js';

export interface PoolOptions {
  readonly parallel: number;
  readonly stop: AbortSignal;
  readonly onEnd: (job: Job, record: JobRecord) => void;
}

/** Runs jobs in order, so many at a time, and shares this process's cores among them. */
export async function runJobs(
  folder: BatchFolder,
  batch: Batch,
  jobs: readonly Job[],
  options: PoolOptions,
): Promise<void> {
  const { stop, onEnd } = options;
  const lanes = Math.min(options.parallel, jobs.length);
  const cores = Math.max(1, Math.floor(usableCores() / lanes));
  const lock = new Lock(folder, batch.round);
  const waiting = jobs.toReversed();
  setMaxListeners(Infinity, stop);
  const lane = async (): Promise<void> => {
    try {
      while (waiting.length > 0 && !stop.aborted) {
        if (!lock.isLatest) throw new ShohinError('batch-in-use', 'another batch has taken over the folder');
        const job = waiting.pop()!;
        onEnd(job, await runJob(folder, batch, job, { cores, stop }));
      }
    } finally {
      waiting.length = 0;
    }
  };
  // Every process has ended before a fault of the folder is reported.
  for (const result of await Promise.allSettled(Array.from({ length: lanes }, lane))) {
    if (result.status === 'rejected') throw result.reason;
  }
}
