import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { lacks, needsProgram, projectRoot } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { play } from '../support/workflows.js';

function copyOfExample() {
  const folder = scratch();
  cpSync(join(projectRoot, 'examples', 'pydantic-rig'), folder, { recursive: true });
  return folder;
}

it('reads what pydantic wrote, changes the valve and saves it', async () => {
  const folder = copyOfExample();
  await play(join(folder, 'longer-reward.bonsai'), { strictSchemas: true });
  expect(readFileSync(join(folder, 'rig-changed.yml'), 'utf8').split('\n')).toEqual([
    'name: booth 3',
    'calibrated: 2021-03-04T05:06:07.0000000+00:00',
    'timeout: 00:01:30.5000000',
    'operator: ',
    'reward:',
    '  kind: valve',
    '  side: right',
    '  open_ms: 25',
    'pins:',
    '- 2',
    '- 3',
    '',
  ]);
});

it('is read back by pydantic, from what pydantic writes today', { timeout: 30_000 }, async (context) => {
  const folder = copyOfExample();
  const python = (...args) => spawnSync(needsProgram(context, 'python3'), args, { cwd: folder, encoding: 'utf8' });
  if (python('-c', 'import yaml; from pydantic import ConfigDict, RootModel').status !== 0)
    lacks(context, 'pydantic 2 or PyYAML');
  expect(python('rig.py', 'write').status).toBe(0);
  await play(join(folder, 'longer-reward.bonsai'));
  const [before, after] = ['rig.yml', 'rig-changed.yml'].map((file) =>
    JSON.parse(python('rig.py', 'read', file).stdout),
  );
  expect(after).toEqual({ ...before, reward: { kind: 'valve', side: 'right', open_ms: 25 } });
});
