import { chmodSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { loadWorkflow } from 'shohin';
import { describe, expect, it } from 'vitest';
import { finish, folderWith } from './start.js';
import { range, source, text, type Node } from './workflow-text.js';

const ROWS = '1\n2\n3\n';
const written = (rows: Node, FileName: string, properties: Record<string, string | boolean> = { Overwrite: true }) =>
  rows.to('io:CsvWriter', { FileName, ...properties });
const reader = (FileName: string) => source('io:CsvReader', { FileName });
const later = (rows: Node) => rows.to('rx:DelaySubscription', { DueTime: 'PT1S' });

/** Runs beside `a.csv`, which is also `hard.csv`, `soft.csv` and `linked/a.csv`. */
async function beside(ends: Node[], mode = 0o644) {
  const folder = folderWith(ends, { 'a.csv': ROWS });
  const path = (name: string) => join(folder, name);
  chmodSync(path('a.csv'), mode);
  if (JSON.stringify(ends).includes('hard.csv')) linkSync(path('a.csv'), path('hard.csv'));
  symlinkSync(path('a.csv'), path('soft.csv'));
  symlinkSync(folder, path('linked'), 'junction');
  const workflow = await loadWorkflow(path('flow.bonsai'));
  const { error } = await workflow.createRun({ virtualTime: true, onLog: () => undefined }).start().result;
  return { error, path, content: readFileSync(path('a.csv'), 'utf8').replaceAll('\r', '') };
}

describe.skipIf(process.platform === 'win32')('one file under two names', () => {
  it.each(['a.csv', 'A.CSV', 'sub\\..\\a.csv', 'hard.csv', 'soft.csv', 'linked/a.csv'])(
    'is not emptied under its reader by a writer of %s',
    async (name) => {
      const { error, content } = await beside([written(reader('a.csv'), name)]);
      expect([error?.code, content]).toEqual(['file-in-use', ROWS]);
    },
  );

  it('is kept for a reader that starts later', async () => {
    const { error, content } = await beside([written(source('IntProperty'), 'soft.csv'), later(reader('a.csv'))]);
    expect([error?.code, content]).toEqual(['file-in-use', ROWS]);
  });

  it('is refused to a second writer, even before it exists', async () => {
    const { error } = await beside([written(range(9), 'new.csv'), written(range(9), 'linked/new.csv')]);
    expect(error?.message).toMatch(/cannot write .*new\.csv: CsvWriter at line \d+ writes it, as /);
  });

  it('may be written by one after another', async () => {
    const second = written(range(1, 8), 'soft.csv', { Append: true });
    const { error, content } = await beside([written(range(1, 7), 'a.csv').to('rx:Concat', {}, second)]);
    expect([error, content]).toEqual([undefined, '7\n8\n']);
  });

  it('may be read whole and then written back', async () => {
    const longer = source('io:ReadAllText', { Path: 'a.csv' }).select('it + "4"');
    const { error, content } = await beside([longer.to('io:WriteAllText', { Path: 'hard.csv', Overwrite: true })]);
    expect([error, content]).toEqual([undefined, `${ROWS}4`]);
  });

  it.each([
    ['WriteAllText', text('new\n').to('io:WriteAllText', { Path: 'soft.csv', Overwrite: true })],
    ['CsvWriter', written(text('new'), 'soft.csv')],
  ])('is replaced by %s through the link, and keeps its permissions', async (_, end) => {
    const { content, path } = await beside([end], 0o640);
    expect([content, statSync(path('a.csv')).mode & 0o777]).toEqual(['new\n', 0o640]);
    expect(lstatSync(path('soft.csv')).isSymbolicLink()).toBe(true);
    expect(readdirSync(path('.')).sort()).toEqual(['a.csv', 'flow.bonsai', 'linked', 'soft.csv']);
  });
});

it('refuses a writer of the file that is being read, and keeps its rows', async () => {
  const folder = folderWith([written(reader('a.csv'), 'A.csv')], { 'a.csv': ROWS });
  const { error } = await (await loadWorkflow(join(folder, 'flow.bonsai'))).createRun().start().result;
  expect([error?.code, readFileSync(join(folder, 'a.csv'), 'utf8')]).toEqual(['file-in-use', ROWS]);
});

it('numbers a file for each trial after those that are there, in any letter case', async () => {
  const trials = written(range(1), 'out/trial.csv', { Suffix: 'FileCount' }).to('rx:RepeatCount', { Count: 3 });
  const { folder } = await finish([trials], { files: { 'out/Trial0.CSV': '', 'out/other.csv': '' } });
  expect(readdirSync(join(folder, 'out')).sort().join(' ')).toBe(
    'Trial0.CSV other.csv trial1.csv trial2.csv trial3.csv',
  );
});

it('tells a tool of each file that is read or written', async () => {
  const seen: string[][] = [];
  const settings = { onFile: (path: string, use: string) => void seen.push([use, path]) };
  const { folder } = await finish([written(reader('a.csv'), 'b.csv')], { files: { 'a.csv': ROWS }, settings });
  expect(seen.sort()).toEqual([
    ['read', join(folder, 'a.csv')],
    ['write', join(folder, 'b.csv')],
  ]);
});
