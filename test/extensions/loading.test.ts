import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { map, NEVER } from 'rxjs';
import { defineOperator, loadWorkflow, Types, type OperatorDefinition } from 'shohin';
import { describe, expect, it } from 'vitest';
import { runCommand } from '../support/command.js';
import { linkFolder, scratch } from '../support/scratch.js';
import { op, output, play, range, workflow, writeLine } from '../support/workflows.js';

const doubling = workflow([range(1, 2), op('lab:Twice'), writeLine]);
const TWICE = "defineOperator({ name: 'Twice', summary: 'Doubles.', inputs: 1, transform: (value) => value * 2 })";
const IMPORT = "import { defineOperator } from 'shohin';";
const MODULE = `${IMPORT}\nexport const Twice = ${TWICE};`;
const MARKING = `import { writeFileSync } from 'node:fs';\nwriteFileSync(new URL('../ran', import.meta.url), '');\n${MODULE}`;

const lab = (files: Record<string, string | Uint8Array>, task = doubling) =>
  join(scratch({ 'task.bonsai': task, ...files }), 'task.bonsai');

describe('modules as people write them', () => {
  it.each(
    Object.entries({
      'a default export': { 'Extensions/Twice.mjs': `${IMPORT} export default ${TWICE};` },
      'a list': { 'Extensions/all.js': `${IMPORT} export const operators = [${TWICE}];` },
      'an object': { 'Extensions/all.mts': `${IMPORT} export default { Twice: ${TWICE} };` },
      CommonJS: { 'Extensions/Twice.cjs': `const { defineOperator } = require('shohin'); exports.Twice = ${TWICE};` },
      'CommonJS with one export': {
        'Extensions/Twice.js': `const { defineOperator } = require('shohin'); module.exports = ${TWICE};`,
      },
      'a helper in a subfolder': {
        'Extensions/index.ts': "export * from './lib/twice.js';",
        'Extensions/lib/twice.ts': MODULE,
      },
      'a top-level await': { 'Extensions/Twice.js': `await Promise.resolve();\n${MODULE}` },
      'UTF-16 and CRLF': { 'Extensions/Twice.ts': Buffer.from(`\uFEFF${MODULE.replaceAll('\n', '\r\n')}`, 'utf16le') },
      'a folder in lower case, with tests in it': {
        'extensions/Twice.ts': MODULE,
        'extensions/Twice.test.ts': 'throw 1',
      },
      'another copy of shohin nearby': {
        'Extensions/Twice.mjs': MODULE,
        'node_modules/shohin/package.json': '{ "name": "shohin", "main": "index.js" }',
        'node_modules/shohin/index.js': 'exports.defineOperator = () => ({});',
      },
      'the operators of RxJS': {
        'Extensions/Twice.ts': `${IMPORT} import { map } from 'rxjs/operators';
          export const Twice = defineOperator({ name: 'Twice', summary: '', inputs: 1, create: ([source]) => source.pipe(map((n: number) => n * 2)) });`,
      },
    }),
  )('%s', async (_, files) => {
    expect((await play(lab(files as Record<string, string>))).lines).toEqual(['2', '4']);
  });

  it('through a link', async (context) => {
    const file = lab({ 'elsewhere/Twice.ts': MODULE });
    linkFolder(context, join(file, '../elsewhere'), join(file, '../Extensions'));
    expect((await play(file)).lines).toEqual(['2', '4']);
  });
});

describe('a module at fault', () => {
  it.each([
    ['does not parse', `${IMPORT}\n\nexport const = 1;`, /Twice\.ts:3: cannot load this extension/],
    ['throws', `${IMPORT}\nthrow new Error('no licence');`, /Twice\.ts:2: cannot load this extension: no licence/],
    ['imports what is not there', "import 'left-padd';", /cannot load this extension: .*left-padd/],
    [
      'defines no behaviour',
      `${IMPORT}\ndefineOperator({ name: 'Twice', inputs: 1 });`,
      /Twice\.ts:2: .*needs one of create/,
    ],
  ])('%s', async (_, code, message) => {
    const { code: exit, stderr } = await runCommand('run-workflow', [lab({ 'Extensions/Twice.ts': code })]);
    expect([exit, /^\s+at /m.test(stderr)]).toEqual([2, false]);
    expect(stderr).toMatch(message);
  });

  it.each([
    ['absent.ts', 'there is no such module or folder'],
    ['task.bonsai', 'not a JavaScript or TypeScript module'],
  ])('--lib %s', async (name, message) => {
    const cwd = join(lab({}), '..');
    const { code, stderr } = await runCommand('run-workflow', ['task.bonsai', '--lib', name], { cwd });
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

it('runs no module that is not needed, or not wanted', async () => {
  const unneeded = lab({ 'Extensions/Twice.ts': MARKING }, workflow([range(0, 1)]));
  const needed = lab({ 'Extensions/Twice.ts': MARKING });
  await loadWorkflow(unneeded);
  await expect(loadWorkflow(needed, { extensions: false })).rejects.toThrow('Twice');
  await runCommand('shohin', ['check', needed]);
  expect([unneeded, needed].map((file) => existsSync(join(file, '../ran')))).toEqual([false, false]);
  await loadWorkflow(needed);
  expect(existsSync(join(needed, '../ran'))).toBe(true);
});

describe('operators given to the API', () => {
  const given = (definition: Partial<OperatorDefinition>) => ({
    operators: [defineOperator({ name: 'Twice', summary: 'For a test.', inputs: 1, ...definition })],
  });
  const file = workflow([range(1, 2), op('lab:Twice'), output]);

  it('belong to one workflow', async () => {
    const [double, triple] = [2, 3].map((factor) => given({ transform: (value: number) => value * factor }));
    const results = await Promise.all([play(file, double), play(file, triple)]);
    expect(results.map(({ values }) => values)).toEqual([
      [2, 4],
      [3, 6],
    ]);
    await expect(loadWorkflow(file)).rejects.toThrow('Twice');
  });

  it('take the place of a standard one only with its namespace', async () => {
    const taking = workflow([range(1, 2), op('rx:Take', { Count: 1 }), output]);
    const Take = { name: 'Take', transform: (value: number) => -value };
    expect((await play(taking, given(Take))).values).toEqual([1]);
    expect((await play(taking, given({ ...Take, namespace: 'Bonsai.Reactive' }))).values).toEqual([-1, -2]);
  });

  it('let a run go idle if they say that they are not live', async () => {
    expect((await play(file, given({ live: false, create: () => NEVER }))).outcome).toBe('idle');
  });

  it.each([
    [{ transform: (value: number) => value / 2 }, /expected Int32, but got 0.5[^]*no `output`/],
    [{ output: Types.String, create: ([source]) => source.pipe(map(() => 1)) }, 'expected String, but got 1'],
    [{ transform: () => undefined }, 'it gave undefined'],
    [{ transform: async () => 1 }, 'it gave a Promise'],
    [{ create: () => [1] }, 'must return an Observable, not a list of 1'],
    [{ transform: () => JSON.parse('{') }, 'JSON'],
    [{ build: () => ({}) }, 'must give a create, transform or filter'],
  ])('fail at their node when they misbehave (%#)', async (definition, message) => {
    const failing = play(file, given(definition as Partial<OperatorDefinition>));
    await expect(failing).rejects.toThrow(message);
    await expect(failing).rejects.toMatchObject({ line: 3, path: ['Twice'] });
  });
});
