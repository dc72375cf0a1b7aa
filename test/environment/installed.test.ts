// Environments that are installed already, so that npm never runs.
import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { scratch } from '../support/scratch.js';
import { include, op, workflow } from '../support/workflows.js';
import { BONSAI_CONFIG, giving, nugetConfig, PART, partsPackage } from './support/bonsai.js';
import { at, launchCopy, project } from './support/project.js';

const RAN = { code: 0, stdout: 'shohin 9.0.0, ops 1.0.0\n' };

it('opens an environment that 40bd7a0 wrote, finds every file sound, and changes none', async () => {
  const lab = project();
  const snapshot = () => ['package.json', 'package-lock.json'].map((name) => lab.read(`.bonsai/${name}`));
  const before = snapshot();
  expect(await lab.env('restore')).toBe('.bonsai is up to date\n');
  expect(await lab.run()).toEqual({ ...RAN, stderr: '' });
  expect(snapshot()).toEqual(before);
});

it('runs on the shohin of the nearest environment, with its exit code, unless told not to', async () => {
  const lab = project({ 'deep/down/task.bonsai': giving(5) });
  const below = at(lab.path('deep/down'));
  expect(await below.run()).toEqual({ ...RAN, stderr: '' });
  expect((await below.run('--print')).code).toBe(7);
  expect(await below.run('--print', '--no-env')).toMatchObject({ code: 0, stdout: '5\n' });
});

it('packs a folder or an archive, without credentials or what is excluded', async (context) => {
  const lab = project({
    '.npmrc': 'fund=false',
    '.bonsai/Bonsai.exe': '',
    'data/big.bin': '',
    'Extensions/a.txt': 'a',
  });
  await lab.env('pack', '-o', 'out/copy', '--exclude', 'data', '--exclude', 'out');
  const moved = join(scratch(), 'moved here');
  renameSync(lab.path('out/copy'), moved);
  expect(launchCopy(context, moved)).toBe('shohin 9.0.0, ops 1.0.0\n');
  const left = ['.npmrc', 'data', 'out', '.bonsai/Bonsai.exe', '.bonsai/NuGet.config'];
  expect(left.filter((name) => existsSync(join(moved, name)))).toEqual([]);

  await lab.env('pack', '-o', 'out/copy.zip');
  expect(Buffer.from(unzipSync(readFileSync(lab.path('out/copy.zip')))['copy/Extensions/a.txt']).toString()).toBe('a');
  expect(await lab.tryEnv('pack', '-o', 'out/copy.zip')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('exists'),
  });
  expect(readdirSync(lab.path('out'))).toEqual(['copy.zip']);
});

it('status shows the snapshot, who provides what, and what each workflow needs', async () => {
  const namespaces = { ops: 'Lab.Ops;assembly=Lab.Ops', cam: 'Lab.Camera;assembly=Lab.Camera' };
  const lab = project({
    '.bonsai/Bonsai.config': BONSAI_CONFIG,
    'feed/Lab.Kit.1.2.0.nupkg': partsPackage(1),
    'task.bonsai': workflow([op('cam:Capture'), op('ops:Twice'), include(PART)], [], namespaces),
    'plain.bonsai': giving(1),
  });
  lab.write('.bonsai/node_modules/lab-ops/notes.txt', 'edited');
  const status = JSON.parse(await lab.env('status', '--json'));
  expect(status).toMatchObject({ upToDate: false, differences: [{ name: 'lab-ops', kind: 'changed' }] });
  expect(status.packages[1]).toMatchObject({ name: 'lab-ops', pinned: '1.0.0', installed: '1.0.0' });
  expect(status.bonsai.packages).toMatchObject([
    { id: 'Bonsai.Core', providedBy: 'shohin' },
    { id: 'Lab.Camera', providedBy: null, isLibrary: false },
    { id: 'Lab.Kit', providedBy: null, isLibrary: false },
    { id: 'Lab.Ops', providedBy: 'lab-ops' },
    { id: 'Rx-Core', providedBy: null, isLibrary: true },
  ]);
  expect(await lab.env('status')).toContain(`Workflows
  plain.bonsai needs only shohin
  task.bonsai
    Lab.Camera: nothing provides Lab.Camera.Capture
    Lab.Ops: from lab-ops
    Lab.Parts: from workflows
`);
});

it("status works in a folder that is Bonsai's alone, and writes nothing", async () => {
  const lab = at(scratch({ '.bonsai/Bonsai.config': BONSAI_CONFIG, '.bonsai/NuGet.config': nugetConfig({}) }));
  expect(await lab.env('status')).toMatch(/pins nothing for shohin[^]*Lab\.Ops +1\.0\.0 +nothing/);
  expect(readdirSync(lab.path('.bonsai'))).toHaveLength(2);
});

it('is neither restored nor run for --help', async () => {
  const lab = project({ 'task.bonsai': giving(1) });
  const { code, stdout } = await lab.run('--help');
  expect([code, stdout]).toEqual([0, expect.not.stringContaining('shohin 9.0.0')]);
  expect((await lab.run()).stdout).toContain('shohin 9.0.0');
});
