import { describe, expect, it } from 'vitest';
import { checkFiles } from '../../src/api/check.js';
import { assembly } from '../environment/support/assembly.js';
import { BONSAI_CONFIG, nugetConfig } from '../environment/support/bonsai.js';
import { output, play } from '../support/workflows.js';
import { CHOICE_BOX, create, frame, harpWorkflow, parse, project, U16, U8, WRITE, type Files } from './rig.js';

const VALVE_TIME = harpWorkflow([create('ValveTime'), output]);
const movedTo = (address: number) => CHOICE_BOX.replace('address: 36', `address: ${address}`);
const sent = async (files: Files, text = VALVE_TIME) => (await play(project(text, files))).values;
const check = async (files: Files, text = VALVE_TIME) => (await checkFiles([project(text, files)], {}))[0];

describe('device.yml', () => {
  it.each<[string, Files]>([
    ['anywhere in the project', { 'firmware/rev2/device.yml': movedTo(50) }],
    ['nearest first', { 'device.yml': movedTo(50), 'old/board/device.yml': movedTo(51) }],
    [
      "before a log's copy",
      { 'a/b/device.yml': movedTo(50), 'log/device.yml': movedTo(51), 'log/ChoiceBox_32.bin': '' },
    ],
    ["beside another device's broken one", { 'a/device.yml': movedTo(50), 'device.yml': 'device: Pump\nregisters: [' }],
    ['as UTF-16 with CRLF', { 'device.yml': Buffer.from(`\uFEFF${movedTo(50).replaceAll('\n', '\r\n')}`, 'utf16le') }],
    [
      'in the pinned package',
      {
        '.bonsai/Bonsai.config': BONSAI_CONFIG.replaceAll('Lab.Parts', 'Harp.ChoiceBox'),
        '.bonsai/NuGet.config': nugetConfig({}),
        '.bonsai/Packages/Lab.Kit.1.2.0/lib/net472/Harp.ChoiceBox.dll': assembly({
          'Harp.ChoiceBox.device.yml': movedTo(50),
        }),
      },
    ],
  ])('is found %s', async (_, files) => {
    expect(await sent(files)).toEqual([{ MessageBytes: frame(WRITE, 50, U16, [40]) }]);
  });

  it('draws a warning if two that differ are as near', async () => {
    const { warnings } = await check({ 'a/device.yml': movedTo(50), 'b/device.yml': movedTo(51) });
    expect(warnings).toMatchObject([{ message: expect.stringContaining('is as near, and differs') }]);
  });

  it('is asked for, with where it comes from and where it goes', async () => {
    await expect(sent({})).rejects.toThrow(/harp-tech\/device\.choicebox.*devices\/Harp\.ChoiceBox\/device\.yml/);
  });

  it('is named if it says of no device that it describes it', async () => {
    await expect(sent({ 'board/device.yml': '' })).rejects.toThrow('device.yml has no line that reads device: NAME');
  });

  it('is named if it lacks a register', async () => {
    const text = harpWorkflow([create('ValveTime'), parse('ValveTimes'), output]);
    await expect(sent({ 'device.yml': CHOICE_BOX }, text)).rejects.toThrow(
      /device\.yml does not describe it.*did you mean/,
    );
  });

  it.each([
    ['address: 36', 'address: 256', 'from 0 to 255'],
    ['address: 36', 'address: 32', 'NosePorts has the address 32 too'],
    ['type: U16', 'type: U24', 'type cannot be U24'],
    ['maskType: Ports', 'maskType: Port', 'no mask is named Port'],
    ['offset: 1', 'offset: 2', "past the register's length"],
    ['maxValue: 1000', 'maxValue: 1,000', 'must be a number'],
    ['Centre: 0x2', 'Centre port: 0x2', 'is not a name'],
    ['    type: U16', '\ttype: U16', 'the YAML is broken'],
  ])('is refused at its line when %j is %j', async (right, wrong, reason) => {
    const line = CHOICE_BOX.slice(0, CHOICE_BOX.indexOf(right)).split('\n').length;
    const refusal = sent({ 'device.yml': CHOICE_BOX.replace(right, wrong) });
    await expect(refusal).rejects.toThrow(new RegExp(`device\\.yml:${line}\\b.*${reason}`));
  });

  it('packs members that are narrower or wider than its values', async () => {
    const pulse = `
  Pulse:
    address: 40
    type: U8
    length: 8
    payloadSpec:
      Port: { offset: 0, mask: 0x70, maskType: Ports }
      On: { offset: 0, mask: 0x1, interfaceType: bool }
      Rate: { offset: 1, length: 4, interfaceType: float }
      Tag: { offset: 5, length: 3, interfaceType: string }
bitMasks:`;
    const files = { 'device.yml': CHOICE_BOX.replace('\nbitMasks:', pulse) };
    const made = create('Pulse', { Port: 'Left Right', On: true, Rate: 1.5, Tag: 'ab' });
    expect(await sent(files, harpWorkflow([made, output]))).toEqual([
      { MessageBytes: frame(WRITE, 40, U8, [0x51, 0, 0, 0xc0, 0x3f, 97, 98, 0]) },
    ]);
    expect(await sent(files, harpWorkflow([made, parse('Pulse'), output]))).toEqual([
      { Port: 5, On: true, Rate: 1.5, Tag: 'ab' },
    ]);
  });
});
