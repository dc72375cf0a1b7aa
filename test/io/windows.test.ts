import { closeSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { launchOnWindows } from '../../operators/io/launch.js';
import { checkPath } from '../../src/support/path-limits.js';
import { makeFolder } from '../../src/support/paths.js';
import { writeWholeFile } from '../../src/support/whole-file.js';
import { isWindows } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { finish } from './start.js';
import { range, source, text } from './workflow-text.js';

const writing = (FileName: string) => finish([range(1).to('io:CsvWriter', { FileName, Overwrite: true })]);

it.each([
  ['data\\aux.csv', /reserves the name aux\.csv/],
  ['COM1\\log.csv', /reserves the name COM1/],
  ['C:\\data\\12:30.csv', /does not allow ":"/],
  ['what?.csv', /does not allow "\?"/],
  ['day 1.\\log.csv', /cannot end in a dot/],
])('refuses %s on Windows, by name', (path, message) => {
  expect(() => checkPath(path, 'write', 'win32')).toThrow(message);
});

it.each(['C:\\log.csv', '\\\\server\\share\\log.csv', '\\\\?\\C:\\long\\log.csv', '..\\console.csv', 'com10.csv'])(
  'accepts %s on Windows',
  (path) => expect(() => checkPath(path, 'write', 'win32')).not.toThrow(),
);

it('refuses a named pipe of Windows on every system', async () => {
  await expect(writing('\\\\.\\pipe\\frames')).rejects.toThrow(/named pipes of Windows/);
  await expect(finish([source('io:CsvReader', { FileName: '\\\\.\\pipe\\frames' })])).rejects.toThrow(/named pipes/);
});

it.skipIf(isWindows)('never takes a share or a drive for a local folder', async () => {
  const folder = scratch();
  for (const path of [`/${folder}/nas/log.csv`, `/${folder}/nas/log.csv`.replaceAll('/', '\\'), 'D:\\log.csv']) {
    await expect(writing(path)).rejects.toMatchObject({ code: 'windows-path', message: expect.stringContaining(path) });
  }
  expect(readdirSync(folder)).toEqual([]);
});

it("has no folder to make for a file at a drive's root", () => {
  expect(() => makeFolder(join(scratch(), '../'.repeat(20)))).not.toThrow();
});

it('replaces a file that another handle has open', async () => {
  const { folder, read } = await finish([text('old').to('io:WriteAllText', { Path: 'a.txt' })]);
  const held = openSync(join(folder, 'a.txt'), 'r');
  writeWholeFile(join(folder, 'a.txt'), 'new');
  closeSync(held);
  expect([read('a.txt'), readdirSync(folder).sort()]).toEqual(['new', ['a.txt', 'flow.bonsai']]);
});

it('starts a batch file with cmd.exe, and hands on the arguments as they are written', () => {
  const { args, options } = launchOnWindows('\\\\nas\\rig\\go.bat', '/x "a b"', '\\\\nas\\rig');
  expect(args).toEqual(['/d /s /c ""\\\\nas\\rig\\go.bat" /x "a b""']);
  expect(options).toMatchObject({ windowsVerbatimArguments: true });
  expect(options.detached).toBeUndefined();
});

describe.runIf(isWindows)('on Windows', () => {
  it('ends a row with CRLF, as Bonsai does there', async () => {
    expect(readFileSync(join((await writing('a.csv')).folder, 'a.csv'), 'utf8')).toBe('0\r\n');
  });

  it('writes by a drive letter in either case, and by the long form of the path', async () => {
    const folder = scratch();
    for (const path of [`${folder.toLowerCase()}\\a.csv`, `\\\\?\\${folder}\\new\\b.csv`]) await writing(path);
    expect(readdirSync(folder, { recursive: true }).sort()).toEqual(['a.csv', 'new', 'new\\b.csv']);
  });

  it('writes to NUL, and refuses other reserved names', async () => {
    expect(readdirSync((await writing('NUL')).folder)).toEqual(['flow.bonsai']);
    await expect(writing('con.csv')).rejects.toMatchObject({ code: 'windows-path' });
  });

  it.each(['go.bat', 'go.cmd'])('runs %s with its arguments, and gives its exit code', async (name) => {
    const end = source('io:StartProcess', { FileName: `my tools\\${name}`, Arguments: 'one "two three"' }).print();
    const { lines } = await finish([end], { files: { [`my tools/${name}`]: '@echo %2\r\n@exit /b 3\r\n' } });
    expect(lines).toEqual(['"two three"', '3']);
  });
});
