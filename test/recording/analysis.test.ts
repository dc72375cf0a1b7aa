import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../../scripts/simulation/random.mjs';
import { runCommand } from '../support/command.js';
import { decode, filesOf, fixture, session, table, turningHead } from './lab.js';

const track = session();
const intervals = (...spans: number[][]) => table('start,stop', spans);
const estimatesOf = ({ rows }, from = 0, to = Infinity) =>
  rows.filter(([time]) => time >= from && time < to).map((row) => row.slice(2));

describe('the estimator', { timeout: 60_000 }, () => {
  it.each([
    { Bandwidth: 5 },
    { Sigma: 1 },
    { Method: 'KernelDensity' },
    { DistanceThreshold: 2 },
    { KernelLimit: 900 },
    { Mask: false },
  ])('is Bonsai with %j, which Adaptive refuses', async (tuning) => {
    const [folder, [name]] = [filesOf(track), Object.keys(tuning)];
    const { printed, logged } = await decode(folder, tuning);
    expect([printed, logged]).toEqual([
      expect.stringMatching(/Estimator +Bonsai/),
      expect.stringContaining(`${name} is set, so the estimator is Bonsai`),
    ]);
    expect((await decode(folder, { ...tuning, Estimator: 'Adaptive' })).refusal).toContain(
      `${name} is only for the Bonsai`,
    );
  });

  // As commit 40bd7a0 printed them, with the sum of its estimates.
  it.each([
    [{}, 11.72, 20.26, 100512.3],
    [{ BinWidth: 0.2, Method: 'KernelCompression', Mask: true, Smooth: true }, 11.81, 18.96, 25692.55],
  ])(
    "gives the released workflow's numbers with %j, in a copy of it and as Bonsai",
    async (more, median, mean, sum) => {
      const folder = filesOf(session({ axes: 2, units: 30 }));
      const runs = [
        await decode(folder, more, fixture('decode-40bd7a0.bonsai')),
        await decode(folder, { ...more, Estimator: 'Bonsai' }),
      ];
      for (const run of runs) {
        expect(run).toMatchObject({ median, mean });
        expect(run.rows.reduce((total, row) => total + row[3] + row[4], 0)).toBeCloseTo(sum, 1);
      }
    },
  );

  it.each(['Adaptive', 'Bonsai'])('%s gives the same bytes whatever BatchSize is', async (Estimator) => {
    const folder = filesOf(track);
    const written = async (BatchSize: number) => (await decode(folder, { Estimator, BatchSize })).read('out.csv');
    expect(await written(3)).toBe(await written(32));
  });

  it('is the one that was saved, and Bonsai if asked', async () => {
    const folder = filesOf(track);
    const again = async (more) => (await decode(folder, { Split: 0.5, ...more })).rows;
    const [adaptive, bonsai] = [
      await again({ SaveModel: 'a', Steps: 40 }),
      await again({ SaveModel: 'b', Steps: 40, Estimator: 'Bonsai' }),
    ];
    expect(await again({ Model: 'a' })).toEqual(adaptive);
    expect(await again({ Model: 'b' })).toEqual(bonsai);
    expect((await again({ Model: 'a', Estimator: 'Bonsai' })).map((row) => row[2])).toEqual(
      bonsai.map((row) => row[2]),
    );
    expect((await decode(folder, { Model: 'b', Estimator: 'Adaptive' })).refusal).toContain('saved with Bonsai');
  });

  it("matches a saved model's axes by name", async () => {
    const folder = filesOf(session({ axes: 2 }));
    const first = await decode(folder, { SaveModel: 'model', Steps: 12 });
    expect((await decode(folder, { Model: 'model', Split: 0.5, Axes: 'y,x' })).rows).toEqual(first.rows);
  });
});

describe('intervals', { timeout: 60_000 }, () => {
  const files = { 'first.csv': intervals([30, 60], [0, 35]), 'second.csv': intervals([60, 120]) };

  it.each([
    { EncodeIntervals: 'first.csv' },
    { DecodeIntervals: 'second.csv' },
    { EncodeIntervals: 'first.csv', DecodeIntervals: 'second.csv' },
  ])('in %j do what Split does', async (properties) => {
    const folder = filesOf(track, files);
    expect((await decode(folder, properties)).rows).toEqual((await decode(folder)).rows);
  });

  it.each(['Adaptive', 'Bonsai'])('are each decoded afresh by %s', async (Estimator) => {
    const folder = filesOf(track, {
      ...files,
      'two.csv': intervals([70, 80], [100, 110]),
      'one.csv': intervals([100, 110]),
    });
    const decoded = (DecodeIntervals: string) =>
      decode(folder, { Estimator, EncodeIntervals: 'first.csv', DecodeIntervals });
    const [two, one] = [await decoded('two.csv'), await decoded('one.csv')];
    expect([two.rows.length, two.rows[199][0], two.rows[200][0]]).toEqual([400, 79.95, 100]);
    expect(two.rows.slice(200)).toEqual(one.rows);
  });

  it('are decoded where there is no tracking', async () => {
    const folder = filesOf(
      { ...track, positions: track.positions.slice(0, 1601) },
      { 'sleep.csv': intervals([90, 110]) },
    );
    const { rows, printed } = await decode(folder, { DecodeIntervals: 'sleep.csv' });
    expect([rows.length, rows[0].slice(0, 2)]).toEqual([400, [90, NaN]]);
    expect(rows.filter(([, , x], bin) => Math.abs(x - track.positions[1800 + bin][1]) < 15).length).toBeGreaterThan(
      360,
    );
    expect(printed).toMatch(/Error +not known/);
  });

  it('that overlap get a warning', async () => {
    const { warnings } = await decode(filesOf(track, files), {
      EncodeIntervals: 'first.csv',
      DecodeIntervals: 'first.csv',
    });
    expect(warnings).toContainEqual(
      expect.stringContaining('1,200 bins of DecodeIntervals are in EncodeIntervals too'),
    );
  });

  it.each([
    [{ EncodeIntervals: 'late.csv' }, 'EncodeIntervals, which run from 500 to 600 s, hold no bin'],
    [{ EncodeIntervals: 'first.csv', DecodeIntervals: 'second.csv', Split: 0.5 }, 'nothing to decide'],
    [{ Folds: 1 }, 'Folds is 1'],
    [{ Folds: 3, Split: 0.5 }, 'both set'],
    [{ MinSpeed: 1e6 }, 'never moves at MinSpeed'],
    [{ Period: -1 }, 'Period is -1'],
    [{ Period: 100, MinRange: 0, MaxRange: 50 }, 'is not its Period'],
  ])('and the rest refuse %j', async (properties, cause) => {
    const folder = filesOf(track, { ...files, 'late.csv': intervals([500, 600]) });
    expect((await decode(folder, properties)).refusal).toContain(cause);
  });
});

