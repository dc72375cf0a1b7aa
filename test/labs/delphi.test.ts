import { testWorkflow, type WorkflowTest } from 'shohin/testing';
import { describe, expect, it, type TestContext } from 'vitest';
import { needsShared } from '../support/requirements.js';

// Delphi's odour port: it charges a line, waits for a held poke, and delivers until the animal leaves.

// Multiples of the hardware clock's step, which are exact in binary.
const STEP = 125;
const SECONDS = {
  ...{ SwitchTime1: 0.125, SwitchTime2: 0.25, ChargeTime: 0.5, MinimumPokeTime: 0.25, MinOdorDelivery: 0.5 },
  ...{ MaxOdorDelivery: 8, VacuumDelay: 0.125, PortValveCycleTime: 0.25, VacuumDuration: 1 },
};

function odorState(context: TestContext, UseVacuum = false) {
  return testWorkflow(needsShared(context, 'corpus/goatsofnaxos+Delphi/src/Extensions/OdorState.bonsai'), {
    only: 'OdorState',
    properties: { LineName: 'OdorB' },
    subjects: {
      SessionSettings: { initial: { Metadata: { ...SECONDS, UseVacuum } } },
      HardwareClock: { initial: 0 },
      RoiThreshold: { initial: true },
      CurrentPokeState: { initial: true },
    },
  });
}

/** The rig's waits count the time that its Harp device reports. */
function runUntil(task: WorkflowTest, milliseconds: number) {
  while (task.now < milliseconds) {
    task.advance(STEP);
    task.push('HardwareClock', task.now / 1000);
  }
}

describe('the odour state', () => {
  it('closes the port and every line before it opens its own', async (context) => {
    const task = await odorState(context);
    runUntil(task, 2000);
    expect(task.timedValues('PortValveCommand')).toEqual([{ time: 0, value: false }]);
    expect(task.times('CloseAllLines')).toEqual([125]);
    expect(task.timedValues('LineCommands')).toMatchObject([{ time: 375, value: { LineName: 'OdorB', State: true } }]);
    expect(task.values('VacuumValveCommand')).toEqual([]);
  });

  it('flushes the port under vacuum first, if the session asks for that', async (context) => {
    const task = await odorState(context, true);
    runUntil(task, 2000);
    const drawn = { frame: STEP, values: { o: true, c: false } };
    expect(task.marbles('VacuumValveCommand', drawn)).toBe('---o----------c-');
    expect(task.marbles('PortValveCommand', drawn)).toBe('c---o-c---------');
    expect(task.times('LineCommands')).toEqual([750]);
  });

  it('delivers only for a poke that is held, inside the region, once the line is charged', async (context) => {
    const task = await odorState(context);
    const poke = (from: number, to: number) => {
      runUntil(task, from);
      task.push('PokeOnset', true);
      runUntil(task, to);
      task.push('PokeOffset', true);
    };
    poke(250, 750);
    poke(1000, 1125);
    task.push('RoiThreshold', false);
    poke(1500, 2000);
    expect(task.values('StimulusDelivered')).toEqual([]);

    task.push('RoiThreshold', true);
    poke(3000, 5000);
    expect([task.times('StimulusDelivered'), task.times(), task.completed()]).toEqual([[3250], [5000], true]);
  });

  it('ends by itself if the animal never leaves', async (context) => {
    const task = await odorState(context);
    runUntil(task, 1000);
    task.push('PokeOnset', true);
    runUntil(task, 20_000);
    // The least delivery counts from the last time that the hardware reported, 1125 ms; the longest starts after it.
    expect(task.times()).toEqual([1625 + 8000]);
  });
});
