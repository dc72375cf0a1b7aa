import { readFileSync, writeFileSync } from 'node:fs';
import { EOL } from 'node:os';
import { join } from 'node:path';
import { loadWorkflow, type RunOptions } from 'shohin';
import { onTestFinished } from 'vitest';
import { scratch } from '../support/scratch.js';
import { workflowText, type Node } from './workflow-text.js';

type Files = Parameters<typeof scratch>[0];

/** A folder with `flow.bonsai` in it. */
export function folderWith(ends: Node[], files: Files = {}) {
  const folder = scratch(files);
  writeFileSync(join(folder, 'flow.bonsai'), workflowText(...ends));
  return folder;
}

/** Starts a run in this process, and gathers what it prints and warns of. */
export async function start(ends: Node[], { files, ...options }: RunOptions & { files?: Files } = {}) {
  const folder = folderWith(ends, files);
  const lines: string[] = [];
  const warnings: string[] = [];
  const run = (await loadWorkflow(join(folder, 'flow.bonsai'))).createRun({
    stdout: (text) => lines.push(text.slice(0, -1)),
    onWarning: ({ message }) => warnings.push(message),
    ...options,
  });
  onTestFinished(async () => void (await run.stop()));
  run.start();
  // As in Bonsai, a written line ends as the system's lines do.
  const read = (name: string) => readFileSync(join(folder, name), 'utf8').replaceAll(EOL, '\n');
  return { run, lines, warnings, folder, read };
}

export async function finish(...given: Parameters<typeof start>) {
  const started = await start(...given);
  return { ...started, ...(await started.run.done) };
}
