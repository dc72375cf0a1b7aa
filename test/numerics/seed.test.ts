import { expect, it } from 'vitest';
import { runCommand } from '../support/command.js';
import { finish, folderWith } from '../io/start.js';
import { range, source } from '../io/workflow-text.js';

const uniform = (generator = source('num:CreateRandom')) => generator.to('dist:CreateContinuousUniform');
const unseeded = () => [
  uniform().to('dist:Sample').print(),
  uniform().to('dist:Sample').print(),
  source('dist:CreateNormal').to('dist:Sample').print(),
  range(20).to('num:Permutation').to('rx:ToArray').select('it[0] + it[1] * 20 + it[2] * 400').print(),
];
const drawn = async (ends = unseeded(), seed?: number) => (await finish(ends, { seed })).lines;

it("repeats all that has no Seed for the run's seed, even in runs side by side", async () => {
  const [first, again, other] = await Promise.all([1, 1, 2].map((seed) => drawn(unseeded(), seed)));
  expect(again).toEqual(first);
  expect(new Set([...first, ...other]).size).toBe(8);
});

it('differs from run to run with no seed', async () => {
  expect(await drawn()).not.toEqual(await drawn());
});

it("keeps a node's own Seed whatever the run's", async () => {
  const ends = [
    uniform(source('num:CreateRandom', { Seed: 42 }))
      .to('dist:Sample')
      .print(),
  ];
  expect([await drawn(ends, 1), await drawn(ends, 2)]).toEqual([['0.6681064659115423'], ['0.6681064659115423']]);
});

it('takes the seed from --seed', async () => {
  const { stdout } = await runCommand('run-workflow', ['flow.bonsai', '--seed', '5'], { cwd: folderWith(unseeded()) });
  expect(stdout.trimEnd().split('\n')).toEqual(await drawn(unseeded(), 5));
});

it('fails instead of searching for more different values than there are', async () => {
  const end = source('dist:CreateDiscreteUniform').to('dist:SampleDistinct', { Count: 3 });
  await expect(finish([end])).rejects.toThrow(/fewer than 3 different values/);
});
