import { describe, expect, it } from 'vitest';
import { binRecording } from '../../src/recording/binned-recording.js';
import { Decoding } from '../../src/recording/decoding.js';
import { decodingAsCsv } from '../../src/recording/report/csv.js';
import { decodingAsSvg } from '../../src/recording/report/plot.js';
import { describeErrors } from '../../src/recording/report/summary.js';
import { estimateSettings } from '../../src/recording/settings.js';
import { observationsIn } from '../../src/recording/spike-counts.js';

function recordingOf(times, positions, spikes, axes = ['x']) {
  const unitNames = [...new Set<string>(spikes.map(([, unit]) => unit))].sort();
  return {
    tracking: { file: 'position.csv', axes, times: Float64Array.from(times), positions: Float64Array.from(positions) },
    spikes: {
      file: 'spikes.csv',
      unitNames,
      times: Float64Array.from(spikes, ([time]) => time),
      units: Int32Array.from(spikes, ([, unit]) => unitNames.indexOf(unit)),
    },
  };
}
const countsOf = ({ counts, starts }) => [...observationsIn(counts, 0, starts.length).data];
const series = (length, valueAt) => Array.from({ length }, (_, i) => valueAt(i));

describe('binning', () => {
  const spikes = [
    [4.5, 'a'],
    [-1, 'a'],
    [0, 'b'],
    [1, 'a'],
    [1.5, 'a'],
    [3, 'late'],
    [5, 'a'],
  ];
  const recording = recordingOf([0, 1, 2, 3, 4, 5], [10, 20, 30, NaN, 50, 60], spikes);

  it('runs from each sample up to the next, with the units of the encoding half', () => {
    const binned = binRecording(recording);
    expect(binned).toMatchObject({ encoded: { length: 2 }, unitNames: ['a', 'b'], binWidth: 1, spikesOutsideBins: 2 });
    expect([...binned.positions]).toEqual([10, 20, 30, NaN, 50]);
    expect(countsOf(binned)).toEqual([0, 1, 2, 0, 0, 0, 0, 0, 1, 0]);
  });

  it('averages samples in wide bins, and holds them in narrow ones', () => {
    expect([...binRecording(recording, { binWidth: 2, split: 1 }).positions]).toEqual([15, 30]);
    expect([...binRecording(recording, { binWidth: 0.5 }).positions]).toEqual([
      10,
      10,
      20,
      20,
      30,
      30,
      NaN,
      NaN,
      50,
      50,
    ]);
  });

  it('puts the spikes of a gap in no place', () => {
    const gapped = recordingOf(
      [0, 1, 2, 50, 51],
      [1, 2, 3, 4, 5],
      [
        [0, 'a'],
        [2.5, 'a'],
        [30, 'a'],
        [50, 'a'],
      ],
    );
    expect(countsOf(binRecording(gapped))).toEqual([1, 0, 1, 1]);
    expect(binRecording(gapped, { binWidth: 1 }).positions[30]).toBeNaN();
  });

  it("follows a saved model's units and bins, with no positions", () => {
    const saved = { axisCount: 2, unitCount: 2, unitNames: ['gone', 'a'], binWidth: 2 };
    const binned = binRecording({ spikes: recording.spikes }, { saved });
    expect(binned).toMatchObject({ encoded: { length: 0 }, axes: ['x', 'y'] });
    expect([...binned.starts]).toEqual([-2, 0, 2, 4]);
    expect(countsOf(binned)).toEqual([0, 1, 0, 2, 0, 0, 0, 2]);
  });

  it.each([
    [{ split: 50 }, 'a share from 0 to 1'],
    [{ split: 0 }, 'too few to encode'],
    [{ binWidth: 0 }, 'above 0'],
    [{ binWidth: 1e-9 }, 'limit'],
    [{ unitNames: ['c'] }, 'there is no unit "c"'],
    [{ binWidth: 1, saved: { axisCount: 1, unitCount: 1, binWidth: 2 } }, 'made with bins of 2 s'],
    [{ saved: { axisCount: 1, unitCount: 3 } }, 'none of these units'],
    [{ saved: { axisCount: 2, unitCount: 3 } }, 'the model has x, y'],
  ])('refuses %j', (options, cause) => expect(() => binRecording(recording, options)).toThrow(cause));

  it('refuses spikes on another clock', () => {
    expect(() => binRecording(recordingOf([0, 1, 2, 3, 4], [1, 2, 3, 4, 5], [[900, 'a']]))).toThrow(
      'encoding part, 0 to 2 s',
    );
  });
});

