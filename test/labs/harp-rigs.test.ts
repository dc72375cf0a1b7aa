import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { testWorkflow, type TestOptions } from 'shohin/testing';
import { describe, expect, it, onTestFinished, type TestContext } from 'vitest';
import { needsShared } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';

/** A lab's workflow as it is, in a project that also has the device.yml of the OutputExpander. */
async function labRig(context: TestContext, repository: string, file: string, options?: TestOptions) {
  const root = scratch({ '.git/HEAD': '' });
  const copy = { recursive: true, filter: (path: string) => !path.endsWith('.cs') };
  cpSync(needsShared(context, 'corpus', repository, 'src'), join(root, 'src'), copy);
  cpSync(needsShared(context, 'harp/Harp.OutputExpander/device.yml'), join(root, 'devices/device.yml'));
  const rig = await testWorkflow(join(root, 'src', file), { stubMissing: true, ...options });
  onTestFinished(async () => void (await rig.stop()));
  return { rig, board: rig.device() };
}

describe("Delphi's valve", () => {
  it("opens after a key and shuts again, each after 0.1 s of the board's own clock", async (context) => {
    const replace = {
      LoadSessionSettings: () => ({ HarpProperties: { ShowHarpLeds: true } }),
      BooleanToLedState: () => 'On',
    };
    const { rig, board } = await labRig(context, 'goatsofnaxos+Delphi', 'HarpDelayTest.bonsai', { replace });
    board.stream('PwmRiseEvent', 64, 'Pwm2');
    rig.advance('2s');
    expect([board.read('Pwm2Frequency'), board.read('PwmStart')]).toEqual([500, 'Pwm2']);
    rig.press('A');
    rig.advance('1s');
    expect(board.writes('OutputSet')).toEqual([{ time: 2125, value: 'Out0' }]);
    expect(board.writes('OutputClear')).toEqual([{ time: 2250, value: 'Out0' }]);
  });
});

describe("Aeon's feeder", () => {
  const feeder = (context: TestContext) =>
    labRig(context, 'SainsburyWellcomeCentre+aeon_acquisition', 'Aeon.Foraging/UndergroundFeeder.bonsai', {
      properties: { DueTime: '00:00:01', Count: 5 },
    });

  it('pulses its line until a pellet breaks the beam', async (context) => {
    const { rig, board } = await feeder(context);
    rig.push('DeliverPellet', true);
    rig.advance('2.5s');
    board.emit('AuxInState', 'Aux1');
    rig.advance('10s');
    expect(board.writes('OutputSet')).toEqual([0, 1000, 2000].map((time) => ({ time, value: 'Out0' })));
    expect(rig.values('PelletDelivered')).toEqual([{ Seconds: 2.5, Value: true }]);
  });

  it('finds the pellets of a recorded session', async (context) => {
    const { rig, board } = await feeder(context);
    board.replay(needsShared(context, 'harp/recordings/Patch2_32_2022-06-13T12-00-00.bin'));
    rig.advance('10min');
    expect(rig.values('PelletDelivered')).toHaveLength(19);
    expect(rig.latest('PelletDelivered')).toEqual({ Seconds: expect.closeTo(3737967875.901312, 5), Value: true });
    expect(rig.times('PelletDelivered').at(-1)).toBeCloseTo(559_892.704, 2);
  });
});
