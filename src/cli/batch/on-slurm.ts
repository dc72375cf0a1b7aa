import { BatchFolder } from '../../batch/folder.js';
import { Lock } from '../../batch/lock.js';
import { runJobs } from '../../batch/pool.js';
import type { Batch } from '../../batch/records.js';
import { whyStopped } from '../../batch/slurm.js';
import { Survey } from '../../batch/state.js';
import { ShohinError } from '../../support/errors.js';
import { EXIT } from '../command.js';
import type { Terminal } from '../terminal.js';
import { conclude } from './conclude.js';
import { Interruption } from './interruption.js';

function open(path: string, round: number): { folder: BatchFolder; batch: Batch; lock: Lock } {
  const folder = new BatchFolder(path);
  const [batch, lock] = [folder.read(), new Lock(folder, round)];
  if (batch.round === round && lock.isLatest) return { folder, batch, lock };
  throw new ShohinError('batch-in-use', 'another batch has taken over the folder');
}

/** One task of the array. It may have been requeued, and then some of its jobs are done. */
export async function runTask(path: string, round: number, terminal: Terminal): Promise<number> {
  const task = Number(process.env.SLURM_ARRAY_TASK_ID);
  const { folder, batch } = open(path, round);
  const survey = new Survey(folder, batch, true);
  const due = batch.jobs.filter((job) => job.task === task && survey.stateOf(job).status !== 'done');
  const interruption = new Interruption(() => whyStopped(folder.slurmLog(round, task)));
  let code: number = EXIT.ok;
  await runJobs(folder, batch, due, {
    parallel: 1,
    stop: interruption.signal,
    onEnd({ name }, { status }) {
      terminal.log(`${name}: ${status}`);
      if (status !== 'done') code = EXIT.failed;
    },
  });
  return interruption.exitCode ?? code;
}

export function runGathering(path: string, round: number, terminal: Terminal): number {
  const { folder, batch, lock } = open(path, round);
  try {
    return conclude(folder, batch, terminal);
  } finally {
    lock.release();
  }
}
