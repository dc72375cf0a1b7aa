import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/scratch.js';
import { node, op, output } from '../support/workflows.js';
import {
  CHOICE_BOX,
  create,
  deviceNodes,
  EVENT,
  fileOf,
  frame,
  harpWorkflow,
  parse,
  project,
  READ,
  S16,
  simulate,
  U16,
  U32,
  U8,
  WRITE,
} from './rig.js';

const box = (properties = {}, ...after: string[]) =>
  simulate(project(harpWorkflow([...deviceNodes('box:Device', { DumpRegisters: false, ...properties }), ...after])));

describe('a simulated device', () => {
  it('dumps every register at the start, but not its answer to being started', async () => {
    const { rig, board } = await box({ DumpRegisters: true });
    const dump = rig.values('Messages').map(({ MessageType, Address }) => [MessageType, Address]);
    expect(dump).toEqual([...Array(15).keys(), 32, 33, 34, 35, 36].map((address) => [READ, address]));
    expect(board.writes(10)).toEqual([{ time: 0, value: 0x69 }]);
    expect(['WhoAmI', 'DeviceName', 'FirmwareVersionLow', 'ValveTime', 10].map((key) => board.read(key))).toEqual([
      9001,
      'ChoiceBox',
      2,
      40,
      0x61,
    ]);
  });

  it("answers with the register's value, stamped by the test's clock", async () => {
    const { rig, board } = await box();
    rig.advance('1.5s');
    rig.push('Commands', frame(WRITE, 36, U16, [300]));
    board.set('NosePorts', 'Left, Right');
    rig.push('Commands', frame(READ, 32, U8));
    expect(rig.values('Messages').map(({ MessageBytes }) => MessageBytes)).toEqual([
      frame(WRITE, 36, U16, [300], 1.5),
      frame(READ, 32, U8, [5], 1.5),
    ]);
    expect(board.writes('ValveTime')).toEqual([{ time: 1500, value: 300 }]);
  });

  it.each([
    [frame(WRITE, 99, U8, [1]), 'no such register'],
    [frame(WRITE, 36, U8, [1]), 'is U16, not U8'],
    [frame(WRITE, 36, U16, [1, 2]), 'holds 1 value, not 2'],
    [frame(WRITE, 32, U8, [1]), 'read-only'],
    [frame(WRITE, 36, U16, [0]), 'at least 1'],
  ])('refuses %j', async (command, reason) => {
    const strict = await box();
    expect(() => strict.rig.push('Commands', command)).toThrow(reason);
    const lenient = await box({ IgnoreErrors: true });
    lenient.rig.push('Commands', command);
    expect(lenient.rig.values('Messages')).toMatchObject([{ Error: true, Address: command[2] }]);
    expect(lenient.board.read('ValveTime')).toBe(40);
  });

  it('beats on the whole seconds of its own clock, which a write sets', async () => {
    const { rig, heard } = await box({ Heartbeat: 'Enabled' });
    rig.advance('1.25s');
    rig.push('Commands', frame(WRITE, 8, U32, [500]));
    rig.advance('2s');
    expect(heard()).toEqual(
      [
        'Event 8 TimestampedU32@1',
        'Write 8 TimestampedU32@500',
        'Event 8 TimestampedU32@501',
        'Event 8 TimestampedU32@502',
      ].map((text) => `${text} Length:1`),
    );
    expect(rig.times('Messages')).toEqual([1000, 1250, 2250, 3250]);
  });

  it('sends no event on Standby, and no reply when muted', async () => {
    const { rig, board, heard } = await box({ OperationMode: 'Standby' });
    board.emit('NosePorts', 'Left');
    expect(rig.warnings).toMatchObject([{ message: expect.stringContaining('Standby') }]);
    rig.push('Commands', frame(WRITE, 10, U8, [0x11]));
    rig.push('Commands', frame(WRITE, 36, U16, [7]));
    board.emit('NosePorts', 'Right');
    expect([heard(), board.read('ValveTime')]).toEqual([['Event 32 TimestampedU8@0 Length:1'], 7]);
  });

  it('ends with its input, and is left on Standby', async () => {
    const [, ...device] = deviceNodes('box:Device');
    const commands = node('rx:PublishSubject<harp:HarpMessage>', { Name: 'Commands' });
    const { rig, board } = await simulate(project(harpWorkflow([commands, ...device])));
    rig.complete('Commands');
    expect([rig.completed('Messages'), board.writes(10).at(-1)]).toEqual([true, { time: 0, value: 0x60 }]);
    expect(() => board.emit('NosePorts', 'Left')).toThrow('not running');
  });

  it('lets time pass in a workflow that asks again at each answer', async () => {
    const { rig } = await box(
      { DumpRegisters: false },
      create('NosePorts', {}, 'Read'),
      node('MulticastSubject', { Name: 'Commands' }),
    );
    rig.push('Commands', frame(READ, 32, U8));
    rig.advance('100ms');
    expect(rig.times('Messages').at(-1)).toBe(100);
  });

  it('takes a record as members or as numbers, and streams it until stopped', async () => {
    const { rig, board } = await box({}, parse('TimestampedWheel'), output);
    board.emit('Wheel', [-1, 2]);
    const stop = board.stream('Wheel', 4, (count) => ({ Torque: count }));
    rig.advance('600ms');
    stop();
    rig.advance('1s');
    expect(rig.values()).toEqual([
      { Seconds: 0, Value: { Position: -1, Torque: 2 } },
      { Seconds: expect.closeTo(0.25, 4), Value: { Position: 0, Torque: 0 } },
      { Seconds: 0.5, Value: { Position: 0, Torque: 1 } },
    ]);
  });

  it.each([
    ['NosePort', 1, 'no register NosePort'],
    [77, 1, 'no register at address 77'],
    ['NosePorts', 'Middle', 'Middle'],
    ['NosePorts', 256, '256'],
    ['Wheel', 1, 'holds 2 values, not 1'],
    ['Wheel', { Speed: 1 }, 'no member Speed'],
  ])('refuses to emit %s as %j', async (register, value, reason) => {
    const { board, heard } = await box();
    expect(() => board.emit(register, value)).toThrow(reason);
    expect(heard()).toEqual([]);
  });
});

