import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  linkSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { readTracking } from '../../src/recording/formats/index.js';
import { mostInformative } from '../../src/recording/report/place-fields.js';
import { needsProgram } from '../support/requirements.js';
import { decode, filesOf, session, table } from './lab.js';

const track = session();

describe('the outputs', { timeout: 60_000 }, () => {
  it.each([{}, { Folds: 2 }])(
    "have a posterior on the summary's grid that peaks at each estimate, with %j",
    async (more) => {
      const folder = filesOf(session({ axes: 2 }));
      const run = await decode(folder, {
        Estimator: 'Bonsai',
        Steps: '9,7',
        Posterior: 'p.npy',
        Summary: 's.json',
        ...more,
      });
      const [bytes, summary] = [readFileSync(join(folder, 'p.npy')), JSON.parse(run.read('s.json'))];
      expect(bytes.toString('latin1', 10, 128).trim()).toBe(
        `{'descr': '<f4', 'fortran_order': False, 'shape': (${run.rows.length}, 9, 7), }`,
      );
      const values = new Float32Array(new Uint8Array(bytes.subarray(128)).buffer);
      expect(values.length).toBe(63 * summary.bins);
      const misses = run.rows.filter(([, , , x, y], bin) => {
        const row = values.subarray(63 * bin, 63 * (bin + 1));
        const peak = row.indexOf(Math.max(...row));
        return Math.hypot(summary.grid[0][Math.floor(peak / 7)] - x, summary.grid[1][peak % 7] - y) > 1e-3;
      });
      expect(misses).toEqual([]);
      expect(summary).toMatchObject({
        medianError: expect.closeTo(run.median, 1),
        meanError: expect.closeTo(run.mean, 1),
        settings: { Estimator: 'Bonsai', Steps: [9, 7] },
      });
    },
  );

  it('keep the warnings in the summary', async () => {
    const run = await decode(filesOf({ ...track, spikes: track.spikes.filter(([time]) => time < 90) }), {
      Summary: 's.json',
    });
    expect(JSON.parse(run.read('s.json')).warnings).toContainEqual(expect.stringContaining('the spikes stop'));
  });

  it('may be NWB, which holds what the CSV file does', async () => {
    const folder = filesOf(track);
    const { rows } = await decode(folder);
    await decode(folder, { Output: 'out.nwb' });
    const { times, positions, part } = await readTracking(join(folder, 'out.nwb'));
    expect([part, [...times]]).toEqual(['/processing/decoding/Position/decoded_position', rows.map(([time]) => time)]);
    expect([...positions]).toEqual(rows.map((row) => expect.closeTo(row[2], 4)));
  });

  it.for(['Output', 'Plot', 'Posterior', 'Summary'])('never let %s replace an input, by any name', async (output) => {
    const folder = filesOf(track, { 'run.csv': 'start,stop\n0,60\n' });
    linkSync(join(folder, 'position.csv'), join(folder, 'alias'));
    const contents = () => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
    const before = contents();
    for (const input of ['spikes.csv', 'alias', 'run.csv']) {
      expect((await decode(folder, { EncodeIntervals: 'run.csv', [output]: input })).refusal).toMatch(
        /(reads|writes) it/,
      );
    }
    expect(contents()).toEqual(before);
  });

  it('never replace a file of the model that is saved', async () => {
    const run = await decode(filesOf(track), { SaveModel: 'model', Summary: 'model/shohin.json' });
    expect(run.refusal).toMatch(/WriteSummary .* writes it/);
  });

  // The other ends are in this process, so a run that blocked on a pipe would never end.
  it.skipIf(process.platform === 'win32')('go to a named pipe, as an input may come from one', async (context) => {
    const folder = filesOf(track);
    const at = (name: string) => join(folder, name);
    execFileSync(needsProgram(context, 'mkfifo'), [at('in'), at('out')]);
    const running = decode(folder, { Spikes: 'in', Summary: 'out' });
    await writeFile(at('in'), readFileSync(at('spikes.csv')));
    await vi.waitUntil(() => existsSync(at('out.csv')), 50_000);
    expect(JSON.parse(await readFile(at('out'), 'utf8')).bins).toBe((await running).rows.length);
  });

  it('never replace a workflow', async () => {
    const run = await decode(filesOf(track, { 'mine.bonsai': 'mine' }), { Plot: 'mine.bonsai' });
    expect([run.refusal, run.read('mine.bonsai')]).toEqual([expect.stringContaining('it is a workflow'), 'mine']);
  });

  it.skipIf(process.platform === 'win32')('are written through links, and keep their permissions', async () => {
    const folder = filesOf(track);
    writeFileSync(join(folder, 'kept.npy'), 'old');
    chmodSync(join(folder, 'kept.npy'), 0o600);
    symlinkSync('kept.npy', join(folder, 'link.npy'));
    await decode(folder, { SaveModel: 'model' });
    const guarded = ['model', 'model/shohin.json'].map((name) => join(folder, name));
    for (const path of guarded) chmodSync(path, 0o700);
    await decode(folder, { Posterior: 'link.npy', SaveModel: 'model' });
    expect(guarded.map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o700]);
    const { mode, size } = statSync(join(folder, 'kept.npy'));
    expect([lstatSync(join(folder, 'link.npy')).isSymbolicLink(), mode & 0o777, size]).toEqual([
      true,
      0o600,
      128 + 1200 * 64 * 4,
    ]);
  });
});

describe('the plot', { timeout: 60_000 }, () => {
  it('draws the true position where it is, also outside the grid, with its unit of measure', async () => {
    const folder = filesOf(track, { 'cm.csv': table('time,X (cm)', track.positions) });
    const svg = (await decode(folder, { Position: 'cm.csv', MinRange: 30, MaxRange: 60, Plot: 'p.svg' })).read('p.svg');
    const heights = [.../d="([^"]*)" stroke="#1f2933"/.exec(svg)![1].matchAll(/ ([\d.]+)/g)].map(([, y]) => Number(y));
    const truth = track.positions.slice(1200, -1).map(([, x]) => x);
    const [least, most] = [Math.min(...truth), Math.max(...truth)];
    const [top, bottom] = [Math.min(...heights), Math.max(...heights)];
    expect(heights.map((y) => most - ((y - top) / (bottom - top)) * (most - least))).toEqual(
      truth.map((x) => expect.closeTo(x, 0)),
    );
    for (const text of ['outside the grid', 'x (cm)', 'error (cm)', 'mean error', '95% region'])
      expect(svg).toContain(text);
  });

  it('ranks units by the information in a spike, passing over those that hardly fire', () => {
    const units = [
      { name: 'noise', spikes: 9000, rates: [100, 160] },
      { name: 'rare', spikes: 2, rates: [0, 0.01] },
      { name: 'place', spikes: 200, rates: [0.2, 3] },
    ];
    const fields = { minRange: [0], maxRange: [1], steps: [2], occupancy: [0.5, 0.5], units };
    expect(mostInformative(fields, 3).map(({ name }) => name)).toEqual(['place', 'noise', 'rare']);
  });
});
