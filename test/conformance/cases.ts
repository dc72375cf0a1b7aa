import { cpSync, existsSync, readFileSync } from 'node:fs';
import { EOL } from 'node:os';
import { join, parse, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadWorkflow, WorkflowError, type Run } from 'shohin';
import { describe, expect, it } from 'vitest';
import { needsShared } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';

interface Expected {
  outcome: 'completes' | 'idles' | 'fails' | 'refused';
  stdout: string[];
  /** Its lines are paths in the system's own form. */
  printsPaths?: boolean;
  files?: Record<string, string>;
  /** Binary files, in hexadecimal. */
  bytes?: Record<string, string>;
  /** The Harp devices whose device.yml it needs. */
  devices?: string[];
  properties?: Record<string, string>;
}

const OUTCOMES = { completed: 'completes', idle: 'idles' };

/** The expected files are from Bonsai on Linux. On Windows it ends lines with CRLF, and so do we. */
const withLineFeeds = (text: string) => text.replaceAll(EOL, '\n');

const inOwnForm = (path: string, cwd: string) => path.replaceAll('/', sep).replace(/^\\/, parse(cwd).root);

async function play(file: string, properties: Expected['properties']) {
  let printed = '';
  let run: Run | undefined;
  try {
    const workflow = await loadWorkflow(file, { properties });
    run = workflow.createRun({ virtualTime: true, endWhenIdle: true, stdout: (text) => (printed += text) });
    const { outcome } = await run.start().done;
    return { outcome: OUTCOMES[outcome], printed };
  } catch (error) {
    if (!(error instanceof WorkflowError)) throw error;
    return { outcome: run?.execution.wasAssembled ? 'fails' : 'refused', printed, error };
  }
}

/** Runs each workflow of a folder, and compares it with what Bonsai did. */
export function describeCases(name: string) {
  const folder = fileURLToPath(new URL(name, import.meta.url));
  const cases: Record<string, Expected> = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'));
  describe(name, () => {
    it.for(Object.entries(cases))('%s', async ([title, expected], context) => {
      const cwd = scratch();
      for (const device of expected.devices ?? []) {
        cpSync(needsShared(context, 'harp', device, 'device.yml'), join(cwd, 'devices', device, 'device.yml'));
      }
      for (const entry of [`${title}.bonsai`, 'inputs', 'Extensions']) {
        if (existsSync(join(folder, entry))) cpSync(join(folder, entry), join(cwd, entry), { recursive: true });
      }
      const { outcome, printed, error } = await play(join(cwd, `${title}.bonsai`), expected.properties);
      expect(outcome, error?.message).toBe(expected.outcome);
      const lines = printed.split(/\r?\n/).slice(0, -1);
      expect(lines).toEqual(
        expected.printsPaths ? expected.stdout.map((path) => inOwnForm(path, cwd)) : expected.stdout,
      );
      if (error !== undefined) expect(error.message).toMatch(/\.bonsai:\d+/);
      for (const [file, text] of Object.entries(expected.files ?? {})) {
        expect(withLineFeeds(readFileSync(join(cwd, file), 'utf8'))).toBe(withLineFeeds(text));
      }
      for (const [file, hex] of Object.entries(expected.bytes ?? {})) {
        expect(readFileSync(join(cwd, file), 'hex')).toBe(hex);
      }
    });
  });
}
