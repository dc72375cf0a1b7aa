import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as testing from 'shohin/testing';
import { describe, expect, it } from 'vitest';
import { runCommand } from '../support/command.js';
import { scratch } from '../support/scratch.js';
import { externalize, op } from '../support/workflows.js';
import { hardware, member, rig, subject, timer } from './rig.js';

const init = (cwd, ...args) => runCommand('shohin', ['test', 'init', ...args], { cwd });

/** Runs the tests in a written file here, and gives their names. */
async function runWritten(file) {
  const tests = [];
  const add = Object.assign((name, body) => tests.push([name, body]), {
    todo: (name) => tests.push([`todo: ${name}`]),
  });
  const code = readFileSync(file, 'utf8')
    .replace(/^import .*$/gm, '')
    .replace('import.meta.url', 'url');
  const given = { ...testing, expect, it: add, describe: (_, body) => body(), url: pathToFileURL(file) };
  new Function(...Object.keys(given), code)(...Object.values(given));
  for (const [, body] of tests) await body?.();
  return tests.map(([name]) => name);
}

describe('shohin test init', () => {
  const task = rig(
    [hardware('Camera'), member('X'), subject("It's\u2028throw 1")],
    [externalize('Period'), timer('PT1S'), op('ard:DigitalOutput')],
  );

  it('writes a test that passes, and lists what there is to drive', async () => {
    const cwd = scratch({ 'rig #1/task.bonsai': task });
    const { code, stdout } = await init(cwd, 'rig #1/task.bonsai', '-o', 'tests/first.test.js');
    expect(code).toBe(0);
    expect(stdout).toMatch(
      /push\(key, value\)\n {2}'Camera': Dynamic[^]*'DigitalOutput'[^]*'Period': TimeSpan\? = 00:00:00/,
    );
    expect(await runWritten(join(cwd, 'tests/first.test.js'))).toEqual(['runs for five seconds']);
  });

  it('says why a workflow does not last, and leaves that test to do', async () => {
    const cwd = scratch({ 'task.bonsai': rig([op('io:ReadAllText', { Path: 'settings.json' })]) });
    expect((await init(cwd, 'task.bonsai')).stderr).toMatch(/does not last.*settings.json/);
    expect(await runWritten(join(cwd, 'task.test.js'))).toEqual(['builds', 'todo: runs for five seconds']);
  });

  it('tells nodes of one type apart by a property, and by a line only if it must', async () => {
    const pins = [4, 5, 5].map((Pin) => [timer('PT1S'), op('ard:DigitalOutput', { Pin })]);
    const cwd = scratch({ 'task.bonsai': rig(...pins) });
    const { stdout } = await init(cwd, 'task.bonsai', '--no-env');
    expect(stdout).toMatch(/'DigitalOutput\[Pin=4\]'\n {2}'DigitalOutput:\d+'\n {2}'DigitalOutput:\d+'/);
    expect(readFileSync(join(cwd, 'task.test.js'), 'utf8')).toContain('environment: false');
  });

  it('never replaces a file', async () => {
    const cwd = scratch({ 'task.bonsai': task });
    writeFileSync(join(cwd, 'task.test.js'), 'mine');
    expect((await init(cwd, 'task.bonsai')).code).toBe(2);
    expect(readFileSync(join(cwd, 'task.test.js'), 'utf8')).toBe('mine');
  });
});
