import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { runCommand } from '../support/command.js';
import { projectRoot } from '../support/requirements.js';
import { simulatedSession } from './simulated-session.js';

/** A third of the error of guessing, in centimetres. */
const CLOSE = 12;

const folder = mkdtempSync(join(tmpdir(), 'shohin-'));
let session: ReturnType<typeof simulatedSession>;
beforeAll(() => void (session = simulatedSession(folder)));
afterAll(() => rmSync(folder, { recursive: true }));

function startExample(script: string, ...args: string[]) {
  const child = spawn(process.execPath, [join(projectRoot, 'examples', script), ...args]);
  onTestFinished(() => void child.kill());
  return child;
}

const linesOf = (input: NodeJS.ReadableStream) => createInterface({ input })[Symbol.asyncIterator]();

function connect(url: string) {
  const sending = request(url, { method: 'POST' }).on('error', () => undefined);
  const answers = once(sending, 'response').then(([response]) => linesOf(response.on('error', () => undefined)));
  const ask = async (line: string) => {
    sending.write(`${line}\n`);
    return JSON.parse((await (await answers).next()).value);
  };
  return { sending, answers, ask };
}

it('the decoding service streams positions to each client, whatever the others do', async () => {
  const { model, lines, medianError } = session;
  const url = (await linesOf(startExample('decode-service/server.mjs', model, '0').stdout).next()).value;
  const [first, second, leaving] = [connect(url), connect(url), connect(url)];
  const positions = [];
  for (const line of lines) {
    positions.push((await first.ask(line)).position);
    if (positions.length > 20) continue;
    await leaving.ask(lines.at(-positions.length)!);
    expect((await second.ask(line)).position).toEqual(positions.at(-1));
    if (positions.length < 20) continue;
    leaving.sending.destroy();
    expect((await connect(url).ask('[1, 2')).error.code).toBe('bad-json');
    expect((await connect(url).ask('[1.5]')).error.message).toContain('expected Int32');
    expect((await connect(url).ask('[1, 2]')).error.message).toContain('48');
  }
  first.sending.end();
  expect((await (await first.answers).next()).done).toBe(true);
  expect(medianError(positions)).toBeLessThan(CLOSE);
});

it('the live decoder answers a rig over OSC, and ends when it is told to', async () => {
  const { model, lines, medianError } = session;
  const rig = startExample('live-osc/rig.mjs', '0', '1');
  rig.stdin.end(lines.join('\n'));
  const printed = rig.stdout.setEncoding('utf8').toArray();
  const port = /:(\d+)/.exec((await linesOf(rig.stderr).next()).value)![1];
  const file = join(projectRoot, 'examples/live-osc/live-decoder.bonsai');
  expect(await runCommand('run-workflow', [file, '-p', `Model=${model}`, '-p', `Port=${port}`])).toMatchObject({
    code: 0,
  });
  const positions = (await printed)
    .join('')
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
  expect(positions).toHaveLength(lines.length);
  expect(medianError(positions)).toBeLessThan(CLOSE);
});
