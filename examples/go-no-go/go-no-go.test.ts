import { Coverage, testWorkflow, type TestOptions } from 'shohin/testing';
import { describe, expect, it } from 'vitest';

describe('the task', () => {
  const start = (options?: TestOptions) => testWorkflow(new URL('go-no-go.bonsai', import.meta.url), options);

  it('rewards a lick soon after a go cue, once', async () => {
    const task = await start();
    task.push('Cue', true);
    task.advance('400ms');
    task.push('Lick', true);
    task.push('Lick', true);
    expect(task.timedValues('Reward')).toEqual([{ time: 400, value: 4 }]);
  });

  it('gives no reward when the lick comes late', async () => {
    const task = await start();
    task.push('Cue', true);
    task.advance('2.1s');
    task.push('Lick', true);
    expect(task.values('Reward')).toEqual([]);
  });

  it('tells the four outcomes apart', async () => {
    const task = await start();
    const values = { g: true, n: false, l: true, H: 'Hit', M: 'Miss', F: 'FalseAlarm', C: 'CorrectRejection' };
    const drawn = { frame: '1s', values };
    task.play(
      {
        Cue: ' g---g---n---n---',
        Lick: '-l-----l-l------',
      },
      drawn,
    );
    expect(task.marbles('Outcome', drawn)).toBe('-H----M--F----C-');
  });

  it('takes another window and reward', async () => {
    const task = await start({ properties: { ResponseWindow: '00:00:05', RewardSize: 2.5 } });
    task.play({ Cue: 't 4s', Lick: '4s t' }, { values: { t: true } });
    expect(task.values('Reward')).toEqual([2.5]);
  });

  it('fires every node in a hit and a miss', async () => {
    const coverage = new Coverage();
    (await start({ coverage })).play({ Cue: 't', Lick: '-t' }, { values: { t: true } });
    (await start({ coverage })).play({ Cue: 't 2s' }, { values: { t: true } });
    expect(coverage.neverFired).toEqual([]);
  });
});

describe('the rig, with no Arduino', () => {
  const start = (options?: TestOptions) =>
    testWorkflow(new URL('rig.bonsai', import.meta.url), {
      replace: { DigitalInput: 'Sensor', 'Cues > DigitalOutput': 'Light', 'Valve > DigitalOutput': 'Water' },
      ...options,
    });

  it('opens the valve for 10 ms a microlitre', async () => {
    const rig = await start({ only: 'Valve' });
    rig.push('Reward', 4);
    rig.advance('1s');
    expect(rig.timedValues('Water')).toEqual([
      { time: 0, value: true },
      { time: 40, value: false },
    ]);
  });

  it('logs an hour with a mouse that always licks', async () => {
    const rig = await start({ seed: 7 });
    rig.advance('0.5s');
    for (let trial = 0; trial < 600; trial++) {
      rig.advance('6s');
      rig.push('Sensor', true);
      rig.push('Sensor', false);
    }
    await rig.stop();
    const goes = rig.values('Light').filter(Boolean).length;
    const log = rig.files()['data/outcomes.csv'];
    expect(Math.abs(goes - 300)).toBeLessThan(50);
    expect([log.match(/Hit/g)?.length, log.match(/FalseAlarm/g)?.length]).toEqual([goes, 600 - goes]);
  });
});
