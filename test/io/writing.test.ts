import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, vi, type TestContext } from 'vitest';
import { csvLayout } from '../../operators/io/csv-layout.js';
import { Types } from '../../src/dotnet/index.js';
import { ByteBatch } from '../../src/transport/byte-batch.js';
import { startCommand } from '../support/command.js';
import { needsProgram, projectRoot } from '../support/requirements.js';
import { finish, folderWith, start } from './start.js';
import { range, source, type Node } from './workflow-text.js';

const written = (rows: Node, properties = {}) => rows.to('io:CsvWriter', { FileName: 'out.csv', ...properties });
const endless = () => written(range(2_000_000_000).select('new(it as A, "row" as B)'));
const lineCount = (text: string) => text.split('\n').length - 1;
const rowsUpTo = (count: number) => Array.from({ length: count }, (_, index) => `${index},row\n`).join('');

function withLittleRoom(context: TestContext, cwd: string) {
  context.skip(process.platform === 'win32', 'Windows has no limit on the size of a file');
  const command = [process.execPath, join(projectRoot, 'dist', 'run-workflow.js'), 'flow.bonsai'];
  const limited = ['-c', 'ulimit -f 200; exec "$@"', 'sh', ...command];
  return spawnSync(needsProgram(context, 'sh'), limited, { cwd, encoding: 'utf8' });
}

describe('CsvWriter, where it differs from Bonsai', () => {
  it.each([
    ['it + 1', 'Value\n1\n'],
    ['new("café" as Name)', 'Name\ncafé\n'],
    ['new(new("a" as Name) as Animal, Int32?(it) as Count)', 'Animal.Name,Count\na,0\n'],
    [
      'new(999999999 as A, -10 as B, 10.0 as C, Single(1000000000) as D, "a😀" as E)',
      'A,B,C,D,E\n999999999,-10,10,1E+09,a😀\n',
    ],
    ['new(Decimal(1.5) as Price)', 'Price\n1.5\n'],
  ])('writes %s', async (expression, text) => {
    const { read } = await finish([written(range(1).select(expression), { IncludeHeader: true })]);
    expect(read('out.csv')).toBe(text);
  });

  it('finds the columns of a Dynamic value in the value', () => {
    const settings = { Delimiter: null, ListSeparator: null, Selector: null, CompatibilityMode: false };
    const layout = csvLayout(Types.Dynamic, settings);
    const row = { Centroid: { X: 0.1, Y: 4 }, Pair: [true, 'a'], Gap: null };
    expect(layout.header(row)).toBe('Centroid.X,Centroid.Y,Pair.Item1,Pair.Item2,Gap');
    expect(layout.line(row)).toBe('0.10000000000000001,4,True,a,');
  });
});

it('puts the same cell into bytes as into text', () => {
  const settings = { Delimiter: null, ListSeparator: null, Selector: null, CompatibilityMode: false };
  const whole = fc.integer({ min: -1000, max: 2 ** 40 });
  const cells = [
    [Types.Double, whole.map((steps) => steps / 256)],
    [Types.Double, fc.double()],
    [Types.Single, whole.map((steps) => Math.fround(steps / 256))],
    [Types.Int64, whole],
    [Types.String, fc.string({ unit: 'grapheme', maxLength: 50 })],
  ] as const;
  for (const [type, values] of cells) {
    const [layout, batch] = [csvLayout(type, settings), new ByteBatch()];
    const agrees = (value: unknown) => (layout.addLine(batch, value), batch.take().toString() === layout.line(value));
    fc.assert(fc.property(values as fc.Arbitrary<unknown>, agrees), { seed: 1, numRuns: 1000 });
  }
});

describe('however a run ends', () => {
  it('has the rows of a slow run on the disk while it goes on', async () => {
    const { read, run } = await start([written(source('rx:Timer', { Period: 'PT1H' }))]);
    await vi.waitFor(() => expect(read('out.csv')).toBe('0\n'), 3000);
    expect((await run.stop()).outcome).toBe('stopped');
  });

  it('writes the rows of a run that goes idle', async () => {
    const { read, outcome } = await finish([written(source('IntProperty', { Value: 3 }))]);
    expect([read('out.csv'), outcome]).toEqual(['3\n', 'idle']);
  });

  // Windows cannot send a signal to another process.
  it.skipIf(process.platform === 'win32').each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
    ['SIGHUP', 129],
  ] as const)('leaves whole rows, all of them, after %s', async (signal, exitCode) => {
    const cwd = folderWith([endless().select('A').print()]);
    const file = join(cwd, 'out.csv');
    const { child, ended } = startCommand('run-workflow', ['flow.bonsai'], { cwd });
    await vi.waitFor(() => expect(statSync(file).size).toBeGreaterThan(100_000), 20_000);
    child.kill(signal);
    const { code, stdout } = await ended;
    expect(code).toBe(exitCode);
    const text = readFileSync(file, 'utf8');
    expect(lineCount(text)).toBeGreaterThanOrEqual(lineCount(stdout));
    expect(text === rowsUpTo(lineCount(text))).toBe(true);
  });

  it.skipIf(!existsSync('/dev/full')).each([
    ['completes', range(3), Infinity],
    ['is cut short', range(3), 1],
    ['goes on', source('rx:Timer', { Period: 'PT1H' }), Infinity],
  ])('reports a full disk when the source %s', async (_, rows, count) => {
    const writer = written(rows, { FileName: '/dev/full', Overwrite: true });
    await expect(finish([count === Infinity ? writer : writer.take(count)])).rejects.toThrow(/the disk is full/);
  });

  it.for([
    ['io:WriteAllText', { Path: 'out.csv' }],
    ['io:CsvWriter', { FileName: 'out.csv' }],
  ] as const)('leaves the old content whole when %s has no room for the new', ([type, path], context) => {
    const long = range(1).select('"a".PadRight(900000)');
    const cwd = folderWith([long.to(type, { ...path, Overwrite: true })], { 'out.csv': 'old\n' });
    expect(withLittleRoom(context, cwd).status).toBe(1);
    expect([readFileSync(join(cwd, 'out.csv'), 'utf8'), readdirSync(cwd).length]).toEqual(['old\n', 2]);
  });

  it('takes back the row that did not fit', (context) => {
    const cwd = folderWith([endless()]);
    const { status, stderr } = withLittleRoom(context, cwd);
    const text = readFileSync(join(cwd, 'out.csv'), 'utf8');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/cannot write out\.csv: the file is too large/)]);
    expect(text).toBe(rowsUpTo(Math.max(1, lineCount(text))));
  });
});
