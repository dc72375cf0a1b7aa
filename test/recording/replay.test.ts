import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createPointProcessModel } from 'shohin/decoder';
import { describe, expect, it } from 'vitest';
import { simulateCells } from '../../scripts/simulation/bursts.mjs';
import { runCommand, startCommand } from '../support/command.js';
import { scratch } from '../support/scratch.js';

const table = (header, rows) => `${[header, ...rows].join('\n')}\n`;
const times = (count, kinds) => kinds.flatMap((kind) => new Array(count).fill(kind));
const FILES = { Model: 'model', Spikes: 'spikes.csv', Events: 'events.csv', Output: 'out.csv', Shuffles: 100 };
const argumentsOf = (properties) => [
  'replay.bonsai',
  ...Object.entries({ ...FILES, ...properties }).flatMap(([name, value]) =>
    value === null ? [] : ['-p', `${name}=${value}`],
  ),
];

/** A folder with a model, and a burst of each of these kinds in the seconds from 1 on. */
async function session(kinds, world = {}, model = {}) {
  const cells = simulateCells(world);
  const spikes = [
    ...kinds.flatMap((kind, event) => cells.burst(kind, event + 1)),
    ...cells.restingSpikes(kinds.length + 1),
  ];
  const cwd = scratch({
    'spikes.csv': model.hasMarks
      ? table(
          'time,tetrode,a,b',
          spikes.map(([time, unit]) => [time, unit % 4, ...cells.markOf(unit)]),
        )
      : table('time,unit', spikes),
    'events.csv': table(
      'start,stop',
      kinds.map((_, event) => [event + 1, event + 1.15]),
    ),
  });
  (await cells.teach(createPointProcessModel, model)).save(join(cwd, 'model'));
  const run = (properties = {}, env = {}) => runCommand('run-workflow', argumentsOf(properties), { cwd, env });
  async function events(properties = {}, env = {}) {
    const { code, stderr } = await run(properties, env);
    expect(code, stderr).toBe(0);
    const [header, ...rows] = readFileSync(join(cwd, 'out.csv'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    return rows.map((row) =>
      Object.fromEntries(header.map((name, at) => [name, name === 'kind' ? row[at] : Number(row[at])])),
    );
  }
  return { cwd, run, events };
}

const shareOf = (events, holds) => events.filter(holds).length / events.length;
const isSequence = ({ p }) => p < 0.05;

describe('replay.bonsai', () => {
  it('finds nine sweeps in ten, and one in twenty bursts whose spikes are in random order', async () => {
    const events = await (await session([...times(100, ['continuous']), ...times(400, ['scrambled'])])).events();
    expect(shareOf(events.slice(0, 100), isSequence)).toBeGreaterThanOrEqual(0.9);
    expect(shareOf(events.slice(100), isSequence)).toBeGreaterThan(0.02);
    expect(shareOf(events.slice(100), isSequence)).toBeLessThan(0.08);
  });

  it('tells the three kinds apart, and takes no stationary burst for a sequence', async () => {
    const kinds = ['stationary', 'continuous', 'fragmented'];
    const events = await (await session(times(40, kinds))).events();
    kinds.forEach((wanted, index) => {
      expect(shareOf(events.slice(40 * index, 40 * (index + 1)), ({ kind }) => kind === wanted)).toBeGreaterThanOrEqual(
        0.8,
      );
    });
    expect(shareOf(events.slice(0, 40), isSequence)).toBeLessThanOrEqual(0.15);
  });

  it.for([
    { name: 'in a box', world: { axes: 2, units: 100, width: 22 } },
    { name: 'on a ring', world: { isRing: true } },
    { name: 'with a Bonsai model', model: { estimator: 'Bonsai', covariateBandwidth: [6], sigmaRandomWalk: 9 } },
    { name: 'in marks', model: { hasMarks: true }, properties: { Marks: 'a,b' } },
  ])('finds sweeps $name', async ({ world, model, properties }) => {
    const { cwd, events } = await session(times(20, ['continuous']), world, model);
    const found = await events({ ...properties, Plot: 'best.svg' });
    expect(shareOf(found, isSequence)).toBeGreaterThanOrEqual(0.85);
    expect(shareOf(found, ({ kind }) => kind === 'continuous')).toBeGreaterThanOrEqual(0.8);
    const plot = readFileSync(join(cwd, 'best.svg'), 'utf8');
    expect(plot.match(/>Event \d+, at/g)).toHaveLength(12);
    expect(plot).not.toMatch(/NaN|undefined/);
  });

  it('finds the bursts itself, however frequent they are', async () => {
    const events = await (await session(times(50, ['continuous']))).events({ Events: null });
    const near = events.filter(({ start, stop }) => Math.abs((start + stop) / 2 - 0.075 - Math.round(start)) < 0.06);
    expect(near.length).toBeGreaterThanOrEqual(47);
    expect(events.length).toBeLessThanOrEqual(53);
  });

  it('takes no chance cluster of resting spikes for a burst', async () => {
    const { cwd, events } = await session(['continuous']);
    const cells = simulateCells();
    const bursts = times(20, ['continuous']).flatMap((kind, event) => cells.burst(kind, 5 * event + 1));
    writeFileSync(join(cwd, 'spikes.csv'), table('time,unit', [...bursts, ...cells.restingSpikes(100)]));
    expect((await events({ Events: null })).map(({ start }) => Math.round(start) % 5)).toEqual(times(20, [1]));
  });

  it("keeps the order of Events, and an event's result depends on the seed and not on the others or the cores", async () => {
    const { cwd, events } = await session(times(6, ['scrambled']));
    const first = await events({ Shuffles: 2000 });
    writeFileSync(join(cwd, 'other.csv'), 'start,stop\n5,5.15\n900,900.1\n2,2.15\n');
    expect(await events({ Shuffles: 2000, Events: 'other.csv' }, { SHOHIN_CORES: '1' })).toEqual([
      first[4],
      expect.objectContaining({ start: 900, stop: 900.1, kind: 'none', score: 0, p: 1, spikes: 0 }),
      first[1],
    ]);
    const reseeded = await events({ Shuffles: 2000, Seed: 2 });
    expect(reseeded.map(({ score }) => score)).toEqual(first.map(({ score }) => score));
    expect(reseeded.map(({ p }) => p)).not.toEqual(first.map(({ p }) => p));
  });

  it('refuses what would give a wrong answer or lose a file', async () => {
    const { cwd, run } = await session(['continuous']);
    writeFileSync(join(cwd, 'named.csv'), 'time,unit\n1,a\n1.1,b\n');
    writeFileSync(join(cwd, 'late.csv'), 'start,stop\n1000,1000.15\n');
    writeFileSync(join(cwd, 'long.csv'), 'start,stop\n0,600\n');
    const refusals = [
      [{ Model: null }, 'Model is not set'],
      [{ Model: '.' }, 'it has no configuration.json'],
      [{ Spikes: 'named.csv' }, "none of these units is one of the model's"],
      [{ Events: 'late.csv' }, 'no spike falls in any of the events'],
      [{ Events: 'long.csv' }, 'past the limit of 5000'],
      [{ Threshold: 2 }, 'Threshold is for finding bursts'],
      [{ BinWidth: 10 }, 'BinWidth is 10'],
      [{ Output: 'events.csv' }, 'events.csv'],
      [{ Output: 'model/shohin.json' }, 'shohin.json'],
    ];
    for (const [properties, message] of refusals) {
      const { code, stderr } = await run(properties);
      expect([code !== 0, stderr]).toEqual([true, expect.stringContaining(message)]);
    }
    expect(existsSync(join(cwd, 'out.csv'))).toBe(false);
    expect(readFileSync(join(cwd, 'events.csv'), 'utf8')).toBe('start,stop\n1,1.15\n');
  });

  it.skipIf(process.platform === 'win32')('stops in the midst of its shuffles, and writes nothing', async () => {
    const { cwd } = await session(times(50, ['continuous']));
    const { child, printed, ended } = startCommand('run-workflow', argumentsOf({ Shuffles: 1_000_000 }), { cwd });
    await expect.poll(() => printed.stderr, { timeout: 10_000 }).toContain('replay.bonsai');
    setTimeout(() => child.kill('SIGINT'), 1500);
    expect((await ended).code).toBe(130);
    expect(existsSync(join(cwd, 'out.csv'))).toBe(false);
  });
});
