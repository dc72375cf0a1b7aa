import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { shownPath } from '../support/paths.js';
import type { BatchFolder } from './folder.js';
import { recipeOf, type Batch, type FileStamp, type Job, type JobRecord, type Recipe } from './records.js';
import { stampOf } from './stamps.js';

export interface JobState {
  readonly job: Job;
  /** `outdated`: it was done, but its record no longer holds. `waiting` and `running` last only as long as the batch. */
  readonly status: 'done' | 'failed' | 'outdated' | 'waiting' | 'running' | 'not run';
  readonly reason?: string;
  readonly log?: string;
}

const CHANGES: Readonly<Record<keyof Recipe, string>> = {
  workflowHash: 'the workflow has changed',
  properties: 'its properties have changed',
  seed: 'its seed has changed',
  options: 'the options have changed',
  shohin: 'another version of shohin ran it',
};

/** Tells how jobs stand from their folders alone. It looks at each input once, however many jobs read it. */
export class Survey {
  private readonly stamps = new Map<string, FileStamp>();

  constructor(
    private readonly folder: BatchFolder,
    private readonly batch: Batch,
    /** Whether the command or the Slurm jobs of the batch's last round are still at work. */
    private readonly isActive: boolean,
  ) {}

  all(): JobState[] {
    return this.batch.jobs.map((job) => this.stateOf(job));
  }

  stateOf(job: Job): JobState {
    const { folder, batch, isActive } = this;
    const own = folder.of(job);
    const record = own.read();
    const change = record?.status === 'done' ? this.changeSince(record, job) : undefined;
    if (record?.status === 'done' && change === undefined) return { job, status: 'done' };
    const isOfThisRound = record?.round === batch.round;
    if (isActive && !isOfThisRound) return { job, status: 'waiting' };
    if (change !== undefined) return { job, status: 'outdated', reason: change };
    if (record === undefined || (!isOfThisRound && job.task !== undefined)) {
      const log = job.task === undefined ? undefined : folder.slurmLog(batch.round, job.task);
      const reason = `${log === undefined ? 'the batch' : 'its Slurm task'} ended before the job began`;
      return { job, status: 'not run', reason, log: log !== undefined && existsSync(log) ? log : undefined };
    }
    if (isActive && record.status === 'running') return { job, status: 'running', log: own.log };
    return { job, status: 'failed', reason: record.error ?? 'it was cut off before its end', log: own.log };
  }

  private changeSince(record: JobRecord, job: Job): string | undefined {
    const recipe = recipeOf(this.batch, job);
    const changed = (Object.keys(CHANGES) as (keyof Recipe)[]).find(
      (key) => !isDeepStrictEqual(record[key], recipe[key]),
    );
    if (changed !== undefined) return CHANGES[changed];
    for (const { path, size, modified, listing } of record.inputs ?? []) {
      if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path, this.folder.path));
      const now = this.stamps.get(path)!;
      if (now.size === size && now.modified === modified && now.listing === listing) continue;
      return `${shownPath(path)} ${now.size === null ? 'is gone' : 'has changed'}`;
    }
    const lost = record.outputs?.find((path) => !existsSync(resolve(this.folder.of(job).path, path)));
    return lost && `its ${lost} is gone`;
  }
}
