import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeError, EXIT } from '../../src/cli/command.js';
import { main } from '../../src/cli/schema/main.js';
import { runCommand } from '../support/command.js';
import { scratch } from '../support/scratch.js';

const FILES = {
  'my-rig.yaml':
    'title: Rig\nproperties:\n  level: {type: integer, maximum: 3, default: 1}\n  pins: {type: array, default: [1]}',
  'good.json': '{"level": 3}',
  'bad.yml': '# note\nlevel: 4',
  'broken.json': '{\n"level": ',
  'mine/MyRig.ts': 'my own code',
};

/** Runs the command in this process, which is many times quicker than starting one. */
async function schema(args, cwd = scratch(FILES)) {
  const [printed, before] = [{ stdout: '', stderr: '' }, process.cwd()];
  const terminal = { write: (text) => (printed.stdout += text), log: (text) => (printed.stderr += `${text}\n`) };
  process.chdir(cwd);
  const code = await main(args.split(' '), terminal)
    .catch((error) => (terminal.log(describeError('shohin', error)), EXIT.refused))
    .finally(() => process.chdir(before));
  return { code, ...printed };
}

it('gives the same as a process of its own', async () => {
  const [args, cwd] = ['validate my-rig.yaml bad.yml broken.json', scratch(FILES)];
  expect(await runCommand('shohin', ['schema', ...args.split(' ')], { cwd })).toEqual(await schema(args, cwd));
});

it.each([
  ['good.json', 0, 'good.json: valid\n', ''],
  ['good.json bad.yml', 1, 'good.json: valid\nbad.yml:2:1: #/level: NumberTooBig: expected at most 3, found 4\n', ''],
  [
    'broken.json good.json',
    2,
    'good.json: valid\n',
    expect.stringMatching(/^broken\.json:2:10: the JSON is malformed/),
  ],
])('validates %s', async (files, code, stdout, stderr) => {
  expect(await schema(`validate my-rig.yaml ${files}`)).toEqual({ code, stdout, stderr });
});

it('warns when the arguments are the wrong way round', async () => {
  expect((await schema('validate good.json my-rig.yaml')).stderr).toContain('this schema checks nothing');
});

it('gives the results of validation as JSON', async () => {
  expect(JSON.parse((await schema('validate my-rig.yaml bad.yml absent.json --json')).stdout)).toMatchObject([
    { file: 'bad.yml', valid: false, errors: [{ path: '#/level', kind: 'NumberTooBig', line: 2 }] },
    { file: 'absent.json', valid: false, unusable: { code: 'unreadable-file' } },
  ]);
});

it('generates into a folder, again and again', async () => {
  const cwd = scratch(FILES);
  for (const style of ['interfaces', 'classes'])
    expect((await schema(`generate my-rig.yaml -o out --style ${style}`, cwd)).code).toBe(0);
  expect(readFileSync(join(cwd, 'out', 'MyRig.ts'), 'utf8')).toContain('export class Rig {');
});

it('infers a schema that its samples pass', async () => {
  const cwd = scratch(FILES);
  await schema('infer good.json bad.yml -o inferred.json', cwd);
  expect((await schema('validate inferred.json good.json bad.yml', cwd)).code).toBe(0);
});

it('lists operators', async () => {
  const { stdout } = await schema('operators my-rig.yaml');
  expect(stdout).toContain('Namespace MyRig\n');
  expect(stdout).toContain(
    "  Level  Int32 = 1\n  Pins   List<Object>  (set by a mapping; the schema's default is lost)\n",
  );
});

it.each([
  ['validat', /did you mean validate/],
  ['validate my-rig.yaml', /DATA is missing/],
  ['validate my-rig.yaml good.json --jsno', /did you mean --json/],
  ['validate my-rig.yaml good.json --draft 5', /no draft 5/],
  ['generate my-rig.yaml --language java', /typescript or csharp/],
  ['generate my-rig.yaml -o mine', /shohin did not write it/],
  ['infer good.json -o good.json', /overwrite an input/],
  ['operators broken.json', /^broken\.json:2:10: /],
])('refuses "%s" with a message', async (args, message) => {
  expect(await schema(args)).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
});

it.each(['validate', 'generate', 'infer', 'from-type', 'operators'])('has help for %s', async (name) => {
  expect(await schema(`${name} --help`)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(`usage: shohin schema ${name} `),
  });
});
