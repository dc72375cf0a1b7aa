import { spawnSync } from 'node:child_process';
import { causeOf, ShohinError } from '../support/errors.js';

const PATIENCE_MILLISECONDS = 120_000;

/** Runs one of Slurm's commands, with no shell, and gives what it printed. */
export function slurm(command: string, args: readonly string[], input = ''): string {
  const options = { input, encoding: 'utf8', timeout: PATIENCE_MILLISECONDS, maxBuffer: 1 << 28 } as const;
  const { error, status, stdout, stderr } = spawnSync(command, args, options);
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT') {
    const hint = "use the cluster's login node, or leave out --slurm";
    throw new ShohinError('slurm-failed', `there is no ${command} on this machine`, { hint });
  }
  if (status === 0) return stdout;
  throw new ShohinError('slurm-failed', `${command} failed: ${stderr?.trim() || causeOf(error ?? `code ${status}`)}`);
}

/** Whether any of the jobs is waiting or running. Where Slurm cannot be asked, they may be. */
export function isQueued(ids: readonly string[]): boolean {
  try {
    const states = '--states=PENDING,RUNNING,SUSPENDED,COMPLETING,CONFIGURING';
    return slurm('squeue', ['--noheader', '--format=%i', states, `--jobs=${ids.join(',')}`]).trim() !== '';
  } catch (error) {
    // Slurm forgets a job some minutes after its end.
    return !causeOf(error).includes('Invalid job id');
  }
}

/** The most tasks that one array may have. */
export function mostTasks(): number {
  const settings = slurm('scontrol', ['show', 'config']);
  const limits = [/^MaxArraySize\s*=\s*(\d+)/m, /max_array_tasks=(\d+)/].map((pattern) => pattern.exec(settings)?.[1]);
  return Math.min(...limits.map((limit) => Number(limit ?? Infinity)));
}
