import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { BatchFolder } from '../../src/batch/folder.js';
import { readJobTable, sweptValues } from '../../src/batch/job-table.js';
import { Lock } from '../../src/batch/lock.js';
import { Planner } from '../../src/batch/plan.js';
import { sweepPlot } from '../../src/batch/sweep-plot.js';
import { scratch } from '../support/scratch.js';
import { externalize, include, node, op, output, range, workflow } from '../support/workflows.js';

const FILES = {
  'write.bonsai': workflow(
    [op('DoubleProperty'), node('io:CsvWriter'), externalize('Value'), externalize('FileName')],
    [
      [0, 1],
      [2, 0],
      [3, 1, 2],
    ],
  ),
  'choose.bonsai': workflow([externalize('Path'), include('plain.bonsai')]),
  'plain.bonsai': workflow([range(0, 1), output]),
  'other.bonsai': workflow([range(0, 2), output]),
};

async function plan(table, { file = 'write.bonsai', sweeps = {}, common = {} } = {}) {
  const folder = scratch({ ...FILES, 'lists/jobs.csv': table ?? '' });
  const said: string[] = [];
  const variation = {
    table: table === undefined ? undefined : readJobTable(join(folder, 'lists/jobs.csv'), (text) => said.push(text)),
    sweeps: new Map<string, string[]>(Object.entries(sweeps)),
    common,
  };
  const jobs = await new Planner(join(folder, file), {}, new BatchFolder(join(folder, 'out'))).plan(variation, 10);
  return { jobs, folder, said };
}

describe('jobs.csv', () => {
  const clean = 'FileName,Value\ndata/é.csv,0.5\nb.csv,\n';
  it.each([
    ['plain', clean],
    ['with a BOM and CRLF', `\uFEFF${clean.replaceAll('\n', '\r\n')}`],
    ['with CR', clean.replaceAll('\n', '\r')],
    ['in UTF-16 with tabs', Buffer.from(`\uFEFF${clean.replaceAll(',', '\t')}`, 'utf16le')],
    ['with semicolons, decimal commas and backslashes', 'FileName;Value\ndata\\é.csv;0,5\nb.csv;'],
    ['as it is typed, with spaces', 'Value, FileName\n0.5  , "data/é.csv"\n     , b.csv'],
    ['that declares its separator', 'sep=;\nFileName;Value\ndata/é.csv;0.5\nb.csv'],
    ['with quotes, and empty rows and columns', '\n"FileName", Value ,,\n"data/é.csv","0.5",,\n,,,\nb.csv,,,\n'],
  ])('is read %s, with paths from its own folder', async (_, table) => {
    const { jobs, folder } = await plan(table);
    expect(jobs.map(({ properties }) => properties)).toEqual([
      { FileName: join(folder, 'lists/data/é.csv'), Value: '0.5' },
      { FileName: join(folder, 'lists/b.csv') },
    ]);
  });

  it("is read in Excel's code page, with a warning", async () => {
    const { jobs, said } = await plan(Buffer.from('FileName\ncaf\xe9\x80.csv\n', 'latin1'));
    expect([jobs[0].given, said]).toEqual([
      { FileName: 'café€.csv' },
      [expect.stringContaining('If café€.csv is wrong')],
    ]);
  });

  it.each([
    ['Value,Valeu\n1,\n', 1, 'no property Valeu'],
    ['Value\n1\n\n"2\n"\nmany\n', 6, 'cannot set Value'],
    ['Value\n1,5\n', 2, 'cannot set Value'],
    ['Value,Value\n1,2\n', 1, 'two columns'],
    ['Value,FileName\n1,a,b\n', 2, 'has a value but no name'],
    ['Value\n1\n"2\n3\n', 3, 'quotation mark'],
    ['FileName\na.csv\n./a.csv\n', 2, '2 jobs would all write'],
    ['Value\n', undefined, 'no jobs'],
    ['PK\x03\x04', undefined, 'workbook'],
  ])('is refused at its line: %j', async (table, line, message) => {
    await expect(plan(table)).rejects.toMatchObject({ line, message: expect.stringContaining(message) });
  });
});

it('lets a filled cell win over -p, and gives repeats their own folders and seeds', async () => {
  const { jobs } = await plan('Value,FileName\n1,\n1,\n,{out}/a.csv\n', { common: { Value: '2' } });
  expect(jobs.map(({ properties, seed }) => [properties.Value, seed])).toEqual([
    ['1', 10],
    ['1', 11],
    ['2', 10],
  ]);
  expect(new Set(jobs.map(({ name }) => name)).size).toBe(3);
});

it('builds and hashes the workflow for each value that decides the build', async () => {
  const choose = (rows) => plan(`Path\n${rows}`, { file: 'choose.bonsai' });
  const [plain, other] = (await choose('../plain.bonsai\n../other.bonsai')).jobs;
  expect(plain.workflowHash).not.toBe(other.workflowHash);
  await expect(choose('../plain.bonsai\nabsent.bonsai')).rejects.toThrow('absent.bonsai');
});

it('reads a sweep as a row of CSV, and limits the jobs', async () => {
  expect(sweptValues('Steps', '"50,50",10')).toEqual(['50,50', '10']);
  expect(() => sweptValues('Steps', '1,,2')).toThrow('an empty value');
  const many = Array.from({ length: 400 }, (_, index) => String(index));
  await expect(plan(undefined, { sweeps: { Value: many, FileName: many } })).rejects.toMatchObject({ code: 'limit' });
});

it('gives a folder to only one of those that ask at once', async () => {
  const folder = new BatchFolder(scratch());
  const tries = await Promise.allSettled([1, 2, 3].map(() => Lock.take(folder, 0)));
  const [taken, ...others] = tries.filter((it) => it.status === 'fulfilled');
  expect(others).toEqual([]);
  taken.value.release();
  expect((await Lock.take(folder, 0)).round).toBe(2);
});

it("names a plot's lines and ticks by what sets their paths apart", () => {
  const points = ['rat1', 'rat2'].flatMap((rat) =>
    ['1', '2'].map((Gain) => ({ values: { Gain, A: `data/${rat}/a.csv`, B: `data/${rat}/b.csv`, C: 'c' }, result: 1 })),
  );
  for (const against of ['Gain', 'A'])
    expect(
      sweepPlot('error', [against], points)
        .match(/(?<=>)[^<]*rat[^<]*/g)
        ?.slice(0, 2),
    ).toEqual(['rat1', 'rat2']);
});