describe('settings', () => {
  const settingsFor = (positionAt, given?) =>
    estimateSettings(
      binRecording(
        recordingOf(
          series(401, (i) => i / 10),
          series(401, positionAt),
          [
            [1, 'a'],
            [30, 'a'],
          ],
        ),
      ),
      given,
    );

  it('come from the range and the movement', () => {
    // Half a second is five bins, in which it moves by 10.
    expect(settingsFor((i) => 2 * i)).toEqual({
      minRange: [0],
      maxRange: [398],
      steps: [100],
      bandwidth: [15.9],
      sigma: 20,
      estimator: 'Bonsai',
      markBandwidth: [],
    });
  });

  it('owe nothing to the decoded part', () => {
    expect(settingsFor((i) => (i < 200 ? 2 * i : -7 * i))).toEqual(settingsFor((i) => 2 * i));
  });

  it("pass over a tracker's slip", () => {
    expect(settingsFor((i) => (i === 50 ? 9999 : 2 * i))).toEqual(settingsFor((i) => 2 * i));
  });

  it('take no leap across a gap for movement', () => {
    const resumed = (i) => (i < 100 ? i : i + 150);
    const gapped = recordingOf(
      series(401, (i) => resumed(i) / 10),
      series(401, (i) => 2 * resumed(i)),
      [
        [1, 'a'],
        [50, 'a'],
      ],
    );
    expect(estimateSettings(binRecording(gapped)).sigma).toBe(20);
  });

  it('give way to those that are given', () => {
    const given = { minRange: [-5], maxRange: [500], steps: [7], bandwidth: [3], sigma: 2 };
    expect(settingsFor((i) => i, given)).toMatchObject(given);
  });

  it.each([
    [{ bandwidth: [1, 2] }, 'Bandwidth has 2 values'],
    [{ sigma: -1 }, 'Sigma is -1'],
    [{ minRange: [500] }, 'must rise'],
    [{ minRange: [500], maxRange: [600] }, 'holds none of the positions'],
  ])('refuse %j', (given, cause) => expect(() => settingsFor((i) => i, given)).toThrow(cause));

  it('cannot come from an animal that never moves', () => {
    expect(() => settingsFor(() => 3)).toThrow('never changes');
  });
});

describe('the report', () => {
  function decodingOf(axis) {
    const recording = recordingOf(
      [0, 1, 2, 3, 4, 5, 6],
      [1, 2, 3, 10, NaN, 20, 0],
      [
        [0, 'a'],
        [4, 'a'],
      ],
      [axis],
    );
    const decoding = new Decoding(binRecording(recording));
    decoding.add(2, [17], [1]);
    decoding.add(0, [11, 5], [0.5, 0.25]);
    const grid = { shape: [3], size: 3, axes: [Float64Array.of(0, 10, 20)] };
    decoding.addPosteriors(0, Float32Array.of(0.5, 0.5, 0, 1, 0, 0, 0.02, 0.97, 0.01), grid);
    return decoding;
  }

  it('scores the tracked bins beside chance', () => {
    expect(describeErrors(decodingOf('x'))).toBe(
      'Median error  2 (chance 13)\nMean error    2 (chance 13)\n95% region    holds the animal in 50.0% of the bins\n',
    );
  });

  it('writes a row a bin', () => {
    expect([...decodingAsCsv(decodingOf('x'))].join('')).toBe(
      'time,x,x_decoded,spread\n3,10,11,0.5\n4,NaN,5,0.25\n5,20,17,1\n',
    );
  });

  it("keeps users' text as text", () => {
    expect([...decodingAsCsv(decodingOf('=A(1,2)'))][0]).toMatch(/^time,"'=A\(1,2\)",/);
    const units = [{ name: '<b>\0', spikes: 3, rates: [1, 2] }];
    const svg = decodingAsSvg(
      decodingOf('<x>'),
      { minRange: [0], maxRange: [20], steps: [2], occupancy: [0.5, 0.5], units },
      '<script>',
    );
    expect(svg).toContain('&#60;b&#62;\uFFFD');
    expect(svg).not.toMatch(/<(script|x|b)>|NaN|undefined/);
  });
});
