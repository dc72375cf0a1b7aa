import { writeFileSync } from 'node:fs';
import { Workflow } from '../../api/workflow.js';
import { readWorkflow } from '../../batch/build.js';
import { JobFolder, readJson } from '../../batch/folder.js';
import { JobFiles } from '../../batch/job-files.js';
import { withFolder, type Order } from '../../batch/records.js';
import { endWithParent, offerToOutOfMemoryKiller } from '../../batch/watchdog.js';
import { ShohinError } from '../../support/errors.js';
import { describeError, EXIT } from '../command.js';
import { parseInvocation } from '../run/arguments.js';
import { reportingTo, runToEnd } from '../run/execute.js';
import type { Terminal } from '../terminal.js';

/** One job, in its own process, with its log for both output streams. */
export async function runOrder(path: string, parent: number, terminal: Terminal): Promise<number> {
  endWithParent(parent);
  offerToOutOfMemoryKiller();
  const own = new JobFolder(path);
  const order = readJson<Order>(own.order)!;
  const files = new JobFiles(order, terminal.log);
  const report = (error?: unknown): void => {
    const message = error === undefined ? undefined : describeError('shohin', error).replace(/^shohin: /, '');
    writeFileSync(own.report, JSON.stringify(files.report(message)));
  };
  try {
    const { sources, run: options, duration } = parseInvocation(order.options);
    const properties = Object.fromEntries(
      Object.entries(order.properties).map(([name, value]) => [name, withFolder(value, path)]),
    );
    const { prepared, hash } = await readWorkflow(order.workflow, { ...sources, onLog: terminal.log }, properties);
    if (hash !== order.workflowHash)
      throw new ShohinError('workflow-changed', 'the workflow changed after the batch began');
    const run = new Workflow(prepared, { properties }).createRun({
      ...options,
      ...reportingTo(terminal),
      seed: order.seed,
      duration,
      endWhenIdle: true,
      settings: { onFile: files.place },
    });
    const code = await runToEnd(run, terminal);
    report(run.error ?? (code === EXIT.ok ? undefined : 'it was stopped by a signal'));
    return code;
  } catch (error) {
    report(error);
    throw error;
  }
}
