import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { testWorkflow, type TestOptions } from 'shohin/testing';
import { expect, it, onTestFinished } from 'vitest';

/** The rig, once the pause before its first trial is over. */
async function start(options?: TestOptions) {
  const rig = await testWorkflow(new URL('two-choice.bonsai', import.meta.url), { stubMissing: true, ...options });
  onTestFinished(() => rig.stop().then(() => undefined));
  const box = rig.device('Box > Device');
  const poke = (port: string) => {
    box.emit('NosePorts', port);
    box.emit('NosePorts', 'None');
  };
  rig.advance('1s');
  return { rig, box, poke, litSide: () => box.read('CueLights') as string };
}

it('gives water on the side that was lit', async () => {
  const { rig, box, poke, litSide } = await start();
  poke('Centre');
  const side = litSide();
  rig.advance('250ms');
  poke(side);
  expect(box.writes('OpenValves')).toEqual([{ time: 1250, value: side }]);
  expect(litSide()).toBe('None');
});

it('gives none for the other side, nor for a second try', async () => {
  const { box, poke, litSide } = await start();
  poke('Centre');
  const side = litSide();
  poke(side === 'Left' ? 'Right' : 'Left');
  poke(side);
  expect(box.writes('OpenValves')).toEqual([]);
});

it('puts the light out when the time to choose is over', async () => {
  const { rig, box, poke } = await start({ properties: { ResponseWindow: '00:00:02' } });
  poke('Centre');
  rig.advance('10s');
  expect(box.writes('CueLights').at(-1)).toEqual({ time: 3000, value: 'None' });
});

it('sets the time of the valves, which the board holds to its range', async () => {
  const { box } = await start({ properties: { ValveTime: 25 } });
  expect(box.read('ValveTime')).toBe(25);
  await expect(start({ properties: { ValveTime: 5000 } })).rejects.toThrow('ValveTime must be at most 1000');
});

it('follows the wheel', async () => {
  const { rig, box } = await start();
  box.stream('Wheel', 1000, (count) => ({ Position: count }));
  rig.advance('2s');
  expect(rig.latest('Position')).toBe(1999);
});

it("measures the wheel's speed with the lab's own C#, also where its counter wraps", async () => {
  const { rig, box } = await start();
  box.stream('Wheel', 1000, (count) => ({ Position: ((32_700 + 3 * count) << 16) >> 16 }));
  rig.advance('150ms');
  expect(rig.values('Speed')).toEqual([expect.closeTo(3000, -1)]);
});

it("makes the same decisions when a session's log is replayed", async () => {
  const scratchFolder = mkdtempSync(join(tmpdir(), 'two-choice-'));
  onTestFinished(() => rmSync(scratchFolder, { recursive: true }));
  const session = await start({ scratchFolder });
  for (let trial = 0; trial < 20; trial++) {
    session.poke('Centre');
    session.rig.advance('500ms');
    session.poke('Left');
    session.rig.advance('1.5s');
  }
  await session.rig.stop();
  const rows = session.rig.files()['data/trials.csv'].trim().split(/\r?\n/);
  expect(rows.slice(0, 2)).toEqual(['Seconds,Cue,Choice', expect.stringMatching(/^1\.5,(Left|Right),Left$/)]);
  const rewards = session.box.writes('OpenValves');
  expect(rewards).toHaveLength(rows.filter((row) => row.endsWith('Left,Left')).length);

  const again = await start();
  again.box.replay(join(scratchFolder, 'data/ChoiceBox.harp'));
  again.rig.advance('40s');
  expect(again.box.writes('OpenValves')).toEqual(rewards);
  expect(again.rig.values('Trials')).toEqual(session.rig.values('Trials'));
});
