import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../../scripts/simulation/random.mjs';
import { binRecording } from '../../src/recording/binned-recording.js';
import { readIntervals, readSpikes, readTracking, RecordingFiles } from '../../src/recording/formats/index.js';
import { readNpyVector } from '../../src/recording/formats/npy.js';
import { parsePickle } from '../../src/recording/formats/pose/pickle.js';
import { loadRecording } from '../../src/recording/load.js';
import { npyHeader } from '../../src/recording/report/npy.js';
import { needsShared } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { unpacked } from './lab.js';

const saved = (content, name = 'file') => join(scratch({ [name]: content }), name);
const written = (name: string) => saved(unpacked(name), name);
const trackingIn = async (file: string, options?) => {
  const { times, positions } = await readTracking(file, options);
  return { times: [...times], positions: [...positions] };
};
const refusal = (cause: string | RegExp, hint = '') =>
  expect.objectContaining({
    name: 'ShohinError',
    message: expect.stringMatching(cause),
    ...(hint && { hint: expect.stringContaining(hint) }),
  });

/** What fixtures/make.py wrote, at two frames a second, with these frames lost. */
const nose = (...lost: number[]) => ({
  times: [0, 0.5, 1, 1.5, 2, 2.5],
  positions: [0, 1, 2, 3, 4, 5].flatMap((frame) => (lost.includes(frame) ? [NaN, NaN] : [frame, 100 + frame])),
});
const frames = (rowOf: (frame: number) => string) => [0, 1, 2, 3, 4, 5].map(rowOf).join('\n');

describe("DeepLabCut's files", { timeout: 30_000 }, () => {
  const csv = `scorer${',DLC'.repeat(6)}\nbodyparts,tail_base,tail_base,tail_base,nosé,nosé,nosé\ncoords,x,y,likelihood,x,y,likelihood
${frames((i) => `${i},9,9,1,${i},${100 + i},${i === 2 ? 0.1 : 0.9}`)}\n`;

  it.each([
    ['CSV', () => saved(csv)],
    ["pandas' table format", () => written('deeplabcut.h5')],
    ["pandas' fixed format", () => written('deeplabcut-fixed.h5')],
  ])('give a body part from %s, lost where it is unlikely', async (_, file) => {
    expect(await trackingIn(file(), { axes: ['nosé'], frameRate: 2 })).toEqual(nose(2));
    await expect(readTracking(file(), { frameRate: 2 })).rejects.toEqual(
      refusal('2 body parts: tail_base, nosé', 'Axes='),
    );
  });

  it('give one of two animals, lost where it is absent', async () => {
    const options = { axes: ['nosé_x', 'nosé_y'], frameRate: 2, minLikelihood: 0 };
    expect(await trackingIn(written('deeplabcut-pair.h5'), { ...options, animal: 'm2' })).toEqual(nose(4));
    await expect(readTracking(written('deeplabcut-pair.h5'), options)).rejects.toEqual(
      refusal('2 animals: m1, m2$', 'Animal='),
    );
  });

  it('take their times from a rate or from a file with one for each frame', async () => {
    const read = (more) => trackingIn(saved(csv), { axes: ['nosé'], ...more });
    expect(await read({ frameTimes: saved(frames((i) => `${i / 2}`)) })).toEqual(nose(2));
    await expect(read({})).rejects.toEqual(refusal('no times', 'FrameRate'));
    await expect(read({ frameTimes: saved('0\n1\n2\n3\n4\n5\n6\n') })).rejects.toEqual(
      refusal('7 times, but the file has 6 frames'),
    );
  });

  it('have their pickle parsed, and never run', () => {
    expect(parsePickle('(lp0\n(VDLC\np1\nVnose\np2\ntp3\na(g1\nVtail\ntp4\na.')).toEqual([
      ['DLC', 'nose'],
      ['DLC', 'tail'],
    ]);
    expect(parsePickle('cbuiltins\nprint\n(Vhello\ntR.')).toBeUndefined();
  });
});

describe("SLEAP's files", { timeout: 30_000 }, () => {
  const rows = frames((i) => `track_0,${i},1,7,7,1${i === 2 ? '' : `\ntrack_1,${i},1,${i},${100 + i},0.8`}`);

  it.each([
    ['CSV', () => saved(`track,frame_idx,instance.score,nose.x,nose.y,nose.score\n${rows}\n`)],
    ['HDF5', () => written('sleap.h5')],
  ])('give a track from %s, lost where it was not found', async (_, file) => {
    expect(await trackingIn(file(), { axes: ['nose'], frameRate: 2, animal: 'track_1' })).toEqual(nose(2));
    await expect(readTracking(file(), { axes: ['nose'], frameRate: 2 })).rejects.toEqual(
      refusal('track_0, track_1', 'Animal='),
    );
  });

  it('give x before y, whatever the order of the columns', async () => {
    const file = saved('nose.y,frame_idx,nose.x,instance.score\n2,0,1,1\n4,1,3,1\n');
    expect((await trackingIn(file, { frameRate: 2 })).positions).toEqual([1, 2, 3, 4]);
  });

  it('need no track where tracking was not run', async () => {
    expect(await trackingIn(written('sleap-untracked.h5'), { axes: ['nose'], frameRate: 2 })).toEqual(nose(2));
  });
});

