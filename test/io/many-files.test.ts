import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { finish } from './start.js';
import { range } from './workflow-text.js';

vi.mock('node:fs', async (original) => {
  const fs = await original<typeof import('node:fs')>();
  return { ...fs, readdirSync: vi.fn(fs.readdirSync) };
});

it('lists a folder once, however many trials write a file into it', async () => {
  const trial = range(1).to('io:CsvWriter', { FileName: 'out/trial.csv', Suffix: 'FileCount' });
  const { folder } = await finish([trial.to('rx:RepeatCount', { Count: 300 })], { files: { 'out/notes.txt': '' } });
  const listings = vi.mocked(readdirSync).mock.calls.filter(([path]) => path === join(folder, 'out'));
  expect([listings.length, readdirSync(join(folder, 'out')).length]).toEqual([1, 301]);
});
