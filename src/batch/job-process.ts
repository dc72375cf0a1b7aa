import { spawn } from 'node:child_process';
import { appendFileSync, closeSync, fstatSync, mkdirSync, openSync, readSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf } from '../support/errors.js';
import { packageFolder } from '../support/package-folder.js';
import { renameFolder } from '../support/rename.js';
import { writeWholeFile } from '../support/whole-file.js';
import { readJson, type BatchFolder, type JobFolder } from './folder.js';
import { FORMAT, recipeOf, type Batch, type Job, type JobRecord, type Order, type Report } from './records.js';
import { statsOf } from './stamps.js';
import { HAS_GROUPS, killGroup } from './watchdog.js';

/** How long a job has to close its files once it is told to stop. */
const GRACE_MILLISECONDS = 2000;
const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;
const LOG_END_BYTES = 16_384;

export interface Conditions {
  readonly cores: number;
  /** Its reason says why, in words. */
  readonly stop: AbortSignal;
}

interface Ending {
  readonly code?: number | null;
  readonly signal?: string | null;
  /** Set if it was not left to end by itself. */
  readonly reason?: string;
}

/** The program that a job's process, or one of Slurm's, runs. */
export function nodeProgram(): string {
  return join(packageFolder(), 'dist', 'batch-node.js');
}

/** Runs a job from the start. Only this side marks it done, and only when its process has ended well. */
export async function runJob(folder: BatchFolder, batch: Batch, job: Job, conditions: Conditions): Promise<JobRecord> {
  const own = folder.of(job);
  const earlier = join(folder.earlier, job.name);
  setAsideUnfinished(own, batch.round);
  empty(own, earlier, folder.earlier);
  const { round, workflow } = batch;
  const recipe = recipeOf(batch, job);
  const started = new Date();
  const begun = {
    format: FORMAT,
    status: 'running' as const,
    round,
    workflow,
    ...recipe,
    started: started.toISOString(),
  };
  own.write(begun);
  const order: Order = { ...recipe, workflow, folder: own.path, paths: job.paths, ownPaths: job.ownPaths };
  writeWholeFile(own.order, JSON.stringify(order));

  const ending = await runProcess(own, batch, conditions);
  const report = readJson<Report>(own.report);
  const error = ending.reason ?? report?.error ?? (ending.code === 0 && report ? undefined : crashOf(ending, own));
  if (error !== undefined && error !== report?.error) appendFileSync(own.log, `The job failed: ${error}\n`);
  const seconds = (Date.now() - started.getTime()) / 1000;
  const record: JobRecord = { ...begun, ...report, status: error === undefined ? 'done' : 'failed', error, seconds };
  for (const path of [own.order, own.report]) rmSync(path, { force: true });
  own.write(record);
  if (error === undefined) for (const path of [earlier, own.made]) rmSync(path, { recursive: true, force: true });
  return record;
}

/** A writer would refuse what an unfinished try left outside the job's folder, or add to it. */
function setAsideUnfinished(own: JobFolder, round: number): void {
  for (const path of own.readMade()) if (statsOf(path)?.isFile()) renameFolder(path, `${path}.unfinished-${round}`);
}

/** A finished result is kept until a new one takes its place: its recording may only be on a disk that is not mounted. */
function empty(own: JobFolder, earlier: string, earlierJobs: string): void {
  if (own.read()?.status === 'done') {
    rmSync(earlier, { recursive: true, force: true });
    mkdirSync(earlierJobs, { recursive: true });
    renameFolder(own.path, earlier);
  }
  rmSync(own.path, { recursive: true, force: true });
  mkdirSync(own.path, { recursive: true });
}

async function runProcess(
  own: JobFolder,
  { from, timeoutSeconds }: Batch,
  { cores, stop }: Conditions,
): Promise<Ending> {
  const log = openSync(own.log, 'a');
  const child = spawn(process.execPath, [nodeProgram(), 'job', own.path, String(process.pid)], {
    cwd: from,
    env: { ...process.env, SHOHIN_CORES: String(cores) },
    stdio: ['ignore', log, log],
    windowsHide: true,
    detached: HAS_GROUPS,
  });
  closeSync(log);
  const timers: NodeJS.Timeout[] = [];
  let reason: string | undefined;
  const end = (why: string): void => {
    reason ??= why;
    child.kill('SIGTERM');
    timers.push(setTimeout(() => child.kill('SIGKILL'), GRACE_MILLISECONDS));
  };
  const interrupt = (): void => end(String(stop.reason));
  stop.addEventListener('abort', interrupt);
  if (timeoutSeconds !== undefined) {
    const delay = Math.min(timeoutSeconds * 1000, LONGEST_TIMER_MILLISECONDS);
    timers.push(setTimeout(() => end(`it passed its timeout of ${timeoutSeconds} s`), delay));
  }
  const ending = await new Promise<Ending>((resolve) => {
    child.on('error', (cause) => resolve({ reason: `its process cannot start in ${from}: ${causeOf(cause)}` }));
    child.on('exit', (code, signal) => resolve({ code, signal, reason }));
  });
  stop.removeEventListener('abort', interrupt);
  timers.forEach(clearTimeout);
  if (ending.code !== 0 || reason !== undefined) killGroup(child.pid);
  return ending;
}

function crashOf({ code, signal }: Ending, own: JobFolder): string {
  if (/out of memory|bad_alloc/i.test(endOfFile(own.log))) return 'it ran out of memory';
  if (signal === 'SIGKILL') return 'it was killed (SIGKILL), as the system does when memory runs out';
  return signal ? `its process was ended by ${signal}` : `its process exited with code ${code} before the run's end`;
}

export function endOfFile(path: string): string {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const bytes = Buffer.alloc(LOG_END_BYTES);
    const start = Math.max(0, fstatSync(descriptor).size - bytes.length);
    return bytes.toString('utf8', 0, readSync(descriptor, bytes, 0, bytes.length, start));
  } catch {
    return '';
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
