import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { play } from '../support/workflows.js';
import { copyOfExample } from './workflows.js';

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
