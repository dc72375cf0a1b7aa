import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runCommand } from '../support/command.js';
import { projectRoot } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { include, input, node, op, output, range, workflow, writeLine } from '../support/workflows.js';

async function check(files: Record<string, string>, ...args: string[]) {
  const cwd = scratch(files);
  const { code, stdout } = await runCommand('shohin', ['check', '.', '--json', ...args], { cwd });
  return { cwd, code, reports: JSON.parse(stdout) };
}

const select = (Selector: string) => node('MemberSelector', { Selector });

describe('shohin check', () => {
  it('reports every problem at once, with hints, and none that only follows from another', async () => {
    const nodes = [
      range(0, 1),
      op('rx:Timestamp'),
      select('Vlaue'),
      select('X'),
      node('rx:PublishSubject', { Name: 'Reward' }),
      node('SubscribeSubject', { Name: 'Rewrad' }),
      op('rx:Take', { Count: 'two', Colour: 'red' }),
    ];
    const { code, reports } = await check({
      'a.bonsai': workflow(nodes, [
        [0, 1],
        [1, 2],
        [2, 3],
        [3, 4],
        [5, 6],
      ]),
    });
    expect(code).toBe(2);
    expect(reports[0].errors).toMatchObject([
      { file: 'a.bonsai', line: 4, path: ['MemberSelector'], hint: 'did you mean Value?' },
      { line: 7, code: 'unknown-subject', hint: 'did you mean Reward?' },
      { line: 8, code: 'bad-value' },
    ]);
    expect(reports[0].warnings).toMatchObject([{ line: 8, code: 'unknown-property' }]);
  });

  it('lists what is missing by package, checks on past it, and runs nothing', async () => {
    const nodes = [
      op('cv:CameraCapture'),
      select('Centroid.X'),
      node('io:CsvWriter', { FileName: 'rows.csv' }),
      include('BonVision:Primitives.DrawQuad.bonsai'),
      node('SubscribeSubject', { Name: 'Draw' }),
    ];
    const xml = workflow(
      nodes,
      [
        [0, 1],
        [1, 2],
      ],
      { cv: 'Bonsai.Vision;assembly=Bonsai.Vision' },
    );
    const { cwd, code, reports } = await check({ 'a.bonsai': xml });
    expect([code, reports[0].errors]).toEqual([0, []]);
    expect(reports[0].missing).toMatchObject([
      { kind: 'include', package: 'BonVision', name: 'BonVision:Primitives.DrawQuad.bonsai' },
      { kind: 'operator', package: 'Bonsai.Vision', name: 'Bonsai.Vision.CameraCapture', uses: [{ line: 2 }] },
    ]);
    expect(existsSync(join(cwd, 'rows.csv'))).toBe(false);
  });

  it('checks a file that is only ever included where it is included', async () => {
    const part = workflow([input, select('Length'), output]);
    const good = await check({
      'main.bonsai': workflow([op('StringProperty'), include('part.bonsai')]),
      'part.bonsai': part,
    });
    expect([good.code, good.reports[1]]).toMatchObject([
      0,
      { file: 'part.bonsai', errors: [], includedIn: ['main.bonsai'] },
    ]);
    const bad = await check({ 'main.bonsai': workflow([range(0, 1), include('part.bonsai')]), 'part.bonsai': part });
    expect(bad.reports[0].errors).toMatchObject([{ file: 'part.bonsai', line: 3, path: ['part', 'MemberSelector'] }]);
  });

  it('only warns of the subjects that a part expects, when nothing includes it', async () => {
    const listening = workflow([node('SubscribeSubject', { Name: 'Lick' }), include('Extensions\\Inner.bonsai')], []);
    const files = { 'Extensions/Part.bonsai': listening, 'Extensions/Inner.bonsai': workflow([]), LICENSE: '' };
    const part = await check(files);
    expect([part.code, part.reports[1].warnings]).toMatchObject([0, [{ code: 'unknown-subject', line: 2 }]]);
    expect((await check({ ...files, 'main.bonsai': workflow([include('Extensions/Part.bonsai')]) })).code).toBe(2);
  });

  it('finds a cycle among files that all include each other, and goes on past a broken file', async () => {
    const { code, reports } = await check({
      'a.bonsai': workflow([include('b.bonsai')]),
      'b.bonsai': workflow([include('a.bonsai')]),
      'c.bonsai': '<',
    });
    expect([code, reports[0].errors[0].code, reports[2].errors[0].code]).toEqual([2, 'include-cycle', 'bad-xml']);
  });

  it("runs an extension's code only when asked to", async () => {
    const module = `import { defineOperator } from 'shohin';
      export const Laser = defineOperator({ name: 'Laser', summary: '', inputs: 1, transform: (value) => value });`;
    const files = { 'a.bonsai': workflow([range(0, 1), op('lab:Laser'), writeLine]), 'Extensions/Laser.js': module };
    expect((await check(files)).reports[0].missing).toHaveLength(1);
    expect((await check(files, '--extensions')).reports[0].missing).toEqual([]);
  });

  it('makes a missing operator an error with --strict, and guesses at a slip', async () => {
    const files = { 'a.bonsai': workflow([range(0, 1), op('rx:Tkae')]) };
    expect((await check(files)).code).toBe(0);
    expect(await check(files, '--strict')).toMatchObject({
      code: 2,
      reports: [{ errors: [{ code: 'missing-operators', line: 3, hint: 'did you mean Take?' }] }],
    });
  });

  it('says a thing once, with the other lines where it holds', async () => {
    const take = op('rx:Take', { Cuont: 1 });
    const cwd = scratch({ 'a.bonsai': workflow([range(0, 1), take, take, take]) });
    const { stdout } = await runCommand('shohin', ['check', '.'], { cwd });
    expect(stdout.match(/has no property Cuont/g)).toHaveLength(1);
    expect(stdout).toContain('and 2 more, on lines 4, 5');
  });

  it('warns of a list whose elements CsvWriter leaves out', async () => {
    const lists = [range(0, 4), op('rx:BufferCount', { Count: 2 })];
    const writer = node('io:CsvWriter', { FileName: 'a.csv' });
    const { reports } = await check({
      'nested.bonsai': workflow([...lists, op('rx:ElementIndex'), writer]),
      'plain.bonsai': workflow([...lists, writer]),
    });
    expect(reports.map(({ warnings }) => warnings.map(({ message }) => message))).toEqual([
      [expect.stringContaining('the elements of Value are not written')],
      [],
    ]);
  });

  it('refuses a folder with no workflow, so that a wrong path does not pass', async () => {
    expect(await runCommand('shohin', ['check', scratch()])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/no \.bonsai file/),
    });
  });
});

describe('shohin operators', () => {
  it('describes an operator, by an obsolete name too', async () => {
    const { stdout } = await runCommand('shohin', ['operators', 'ElementCountWindow', '--json']);
    expect(JSON.parse(stdout)).toMatchObject([
      { name: 'WindowCount', properties: [{ name: 'Count', default: '0' }, { name: 'Skip' }] },
    ]);
  });

  it('is what the reference page holds (npm run docs makes it again)', async () => {
    const { stdout } = await runCommand('shohin', ['operators', '--markdown']);
    expect(readFileSync(join(projectRoot, 'docs', 'operators.md'), 'utf8')).toBe(stdout);
  });
});
