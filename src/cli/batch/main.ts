import { dirname } from 'node:path';
import { enterEnvironment } from '../../environment/index.js';
import { absolutePath } from '../../support/paths.js';
import { EXIT } from '../command.js';
import { shippedWorkflow } from '../run/arguments.js';
import type { Terminal } from '../terminal.js';
import { parseBatchArguments, USAGE } from './arguments.js';

export async function main(args: string[], terminal: Terminal): Promise<number> {
  const ours = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (ours.includes('--help') || ours.includes('-h')) {
    terminal.write(USAGE);
    return EXIT.ok;
  }
  if (args[0] === 'status') return (await import('./status.js')).status(args.slice(1), terminal);

  const given = parseBatchArguments(args);
  const shipped = shippedWorkflow(given.file);
  const file = shipped ?? absolutePath('.', given.file);
  // The pinned shohin runs the whole batch, so the nodes start it too, and none of them has to restore anything.
  if (given.invocation.sources.environment) {
    const launch = { command: 'shohin', args: ['batch', ...args], noBoot: given.noBoot, log: terminal.log } as const;
    const code = await enterEnvironment({ ...launch, folder: shipped === undefined ? dirname(file) : process.cwd() });
    if (code !== undefined) return code;
  }
  if (shipped !== undefined) terminal.log(`Using ${shipped}, which comes with shohin.`);
  return (await import('./run.js')).runBatch(file, given, terminal);
}
