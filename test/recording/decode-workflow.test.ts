import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadWorkflow } from 'shohin';
import { describe, expect, it } from 'vitest';
import { simulateOpenField } from '../../scripts/simulation/open-field.mjs';
import { runCommand } from '../support/command.js';
import { needsShared, projectRoot } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';

const small = { axes: 1, seconds: 120, units: 16 };
const files = { Position: 'position.csv', Spikes: 'spikes.csv' };

function folderWith(options = {}, change = (position: string) => position) {
  const { position, spikes } = simulateOpenField({ ...small, ...options });
  return scratch({ 'position.csv': change(position), 'spikes.csv': spikes });
}

async function decode(cwd: string, properties: Record<string, unknown> = {}, ...flags: string[]) {
  const settings = Object.entries(properties).flatMap(([name, value]) => ['-p', `${name}=${value}`]);
  const result = await runCommand('run-workflow', ['decode.bonsai', ...settings, ...flags], { cwd });
  const [, error, chance] = (/Median error +(\S+) \(chance (\S+)\)/.exec(result.stdout) ?? []).map(Number);
  return { ...result, error, chance };
}

const tableIn = (folder: string, name: string) =>
  readFileSync(join(folder, name), 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
const estimatesIn = (folder: string, name: string) => tableIn(folder, name).map((row) => row.slice(-2));

describe('decode.bonsai', { timeout: 60_000 }, () => {
  it('decodes the simulated recording, saying that it is one, and writes what is asked for', async () => {
    const folder = scratch();
    const { code, stdout, stderr, error, chance } = await decode(folder, {
      Output: 'out/decoded.csv',
      Plot: 'decoded.svg',
    });
    expect([code, error < chance / 4]).toEqual([0, true]);
    expect(stderr).toContain('simulated');
    expect(stdout).toMatch(
      /Units +48\nAxes +x, y\nEstimator +Adaptive\n[^]*Steps +\d+, \d+\n[^]*Mean error [^]*95% region [^]*Time a row +[\d.]+ µs/,
    );
    const [header, ...rows] = tableIn(folder, 'out/decoded.csv');
    expect([header.join(), rows.length, rows[0][0]]).toEqual(['time,x,y,x_decoded,y_decoded,spread', 7200, '240']);
    expect(readFileSync(join(folder, 'decoded.svg'), 'utf8')).toMatch(/^<svg [^]*Place fields[^]*<\/svg>\n$/);
  });

  it('ships the recording that its script makes', () => {
    const shipped = (name: string) => readFileSync(join(projectRoot, 'workflows', 'simulated', name), 'utf8');
    expect({ position: shipped('position.csv'), spikes: shipped('spikes.csv') }).toEqual(simulateOpenField());
  });

  it.for([
    ['open-field', 0.165],
    ['linear-track', 22],
    ['w-maze', 21],
  ] as const)('decodes %s to within %d, and doubts nothing', async ([name, most], context) => {
    const { error, stderr } = await decode(needsShared(context, 'data', name), files);
    expect(error).toBeLessThanOrEqual(most);
    expect(stderr).not.toContain('warning');
  });

  it('gives from NWB what it gives from CSV, and writes NWB with a thread of its own', async (context) => {
    const [folder, csv] = [scratch(), needsShared(context, 'data', 'linear-track')];
    const Recording = needsShared(context, 'data', 'nwb', 'linear-track.nwb');
    const { code, error } = await decode(folder, { Recording, Output: 'out.nwb' });
    expect([code, error]).toEqual([0, (await decode(csv, files)).error]);
    expect(readFileSync(join(folder, 'out.nwb'), 'latin1').slice(1, 4)).toBe('HDF');
  });

  it('ends with its error when the NWB file, for which the library is already loading, is absent', async () => {
    const { code, stderr } = await decode(scratch(), { Recording: 'absent.nwb' });
    expect([code, stderr]).toEqual([1, expect.stringContaining('absent.nwb')]);
  });

  it.each([
    { size: 0.002, rate: 120 },
    { size: 50_000, rate: 5, seconds: 300 },
    { axes: 3, rate: 10, seconds: 400, units: 150 },
  ])('needs no settings for %j', async (options) => {
    const { error, chance } = await decode(folderWith(options), files);
    expect(error).toBeLessThan(chance / 2);
  });

  it("gives the same estimates whatever the decoded part's positions are", async () => {
    const scrambled = (text: string) =>
      text.replace(/^([\d.]+),.*$/gm, (row, time) => (time < 60 ? row : `${time},${-7 * time}`));
    const folders = [folderWith(), folderWith({}, scrambled)];
    const [honest, misled] = await Promise.all(
      folders.map((folder) => decode(folder, { ...files, Output: 'out.csv' })),
    );
    expect(estimatesIn(folders[1], 'out.csv')).toEqual(estimatesIn(folders[0], 'out.csv'));
    expect(misled.error).toBeGreaterThan(100 * honest.error);
  });

  it('takes overrides', async () => {
    const overrides = {
      Split: 0.75,
      BinWidth: 0.1,
      Units: '1,2,3',
      MinRange: -5,
      MaxRange: 105,
      Steps: 23,
      Bandwidth: 6,
      Sigma: 9,
    };
    const folder = folderWith();
    const { stdout } = await decode(folder, { ...files, ...overrides, Method: 'KernelCompression', Output: 'out.csv' });
    expect(stdout).toMatch(/Units +3 [^]*MinRange +-5\nMaxRange +105\nSteps +23\nBandwidth +6\nSigma +9\n/);
    const rows = tableIn(folder, 'out.csv').slice(1);
    expect([rows.length, rows[1][0], rows.every(([, , x]) => Number(x) % 5 === 0)]).toEqual([300, '90.1', true]);
  });

  it('does better with the smoother', async () => {
    const folder = folderWith();
    const [filtered, smoothed] = await Promise.all([decode(folder, files), decode(folder, { ...files, Smooth: true })]);
    expect(smoothed.error).toBeLessThan(filtered.error);
  });

  it('keeps the estimate near visited places with the mask', async () => {
    const folder = folderWith();
    const farthest = async (Mask: boolean) => {
      await decode(folder, { ...files, MaxRange: 150, Bandwidth: 10, Mask, Output: 'out.csv' });
      return Math.max(
        ...estimatesIn(folder, 'out.csv')
          .slice(1)
          .map(([x]) => Number(x)),
      );
    };
    expect(await farthest(false)).toBeGreaterThan(107);
    expect(await farthest(true)).toBeLessThan(107);
  });

  it('saves its model, and decodes the same with it, or with no positions at all', async () => {
    const folder = folderWith();
    await decode(folder, { ...files, SaveModel: 'model', Output: 'first.csv' });
    await decode(folder, { ...files, Model: 'model', Split: 0.5, Output: 'again.csv' });
    expect(tableIn(folder, 'again.csv')).toEqual(tableIn(folder, 'first.csv'));

    const { code } = await decode(folder, {
      Spikes: 'spikes.csv',
      Model: 'model',
      Output: 'blind.csv',
      Plot: 'blind.svg',
    });
    const [header, ...rows] = tableIn(folder, 'blind.csv');
    expect([code, header.join()]).toEqual([0, 'time,x_decoded,spread']);
    const truth = tableIn(folder, 'position.csv').slice(2);
    const near = rows.filter(([time, x]) => Math.abs(Number(x) - Number(truth[Math.round(Number(time) * 30)][1])) < 15);
    expect(near.length).toBeGreaterThan(0.9 * 3600);
    expect((await decode(folder, { ...files, Model: 'model', Sigma: 2 })).stderr).toContain(
      'Sigma cannot be set for a saved model',
    );
  });

  it.each([
    [{ Position: 'position.csv' }, 'Position is set, but Spikes is not'],
    [{ Spikes: 'spikes.csv' }, 'Spikes is set, but Position is not'],
    [{ ...files, Position: 'bad.csv' }, /bad\.csv:3: .*"oops" in column "x" is not a number/],
    [{ ...files, Spikes: 'absent.csv' }, /absent\.csv: .*no such file/],
    [{ ...files, Plot: '.' }, 'it is a folder'],
    [{ ...files, Plot: 'out.csv' }, /out\.csv: .* writes it/],
    [{ ...files, Output: 'spikes.csv' }, /spikes\.csv: .* writes it/],
    [{ ...files, Split: 1 }, 'nothing to decode'],
    [{ ...files, Speed: -1 }, 'Speed must be at least 0'],
  ])('refuses %j, and writes nothing', async (properties, cause) => {
    const { position, spikes } = simulateOpenField(small);
    const folder = scratch({ 'position.csv': position, 'spikes.csv': spikes, 'bad.csv': 'time,x\n0,1\n1,oops\n' });
    const { code, stderr } = await decode(folder, { Output: 'out.csv', ...properties });
    expect(stderr).toMatch(cause);
    expect([code, readdirSync(folder), readFileSync(join(folder, 'spikes.csv'), 'utf8') === spikes]).toEqual([
      1,
      ['bad.csv', 'position.csv', 'spikes.csv'],
      true,
    ]);
  });

  it("plays at a speed on the run's clock", async () => {
    const folder = folderWith();
    const finishesWithin = async (time: string) =>
      (await decode(folder, { ...files, Speed: 4 }, '--virtual-time', '--for', time)).error > 0;
    expect(await Promise.all(['14.8s', '15.1s'].map(finishesWithin))).toEqual([false, true]);
  });

  it('changes speed while it runs', async () => {
    const folder = folderWith();
    const properties = { Position: join(folder, 'position.csv'), Spikes: join(folder, 'spikes.csv'), Speed: 0.0001 };
    const run = (await loadWorkflow(join(projectRoot, 'workflows', 'decode.bonsai'))).createRun({
      properties,
      stdout: () => undefined,
    });
    run.subject('Encoded').subscribe(() => setImmediate(() => run.setProperty('Speed', 0)));
    expect((await run.start().done).outcome).toBe('completed');
  });
});
