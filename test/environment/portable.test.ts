import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { extract } from 'tar';
import { expect, it } from 'vitest';
import { needsProgram } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { include, op, workflow, writeLine } from '../support/workflows.js';
import { BONSAI_CONFIG, nugetConfig, PART, partsPackage } from './support/bonsai.js';
import { at, commitAll, git, project, tarball } from './support/project.js';

/** Runs a copy's launcher where there is Node, but no npm. */
function launch(copy: string, dirname: string) {
  const PATH = scratch();
  symlinkSync(process.execPath, join(PATH, 'node'));
  symlinkSync(dirname, join(PATH, 'dirname'));
  return execFileSync(join(copy, 'run-workflow'), ['task.bonsai'], { cwd: copy, env: { PATH }, encoding: 'utf8' });
}

it('packs a folder or an archive, without credentials or what is excluded', async (context) => {
  const lab = await project({
    '.npmrc': 'fund=false',
    '.bonsai/Bonsai.exe': '',
    'data/big.bin': '',
    'Extensions/a.txt': 'a',
  });
  await lab.env('pack', '-o', 'out/copy', '--exclude', 'data', '--exclude', 'out');
  const moved = join(scratch(), 'moved here');
  renameSync(lab.path('out/copy'), moved);
  expect(launch(moved, needsProgram(context, 'dirname'))).toBe('shohin 9.0.0, ops 1.0.0\n');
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

const TWICE = `import { defineOperator, Types } from 'shohin';
  export const Twice = defineOperator({
    name: 'Twice', summary: 'Doubles.', properties: {}, inputs: 1, output: () => Types.Int32, transform: (x) => 2 * x,
  });`;

// The one test that pins the real shohin, whose dependencies npm takes from its cache or its registry.
it(
  'takes the real shohin from init to a clone, a repair and a portable copy',
  { timeout: 600_000 },
  async (context) => {
    needsProgram(context, 'git');
    const env = {
      npm_config_cache: process.env.npm_config_cache,
      npm_config_offline: undefined,
      npm_config_prefer_offline: 'true',
      npm_config_omit: 'optional',
    };
    const manifest = { name: 'lab-ops', version: '1.0.0', type: 'module', shohin: { assemblies: ['Lab.Ops'] } };
    const folder = scratch({
      'task.bonsai': workflow([include(PART), op('ops:Twice'), writeLine], undefined, {
        ops: 'Lab.Ops;assembly=Lab.Ops',
      }),
      '.bonsai/Bonsai.config': BONSAI_CONFIG,
      '.bonsai/NuGet.config': nugetConfig({ Lab: '..\\feed' }),
      'feed/Lab.Kit.1.2.0.nupkg': partsPackage(21),
      'feed/lab-ops-1.0.0.tgz': tarball(manifest, { 'index.js': TWICE }),
    });
    const lab = at(folder, env);
    await lab.env('init');
    await lab.env('add', 'lab-ops');
    commitAll(folder);

    const clone = at(scratch(), env);
    git(clone.folder, 'clone', folder, '.');
    expect(await clone.run()).toMatchObject({ code: 0, stdout: '42\n' });
    rmSync(clone.path('.bonsai/node_modules/lab-ops'), { recursive: true });
    const options = { ...clone.options, env: { ...process.env, ...clone.options.env }, stdio: 'pipe' } as const;
    expect(String(execFileSync(clone.path('.bonsai/node_modules/.bin/run-workflow'), ['task.bonsai'], options))).toBe(
      '42\n',
    );

    const elsewhere = scratch();
    await clone.env('pack', '-o', join(elsewhere, 'rig.tgz'), '--exclude', 'feed');
    for (const gone of [folder, clone.folder]) rmSync(gone, { recursive: true });
    await extract({ file: join(elsewhere, 'rig.tgz'), cwd: elsewhere });
    expect(launch(join(elsewhere, 'rig'), needsProgram(context, 'dirname'))).toBe('42\n');
  },
);
