import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadWorkflow } from 'shohin';
import { testWorkflow } from 'shohin/testing';
import { expect, it } from 'vitest';
import { runCommand } from '../support/command.js';
import { scratch } from '../support/scratch.js';
import { node, op, output, play, range, workflow, writeLine } from '../support/workflows.js';
import { expression } from '../testing/rig.js';
import { modulesOfGuide, snippetsOf } from './snippets.js';

// Runs the guide's own code, in folders where nothing is installed.

const readings = workflow([
  op('lab:Sawtooth', { Period: 'PT0.5S' }),
  op('rx:Take', { Count: 3 }),
  op('lab:ToVolts', { Range: 10 }),
  op('lab:Classify'),
  op('lab:SaveLast'),
  expression('it.Volts.ToString() + " " + it.Level.ToString()'),
  writeLine,
]);
const printed = { code: 0, stdout: '0 Low\n2.5 High\n5 High\n', stderr: '' };
const withGuide = (file: string) =>
  join(scratch({ 'task.bonsai': file, ...modulesOfGuide('Extensions') }), 'task.bonsai');

it('stands in for scripts from Extensions/', async () => {
  const file = withGuide(readings);
  writeFileSync(join(file, '../Extensions/ToVolts.cs'), 'class ToVolts {}');
  expect(await runCommand('run-workflow', [file, '--virtual-time'])).toEqual(printed);
  expect(readFileSync(join(file, '../last.json'), 'utf8')).toBe('{"Volts":5,"Level":1}');
});

it('takes a folder of modules from --lib', async () => {
  const cwd = scratch({ 'rig/task.bonsai': readings, ...modulesOfGuide('Extensions', 'shared') });
  expect(await runCommand('run-workflow', ['rig/task.bonsai', '--lib', 'shared', '--virtual-time'], { cwd })).toEqual(
    printed,
  );
});

it('finds an npm package by the assembly that it declares', async () => {
  const arduino = { ard: 'Bonsai.Arduino;assembly=Bonsai.Arduino' };
  const cwd = scratch({
    'package.json': '{ "dependencies": { "lab-arduino": "1" } }',
    'node_modules/lab-arduino/package.json': snippetsOf('extending.md').find(({ language }) => language === 'json')!
      .code,
    ...modulesOfGuide('lab-arduino', 'node_modules/lab-arduino'),
    'src/task.bonsai': workflow(
      [op('BooleanProperty', { Value: true }), op('ard:DigitalOutput', { Pin: 13 })],
      undefined,
      arduino,
    ),
  });
  expect(await runCommand('run-workflow', ['src/task.bonsai'], { cwd })).toEqual({
    code: 0,
    stdout: 'pin 13 high\n',
    stderr: '',
  });
});

it('works in a test, on its clock and in its scratch folder', async () => {
  const task = await testWorkflow(withGuide(readings));
  task.advance('1s');
  await task.stop();
  expect([task.printed, task.files()]).toEqual([['0 Low', '2.5 High'], { 'last.json': '{"Volts":2.5,"Level":1}' }]);
});

it('lets a workflow name an exported type', async () => {
  const task = await testWorkflow(
    withGuide(workflow([node('rx:PublishSubject<lab:Reading>', { Name: 'In' }), output])),
  );
  task.push('In', { Volts: 3, Level: 'High' });
  expect(task.values()).toEqual([{ Volts: 3, Level: 1 }]);
  expect(() => task.push('In', { Volts: 3, Level: 'Hihg' })).toThrow('High');
});

it('keeps a run alive for a source outside it', async () => {
  const file = withGuide(workflow([op('lab:Changes'), op('rx:Take', { Count: 1 }), output]));
  const run = (await loadWorkflow(file)).createRun().start();
  const names: unknown[] = [];
  run.output.subscribe((name) => names.push(name));
  writeFileSync(join(file, '../new.txt'), '');
  expect([await run.done, names]).toEqual([{ outcome: 'completed' }, ['new.txt']]);
});

it('builds by type', async () => {
  expect((await play(withGuide(workflow([range(0, 4), op('rx:ToArray'), op('lab:Size'), output])))).values).toEqual([
    4,
  ]);
  await expect(loadWorkflow(withGuide(workflow([range(0, 4), op('lab:Size')])))).rejects.toThrow(
    /:3:1: Size: Int32 has no size/,
  );
});
