import { writeFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';

export const WATCH_MILLISECONDS = 100;

/** A job leads a group of processes, so that the programs that it started can be ended with it. */
export const HAS_GROUPS = process.platform !== 'win32';

const WATCH = `
  const { workerData: { parent, period } } = require('node:worker_threads');
  setInterval(() => process.ppid === parent || process.kill(-process.pid, 'SIGKILL'), period);`;

/**
 * Makes this process end with the batch that started it, which may be killed with no time to say so. A thread does the
 * watching, since a job that hangs hears nothing. Windows ends a process's children by itself.
 */
export function endWithParent(parent: number): void {
  if (!HAS_GROUPS) return;
  new Worker(WATCH, { eval: true, execArgv: [], workerData: { parent, period: WATCH_MILLISECONDS } }).unref();
}

export function killGroup(leader: number | undefined): void {
  try {
    if (HAS_GROUPS && leader !== undefined) process.kill(-leader, 'SIGKILL');
  } catch {
    // Nothing of it is left.
  }
}

/** When memory runs out, Linux is to kill a job and not the batch. */
export function offerToOutOfMemoryKiller(): void {
  try {
    if (process.platform === 'linux') writeFileSync('/proc/self/oom_score_adj', '500');
  } catch {
    // A container may forbid it. The largest process is the likeliest victim anyway.
  }
}
