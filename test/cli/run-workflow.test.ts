import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runCommand, startCommand } from '../support/command.js';
import { needsPosix } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import {
  externalize,
  input,
  nested,
  node,
  op,
  output,
  range,
  withOperand,
  workflow,
  writeLine,
} from '../support/workflows.js';

const counting = workflow([externalize('Count'), range(1, 2), writeLine]);
const endless = workflow([range(0, 2_000_000_000), writeLine]);
const run = (xml: string, ...args: string[]) =>
  runCommand('run-workflow', ['a.bonsai', ...args], { cwd: scratch({ 'a.bonsai': xml }) });

describe('run-workflow', () => {
  it.each([['-p', 'Count=3'], ['--property', 'Count=3'], ['-p:Count=3'], ['--property:Count=3', '--no-editor']])(
    'sets a property with %s',
    async (...args) => {
      expect(await run(counting, ...args)).toEqual({ code: 0, stdout: '1\n2\n3\n', stderr: '' });
    },
  );

  it("takes Bonsai's short flags, and ignores those for its editor", async () => {
    const flags = [
      '--noeditor',
      '--debug-scripts',
      '--editor-scale',
      '1.5',
      '--visualizer-layout:a.layout',
      '-p:Count=1',
    ];
    expect(await run(counting, ...flags)).toEqual({ code: 0, stdout: '1\n', stderr: '' });
  });

  it("lists a group's properties by the names that -p takes", async () => {
    const group = nested('GroupWorkflow', [externalize('Count'), range(1, 2)], undefined, { Name: 'Trials' });
    expect((await run(workflow([group]), '--help')).stdout).toContain('-p Trials.Count=<Int32>  (now 2)');
  });

  it('prints the output for so long in virtual time', async () => {
    const hourly = workflow([op('rx:Timer', { DueTime: 'PT1H', Period: 'PT1H' }), output]);
    expect(await run(hourly, '--virtual-time', '--for', '2h30m', '--print')).toEqual({
      code: 0,
      stdout: '0\n1\n',
      stderr: '',
    });
  });

  it('exits with 0 when the workflow goes idle', async () => {
    expect(await run(workflow([op('IntProperty', { Value: 4 }), writeLine]))).toEqual({
      code: 0,
      stdout: '4\n',
      stderr: '',
    });
  });

  it("lists a file's properties without running it", async () => {
    const { code, stdout } = await run(counting, '--help');
    expect(code).toBe(0);
    expect(stdout).toContain('-p Count=<Int32>  (now 2)\n      How many numbers to give.');
  });

  it('names the file, line, nodes and cause of a fault, and runs nothing', async () => {
    const reward = nested(
      'GroupWorkflow',
      [input, node('Format', { Format: '{0}' }), withOperand('Add', 'TimeSpanProperty', 'PT1S')],
      undefined,
      { Name: 'Reward' },
    );
    const { code, stdout, stderr } = await run(workflow([range(1, 2), writeLine, reward]));
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(
      /^a\.bonsai:7:1: Reward > Add: cannot add .*\n {2}7 \| <Expression xsi:type="Add">.*\n {2}hint: .*\n$/,
    );
  });

  it('exits with 1 on a failure, after what came before it', async () => {
    const { code, stdout, stderr } = await run(
      workflow([range(1, 2), writeLine, op('rx:IgnoreElements'), op('rx:First')]),
    );
    expect([code, stdout]).toEqual([1, '1\n2\n']);
    expect(stderr).toMatch(/^a\.bonsai:5:1: First: the sequence completed with no elements\n/);
  });

  it('lists every missing operator before anything starts', async () => {
    const { code, stdout, stderr } = await run(workflow([range(1, 2), writeLine, op('lab:Laser'), op('lab:Valve')]));
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/Extensions\n.*a\.bonsai:4:1: Laser\n.*a\.bonsai:5:1: Valve\n/);
  });

  it.each([
    [['-p', 'Cuont=3'], /no property Cuont\n {2}hint: did you mean Count\?/],
    [['-p', 'Count=many'], /cannot set Count/],
    [['-p', 'Count'], /needs Name=Value/],
    [['--for', 'long'], /--for/],
    [['--device', 'tpu'], /cpu, cuda or webgpu/],
    [['--virtual'], /no option --virtual/],
    [['b.bonsai'], /one workflow at a time/],
  ])('refuses %j', async (args, message) => {
    expect(await run(counting, ...args)).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
  });

  it('refuses a file that is not there', async () => {
    const { code, stderr } = await runCommand('run-workflow', ['none.bonsai'], { cwd: scratch() });
    expect([code, stderr]).toEqual([2, expect.stringMatching(/^none\.bonsai.*no such file/)]);
  });

  it("takes a path after -p from where the user stands, or with --no-editor from the workflow's folder", async () => {
    const writing = workflow(
      [range(1, 1), externalize('FileName'), node('io:CsvWriter')],
      [
        [0, 2],
        [1, 2, 2],
      ],
    );
    const cwd = scratch({ 'rig/a.bonsai': writing });
    await runCommand('run-workflow', ['rig/a.bonsai', '-p', 'FileName=here.csv'], { cwd });
    await runCommand('run-workflow', ['rig/a.bonsai', '-p', 'FileName=there.csv', '--no-editor'], { cwd });
    expect(['here.csv', 'rig/there.csv'].map((file) => existsSync(join(cwd, file)))).toEqual([true, true]);
  });

  it.for([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ] as const)('leaves every row whole after %s', async ([signal, expected], context) => {
    needsPosix(context, 'signals between processes');
    const cwd = scratch({
      'a.bonsai': workflow([range(0, 2_000_000_000), node('io:CsvWriter', { FileName: 'rows.csv' }), writeLine]),
    });
    const { child, ended } = startCommand('run-workflow', ['a.bonsai'], { cwd });
    await once(child.stdout, 'data');
    child.kill(signal);
    const { code, stdout } = await ended;
    expect(code).toBe(expected);
    expect(readFileSync(join(cwd, 'rows.csv'), 'utf8').replaceAll('\r', '') === stdout).toBe(true);
  });

  it('says so when its pipe is closed', async () => {
    const { child, ended } = startCommand('run-workflow', ['a.bonsai'], { cwd: scratch({ 'a.bonsai': endless }) });
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(await ended).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/standard output: the pipe was closed/),
    });
  });
});
