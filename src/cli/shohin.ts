#!/usr/bin/env node
import { hintForName } from '../support/nearest.js';
import { packageVersion } from '../support/package-folder.js';
import { EXIT, runCommand, usageError } from './command.js';
import type { Terminal } from './terminal.js';

type Subcommand = () => Promise<{ main(args: string[], terminal: Terminal): Promise<number> }>;

const SUBCOMMANDS: ReadonlyMap<string, Subcommand> = new Map<string, Subcommand>([
  ['check', () => import('./check.js')],
  ['graph', () => import('./graph.js')],
  ['test', () => import('./test.js')],
  ['batch', () => import('./batch/main.js')],
  ['operators', () => import('./operators.js')],
  ['harp', () => import('./harp.js')],
  ['schema', () => import('./schema/main.js')],
  ['doctor', () => import('./doctor/main.js')],
  ['env', () => import('./env/main.js')],
]);

const USAGE = `\
usage: shohin COMMAND [--help]

  check FILE|FOLDER…   build workflows without running them, and report every problem
  graph FILE           draw a workflow, or what changed in it
  test init FILE       write a first test of a rig, and list what it can drive
  batch FILE           run a workflow over many recordings or values, here or on Slurm
  operators [NAME]     list the operators, or describe one
  harp FOLDER|FILE     turn a Harp log into CSV
  schema …             validate data, generate code and infer JSON Schemas
  env …                keep a project's packages reproducible
  doctor               say what this machine can do, and check its devices

To run a workflow, use run-workflow.
`;

await runCommand('shohin', async ([name, ...args], terminal) => {
  if (name === undefined) {
    terminal.log(USAGE.trimEnd());
    return EXIT.refused;
  }
  if (['--help', '-h', 'help', '--version'].includes(name)) {
    terminal.write(name === '--version' ? `${packageVersion()}\n` : USAGE);
    return EXIT.ok;
  }
  const load = SUBCOMMANDS.get(name);
  if (load === undefined) throw usageError(`there is no command ${name}`, hintForName(name, SUBCOMMANDS.keys()));
  return (await load()).main(args, terminal);
});
