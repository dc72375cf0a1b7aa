import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { loadWorkflow } from 'shohin';
import { expect, onTestFinished, test, vi, type TestContext } from 'vitest';
import { Board } from '../../src/harp/board.js';
import { DeviceModel } from '../../src/harp/device-model.js';
import { parseDescription } from '../../src/harp/read-description.js';
import { MessageScanner } from '../../src/harp/scanner.js';
import { startCommand } from '../support/command.js';
import { needsProgram } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { node, op, output } from '../support/workflows.js';
import {
  CHOICE_BOX,
  create,
  deviceNodes,
  EVENT,
  fileOf,
  frame,
  harpWorkflow,
  parse,
  project,
  READ,
  S16,
  U16,
  U8,
  WRITE,
} from './rig.js';

/** Windows has no pseudo-terminals. */
const it = test.skipIf(process.platform === 'win32');

const eventually = (check: () => void) => vi.waitFor(check, 30_000);

/** A pseudo-terminal, with the simulated board of `description` at its far end, or with nothing there. */
async function cable(context: TestContext, description?: string) {
  const path = join(scratch(), 'tty');
  const socat = spawn(needsProgram(context, 'socat'), [`pty,raw,echo=0,link=${path}`, '-']);
  onTestFinished(() => void socat.kill());
  const board = description && new Board(new DeviceModel(parseDescription(description, 'device.yml')), () => 5);
  const [scanner, commands] = [new MessageScanner(), [] as number[][]];
  const say = (...pieces: number[][]) => void socat.stdin.write(fileOf(...pieces));
  socat.stdout.on('data', (bytes) => {
    scanner.push(bytes);
    for (let command; (command = scanner.next());) {
      commands.push(command.MessageBytes);
      if (board) say(...board.answer(command).map(({ MessageBytes }) => MessageBytes));
    }
  });
  await eventually(() => expect(existsSync(path)).toBe(true));
  return {
    path,
    commands,
    say,
    pull: (signal?: NodeJS.Signals) => socat.kill(signal),
    started: () => eventually(() => expect(commands).toHaveLength(2)),
  };
}

/** Logs the board, and answers each poke with water. */
function runRig(PortName: string) {
  const file = project(
    harpWorkflow([
      ...deviceNodes('box:Device', { PortName, DumpRegisters: false }),
      op('box:DeviceDataWriter', { Path: 'log' }),
      parse('NosePorts'),
      create('OpenValves', { OpenValves: 'Left' }),
      node('MulticastSubject', { Name: 'Commands' }),
    ]),
  );
  const run = startCommand('run-workflow', [file]);
  onTestFinished(() => void run.child.kill('SIGKILL'));
  return { ...run, logged: (address: number) => readFileSync(join(dirname(file), `log/ChoiceBox_${address}.bin`)) };
}

const WHO_AM_I = frame(READ, 0, U16);
const [START, STANDBY] = [0x61, 0x60].map((control) => frame(WRITE, 10, U8, [control]));
const [POKE, WATER] = [frame(EVENT, 32, U8, [1], 6), frame(WRITE, 35, U8, [1])];
const WHEEL = Array.from({ length: 5000 }, (_, count) => frame(EVENT, 33, S16, [count, -count], 6 + count / 1000));

it('runs a rig until Ctrl-C, and leaves the board on Standby', async (context) => {
  const { path, commands, say, started } = await cable(context, CHOICE_BOX);
  const { child, ended, logged } = runRig(path);
  await started();
  say(...WHEEL, POKE);
  await eventually(() => expect(commands).toContainEqual(WATER));
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ code: 130, stderr: expect.not.stringContaining('warning') });
  await eventually(() => expect(commands).toEqual([WHO_AM_I, START, WATER, STANDBY]));
  expect(logged(33).equals(fileOf(...WHEEL))).toBe(true);
});

it('skips junk, even where it looks like the start of a long message', async (context) => {
  const { path, commands, say, started } = await cable(context, CHOICE_BOX);
  say(WHEEL[0].slice(4), POKE);
  const { child, ended, logged } = runRig(path);
  await started();
  say([0xff, 0, 3, 3], WHEEL[1], WHEEL[2].with(-1, 0), [3, 250, 33, 255, 1], WHEEL[3], POKE);
  await eventually(() => expect(commands).toContainEqual(WATER));
  child.kill('SIGINT');
  expect((await ended).stderr).toContain('are in no Harp message');
  expect([logged(33), logged(32)]).toEqual([fileOf(WHEEL[1], WHEEL[3]), fileOf(POKE)]);
});

it('fails at the wrong device, and writes nothing to it', async (context) => {
  const { path, commands } = await cable(context, CHOICE_BOX.replace('9001', '1216'));
  const { code, stderr } = await runRig(path).ended;
  expect(stderr).toMatch(/rig\.bonsai:3:.*has WhoAmI 1216, but ChoiceBox has 9001/);
  expect([code, commands]).toEqual([1, [WHO_AM_I]]);
});

it('fails when nothing answers', async (context) => {
  const { code, stderr } = await runRig((await cable(context)).path).ended;
  expect([code, stderr]).toEqual([1, expect.stringMatching(/rig\.bonsai:3:.*answered WhoAmI in 3 s/)]);
});

it('fails when the cable is pulled, with the log whole', async (context) => {
  const { path, commands, say, started, pull } = await cable(context, CHOICE_BOX);
  const { ended, logged } = runRig(path);
  await started();
  say(...WHEEL, POKE);
  await eventually(() => expect(commands).toContainEqual(WATER));
  say(WHEEL[0].slice(0, 9));
  pull();
  const { code, stderr } = await ended;
  expect([code, stderr]).toEqual([1, expect.stringMatching(/rig\.bonsai:3:.*serial port .*tty/)]);
  expect(logged(33).equals(fileOf(...WHEEL))).toBe(true);
});

it('fails when the cable is pulled while the run is busy, and not waiting for bytes', async (context) => {
  const { path, say, started, pull } = await cable(context, CHOICE_BOX);
  const nodes = [...deviceNodes('box:Device', { PortName: path, DumpRegisters: false }), output];
  const run = (await loadWorkflow(project(harpWorkflow(nodes)))).createRun();
  const pullAndBlock = () => (pull('SIGKILL'), Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300));
  run.output.subscribe({ next: pullAndBlock, error: () => undefined });
  const done = run.start().done;
  await started();
  say(POKE);
  await expect(done).rejects.toThrow('it was disconnected');
});

it('fails where there is no such port', async () => {
  const { code, stderr } = await runRig(join(scratch(), 'absent')).ended;
  expect([code, stderr]).toEqual([1, expect.stringMatching(/rig\.bonsai:3:.*cannot open the serial port/)]);
});
