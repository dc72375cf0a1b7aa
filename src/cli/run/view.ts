import type { Run } from '../../api/run.js';
import { usageError } from '../command.js';
import type { Terminal } from '../terminal.js';

/** Serves the live view of `run`, which `runToEnd` starts. Returns the exit code. */
export async function runWithView(run: Run, terminal: Terminal, runToEnd: () => Promise<number>): Promise<number> {
  void [run, terminal, runToEnd];
  throw usageError('--view is not available yet');
}
