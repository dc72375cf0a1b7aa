import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { projectRoot } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { node, output, withOperand, workflow } from '../support/workflows.js';

const PROGRAM = `
import { Observable } from 'rxjs';
import { defineOperator, loadWorkflow, property, Types } from 'shohin';
import { createPointProcessModel, summarize } from 'shohin/decoder';
import { infer } from 'shohin/schema';
import { testWorkflow } from 'shohin/testing';

const Scale = defineOperator({
  name: 'Scale',
  summary: 'Multiplies.',
  properties: { By: property(Types.Int32, 10, 'The factor.') },
  inputs: 1,
  transform: (value: number, { By }) => value * By,
});

const run = (await loadWorkflow('add.bonsai', { operators: [Scale] })).createRun();
run.output.subscribe((value) => console.log('run', value, run.output instanceof Observable));
run.start().subject<number>('In').next(1);
await run.stop();

const task = await testWorkflow('add.bonsai', { replace: { Scale: 'Scaled' } });
task.push('In', 2);
console.log('test', task.values('In'));

const model = await createPointProcessModel({ minRange: [0], maxRange: [1], steps: [2], numUnits: 2, covariateBandwidth: [0.2] });
model.encode({ shape: [2, 1], data: [0, 1] }, { shape: [2, 2], data: [1, 0, 0, 1] });
console.log('decoder', summarize(model, model.decode({ shape: [1, 2], data: [0, 1] })).map.data[0]);

console.log('schema', infer([{ a: 1 }]).type);
`;

it(
  'installs from its tarball in an empty folder, and serves the commands and every entry point',
  { timeout: 900_000 },
  async () => {
    const adding = [
      node('rx:PublishSubject<sys:Int32>', { Name: 'In' }),
      withOperand('Add', 'IntProperty', 1),
      node('lab:Scale'),
      output,
    ];
    const cwd = scratch({ 'package.json': '{ "type": "module" }', 'add.bonsai': workflow(adding) });
    const run = (command: string, ...args: string[]) =>
      promisify(execFile)(command, args, { cwd, shell: process.platform === 'win32' }).catch((error) => {
        throw new Error(error.message + error.stdout);
      });

    const [{ filename }] = JSON.parse((await run('npm', 'pack', projectRoot, '--ignore-scripts', '--json')).stdout);
    // With no ONNX Runtime, as npm leaves it where that package's script cannot download.
    const flags = ['--omit=optional', '--prefer-offline', '--no-audit', '--no-fund'];
    await run('npm', 'install', `./${filename}`, '@types/node@20', ...flags);

    const decoded = await run('npx', '--no', 'run-workflow', 'decode.bonsai');
    expect(decoded.stdout).toMatch(/median/i);
    expect(decoded.stdout + decoded.stderr).toMatch(/SIMD kernels/);
    expect(decoded.stderr).not.toMatch(/warning/);
    const { stdout: findings } = await run('npx', '--no', 'shohin', 'doctor', 'simd', 'onnx');
    expect(findings).toMatch(/^simd +ok .*\nonnx +absent .*\n.*npm install --save-exact/);
    expect((await run('npx', '--no', 'shohin', 'check', 'add.bonsai')).stdout).toMatch(/1 file: 0 errors/);

    writeFileSync(join(cwd, 'program.ts'), PROGRAM);
    const tsc = join(projectRoot, 'node_modules', 'typescript', 'bin', 'tsc');
    await run(
      process.execPath,
      tsc,
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      '--types',
      'node',
      'program.ts',
    );
    expect((await run(process.execPath, 'program.js')).stdout).toBe(
      'run 20 true\ntest [ 2 ]\ndecoder 1\nschema object\n',
    );
  },
);
