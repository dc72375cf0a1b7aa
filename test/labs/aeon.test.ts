import { Types } from 'shohin';
import { testWorkflow } from 'shohin/testing';
import { describe, expect, it, type TestContext } from 'vitest';
import { needsShared } from '../support/requirements.js';

// Project Aeon's foraging patch: a wheel, and a feeder that gives a pellet after so much running.

const aeon = (context: TestContext, file: string) =>
  needsShared(context, 'corpus/SainsburyWellcomeCentre+aeon_acquisition/src', file);

describe('a command to the feeder', () => {
  const retrying = (context: TestContext) =>
    testWorkflow(aeon(context, 'Aeon.Acquisition/TimedRetryCount.bonsai'), {
      properties: { DueTime: '00:00:01', Count: 2 },
    });
  const drawn = {
    frame: '500ms',
    values: { f: { Value: 'p', Repetition: false }, r: { Value: 'p', Repetition: true } },
  };

  it('is sent again each second, twice at most', async (context) => {
    const task = await retrying(context);
    task.play({ Source1: '-p--------' }, drawn);
    expect(task.marbles(undefined, drawn)).toBe('-f-r-r----');
  });

  it('is not sent again once the beam has been broken', async (context) => {
    const task = await retrying(context);
    task.play({ Source1: '-p--------', Source2: '----b' }, drawn);
    expect(task.marbles(undefined, drawn)).toBe('-f-r------');
  });
});

describe('a pellet', () => {
  async function deliverThenRun(context: TestContext, wheel: string) {
    const task = await testWorkflow(aeon(context, 'Aeon.Foraging/PelletMissed.bonsai'), {
      fragment: true,
      properties: { TimeInChute: '00:00:00.2' },
      replace: { CreateTimestamped: ([Value, Seconds]: number[]) => ({ Value, Seconds }) },
    });
    task.play({ PelletDelivered: 'p', WheelDisplacement: wheel }, { values: { p: { Seconds: 42 }, w: { Value: 2 } } });
    return task.timedValues();
  }

  it('is missed if the animal runs on more than 5 cm within a second', async (context) => {
    expect(await deliverThenRun(context, '---ww--ww')).toEqual([{ time: 700, value: { Value: 1, Seconds: 42 } }]);
  });

  it('is not missed for running while it is in the chute, or long afterwards', async (context) => {
    expect(await deliverThenRun(context, 'ww-ww--------wwww')).toEqual([]);
  });
});

it('a patch asks for more running after each pellet', async (context) => {
  const task = await testWorkflow(aeon(context, 'Aeon.Foraging/LinearDepletion.bonsai'), {
    only: 'DepletionFunction',
    properties: { DistanceThreshold: 100, Delta: 25 },
    inputs: { Source1: Types.Double },
    subjects: { PatchState: { initial: [0, 100, 25] } },
    replace: { StateRecoverySubject: { operator: 'BehaviorSubject' } },
  });
  task.push('SubjectState', { Value: { Type: 'Enter' } });
  for (const distance of [90, 101, 120, 126, 149, 151]) {
    task.advance('1min');
    task.push('Source1', distance);
  }
  expect(task.timedValues()).toEqual([2, 4, 6].map((minutes, at) => ({ time: minutes * 60_000, value: at + 1 })));
  expect(task.values('PatchState').at(-1)).toEqual([175, 100, 25]);
});