describe("CsvWriter's files", () => {
  const [first, second] = ['2024-03-05T14:07:09.2500625+01:00', '2024-03-05T08:07:10.0000000-05:00'];

  it.each([
    ['a point', `Value.X,Value.Y,Timestamp\n1,2,${first}\nNaN,NaN,${second}\n`],
    [
      'a region',
      `Value.Centroid.X,Value.Centroid.Y,Value.Orientation,Value.Area,Timestamp\n1,2,3,4,${first}\nNaN,NaN,NaN,0,${second}\n`,
    ],
    ['a pair', `Item1.X,Item1.Y,Item2\n1,2,${first}\nItem1.X,Item1.Y,Item2\nNaN,NaN,${second}\n`],
    ['no header', `1,2,${first}\r\nNaN,NaN,${second}\r\n`],
    ['CompatibilityMode', `1 2 ${first} \r\nNaN NaN ${second} \r\n`],
  ])('are read with %s, each date by its own offset', async (_, content) => {
    expect(await trackingIn(saved(content))).toEqual({
      times: [1709644029.2500625, 1709644030],
      positions: [1, 2, NaN, NaN],
    });
  });
});

describe('an NWB file', { timeout: 30_000 }, () => {
  it('gives its position, scaled, or a heading with its period', async () => {
    const { positions, measures, origin } = await readTracking(written('session.nwb'));
    expect([[...positions], measures, origin]).toEqual([
      nose().positions.map((value) => expect.closeTo(0.5 + value / 100, 12)),
      ['meters', 'meters'],
      1709643610,
    ]);
    expect(await readTracking(written('session.nwb'), { series: 'heading' })).toMatchObject({
      periods: [360],
      times: Float64Array.from(nose().times),
    });
  });

  it('names its units by their ids, and keeps them by label', async () => {
    const { unitNames, times, units } = await readSpikes(written('session.nwb'));
    expect([unitNames, [...times], [...units]]).toEqual([
      ['12', '40'],
      [0.1, 1.6, 2.2, 0.2, 0.7],
      [1, 1, 1, 0, 0],
    ]);
    expect((await readSpikes(written('session.nwb'), { labels: ['good'] })).unitNames).toEqual(['40']);
  });

  it('gives intervals by their table and tag', async () => {
    const nwbFiles = [written('session.nwb')];
    expect([...(await readIntervals('epochs:sleep', { nwbFiles })).starts]).toEqual([1.5]);
    await expect(readIntervals('trials', { nwbFiles })).rejects.toEqual(refusal('epochs, invalid_times'));
  });

  it('has its invalid times and partly observed units left out', async () => {
    const [file, files] = [written('session.nwb'), new RecordingFiles()];
    const binned = binRecording(
      await loadRecording(files, { position: file, spikes: file }).finally(() => files.close()),
    );
    expect([[...binned.decoded.times], binned.unitNames, binned.partlyObserved]).toEqual([[1.5, 2], ['40'], ['12']]);
  });

  it('has its spikes moved to the clock of positions that have dates', async () => {
    const position = saved('time,x\n2024-03-05T13:00:10Z,1\n2024-03-05T13:00:13Z,2\n');
    const files = new RecordingFiles();
    const { spikes } = await loadRecording(files, { position, spikes: written('session.nwb') }).finally(() =>
      files.close(),
    );
    expect(spikes.times[0]).toBeCloseTo(1709643610.1, 5);
  });

  it('from PyNWB holds the numbers of its CSV files', async (context) => {
    const [nwb, csv] = [
      needsShared(context, 'data', 'nwb', 'linear-track.nwb'),
      needsShared(context, 'data', 'linear-track', 'position.csv'),
    ];
    expect(await trackingIn(nwb)).toEqual(await trackingIn(csv));
  });

  it.for([
    ['lzf.nwb', readTracking, 'compression lzf'],
    ['two-series.nwb', readTracking, '2 series: body, head'],
    ['A8604-211122.nwb', readTracking, 'no SpatialSeries'],
    ['matnwb-tutorial.nwb', readSpikes, 'NWB 2.0b'],
  ] as const)('such as %s is refused with the cause', async ([name, read, cause], context) => {
    await expect(read(needsShared(context, 'data', 'nwb', name))).rejects.toEqual(refusal(cause));
  });

  it('that is cut short or damaged is refused', async () => {
    const whole = unpacked('session.nwb');
    await expect(readSpikes(saved(whole.subarray(0, -100)))).rejects.toEqual(refusal('cut short'));
    await expect(readSpikes(saved(Buffer.from(whole).fill(0xff, 96, 2000)))).rejects.toEqual(refusal('damaged'));
  });
});

describe('a .npy file', () => {
  it('gives numbers or a refusal, however its header is damaged', () => {
    const [random, folder] = [createRandom(1), scratch()];
    const whole = Buffer.concat([npyHeader([4, 1]), Buffer.from(Float32Array.of(1, 2, 3, 4).buffer)]);
    const upTo = (count: number) => Math.floor(random.uniform() * count);
    for (let trial = 0; trial < 300; trial++) {
      const bytes = Buffer.from(whole.subarray(0, trial % 5 ? undefined : upTo(whole.length)));
      bytes[upTo(80)] = trial % 2 ? upTo(256) : 48 + upTo(10);
      writeFileSync(join(folder, 'a.npy'), bytes);
      try {
        const { length, at } = readNpyVector(join(folder, 'a.npy'));
        for (let index = 0; index < length; index++) at(index);
      } catch (error) {
        expect(error).toMatchObject({ code: 'bad-npy' });
      }
    }
  });
});
