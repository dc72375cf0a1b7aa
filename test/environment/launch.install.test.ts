import { chmodSync, cpSync, existsSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { delimiter } from 'node:path';
import { expect, it, vi } from 'vitest';
import { scratch } from '../support/scratch.js';
import { nugetConfig } from './support/bonsai.js';
import { at, newProject, ops, project } from './support/project.js';

const OPS = '.bonsai/node_modules/lab-ops';
const RAN = { code: 0, stdout: 'shohin 9.0.0, ops 1.0.0\n' };

/** A project with lab-ops 1.0.0 installed, whose snapshot has moved on to 2.0.0, as after a pull. */
async function behind() {
  const lab = project({ 'feed/lab-ops-2.0.0.tgz': ops('2.0.0') });
  const ahead = at(scratch());
  cpSync(lab.folder, ahead.folder, { recursive: true });
  await ahead.env('update');
  for (const name of ['.bonsai/package.json', '.bonsai/package-lock.json']) lab.write(name, ahead.read(name));
  return { lab, ahead };
}

it('repairs what was deleted or added, and runs no install script', async () => {
  const scripts = { postinstall: 'touch ran' };
  const lab = await newProject({ 'feed/lab-ops-1.0.0.tgz': ops('1.0.0', { scripts }) });
  rmSync(lab.path(OPS), { recursive: true });
  expect((await lab.run('--no-boot')).stdout).toBe('shohin 9.0.0, ops none\n');
  expect(await lab.run()).toEqual({ ...RAN, stderr: 'Restoring .bonsai: lab-ops is missing.\n' });
  rmSync(lab.path(`${OPS}/index.js`));
  lab.write('.bonsai/node_modules/stray/package.json', '{}');
  expect(await lab.run()).toEqual({ ...RAN, stderr: 'Restoring .bonsai: lab-ops has changed files (and 1 more).\n' });
  expect([`${OPS}/ran`, '.bonsai/node_modules/stray'].filter((name) => existsSync(lab.path(name)))).toEqual([]);

  lab.write(`${OPS}/notes.txt`, 'NOTES');
  expect(await lab.env('restore')).toBe('.bonsai is restored\n');
  expect(lab.read(`${OPS}/notes.txt`)).toBe('notes');
});

it('finds a tarball by name where the sources are elsewhere', async () => {
  const lab = project();
  const moved = scratch();
  renameSync(lab.path('feed'), moved);
  rmSync(lab.path(OPS), { recursive: true });
  expect(await lab.run()).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('nor in a folder of NuGet.config'),
  });
  lab.write('.bonsai/NuGet.config', nugetConfig({ Lab: moved }));
  expect(await lab.run()).toMatchObject(RAN);
});

it('runs two projects with different versions side by side, and restores once for launches at once', async () => {
  const [{ lab }, other] = [await behind(), project()];
  const [ofOther, ...results] = await Promise.all([other.run(), lab.run(), lab.run(), lab.run()]);
  expect(ofOther).toMatchObject(RAN);
  for (const result of results) expect(result).toMatchObject({ code: 0, stdout: 'shohin 9.0.0, ops 2.0.0\n' });
  expect(results.filter(({ stderr }) => stderr.includes('Restoring'))).toHaveLength(1);
});

it('refuses a tampered tarball and a stale lock file, and keeps the old install', async () => {
  const { lab } = await behind();
  lab.write('feed/lab-ops-2.0.0.tgz', ops('2.0.0', { description: 'altered' }));
  const altered = 'feed/lab-ops-2.0.0.tgz: lab-ops was altered';
  expect(await lab.run()).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(altered) });
  lab.write('.bonsai/package.json', lab.read('.bonsai/package.json').replace('ops-2.0.0', 'ops-1.0.0'));
  expect(await lab.run()).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('disagrees with package-lock.json'),
  });
  expect(await lab.run('--no-boot')).toMatchObject(RAN);
  await lab.env('add');
  expect(await lab.run()).toEqual({ ...RAN, stderr: '' });
});

it('keeps the old install when a restore is killed, and the next launch takes over', async () => {
  const { lab } = await behind();
  lab.write('slow/npm', `#!/bin/sh\nmkdir -p node_modules/half\necho $$ > "${lab.path('pid')}"\nexec sleep 60\n`);
  chmodSync(lab.path('slow/npm'), 0o755);
  const { child, ended } = lab.start({ PATH: lab.path('slow') + delimiter + process.env.PATH });
  await vi.waitFor(() => expect(lab.read('pid')).toMatch(/\d\n/), { timeout: 60_000 });
  child.kill('SIGKILL');
  await ended;
  process.kill(Number(lab.read('pid')));
  expect(await lab.run('--no-boot')).toMatchObject(RAN);
  // As if the lock had lapsed.
  utimesSync(lab.path('.bonsai/.shohin/lock'), 0, 0);
  expect((await lab.run()).stdout).toBe('shohin 9.0.0, ops 2.0.0\n');
});

it('finishes a change that was killed between its renames', async () => {
  const { lab, ahead } = await behind();
  lab.write('.bonsai/package.json', '{}');
  lab.write('.bonsai/.shohin/ready/package.json', ahead.read('.bonsai/package.json'));
  renameSync(ahead.path('.bonsai/node_modules'), lab.path('.bonsai/.shohin/ready/node_modules'));
  rmSync(lab.path('.bonsai/node_modules'), { recursive: true });
  expect(await lab.run('--no-boot')).toEqual({ code: 0, stdout: 'shohin 9.0.0, ops 2.0.0\n', stderr: '' });
});
