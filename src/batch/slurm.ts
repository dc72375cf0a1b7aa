import { mkdirSync } from 'node:fs';
import { ShohinError } from '../support/errors.js';
import type { BatchFolder } from './folder.js';
import { endOfFile, nodeProgram } from './job-process.js';
import type { Batch } from './records.js';
import { slurm } from './slurm-commands.js';

/** A job with no `--mem` books its whole node. */
const DEFAULT_MEMORY = '--mem=4G';
const MEMORY = /^--mem(-per-cpu|-per-gpu)?(=|$)/;
const OURS = /^(--(array|wrap|wait|output|error|clusters|test-only|parsable)(=|$)|-[aWoeM])/;
/** Those that a cluster may need of every job, and so of the one that gathers. Each takes a value. */
const ADMISSION = /^(?:--(?:account|partition|qos|reservation|wckey|constraint)(=.*)?|-[ApqC](.*))$/s;

export interface Submission {
  readonly tasks: number;
  /** The most that run at once. */
  readonly parallel: number | undefined;
  readonly options: readonly string[];
}

export function checkSbatchOptions(options: readonly string[]): void {
  const ours = options.find((option) => OURS.test(option));
  if (ours !== undefined) throw new ShohinError('usage', `sbatch's ${ours} cannot be used: the batch decides that`);
}

/** Submits the array, and then the job that gathers its results. Gives their ids. */
export function submit(folder: BatchFolder, batch: Batch, { tasks, parallel, options }: Submission): string[] {
  const sbatch = (role: string, log: string, args: readonly string[]): string => {
    const command = [process.execPath, nodeProgram(), role, folder.path, String(batch.round)];
    // Slurm reads % in a path as a pattern, unless the path has a backslash.
    const output = folder.path.includes('\\')
      ? '/dev/null'
      : folder.slurmLog(batch.round, log).replace(/%(?!a\.log$)/g, '%%');
    const script = `#!/bin/sh\nexec ${command.map(quoted).join(' ')}\n`;
    const common = ['--parsable', `--job-name=shohin-${role}`, '--ntasks=1', '--cpus-per-task=1', '--open-mode=append'];
    return /^\d+/m.exec(slurm('sbatch', [...common, `--output=${output}`, ...args], script))![0];
  };
  mkdirSync(folder.slurm, { recursive: true });
  const hasMemory = options.some((option) => MEMORY.test(option)) || Object.keys(process.env).some(isMemoryVariable);
  const range = `--array=0-${tasks - 1}${parallel === undefined ? '' : `%${parallel}`}`;
  const array = sbatch('task', '%a', [range, ...(hasMemory ? [] : [DEFAULT_MEMORY]), ...options]);
  try {
    // With afterok, one failure would leave it waiting for ever.
    const gathering = [`--dependency=afterany:${array}`, '--mem=1G', '--time=10', ...admissionOptions(options)];
    return [array, sbatch('gather', 'gather', gathering)];
  } catch (error) {
    slurm('scancel', [array]);
    throw error;
  }
}

const isMemoryVariable = (name: string): boolean => name.startsWith('SBATCH_MEM_PER_');

const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

function admissionOptions(options: readonly string[]): string[] {
  return options.flatMap((option, index) => {
    const [whole, long, short] = ADMISSION.exec(option) ?? [];
    return whole === undefined ? [] : options.slice(index, index + (long || short ? 1 : 2));
  });
}

/** Why Slurm is stopping a task. It says so in the task's log, and tells the task only by a signal. */
export function whyStopped(log: string): string {
  const cause = /\*\*\* JOB .* CANCELLED AT \S+ (.*?) ?\*\*\*\s*$/.exec(endOfFile(log))?.[1];
  return `Slurm cancelled it${cause ? ` ${cause.toLowerCase()}` : ''}`;
}