describe('with no device.yml', () => {
  it('a plain Device works by address', async () => {
    const valve = [
      node('cf:BehaviorEvent', { Type: 'Input', Mask: 'Port1' }),
      node('cf:BehaviorCommand', { Type: 'ToggleOutput', Mask: 'Poke1Valve' }),
      node('MulticastSubject', { Name: 'Commands' }),
    ];
    const { rig, board, heard } = await simulate(project(harpWorkflow([...deviceNodes('harp:Device'), ...valve]), {}));
    rig.advance('250ms');
    expect(() => board.emit(32, 3)).toThrow('no device.yml gives its type');
    board.emit(32, 3, 'U8');
    expect(board.writes(36)).toEqual([{ time: 250, value: 16 }]);
    expect(heard().at(-1)).toMatch(/^Write 36 TimestampedU16/);
  });

  it("a package's Device works by the names in the workflow, and invents nothing", async () => {
    const reward = [
      parse('NosePorts'),
      create('OpenValves', { OpenValves: 'Left Right' }),
      node('MulticastSubject', { Name: 'Commands' }),
    ];
    const { rig, board, heard } = await simulate(project(harpWorkflow([...deviceNodes('box:Device'), ...reward]), {}));
    rig.advance('250ms');
    rig.push('Commands', frame(WRITE, 36, U16, [7]));
    board.emit('NosePorts', 'Left');
    expect(board.writes('OpenValves')).toEqual([{ time: 250, value: 'Left, Right' }]);
    rig.push('Commands', frame(READ, 36, U16));
    rig.push('Commands', frame(READ, 37, U16));
    expect(heard()).toEqual(['Event NosePorts', expect.stringMatching(/^Read 36/)]);
  });
});

describe('a replayed log', () => {
  const log = {
    'ChoiceBox_32.bin': fileOf(
      frame(READ, 32, U8, [0], 90),
      frame(EVENT, 32, U8, [1], 100),
      frame(EVENT, 32, U8, [4], 102),
    ),
    'ChoiceBox_33.bin': fileOf(frame(EVENT, 33, S16, [5, 6], 100.5)),
    'ChoiceBox_36.bin': fileOf(frame(WRITE, 36, U16, [9], 101)),
  };

  it('gives its events in order of time, and sets the clock by them', async () => {
    const { rig, board } = await box();
    rig.advance('1s');
    board.replay(scratch(log));
    rig.advance('3s');
    rig.push('Commands', frame(READ, 32, U8));
    expect(rig.values('Messages').map(({ MessageBytes }) => MessageBytes)).toEqual([
      frame(EVENT, 32, U8, [1], 100),
      frame(EVENT, 33, S16, [5, 6], 100.5),
      frame(EVENT, 32, U8, [4], 102),
      frame(READ, 32, U8, [4], 103),
    ]);
    expect(rig.times('Messages')).toEqual([1000, 1500, 3000, 4000]);
  });

  it('can be of some registers only', async () => {
    const { rig, board } = await box();
    board.replay(scratch(log), { registers: ['Wheel'] });
    rig.advance('3s');
    expect(rig.values('Messages')).toMatchObject([{ Address: 33 }]);
  });

  it("is refused if it is another device's", async () => {
    const { board } = await box();
    const other = scratch({ 'Other_33.bin': fileOf(frame(EVENT, 33, U8, [1], 1)) });
    expect(() => board.replay(other)).toThrow('Wheel (address 33) is 2 × S16 in ChoiceBox, but 1 × U8 in the log');
  });

  it('is what DeviceDataWriter wrote', async () => {
    const file = project(harpWorkflow([...deviceNodes('box:Device'), op('box:DeviceDataWriter', { Path: 'log' })]));
    const scratchFolder = join(dirname(file), 'written');
    const recorded = await simulate(file, { scratchFolder });
    recorded.board.stream('Wheel', 1000, (count) => [count, -count]);
    recorded.rig.advance('1s');
    await recorded.rig.stop();
    expect(recorded.rig.files()['log/device.yml']).toBe(CHOICE_BOX);
    const { rig, board, heard } = await box();
    board.replay(join(scratchFolder, 'log'));
    rig.advance('1s');
    expect(heard()).toHaveLength(1000);
    expect(heard()).toEqual(recorded.heard().slice(-1000));
  });
});
