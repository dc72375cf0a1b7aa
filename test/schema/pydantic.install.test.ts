import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { lacks, needsProgram } from '../support/requirements.js';
import { play } from '../support/workflows.js';
import { copyOfExample } from './workflows.js';

it('is read back by pydantic, from what pydantic writes today', async (context) => {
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
