import { describe, expect, it } from 'vitest';
import { createRandom } from '../../scripts/simulation/random.mjs';
import { decode, filesOf, type Session, session, table, turningHead } from './lab.js';

const field = session({ axes: 2, units: 40, seconds: 200 });
const random = createRandom(3);
const quick = { Steps: 14 };
const withSpikes = (change): Session => ({ ...field, spikes: change(field.spikes) });
const withPositions = (change): Session => ({ ...field, positions: field.positions.map(change) });
const later = (seconds: number) => withSpikes((spikes) => spikes.map(([time, unit]) => [time + seconds, unit]));
const warningsOf = async (recording: Session, more = {}) =>
  (await decode(filesOf(recording), { ...quick, ...more })).warnings;

describe('a warning', { timeout: 60_000 }, () => {
  it.each<[string, Session]>([
    ['a good recording', field],
    ['a session within a longer recording', { ...field, positions: field.positions.slice(1000, 2950) }],
    ["a tracker's odd slip", withPositions(([time, x, y], i) => (i % 499 === 7 ? [time, 300 + i, 250] : [time, x, y]))],
  ])('is not given for %s', async (_, recording) => {
    expect((await warningsOf(recording)).filter((warning) => !warning.includes('have been encoded'))).toEqual([]);
  });

  it.each([0.8, -2, 25])('says by how much the clocks differ, which is %d s', async (seconds) => {
    const offset = Number(/SpikeOffset=([-\d.]+)/.exec((await warningsOf(later(seconds))).join())![1]);
    expect(Math.abs(offset + seconds)).toBeLessThan(0.25);
    expect(await warningsOf(later(seconds), { SpikeOffset: -seconds })).toEqual([]);
  });

  it.each<[string, Session, RegExp]>([
    [
      'spikes of another day',
      withSpikes(() => session({ axes: 2, units: 40, seconds: 200, seed: 7 }).spikes),
      /no better than chance/,
    ],
    ['spikes that stop', withSpikes((all) => all.filter(([time]) => time < 170)), /the spikes stop .* no spike for 30/],
    ['spikes that start late', withSpikes((all) => all.filter(([time]) => time > 20)), /the spikes start later/],
    [
      'a gap in the spikes',
      withSpikes((all) => all.filter(([time]) => time < 40 || time > 50)),
      /^there is no spike for 10.*EncodeIntervals/,
    ],
    ['-1 for lost', withPositions((row, i) => (i % 200 > 180 ? [row[0], -1, -1] : row)), /exactly -1, -1.*-p Lost=-1$/],
    ['a corner for lost', withPositions((row, i) => (i % 200 > 180 ? [row[0], 640, 480] : row)), /-p Lost=640,480$/],
    ['degrees', turningHead(), /x wraps.*-p Period=360$/],
    [
      'radians',
      {
        ...turningHead(),
        positions: turningHead().positions.map(([time, angle]) => [time, (angle / 180 - 1) * Math.PI]),
      },
      /-p Period=6.283185$/,
    ],
    [
      'noise for an axis',
      withPositions(([time, x]) => [time, x, 100 * random.uniform()]),
      /y is no position: from one sample.*Axes/,
    ],
    [
      'a counter for an axis',
      withPositions(([time, x], i) => [time, x, i / 40]),
      /y is no position: it only ever rises/,
    ],
    [
      'an axis that no cell knows of',
      withPositions(([time, x], i) => [time, x, field.positions[(i + 1500) % 4001][1]]),
      /^y is decoded no better than chance.*Axes=x$/,
    ],
  ])('names %s', async (_, recording, cause) => {
    expect(await warningsOf(recording)).toContainEqual(expect.stringMatching(cause));
  });

  it('names a Period in the wrong unit', async () => {
    expect(await warningsOf(turningHead(), { Period: 6.283 })).toContainEqual(
      expect.stringMatching(/its Period is 6.283.*Period=360/),
    );
  });

  it('names units whose numbers repeat across channels, and UnitColumns mends it', async () => {
    const rows = field.spikes.map(([time, unit]) => [time, unit >> 2, unit % 4]);
    const folder = filesOf(field, { 'spikes.csv': table('time,channel,unit', rows) });
    expect((await decode(folder, quick)).warnings[0]).toContain('-p UnitColumns=channel,unit makes them 40 units');
    expect((await decode(folder, { ...quick, UnitColumns: 'channel,unit' })).warnings).toEqual([]);
  });

  it('gives the times of clocks that do not meet in full', async () => {
    const start = 1_709_644_029;
    const { spikes } = later(start + 3600);
    const { refusal } = await decode(filesOf({ ...withPositions(([time, x, y]) => [start + time, x, y]), spikes }));
    expect(refusal).toContain('1709644029 to 1709644129 s');
  });
});
