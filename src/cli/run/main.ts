import { dirname } from 'node:path';
import { enterEnvironment } from '../../environment/index.js';
import { packageVersion } from '../../support/package-folder.js';
import { absolutePath } from '../../support/paths.js';
import { EXIT, usageError } from '../command.js';
import type { Terminal } from '../terminal.js';
import { parseInvocation, shippedWorkflow, USAGE } from './arguments.js';
import { loadAheadFor } from './head-start.js';

export async function main(args: string[], terminal: Terminal): Promise<number> {
  const invocation = parseInvocation(args);
  const { flags, sources } = invocation;
  if (flags.version || (flags.help && invocation.file === undefined)) {
    terminal.write(flags.version ? `${packageVersion()}\n` : USAGE);
    return EXIT.ok;
  }
  if (invocation.file === undefined) throw usageError('which workflow?', 'try run-workflow decode.bonsai, or --help');

  const shipped = shippedWorkflow(invocation.file);
  const file = shipped ?? invocation.file;
  // To enter an environment installs and runs what the project pins, which a look at its properties must not.
  if (sources.environment && !flags.help) {
    const folder = shipped === undefined ? dirname(absolutePath('.', file)) : process.cwd();
    const code = await enterEnvironment({ folder, args, noBoot: flags['no-boot'] === true, log: terminal.log });
    if (code !== undefined) return code;
  }
  if (shipped !== undefined) terminal.log(`Using ${shipped}, which comes with shohin.`);

  if (!flags.help) await loadAheadFor(invocation.properties);
  // The engine loads only now, so that a launch that hands over to a pinned shohin does not load two.
  return (await import('./execute.js')).execute(file, invocation, terminal);
}
