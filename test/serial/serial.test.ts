import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi, type TestContext } from 'vitest';
import { finish, start } from '../io/start.js';
import { range, source, text, type Node } from '../io/workflow-text.js';
import { needsPosix, needsProgram } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';

/** A pseudo-terminal, whose far end the test plays. */
async function device(context: TestContext) {
  needsPosix(context, 'pseudo-terminals');
  const path = join(scratch(), 'tty');
  const socat = spawn(needsProgram(context, 'socat'), [`pty,raw,echo=0,link=${path}`, '-']);
  onTestFinished(() => void socat.kill());
  let heard = '';
  socat.stdout.setEncoding('latin1').on('data', (more) => (heard += more));
  await vi.waitFor(() => expect(existsSync(path)).toBe(true), 5000);
  return {
    path,
    hears: (expected: string) => vi.waitFor(() => expect(heard).toBe(expected), 5000),
    say: (bytes: string) => socat.stdin.write(Buffer.from(bytes, 'latin1')),
    unplug: () => socat.kill(),
  };
}

const PortName = 'board';

/** Starts a run, and waits until the port is open. */
async function connected(context: TestContext, settings: Record<string, unknown>, ...ends: Node[]) {
  const board = await device(context);
  const port = source('port:CreateSerialPort', { Name: PortName, PortName: board.path, ...settings });
  const started = await start([port, text('hi').to('port:SerialWriteLine', { PortName, NewLine: '!' }), ...ends]);
  await board.hears('hi!');
  return { ...started, board };
}

it('writes all its lines before the run ends, and frees the port', async (context) => {
  const board = await device(context);
  const ends = [range(2).select('it * 0.5').to('port:SerialWriteLine', { PortName: board.path })];
  await finish(ends);
  await finish(ends);
  await board.hears('0\r\n0.5\r\n'.repeat(2));
});

it('reads lines however they are cut, as ASCII', async (context) => {
  const { board, lines } = await connected(context, {}, source('port:SerialReadLine', { PortName }).print());
  board.say('one\r\nt\xe9\no\r');
  await vi.waitFor(() => expect(lines).toEqual(['one']));
  board.say('\n\r\n');
  await vi.waitFor(() => expect(lines).toEqual(['one', 't?\no', '']));
});

it("heeds the port's encoding, line end and DiscardNull", async (context) => {
  const settings = { Encoding: 'utf-8', NewLine: '\\x3b', DiscardNull: true };
  const echo = source('port:SerialReadLine', { PortName }).print().to('port:SerialWriteLine', { PortName });
  const { board, lines } = await connected(context, settings, echo);
  board.say('\xc3\0\xa9;');
  await board.hears('hi!\xc3\xa9;');
  expect(lines).toEqual(['é']);
});

it('reads and writes bytes', async (context) => {
  const echo = source('port:SerialRead', { PortName, Count: 2 }).to('port:SerialWrite', { PortName });
  const { board } = await connected(context, {}, echo);
  board.say('\0\xff\r\n\x01');
  await board.hears('hi!\0\xff\r\n');
});

it('reads a line for each element of its input, and leaves the rest for the next reader', async (context) => {
  const later = source('port:SerialReadLine', { PortName }).take(1).to('rx:RepeatCount', { Count: 2 });
  const end = range(2).to('port:SerialReadLine', { PortName }).to('rx:Concat', {}, later).print().to('WorkflowOutput');
  const { board, run, lines } = await connected(context, {}, end);
  board.say('a\r\nb\r\nc\r\nd\r\ne\r\n');
  expect([(await run.done).outcome, lines]).toEqual(['completed', ['a', 'b', 'c', 'd']]);
});

it('has the obsolete names, and reads SerialPort.config', async (context) => {
  const board = await device(context);
  const config = `<SerialPortConfigurationSettings><SerialPortConfiguration>
    <PortName>${board.path}</PortName><NewLine>#</NewLine>
  </SerialPortConfiguration></SerialPortConfigurationSettings>`;
  const replies = text('hi').to('rx:Merge', {}, source('io:SerialStringRead', { PortName }));
  const port = source('io:CreateSerialPort', { Name: PortName, PortName: board.path });
  await start([port, replies.to('io:SerialStringWrite', { PortName })], { files: { 'SerialPort.config': config } });
  await board.hears('hi#');
  board.say('a#');
  await board.hears('hi#a#');
});

it('fails when the device goes away', async (context) => {
  const { board, run } = await connected(context, {}, source('port:SerialReadLine', { PortName }));
  board.unplug();
  await expect(run.done).rejects.toThrow(/it was disconnected/);
});

it.for([
  [{}, /cannot open the serial port .*absent: (No such file|.*not found)/],
  [{ DataBits: 9 }, /DataBits must be from 5 to 8/],
  [{ Encoding: 'ebcdic' }, /"ebcdic" is not supported/],
] as const)('says why it cannot open a port with %j', async ([settings, message]) => {
  const port = source('port:CreateSerialPort', { PortName: join(scratch(), 'absent'), ...settings });
  await expect(finish([port])).rejects.toThrow(message);
});
