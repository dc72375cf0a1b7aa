import { execFileSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it, vi, type TestContext } from 'vitest';
import { startCommand } from '../support/command.js';
import { needsProgram } from '../support/requirements.js';
import { folderWith } from './start.js';
import { range, source, type Node } from './workflow-text.js';

const logged = (rows: Node, FileName: string) => rows.to('io:CsvWriter', { FileName, Overwrite: true });

/** Runs the command beside a named pipe, `pipe`. */
function withPipe(context: TestContext, ...ends: Node[]) {
  const cwd = folderWith(ends);
  execFileSync(needsProgram(context, 'mkfifo'), ['pipe'], { cwd });
  const started = startCommand('run-workflow', ['flow.bonsai'], { cwd });
  context.onTestFinished(() => void started.child.kill('SIGKILL'));
  return { ...started, cwd, pipe: join(cwd, 'pipe') };
}

describe.skipIf(process.platform === 'win32')('a pipe', () => {
  it('gets every row once it has a reader', async (context) => {
    const { printed, pipe, ended } = withPipe(context, logged(range(200_000), 'pipe'));
    await vi.waitFor(() => expect(printed.stderr).toMatch(/Waiting for a program to read pipe/), 20_000);
    const rows = (await readFile(pipe, 'utf8')).trimEnd().split('\n');
    expect([rows.length, rows.every((row, at) => row === String(at)), (await ended).code]).toEqual([200_000, true, 0]);
  });

  it('with no reader does not keep a signal from being heard', async (context) => {
    const { child, printed, ended } = withPipe(context, logged(range(2_000_000_000), 'pipe'));
    await vi.waitFor(() => expect(printed.stderr).toMatch(/Waiting/), 20_000);
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ code: 130, stderr: expect.stringMatching(/bytes for pipe are lost/) });
  });

  it('is read as it is written, while timers go on', async (context) => {
    const rows = source('io:CsvReader', { FileName: 'pipe' }).print();
    const { printed, pipe, ended } = withPipe(context, rows, source('rx:Timer', { DueTime: 'PT0.01S' }).print());
    await vi.waitFor(() => expect(printed.stdout).toBe('0\n'), 20_000);
    await writeFile(pipe, 'a\nb');
    expect(await ended).toMatchObject({ code: 0, stdout: '0\na\nb\n' });
  });

  it('that is standard output, and has stalled, holds the run up but not a signal', async (context) => {
    const { child, cwd } = withPipe(context, logged(range(2_000_000_000), 'out.csv').print());
    child.stdout.pause();
    let size = 0;
    const hasStalled = () => size === (size = statSync(join(cwd, 'out.csv')).size) && size > 0;
    await vi.waitFor(() => expect(hasStalled()).toBe(true), { timeout: 20_000, interval: 200 });
    child.kill('SIGTERM');
    expect(await new Promise((resolve) => child.on('exit', resolve))).toBe(143);
    const rows = readFileSync(join(cwd, 'out.csv'), 'utf8').split('\n');
    expect(rows.slice(-2)).toEqual([String(rows.length - 2), '']);
    expect(size).toBeLessThan(5_000_000);
  });
});
