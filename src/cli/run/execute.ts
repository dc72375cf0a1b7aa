import { constants } from 'node:os';
import { prepare } from '../../api/prepare.js';
import type { Run, RunOptions } from '../../api/run.js';
import { Workflow } from '../../api/workflow.js';
import { causeOf } from '../../support/errors.js';
import { formatProblem } from '../../support/problem.js';
import { parseDuration, type TimeSpan } from '../../dotnet/index.js';
import { showValue } from '../../dotnet/show-value.js';
import { describeError, EXIT, usageError } from '../command.js';
import { STOP_SIGNALS } from '../signals.js';
import type { Terminal } from '../terminal.js';
import type { Invocation } from './arguments.js';

export async function execute(file: string, invocation: Invocation, terminal: Terminal): Promise<number> {
  const { flags, sources, properties, pathsFrom } = invocation;
  const duration = invocation.duration === undefined ? undefined : durationOf('--for', invocation.duration);
  const prepared = await prepare(file, {
    ...sources,
    properties,
    pathsFrom,
    ...(flags.help && { extensions: false, forCheck: true }),
    onLog: terminal.log,
  });
  if (flags.help) {
    terminal.write((await import('./describe.js')).describeWorkflow(prepared));
    return EXIT.ok;
  }
  const dryRun = flags['stub-missing']
    ? (await import('../../testing/dry-run.js')).buildDryRun(prepared, { properties, pathsFrom })
    : undefined;
  if (dryRun !== undefined) terminal.log(dryRun.notice);
  const workflow = new Workflow(prepared, { properties, pathsFrom }, dryRun?.compilation);
  for (const warning of workflow.warnings) {
    // The others are about the file, not this run, and are for `shohin check`.
    if (warning.code === 'path-case') terminal.log(formatProblem(warning, 'warning'));
  }
  const run = createRun(workflow, invocation, duration, terminal);
  if (!flags.view) return runToEnd(run, terminal);
  const { runWithView } = await import('./view.js');
  return runWithView(run, terminal, () => runToEnd(run, terminal), invocation.port);
}

export function durationOf(option: string, text: string): TimeSpan {
  try {
    const duration = parseDuration(text);
    if (duration.ticks >= 0) return duration;
  } catch (error) {
    throw usageError(`${option}: ${causeOf(error)}`, 'write a number with a unit, as in 10s, 500ms or 1h30m');
  }
  throw usageError(`${option} cannot be negative`);
}

/** The options that send what a run prints and says to the terminal. */
export function reportingTo(terminal: Terminal): RunOptions {
  return {
    stdout: terminal.write,
    onLog: terminal.log,
    onWarning: (warning) => terminal.log(formatProblem(warning, 'warning')),
  };
}

function createRun(
  workflow: Workflow,
  { run: options, flags }: Invocation,
  duration: TimeSpan | undefined,
  terminal: Terminal,
): Run {
  const run = workflow.createRun({
    ...options,
    duration,
    // A person at the live view can wake the run by changing a property.
    endWhenIdle: !flags.view,
    ...reportingTo(terminal),
    settings: { stdin: () => process.stdin, onProgress: terminal.progress },
  });
  if (flags.print) {
    if (!workflow.compilation.graph.nodes.some((node) => node.role?.kind === 'output')) {
      terminal.log('warning: --print has nothing to show, as the workflow has no WorkflowOutput');
    }
    run.onOutput = (value): void => terminal.write(`${showValue(workflow.outputType, value)}\n`);
  }
  return run;
}

/** Starts the run and hears signals for it. Gives the exit code, once its files are closed and any error is shown. */
export async function runToEnd(run: Run, terminal: Terminal): Promise<number> {
  const { execution } = run;
  let interrupted: number | undefined;
  const interrupt = (signal: NodeJS.Signals): void => {
    // A second signal means that the user will not wait. A closing terminal sends two by itself.
    if (interrupted !== undefined && signal !== 'SIGHUP') process.exit(interrupted);
    interrupted ??= 128 + constants.signals[signal];
    execution.end('stopped');
  };
  const fail = (error: unknown): void => execution.crash(error);
  // With an empty event loop, not even an extension can wake the run.
  const idle = (): void => execution.end('idle');
  const listeners = Object.entries({
    ...Object.fromEntries(STOP_SIGNALS.map((signal) => [signal, interrupt])),
    uncaughtException: fail,
    beforeExit: idle,
  });
  for (const [event, listener] of listeners) process.on(event, listener);
  terminal.pacing = { hold: () => execution.trampoline.hold(), fail };
  try {
    await run.start().done;
    return interrupted ?? EXIT.ok;
  } catch (error) {
    terminal.log(describeError('run-workflow', error));
    return execution.wasAssembled ? EXIT.failed : EXIT.refused;
  } finally {
    terminal.progress('');
    terminal.pacing = undefined;
    for (const [event, listener] of listeners) process.off(event, listener);
    if (interrupted !== undefined) terminal.hurry();
  }
}
