import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Keyboard, parseKeys } from '../../operators/kit/keyboard/keyboard.js';
import { finish, folderWith, start } from '../io/start.js';
import { source, text, type Node } from '../io/workflow-text.js';
import { needsPosix, needsProgram, projectRoot } from '../support/requirements.js';

const typing = async (keys: string, ...ends: Node[]) => (await finish(ends, { stdin: Readable.from([keys]) })).lines;

it('names keys as Windows does, and goes idle when the input ends', async () => {
  const lines = await typing('aZ1! \r\t\x7f,?\x1b[A\x1bOP\x1b[6~é\x1b', source('win:KeyDown').print());
  expect(lines.join(' ')).toBe('A Z D1 D1 Space Return Tab Back Oemcomma OemQuestion Up F1 Next Escape');
});

it.each([
  ['A', 4],
  ['A Shift', 1],
  ['A Control', 1],
  ['A Alt', 1],
  ['None', 6],
  // The editor saves every name whose bits the value has.
  ['LButton A', 4],
  ['RButton ShiftKey Menu Space Next PageDown D0 D2 B P R NumPad0 NumPad2 F1 F3 Shift', 1],
])('with the Filter %s passes %i keys', async (Filter, count) => {
  expect(await typing('aA\x01\x1bab\x1b[1;2R', source('win:KeyDown', { Filter }).print())).toHaveLength(count);
});

it('releases each key before the next', async () => {
  const ends = ['Down', 'Up'].map((way) => source(`win:Key${way}`).select(`"${way} " + it.ToString()`).print());
  expect(await typing('ab', ...ends)).toEqual(['Down A', 'Up A', 'Down B', 'Up B']);
});

it("gives Bonsai.Shaders' events, for exactly the modifiers that are asked for", async () => {
  const shown = (properties = {}) =>
    source('gl:KeyDown', properties).select('new(EventArgs.Key, EventArgs.Shift)').print();
  expect(await typing('1\x1b[D', shown())).toEqual(['{Key=Number1, Shift=False}', '{Key=Left, Shift=False}']);
  expect(await typing('qQ\x1bQ', shown({ Key: 'Q', Modifiers: 'Shift' }))).toEqual(['{Key=Q, Shift=True}']);
});

it('lets a program hold a key down', async () => {
  const held = source('win:KeyDown', { Filter: 'D1', SuppressRepetitions: true }).print();
  const { run, lines } = await start([held], { endWhenIdle: false });
  const keyboard = Keyboard.of(run.execution);
  for (const way of ['down', 'down', 'up', 'down'] as const)
    run.execution.deliver(() => keyboard[way](parseKeys('Control+1')));
  expect(lines).toEqual(['D1', 'D1']);
});

it('restores the terminal when the run fails', async () => {
  const stdin = Object.assign(new PassThrough(), {
    isTTY: true,
    isRaw: false,
    setRawMode: (raw: boolean) => (stdin.isRaw = raw),
  });
  const { run } = await start([source('win:KeyDown').select('Int32.Parse("x")')], { stdin });
  expect(stdin.isRaw).toBe(true);
  stdin.write('a');
  await expect(run.done).rejects.toThrow(/not a valid Int32/);
  expect([stdin.isRaw, stdin.listenerCount('data')]).toEqual([false, 0]);
});

it('hears a terminal without Enter, and stops on Ctrl-C', async (context) => {
  needsPosix(context, 'pseudo-terminals');
  const cwd = folderWith([source('win:KeyDown').print(), text('ready').print()]);
  writeFileSync(join(cwd, 'session'), '"$NODE" "$COMMAND" flow.bonsai; echo "exit $?"; stty -a');
  const env = { ...process.env, NODE: process.execPath, COMMAND: join(projectRoot, 'dist', 'run-workflow.js') };
  const socat = spawn(needsProgram(context, 'socat'), ['-', 'exec:sh session,pty,setsid,ctty'], { cwd, env });
  onTestFinished(() => void socat.kill());
  let screen = '';
  socat.stdout.on('data', (more) => (screen += more));
  await vi.waitFor(() => expect(screen).toContain('ready'), 20_000);
  socat.stdin.write('k');
  await vi.waitFor(() => expect(screen).toContain('ready\r\nK\r\n'), 5000);
  socat.stdin.write('\x03');
  await once(socat, 'close');
  expect(screen).toMatch(/exit 130[^]* icanon/);
});
