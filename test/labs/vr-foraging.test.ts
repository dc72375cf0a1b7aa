import { testWorkflow } from 'shohin/testing';
import { describe, expect, it, type TestContext } from 'vitest';
import { needsShared } from '../support/requirements.js';

// The Allen Institute's virtual foraging: the rules that end a patch.

const FILE = 'corpus/AllenNeuralDynamics+Aind.Behavior.VrForaging/src/Extensions/PatchTerminationLogic.bonsai';

/** One rule, whose limit is not drawn at random but is `limit`. */
async function rule(context: TestContext, only: string, limit: number) {
  const task = await testWorkflow(needsShared(context, FILE), {
    only,
    replace: {
      SampleDistribution: () => limit,
      RenderFrame: { every: '250ms', value: { TimeStep: { ElapsedRealTime: 0.25 } } },
    },
  });
  task.push('Source1', {});
  task.complete('Source1');
  return task;
}

describe('a patch ends', () => {
  it('at the third site that the animal passes by', async (context) => {
    const task = await rule(context, 'PatchTerminatorOnRejection', 3);
    task.play({ SiteHasChoice: 'nyynyyn' }, { frame: '10s', values: { y: true, n: false } });
    expect(task.times()).toEqual([60_000]);
  });

  it('when its time is up', async (context) => {
    const task = await rule(context, 'PatchTerminatorOnTime', 30);
    task.advance('30.1s');
    expect(task.times()).toEqual([30_000]);
  });

  it('at a distance from where the animal entered it', async (context) => {
    const task = await rule(context, 'PatchTerminatorOnDistance', 200);
    for (const Z of [1000, 1150, 1199, 1200, 1300]) {
      task.advance('1s');
      task.push('CurrentPosition', { Value: { Z } });
    }
    expect([task.times(), task.completed()]).toEqual([[4000], true]);
  });
});

it('the whole rig lasts with no settings, and says that it waits for them', { timeout: 120_000 }, async (context) => {
  const main = needsShared(context, 'corpus/AllenNeuralDynamics+Aind.Behavior.VrForaging/src/main.bonsai');
  const rig = await testWorkflow(main, { stubMissing: true, environment: false });
  await rig.advanceAsync('5s');
  expect(rig.outcome).toBeUndefined();
  await rig.stop();
  expect(rig.coverage.report()).toContain('Starved by the stand-in for ReadSchemas');
});
