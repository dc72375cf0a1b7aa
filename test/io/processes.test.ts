import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { splitArguments } from '../../operators/io/command-line.js';
import { finish, start } from './start.js';
import { range, source } from './workflow-text.js';

const node = (Arguments: string) => ({ FileName: process.execPath, Arguments });

it.each([
  [' a  "b c"\td ', ['a', 'b c', 'd']],
  ['"" a""b', ['', 'ab']],
  ['"say ""hi"" now"', ['say "hi" now']],
  ['C:\\data\\ \\"x \\\\"a b" \\\\\\"', ['C:\\data\\', '"x', '\\a b', '\\"']],
  ["'a b' \"open", ["'a", "b'", 'open']],
])('splits %s as Windows does', (commandLine, words) => {
  expect(splitArguments(commandLine)).toEqual(words);
});

it("runs a program in the workflow's folder with no shell, and gives its output and exit code", async () => {
  const files = {
    'show.cjs': 'console.log(process.argv.slice(2).join("\\n")); console.error("e"); process.exitCode = 3',
  };
  const logged: string[] = [];
  const end = source('io:StartProcess', node('show.cjs $HOME * "a; b" > x')).print();
  const { lines } = await finish([end], { files, onLog: (line) => logged.push(line) });
  expect([lines, logged]).toEqual([['$HOME', '*', 'a; b', '>', 'x', '3'], ['e']]);
});

it('starts once with no input, even under Repeat, and else once for each element', async () => {
  const program = node('-p 7');
  const once = await finish([source('io:StartProcess', program).to('rx:RepeatCount', { Count: 2 }).print()]);
  const twice = await finish([range(2).to('io:StartProcess', program).to('rx:Count').print()]);
  expect([once.lines, twice.lines]).toEqual([
    ['7', '0', '0'],
    ['7', '7', '2'],
  ]);
});

it('says which program it cannot start', async () => {
  const end = source('io:StartProcess', { FileName: 'tools\\absent.exe' });
  await expect(finish([end])).rejects.toThrow(/cannot start tools\\absent\.exe: there is no such file/);
});

it('stops without waiting for the program', async () => {
  const { run, lines } = await start([source('io:StartProcess', node('-e setTimeout(Date,1500)')).print()]);
  expect([(await run.stop()).outcome, lines]).toEqual(['stopped', []]);
});

it('leaves the program able to print after the run has stopped', async () => {
  const script = `const fs = require('node:fs');
    console.log('ready');
    const waiting = setInterval(() => {
      if (!fs.existsSync('go')) return;
      clearInterval(waiting);
      fs.writeSync(1, 'saving');
      fs.writeFileSync('saved', 'yes');
      process.chdir('..');
    }, 20);
    setTimeout(process.exit, 20000).unref();`;
  const files = { 'camera.cjs': script };
  const { run, lines, folder, read } = await start([source('io:StartProcess', node('camera.cjs'))], { files });
  await vi.waitFor(() => expect(lines).toEqual(['ready']), 10_000);
  await run.stop();
  writeFileSync(join(folder, 'go'), '');
  await vi.waitFor(() => expect(read('saved')).toBe('yes'), 10_000);
});
