import { readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { renameFolder } from '../../src/support/rename.js';
import { scratch } from '../support/scratch.js';

vi.mock('node:fs', async (original) => {
  const fs = await original<typeof import('node:fs')>();
  return { ...fs, renameSync: vi.fn(fs.renameSync) };
});

it.each([
  ['win32', 'EPERM', ['new']],
  ['win32', 'ENOSPC', ['old']],
  ['linux', 'EPERM', ['old']],
] as const)('on %s, after one %s, the folder is %j', (platform, code, names) => {
  const folder = scratch({ 'old/a.txt': '' });
  vi.mocked(renameSync).mockImplementationOnce(() => {
    throw Object.assign(new Error(code), { code });
  });
  const rename = () => renameFolder(join(folder, 'old'), join(folder, 'new'), platform);
  if (names[0] === 'new') rename();
  else expect(rename).toThrow(code);
  expect(readdirSync(folder)).toEqual(names);
});
