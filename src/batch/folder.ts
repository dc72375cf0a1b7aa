import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ShohinError } from '../support/errors.js';
import { shownPath } from '../support/paths.js';
import { writeWholeFile } from '../support/whole-file.js';
import { FORMAT, type Batch, type Job, type JobRecord } from './records.js';

/** Where everything of one batch is. */
export class BatchFolder {
  readonly plan: string;
  readonly results: string;
  readonly picture: string;
  readonly jobs: string;
  readonly earlier: string;
  readonly slurm: string;
  readonly lock: string;

  constructor(readonly path: string) {
    this.plan = join(path, 'batch.json');
    this.results = join(path, 'results.csv');
    this.picture = join(path, 'results.svg');
    this.jobs = join(path, 'jobs');
    this.earlier = join(path, 'earlier');
    this.slurm = join(path, 'slurm');
    this.lock = join(path, '.lock');
  }

  of({ name }: Job): JobFolder {
    return new JobFolder(join(this.jobs, name));
  }

  slurmLog(round: number, task: number | string): string {
    return join(this.slurm, `${round}-${task}.log`);
  }

  read(): Batch {
    const batch = readStored<Batch>(this.plan);
    if (batch !== undefined && Array.isArray(batch.jobs)) return batch;
    const cause = existsSync(this.plan) ? 'its batch.json is damaged, or is not ours' : 'it has no batch.json';
    throw new ShohinError('not-a-batch', `${shownPath(this.path)} is not the folder of a batch: ${cause}`, {
      hint: 'give the folder that followed --out',
    });
  }

  write(batch: Batch): void {
    writeWholeFile(this.plan, JSON.stringify(batch));
  }

  /** Refuses a folder in which a batch of this workflow would replace something else. */
  checkIsFreeFor(workflow: string): void {
    const refuse = (cause: string): never => {
      throw new ShohinError('not-a-batch', `${shownPath(this.path)} ${cause}`, { hint: 'give another --out' });
    };
    const earlier = readStored<Batch>(this.plan)?.workflow;
    if (earlier === undefined) {
      const taken = [this.plan, this.results, this.picture, this.jobs, this.earlier, this.slurm].find(existsSync);
      if (taken !== undefined) refuse(`has ${basename(taken)}, which a batch would replace`);
    } else if (earlier.split(/[\\/]/).at(-1) !== basename(workflow)) refuse(`holds a batch of ${earlier}`);
  }
}

export class JobFolder {
  readonly record: string;
  readonly log: string;
  readonly summary: string;
  /** What the job's process is told, and what it leaves for the one that started it. */
  readonly order: string;
  readonly report: string;
  /** Lists the new files that it makes outside its folder, as it goes, since it may be killed. */
  readonly made: string;

  constructor(readonly path: string) {
    this.record = join(path, 'job.json');
    this.log = join(path, 'job.log');
    this.summary = join(path, 'summary.json');
    this.order = join(path, '.order.json');
    this.report = join(path, '.report.json');
    this.made = join(path, '.made');
  }

  read(): JobRecord | undefined {
    return readStored<JobRecord>(this.record);
  }

  noteMade(path: string): void {
    appendFileSync(this.made, `${path}\0`);
  }

  readMade(): string[] {
    return existsSync(this.made) ? readFileSync(this.made, 'utf8').split('\0').slice(0, -1) : [];
  }

  write(record: JobRecord): void {
    writeWholeFile(this.record, `${JSON.stringify(record, undefined, 2)}\n`);
  }
}

/** Nothing, if the file is absent or was cut short. */
export function readJson<Content>(path: string): Content | undefined {
  try {
    return (JSON.parse(readFileSync(path, 'utf8')) as Content | null) ?? undefined;
  } catch {
    return undefined;
  }
}

function readStored<Stored extends { readonly format: number }>(path: string): Stored | undefined {
  const stored = readJson<Stored>(path);
  if (typeof stored?.format !== 'number' || !('shohin' in stored)) return undefined;
  if (stored.format <= FORMAT) return stored;
  throw new ShohinError('not-a-batch', `it has format ${stored.format}, and this shohin reads up to ${FORMAT}`, {
    file: shownPath(path),
    hint: 'use the newer shohin that wrote it',
  });
}
