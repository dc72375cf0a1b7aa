import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runCommand } from '../support/command.js';
import { needsShared } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { CHOICE_BOX, EVENT, fileOf, frame, S16, U16, U8, WRITE, type Files } from './rig.js';

const POKES = [frame(EVENT, 32, U8, [5], 10), frame(EVENT, 32, U8, [0], 12)];
const LOG = {
  'log/device.yml': CHOICE_BOX,
  'log/ChoiceBox_32.bin': fileOf(...POKES),
  'log/ChoiceBox_33.bin': fileOf(frame(EVENT, 33, S16, [-3, 4], 10.5)),
  'log/ChoiceBox_36.bin': fileOf(frame(WRITE | 8, 36, U16, [40], 11)),
};
const POKES_CSV = 'Time,Left,Centre,Right,MessageType\n10,True,False,True,Event\n12,False,False,False,Event\n';

async function harp(files: Files, ...args: string[]) {
  const cwd = scratch(files);
  return { cwd, ...(await runCommand('shohin', ['harp', ...args], { cwd })) };
}

it('gives one register a row for each message, named by the device.yml beside it', async () => {
  expect(await harp(LOG, 'log/ChoiceBox_32.bin')).toMatchObject({ code: 0, stdout: POKES_CSV, stderr: '' });
  expect((await harp(LOG, 'log', '--register', 'Wheel')).stdout).toBe(
    'Time,Position,Torque,MessageType\n10.5,-3,4,Event\n',
  );
});

it('gives several registers a row for each value, in order of time', async () => {
  expect((await harp(LOG, 'log')).stdout.split('\n').slice(2, 8)).toEqual([
    '10,ChoiceBox,32,NosePorts,Centre,False,Event',
    '10,ChoiceBox,32,NosePorts,Right,True,Event',
    '10.5,ChoiceBox,33,Wheel,Position,-3,Event',
    '10.5,ChoiceBox,33,Wheel,Torque,4,Event',
    '11,ChoiceBox,36,ValveTime,,,WriteError',
    '12,ChoiceBox,32,NosePorts,Left,False,Event',
  ]);
});

it('writes a file for each register into a folder', async () => {
  const { cwd, code } = await harp(LOG, 'log', '-o', 'csv');
  expect([code, readdirSync(join(cwd, 'csv'))]).toEqual([
    0,
    ['NosePorts', 'ValveTime', 'Wheel'].map((name) => `ChoiceBox_${name}.csv`),
  ]);
  expect(readFileSync(join(cwd, 'csv/ChoiceBox_NosePorts.csv'), 'utf8')).toBe(POKES_CSV);
});

it('gives all that a damaged file still has, and fails unless only its end is cut', async () => {
  const read = (...pieces: number[][]) =>
    harp({ ...LOG, 'log/ChoiceBox_32.bin': fileOf(...pieces) }, 'log/ChoiceBox_32.bin');
  expect(await read(...POKES, POKES[0].slice(0, 7))).toMatchObject({
    code: 0,
    stdout: POKES_CSV,
    stderr: expect.stringContaining('7 bytes of an unfinished message'),
  });
  expect(await read(POKES[0], [3, 200, 32, 255, 1], POKES[1])).toMatchObject({
    code: 1,
    stdout: POKES_CSV,
    stderr: expect.stringContaining('5 of its bytes are in no message'),
  });
});

it("keeps a device's text from being a formula", async () => {
  const name = [...Buffer.from('=1+1,"a"'.padEnd(25, '\0'))];
  const { stdout } = await harp({ 'a_12.bin': fileOf(frame(WRITE, 12, U8, name, 1)) }, 'a_12.bin');
  expect(stdout).toBe('Time,DeviceName,MessageType\n1,"\'=1+1,""a""",Write\n');
});

it.each([
  [['log/device.yml'], 'not a file of Harp messages'],
  [['absent.bin'], 'cannot read it'],
  [['log', '--register', 'Weel'], 'did you mean'],
  [['log', '-o', 'log/ChoiceBox_32.bin'], '-o takes a .csv file or a folder'],
])('refuses %j', async (args, reason) => {
  expect(await harp(LOG, ...args)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(reason) });
});

it('reads real recordings, exact to the microsecond', async (context) => {
  const recorded = (name: string) => needsShared(context, 'harp/recordings', name);
  const device = needsShared(context, 'harp/Harp.OutputExpander/device.yml');
  const rows = (await harp({}, recorded('Patch2_90_2022-06-13T12-00-00.bin'), '--device', device)).stdout
    .trim()
    .split('\n');
  expect([rows.length, ...rows.slice(0, 2), rows.at(-1)]).toEqual([
    2001,
    'Time,Angle,Magnitude,MessageType',
    '3737967293.8,13636,928,Event',
    '3737967297.797984,13643,927,Event',
  ]);
  expect((await harp({}, recorded('CameraTop_202.bin'))).stdout).toMatch(/^Time,Value_0,.*\n3809415600,1,0\.35092744,/);
  expect((await harp({}, recorded('write_0.bin'))).stdout).toMatch(/^Time,WhoAmI,MessageType\n,34,Write\n/);
});
