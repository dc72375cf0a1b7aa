import { expect, it } from 'vitest';
import { externalize, nested, output, play, range, workflow } from '../support/workflows.js';

it('passes a property up through a hundred groups', async () => {
  let nodes = [externalize('Count'), range(1, 1), output];
  for (let depth = 0; depth < 100; depth++) nodes = [externalize('Count'), nested('GroupWorkflow', nodes), output];
  expect((await play(workflow(nodes), { properties: { Count: 3 } })).values).toEqual([1, 2, 3]);
});
