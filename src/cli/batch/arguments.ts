import { resolve } from 'node:path';
import { checkPath } from '../../support/path-limits.js';
import { parseAssignments, parseOptions, usageError } from '../command.js';
import { parseInvocation, type Invocation } from '../run/arguments.js';
import { SOURCE_OPTIONS, SOURCE_OPTIONS_HELP } from '../source-options.js';

export const USAGE = `\
usage: shohin batch FILE --out DIR [--jobs jobs.csv] [--sweep Name=a,b,c]… [-p Name=Value]… [options]
       shohin batch status DIR

Runs a workflow once for each job, and gathers DIR/results.csv. The same command again does only what is not done.

  -o, --out DIR               the batch's folder; {out} in a value is a job's own folder in it
  --jobs FILE                 a table with a column for each property and a row for each job
  --sweep Name=a,b,c          multiply the jobs by these values
  -p, --property Name=Value   set a property for every job
  --seed N                    for random operators; 0 by default
  --timeout DURATION          fail a job that takes longer: 90s, 1h
  --plot RESULT               draw that result against each swept property, in DIR/results.svg
  --parallel N                how many jobs run at once; by default, one for each core
  --slurm [-- OPTION…]        submit the jobs as an array, with these options for sbatch
  --wait                      with --slurm, wait for the results
  --virtual-time, --for DURATION, --device NAME, --no-boot
                              as for run-workflow
${SOURCE_OPTIONS_HELP}

Exit codes: 0 every job is done, or is submitted; 1 some are not; 2 cannot start; 130 and 143 interrupted.
`;

/** Those that go on to each job. */
const RUN_OPTIONS = {
  'virtual-time': { type: 'boolean' },
  for: { type: 'string' },
  device: { type: 'string' },
  ...SOURCE_OPTIONS,
} as const;

const OPTIONS = {
  out: { type: 'string', short: 'o' },
  jobs: { type: 'string' },
  sweep: { type: 'string', multiple: true },
  property: { type: 'string', short: 'p', multiple: true },
  seed: { type: 'string' },
  timeout: { type: 'string' },
  plot: { type: 'string' },
  parallel: { type: 'string' },
  slurm: { type: 'boolean' },
  wait: { type: 'boolean' },
  'no-boot': { type: 'boolean' },
  ...RUN_OPTIONS,
} as const;

export interface BatchArguments {
  readonly file: string;
  readonly out: string;
  readonly jobs: string | undefined;
  readonly sweeps: Readonly<Record<string, string>>;
  readonly properties: Readonly<Record<string, string>>;
  readonly timeout: string | undefined;
  readonly plot: string | undefined;
  readonly parallel: number | undefined;
  readonly slurm: { readonly options: readonly string[]; readonly wait: boolean } | undefined;
  readonly noBoot: boolean;
  /** As `run-workflow` takes them, in one order however they were typed. */
  readonly runOptions: readonly string[];
  readonly invocation: Invocation;
}

export function parseBatchArguments(args: readonly string[]): BatchArguments {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const { values, positionals } = parseOptions(args.slice(0, end), OPTIONS);
  if (positionals.length === 0) throw usageError('which workflow?', 'see shohin batch --help');
  if (!values.out) throw usageError('--out is needed, to say where the results go');
  checkPath(values.out, 'write');
  if (!values.slurm && (values.wait || end < args.length)) {
    throw usageError(`${values.wait ? '--wait is' : 'options after -- are'} only for --slurm`);
  }
  if (values.parallel !== undefined && !/^[1-9]\d{0,5}$/.test(values.parallel)) {
    throw usageError(`--parallel needs a whole number above 0, not "${values.parallel}"`);
  }
  const sweeps = parseAssignments('--sweep', values.sweep);
  if (Object.keys(sweeps).length < (values.sweep?.length ?? 0)) throw usageError('a property is swept twice');
  const runOptions = (Object.keys(RUN_OPTIONS) as (keyof typeof RUN_OPTIONS)[]).flatMap((name) =>
    [values[name] ?? []].flat().map((value) => (value === true ? `--${name}` : `--${name}=${value}`)),
  );
  return {
    file: positionals[0],
    out: resolve(values.out),
    jobs: values.jobs,
    sweeps,
    properties: parseAssignments('-p', values.property),
    timeout: values.timeout,
    plot: values.plot,
    parallel: values.parallel === undefined ? undefined : Number(values.parallel),
    slurm: values.slurm ? { options: args.slice(end + 1), wait: values.wait === true } : undefined,
    noBoot: values['no-boot'] === true,
    runOptions,
    invocation: parseInvocation([...positionals, ...runOptions, `--seed=${values.seed ?? 0}`]),
  };
}
