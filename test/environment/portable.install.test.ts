import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { extract } from 'tar';
import { expect, it } from 'vitest';
import { needsProgram } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { include, op, workflow, writeLine } from '../support/workflows.js';
import { BONSAI_CONFIG, nugetConfig, PART, partsPackage } from './support/bonsai.js';
import { at, commitAll, git, launchCopy, tarball } from './support/project.js';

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
    expect(launchCopy(context, join(elsewhere, 'rig'))).toBe('42\n');
  },
);