describe('MinSpeed', () => {
  it('leaves what the animal does at rest out of the model and the score', async () => {
    const rests = (time: number) => time % 30 >= 20;
    const positions = track.positions.map(([time, x]) => [time, rests(time) ? 0 : x]);
    const withNoise = (unit: number) => ({
      positions,
      spikes: [
        ...track.spikes,
        ...positions
          .filter(([time]) => rests(time - 1) && rests(time + 1) && time < 60)
          .map(([time]) => [time + 0.01, unit]),
      ],
    });
    const [one, other] = [
      await decode(filesOf(withNoise(3)), { MinSpeed: 1, Sigma: 2 }),
      await decode(filesOf(withNoise(9)), { MinSpeed: 1, Sigma: 2 }),
    ];
    expect(one.rows).toEqual(other.rows);
    const scored = one.rows.filter((row) => row[4] === 1);
    expect([one.rows.length, scored.some(([time]) => rests(time - 0.3) && rests(time + 0.3))]).toEqual([1200, false]);
    expect(one.mean).toBeCloseTo(
      scored.reduce((total, [, x, decoded]) => total + Math.abs(x - decoded), 0) / scored.length,
      2,
    );
  });
});

describe('Folds', { timeout: 60_000 }, () => {
  it.each([{ Estimator: 'Adaptive' }, { Estimator: 'Bonsai' }, { Smooth: true }])(
    'decodes each block with a model of the rest, for %j',
    async (more) => {
      const folder = filesOf(track, { 'block.csv': intervals([40, 80]) });
      const grid = { MinRange: 0, MaxRange: 100, ...more };
      const [all, block] = [
        await decode(folder, { ...grid, Folds: 3 }),
        await decode(folder, { ...grid, DecodeIntervals: 'block.csv' }),
      ];
      expect(all.rows.map(([time]) => time)).toEqual(track.positions.slice(0, -1).map(([time]) => time));
      expect(estimatesOf(all, 40, 80)).toEqual(estimatesOf(block));
    },
  );

  it('gives the same on one core as on two', async () => {
    const folder = filesOf(session({ axes: 2 }));
    const written = async (SHOHIN_CORES: string) => {
      const properties = [
        'Position=position.csv',
        'Spikes=spikes.csv',
        'Folds=3',
        'Estimator=Bonsai',
        'Steps=95',
        'Output=out.csv',
      ];
      await runCommand('run-workflow', ['decode.bonsai', ...properties.flatMap((text) => ['-p', text])], {
        cwd: folder,
        env: { SHOHIN_CORES },
      });
      return readFileSync(join(folder, 'out.csv'), 'utf8');
    };
    expect(await written('2')).toBe(await written('1'));
  });
});

describe('Period', { timeout: 60_000 }, () => {
  const head = turningHead();

  it.each([{ Estimator: 'Adaptive' }, { Estimator: 'Bonsai' }, { BinWidth: 0.2 }])(
    'makes the seam a place like any other, for %j',
    async (more) => {
      const turned = { ...head, positions: head.positions.map(([time, angle]) => [time, ((angle + 270) % 360) - 180]) };
      const [plain, other] = [
        await decode(filesOf(head), { Period: 360, ...more }),
        await decode(filesOf(turned), { Period: 360, ...more }),
      ];
      expect(plain.mean).toBeLessThan(15);
      expect(other.mean / plain.mean).toBeCloseTo(1, 1);
      expect(other.printed).toMatch(/MinRange +-180\nMaxRange +180/);
      expect(plain.warnings.join()).not.toMatch(/wraps|chance/);
    },
  );
});

describe('Marks', { timeout: 60_000 }, () => {
  it.each(['Adaptive', 'Bonsai'])('are decoded by %s nearly as well as sorted spikes', async (Estimator) => {
    const random = createRandom(1);
    const feature = (mean: number) => (60 + 50 * mean + 20 * random.uniform()).toFixed(1);
    const rows = track.spikes.map(([time, unit]) => [time, unit >> 2, feature(unit & 1), feature((unit >> 1) & 1)]);
    const folder = filesOf(track, { 'marks.csv': table('time,tetrode,a,b', rows) });
    const unsorted = { Estimator, Spikes: 'marks.csv', Marks: 'a,b' };
    const run = await decode(folder, { ...unsorted, SaveModel: 'model' });
    expect(run.mean).toBeLessThan(1.3 * (await decode(folder, { Estimator })).mean);
    expect((await decode(folder, { ...unsorted, Model: 'model', Split: 0.5 })).mean).toBe(run.mean);
    expect((await decode(folder, { Model: 'model' })).refusal).toContain('the model is for marks of 2 features');
  });
});
