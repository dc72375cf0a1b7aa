import { expect, it } from 'vitest';
import { node, op, output, play } from '../support/workflows.js';
import { frame, harpWorkflow, U16, U8, WRITE } from './rig.js';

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
