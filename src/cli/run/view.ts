import type { Run } from '../../api/run.js';
import { viewRun } from '../../viewer/index.js';
import { EXIT, usageError } from '../command.js';
import type { Terminal } from '../terminal.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Serves the live view of `run`, which `runToEnd` starts. Returns the exit code. */
export async function runWithView(
  run: Run,
  terminal: Terminal,
  runToEnd: () => Promise<number>,
  port = '0',
): Promise<number> {
  if (!/^\d+$/.test(port) || Number(port) > 65535) throw usageError(`--port needs a number up to 65535, not "${port}"`);
  const view = await viewRun(run, { port: Number(port) });
  terminal.log(`Live view: ${view.url}`);
  // A signal ends the page with the run. Once the run is over it ends the page alone, and the run's exit code stands.
  let isInterrupted = false;
  const interrupt = (): void => {
    isInterrupted = true;
    void view.close();
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    const code = await runToEnd();
    if (!isInterrupted) {
      terminal.log(
        `The run has ${code === EXIT.ok ? 'ended' : 'failed'}. The page stays until you close it there, or press Ctrl+C.`,
      );
    }
    await view.closed;
    return code;
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
