import { join } from 'node:path';
import { expect, it } from 'vitest';
import { searchFolder } from '../../operators/kit/folder-search.js';
import { folderOf, rootOf, stemOf } from '../../src/support/path-text.js';
import { linkFolder, scratch } from '../support/scratch.js';
import { finish } from './start.js';
import { range, source } from './workflow-text.js';

it.each([
  ['C:\\data\\day.1\\log.csv', 'C:\\', 'C:\\data\\day.1', 'log'],
  ['C:\\log', 'C:\\', 'C:\\', 'log'],
  ['C:\\', 'C:\\', null, ''],
  ['\\\\server\\share\\a.b', '\\\\server\\share', '\\\\server\\share', 'a'],
  ['..\\day.1\\log', '', '..\\day.1', 'log'],
])('takes the Windows path %s apart on any system', (path, root, folder, stem) => {
  expect([rootOf(path), folderOf(path), stemOf(path)]).toEqual([root, folder, stem]);
});

it('writes, finds and reads through backslashes', async () => {
  const { lines, read } = await finish(
    [
      source('io:EnumerateFiles', { Path: 'in\\deep', SearchPattern: '*.csv' }).print(),
      source('io:ReadAllText', { Path: '.\\in\\deep\\a.csv' }).print(),
      range(1).to('io:CsvWriter', { FileName: 'out\\day 1\\log.csv', Suffix: 'FileCount' }),
    ],
    { files: { 'in/deep/B.CSV': '', 'in/deep/a.csv': 'text' } },
  );
  expect(lines).toEqual(['text', 'in\\deep\\a.csv', 'in\\deep\\B.CSV']);
  expect(read('out/day 1/log0.csv')).toBe('0\n');
});

it('does not follow a link round in a circle', (context) => {
  const folder = scratch({ 'a/file': '' });
  linkFolder(context, folder, join(folder, 'a', 'up'));
  expect([...searchFolder(folder, { pattern: '*', kind: 'files', recursive: true })]).toEqual([['a', 'file']]);
});
