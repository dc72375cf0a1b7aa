import { existsSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { checkDevice } from '../../api/run.js';
import { BatchFolder } from '../../batch/folder.js';
import { readJobTable, sweptValues } from '../../batch/job-table.js';
import { Lock } from '../../batch/lock.js';
import { Planner } from '../../batch/plan.js';
import { runJobs } from '../../batch/pool.js';
import { FORMAT, type Batch, type Job } from '../../batch/records.js';
import { mostTasks } from '../../batch/slurm-commands.js';
import { checkSbatchOptions, submit } from '../../batch/slurm.js';
import { Survey } from '../../batch/state.js';
import { count } from '../../recording/report/format.js';
import { usableCores } from '../../support/cores.js';
import { packageVersion } from '../../support/package-folder.js';
import { shownPath } from '../../support/paths.js';
import { EXIT, usageError } from '../command.js';
import { durationOf } from '../run/execute.js';
import type { Terminal } from '../terminal.js';
import type { BatchArguments } from './arguments.js';
import { conclude, summarize } from './conclude.js';
import { Interruption } from './interruption.js';
import { Progress } from './progress.js';

const POLL_MILLISECONDS = { least: 500, most: 30_000 };

interface Round {
  readonly folder: BatchFolder;
  readonly batch: Batch;
  readonly lock: Lock;
  readonly due: readonly Job[];
  readonly terminal: Terminal;
}

export async function runBatch(file: string, given: BatchArguments, terminal: Terminal): Promise<number> {
  const folder = new BatchFolder(given.out);
  folder.checkIsFreeFor(file);
  checkSbatchOptions(given.slurm?.options ?? []);
  const plan = await planOf(file, given, folder, terminal);
  const tasks = given.slurm && mostTasks();

  const lock = await Lock.take(folder, existsSync(folder.plan) ? folder.read().round : 0);
  const batch = { ...plan, round: lock.round };
  const states = new Survey(folder, batch, false).all();
  const due = states.filter(({ status }) => status !== 'done').map(({ job }) => job);
  if (due.length < states.length)
    terminal.log(`${states.length - due.length} of ${count(states.length, 'job')} already done.`);
  const round = { folder, batch, lock, due, terminal };
  return tasks === undefined || due.length === 0 ? runHere(round, given) : runOnSlurm(round, given, tasks);
}

async function planOf(
  file: string,
  given: BatchArguments,
  folder: BatchFolder,
  terminal: Terminal,
): Promise<Omit<Batch, 'round'>> {
  const { sources, run, duration } = given.invocation;
  if (duration !== undefined) durationOf('--for', duration);
  checkDevice(run.device);
  const timeoutSeconds = given.timeout === undefined ? undefined : durationOf('--timeout', given.timeout).totalSeconds;
  if (timeoutSeconds === 0) throw usageError('--timeout cannot be 0');
  const table = given.jobs === undefined ? undefined : readJobTable(given.jobs, terminal.log);
  const sweeps = new Map(Object.entries(given.sweeps).map(([name, text]) => [name, sweptValues(name, text)]));
  const planner = new Planner(file, { ...sources, onLog: terminal.log }, folder);
  const jobs = await planner.plan({ table, sweeps, common: given.properties }, run.seed!);

  const varies = (name: string): boolean => jobs.some((job) => job.given[name] !== jobs[0].given[name]);
  const against = sweeps.size > 0 ? [...sweeps.keys()] : (table?.columns.filter(varies) ?? []);
  if (given.plot !== undefined && against.length === 0) throw usageError('--plot needs a sweep, or jobs that differ');
  return {
    format: FORMAT,
    shohin: packageVersion(),
    workflow: file,
    from: process.cwd(),
    sources: planner.sources,
    options: given.runOptions,
    columns: [...new Set([...(table?.columns ?? []), ...sweeps.keys(), ...Object.keys(given.properties)])],
    plot: given.plot === undefined ? undefined : { result: given.plot, against },
    timeoutSeconds,
    jobs,
  };
}

/** The results go first, so that none are ever seen that the jobs' folders no longer bear out. */
function begin(folder: BatchFolder, batch: Batch): void {
  for (const path of [folder.results, folder.picture]) rmSync(path, { force: true });
  folder.write(batch);
}

async function runHere({ folder, batch, lock, due, terminal }: Round, given: BatchArguments): Promise<number> {
  const interruption = new Interruption((signal) => `it was interrupted (${signal})`);
  const progress = new Progress(terminal, due.length);
  try {
    begin(folder, batch);
    await runJobs(folder, batch, due, {
      parallel: given.parallel ?? usableCores(),
      stop: interruption.signal,
      onEnd: (_, { status }) => progress.add(status === 'done'),
    });
    progress.end();
    const code = conclude(folder, batch, terminal);
    return interruption.exitCode ?? code;
  } finally {
    progress.end();
    interruption.end();
    lock.release();
  }
}

async function runOnSlurm(round: Round, { slurm, parallel }: BatchArguments, limit: number): Promise<number> {
  const { folder, lock, due, terminal } = round;
  const tasks = Math.min(limit, due.length);
  const taskOf = new Map(due.map((job, index) => [job, index % tasks]));
  const batch = { ...round.batch, jobs: round.batch.jobs.map((job) => ({ ...job, task: taskOf.get(job) })) };
  // From here, a signal waits until the lock says which jobs hold it.
  const interruption = new Interruption(String);
  try {
    let ids: string[];
    try {
      begin(folder, batch);
      ids = submit(folder, batch, { tasks, parallel, options: slurm!.options });
    } catch (error) {
      lock.release();
      throw error;
    }
    lock.handTo(ids);
    terminal.log(
      `Submitted ${count(due.length, 'job')} as Slurm's array ${ids[0]} of ${count(tasks, 'task')}. Job ${ids[1]} gathers the results.`,
    );
    if (slurm!.wait) await waitFor({ ...round, batch }, interruption.signal);
    if (!slurm!.wait || interruption.signal.aborted) {
      terminal.log(`To follow them: shohin batch status ${shownPath(folder.path)}\nTo stop them: scancel ${ids[0]}`);
      return interruption.exitCode ?? EXIT.ok;
    }
    return await finishFor(folder, batch, lock, terminal);
  } finally {
    interruption.end();
  }
}

/** Asks less and less often, since the cluster's scheduler and disks serve everyone. */
async function waitFor({ folder, batch, lock, due, terminal }: Round, stop: AbortSignal): Promise<void> {
  const progress = new Progress(terminal, due.length);
  const start = Date.now();
  let open = due;
  while (!stop.aborted && lock.holder() !== undefined) {
    const survey = new Survey(folder, batch, true);
    open = open.filter((job) => {
      const { status } = survey.stateOf(job);
      if (status === 'waiting' || status === 'running') return true;
      progress.add(status === 'done');
      return false;
    });
    const { least, most } = POLL_MILLISECONDS;
    await sleep(Math.min(most, least + (Date.now() - start) / 20), undefined, { signal: stop }).catch(() => undefined);
  }
  progress.end();
}

/** The job that gathers may have been cancelled too. */
async function finishFor(folder: BatchFolder, batch: Batch, lock: Lock, terminal: Terminal): Promise<number> {
  const isGathered = existsSync(folder.results) && (batch.plot === undefined || existsSync(folder.picture));
  if (isGathered || !lock.isLatest) return summarize(folder, new Survey(folder, batch, false).all(), terminal.log);
  const own = await Lock.take(folder, batch.round);
  try {
    return conclude(folder, batch, terminal);
  } finally {
    own.release();
  }
}
