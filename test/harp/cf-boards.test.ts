import { expect, it } from 'vitest';
import { node, op, output, play } from '../support/workflows.js';
import { frame, harpWorkflow, project, simulate, U16, U8, WRITE } from './rig.js';

const command = (Type: string, Mask: string) =>
  play(harpWorkflow([op('IntProperty', { Value: 20 }), node('cf:BehaviorCommand', { Type, Mask }), output]));

it.each([
  ['SetOutput', 'Poke2Valve Digital3 Port1', 34, U16, 0x2022],
  ['ClearOutput', 'Poke0Led Rgb1', 35, U16, 0x201],
  ['ToggleOutput', 'Led0', 36, U16, 0x40],
  ['PulsePeriod', 'Digital3', 59, U16, 20],
  ['StopPwm', 'Digital0 Digital3', 69, U8, 9],
  ['LedCurrent', 'Led1', 74, U8, 20],
  ['StopCamera', 'Digital1', 79, U8, 2],
  ['CameraFrequency', 'Digital1', 95, U16, 20],
  ['EnableServo', 'Digital2', 80, U8, 4],
  ['DisableServo', 'Digital3', 81, U8, 8],
  ['ServoPosition', 'Digital3', 103, U16, 20],
  ['ResetQuadratureCounter', 'Port2', 108, U8, 4],
  ['RegisterToggleOutputs', 'Port0', 36, U16, 20],
  ['RegisterStartPwm', 'Port0', 68, U8, 20],
  ['MimicInfraRedBeam', 'Port1 Digital2', 112, U8, 6],
  ['MimicValve', 'Port2', 119, U8, 0],
])('%s of %s writes address %i', async (Type, Mask, address, type, value) => {
  expect((await command(Type, Mask)).values).toEqual([{ MessageBytes: frame(WRITE, address, type, [value]) }]);
});

it.each([
  ['PulsePeriod', 'Port0 Port1'],
  ['StartPwm', 'Led0'],
  ['StartCamera', 'Digital2'],
  ['MimicValve', 'Digital0'],
])('%s of %s fails', async (Type, Mask) => {
  await expect(command(Type, Mask)).rejects.toThrow('Mask must be');
});

const commandFor = (board: string, input: string, properties: Record<string, string>) =>
  play(harpWorkflow([input, node(`cf:${board}Command`, properties), output]));
const whole = (Value: number) => op('IntProperty', { Value });
const flag = (Value: boolean) => op('BooleanProperty', { Value });

it.each([
  ['Camera', { Type: 'StartBothCameras' }, whole(9), 32, U8, 3],
  ['Camera', { Type: 'DisableMotor1' }, whole(9), 35, U8, 2],
  ['Camera', { Type: 'PositionMotor1' }, whole(700), 56, U16, 700],
  ['Camera', { Type: 'OutputTrig1' }, flag(true), 36, U8, 4],
  ['Camera', { Type: 'OutputSync0' }, flag(false), 37, U8, 2],
  ['SyringePump', {}, flag(true), 33, U8, 1],
  ['SyringePump', { Type: 'MotorMicrostep' }, whole(4), 44, U8, 4],
  ['SyringePump', { Type: 'ProtocolStepsPeriod' }, whole(300), 47, U16, 300],
  ['SyringePump', { Type: 'ProtocolVolume' }, whole(2), 48, 0x44, 0x40000000],
  ['LedArray', { Type: 'StopBehavior', Mask: 'Index0 Index1' }, whole(9), 33, U8, 12],
  ['LedArray', { Type: 'WriteIntensity', Mask: 'Index1' }, whole(300), 40, U8, 120],
])('the %s board is sent %o', async (board, properties, input, address, type, value) => {
  const { values } = await commandFor(board, input, properties);
  expect(values).toEqual([{ MessageBytes: frame(WRITE, address, type, [value]) }]);
});

it.each([
  ['SyringePump', { Type: 'MotorMicrostep' }, 5, 'from 0 to 4'],
  ['SyringePump', { Type: 'ProtocolNumberOfSteps' }, 0, 'above 0'],
  ['LedArray', { Type: 'WritePwmDutyCycle' }, 101, 'from 0 to 100'],
  ['LedArray', { Type: 'WriteIntensity', Mask: 'Index0 Index1' }, 5, 'one of Index0, Index1'],
])('the %s board refuses %o of %i', async (board, properties, input, message) => {
  await expect(commandFor(board, whole(input), properties)).rejects.toThrow(message);
});

it.each([
  ['Camera', 'Camera1Trig', 41, [false, true, true]],
  ['SyringePump', 'Protocol', 54, [true, true, true]],
  ['LedArray', 'Input1', 35, [true, false]],
])("reads the %s board's %s", async (name, Type, address, expected) => {
  const nodes = [op('harp:Device'), node(`cf:${name}Event`, { Type }), output];
  const { rig, board } = await simulate(project(harpWorkflow(nodes), {}));
  for (const value of [2, 3, 1]) board.emit(address, value, 'U8');
  board.emit(address + 1, 0, 'U8');
  expect(rig.values()).toEqual(expected);
});
