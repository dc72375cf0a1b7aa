import { arrayOf, defineOperator, tupleOf, Types } from 'shohin';
import { of } from 'rxjs';
import { expect, it } from 'vitest';
import { op, workflow } from '../support/workflows.js';
import { viewed } from './support.js';

const Pair = tupleOf([Types.Double, Types.Double]);

it.each([
  ['trace', Pair, { kind: 'trace', names: ['Item1', 'Item2'] }],
  ['heat', Pair, { kind: 'heat', shape: [2] }],
  ['text', Pair, { kind: 'text' }],
  ['series', arrayOf(Types.Double), { kind: 'series', names: ['[0]', '[1]'] }],
] as const)('draws the %s that a definition asks for', async (plot, output, expected) => {
  const Given = defineOperator({ name: 'Given', summary: '', inputs: 0, output, plot, create: () => of([3, 4]) });
  const { run, frame } = await viewed(workflow([op('lab:Given')]), { operators: [Given] });
  await run.start().done;
  expect((await frame({ 0: 0 })).plots[0]).toMatchObject(expected);
});
