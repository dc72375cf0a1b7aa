import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readSpikes, readTracking } from '../../src/recording/formats/index.js';
import { scratch } from '../support/scratch.js';

const saved = (content) => join(scratch({ 'file.csv': content }), 'file.csv');
const positionsIn = async (content, options?) => {
  const tracking = await readTracking(saved(content), options);
  return { axes: tracking.axes, times: [...tracking.times], positions: [...tracking.positions] };
};
const spikesIn = async (path, options?) => {
  const { times, units, unitNames } = await readSpikes(path, options);
  return Array.from(times, (time, i) => [time, unitNames[units[i]]]);
};
const fault = (line, cause) =>
  expect.objectContaining({ name: 'ShohinError', line, message: expect.stringContaining(cause) });

describe('a position file', () => {
  const clean = 'time,x,y\n0.5,1.25,-2\n1,1234.5,4\n';

  it.each<[string, string | Buffer]>([
    ['nothing odd', clean],
    ['a byte-order mark', `\uFEFF${clean}`],
    ['UTF-16', Buffer.from(`\uFEFF${clean}`, 'utf16le')],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['CR', clean.replaceAll('\n', '\r')],
    ['tabs', clean.replaceAll(',', '\t')],
    ['aligned columns', '# time     x   y\n  0.5   1.25  -2\n    1 1234.5   4\n'],
    ['semicolons and decimal commas', 'time;x;y\n0,5;1,25;-2\n1;1.234,5;4\n'],
    ['quoted decimal commas', 'time,x,y\n"0,5","1,25",-2\n1,"1234,5",4\n'],
    ['thousands', 'time,x,y\n0.5,1.25,\u22122\n1,"1,234.5",4\n'],
    ['a title', `Rat 7, position over time\nTime,12:30\n\n${clean}`],
    ['empty rows', 'time,x,y\n\n0.5,1.25,-2\n,,\n  \n1,1234.5,4\n\n'],
    ['another order and case', ' Y ,TIME,X\n-2,0.5,1.25\n4,1,1234.5'],
    ['units of measure', 'Time (ms),pos_x [cm],PosY\n500,1.25,-2\n1000,1234.5,4\n'],
    ['other columns', ',Timestamp,Centroid.X,Centroid.Y,x_velocity,note\n0,0.5,1.25,-2,9,"a\nb"\n1,1,1234.5,4,9\n'],
    ['a row of measures', 'time,x,y\nms,cm,cm\n500,1.25,-2\n1000,1234.5,4\n'],
    ['its header again', 'time,x,y\n0.5,1.25,-2\ntime,x,y\n1,1234.5,4\n'],
  ])('reads the same with %s', async (_, content) => {
    expect(await positionsIn(content)).toEqual({ axes: ['x', 'y'], times: [0.5, 1], positions: [1.25, -2, 1234.5, 4] });
  });

  it('reads lost tracking as NaN', async () => {
    expect((await positionsIn('time,x\n0,NaN\n1,\n2,NA\n3,#N/A\n4,5\n')).positions).toEqual([NaN, NaN, NaN, NaN, 5]);
  });

  it('takes a lone column of any name, or the columns that are named', async () => {
    expect(await positionsIn('frame,time,distance\n0,0,5\n1,1,6\n')).toMatchObject({
      axes: ['distance'],
      positions: [5, 6],
    });
    expect((await positionsIn('time,nose_x,tail_x\n0,1,2\n1,3,4\n', { axes: ['tail_x'] })).positions).toEqual([2, 4]);
  });

  it.each([
    ['', 1, 'empty'],
    ['0,1\n1,2\n', 1, 'no header'],
    ['time,x\n', 1, 'two or more times'],
    ['time,unit\n0,1\n1,2\n', 1, 'no column x'],
    ['title\ntime,nose_x,tail_x\n0,1,2\n', 2, 'could each be the x column'],
    ['time (frames),x\n0,1\n1,2\n', 1, 'into seconds'],
    ['time,x\n0,1\n\n1,abc\n', 4, '"abc" in column "x" is not a number'],
    ['time,x\n0,1\n1,0x10\n', 3, 'not a number'],
    ['time,x\n0,1\n1,1e999\n', 3, 'not a number'],
    ['time,x\n0,"1,234"\n1,5\n', 2, 'not a number'],
    ['time;x\n0,5;1\n1,5;1.234\n', 3, 'not a number'],
    ['time,x\n0,5,1,5\n', 2, 'the row has 4 cells'],
    ['time,x,y\n0,1,2\n1,3\n', 3, 'the row has 2 cells'],
    ['time,x,note\n0,1,"a\nb"\n,2,c\n', 4, 'no time'],
    ['time,x\n0,1\n1,"2\n2,3\n', 3, 'quotation mark'],
    ['time,x\n# a comment\n0,1\n#DIV/0!,2\n', 4, 'not a number'],
    ['time,x\n5,1\n4,2\n', 3, 'goes back'],
  ])('refuses %j', async (content, line, cause) => {
    await expect(positionsIn(content)).rejects.toThrow(fault(line, cause));
  });

  it.each([
    ['inf', 'time,x,y\n0,inf,1\n1,2,3\n', {}],
    ['the code in Lost, on every axis', 'time,x,y\n0,3,3\n1,2,3\n', { lost: [3] }],
    ['a low likelihood', 'time,x,y,likelihood\n0,1,1,0.2\n1,2,3,0.9\n', { minLikelihood: 0.5 }],
    ['no value, with the time in TimeColumn', 'frame,x,y,harp_clock\n7,,,0\n8,2,3,1\n', { timeColumn: 'harp_clock' }],
    ['no value, for one of two animals', 'time,animal,x,y\n0,r7,5,5\n0,r8,,\n1,r7,5,5\n1,r8,2,3\n', { animal: 'r8' }],
    ['no value, beside a gyroscope', 'time,x,y,gyro_x,gyro_y,gyro_z\n0,,,1,1,1\n1,2,3,1,1,1\n', {}],
  ])('has a position lost at %s', async (_, content, options) => {
    expect(await positionsIn(content, options)).toEqual({
      axes: ['x', 'y'],
      times: [0, 1],
      positions: [NaN, NaN, 2, 3],
    });
  });

  it('lists the animals or the columns that it has', async () => {
    await expect(positionsIn('time,animal,x\n0,r7,5\n0,r8,6\n1,r7,5\n1,r8,2\n')).rejects.toThrow('2 animals: r7, r8');
    await expect(positionsIn(',time,heading\n0,0,1\n1,1,2\n', { axes: ['hd'] })).rejects.toThrow(
      'among "time", "heading"',
    );
  });

  it('loses only a last row that was cut short, and says so', async () => {
    const warnings: string[] = [];
    expect((await positionsIn(`${clean}1.5,7`, { warn: (text) => warnings.push(text) })).times).toEqual([0.5, 1]);
    expect(warnings).toEqual([expect.stringContaining('file.csv:4: the last row is cut short')]);
    await expect(positionsIn(`${clean}1.5,7\n2,8,9\n`)).rejects.toEqual(fault(4, 'the row has 2 cells'));
  });

  it('counts lines far into a long file', async () => {
    const rows = Array.from({ length: 30_000 }, (_, i) => `"${i}","1.5"\n`).join('');
    await expect(positionsIn(`time,x\n${rows}1e6,oops\n`)).rejects.toThrow(fault(30_002, 'oops'));
  });
});

describe('a spike file', () => {
  it('numbers units by name, whatever the order of the rows', async () => {
    const { unitNames, units } = await readSpikes(saved('Cluster ID;Spike time\nTT10;2,5\nTT2;0,5\n10;1\n9;3\n'));
    expect(unitNames).toEqual(['9', '10', 'TT2', 'TT10']);
    expect([...units]).toEqual([3, 2, 1, 0]);
  });

  it('knows 7.0 for unit 7, but keeps 1.1 and 1.10 apart', async () => {
    const file = saved('time,unit\n1,7\n2,7.0\n3, 7.000e+00\n4,1.1\n5,1.10\n');
    expect((await readSpikes(file)).unitNames).toEqual(['1.1', '1.10', '7']);
  });

  it("knows Kilosort's names for its columns", async () => {
    expect(await spikesIn(saved('spike_times,spike_clusters\n0.5,7\n'))).toEqual([[0.5, '7']]);
  });

  it('keeps apart units that share a number on different tetrodes', async () => {
    expect(await spikesIn(saved('time,tetrode,cluster\n1,1,1\n2,2,1\n'))).toEqual([
      [1, '1/1'],
      [2, '2/1'],
    ]);
  });

  it.each([
    ['time,unit\n', 1, 'no spikes'],
    ['time,x\n0,1\n', 1, 'no column unit'],
    ['time,unit\n0,1\n1,\n', 3, 'no unit'],
    ['time,unit\n0,1\nNaN,1\n', 3, 'no time'],
  ])('refuses %j', async (content, line, cause) => {
    await expect(readSpikes(saved(content))).rejects.toThrow(fault(line, cause));
  });
});

describe('a Kilosort or Phy folder', () => {
  function npy(descr, shape, values) {
    const header = `${`{'descr': '${descr}', 'fortran_order': False, 'shape': (${shape}), }`.padEnd(117)}\n`;
    return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, 'latin1'), Buffer.from(values.buffer)]);
  }
  const files = {
    'spike_times.npy': npy('<u8', '4, 1', BigUint64Array.of(100n, 200n, 300n, 5_000_000_000n)),
    'spike_clusters.npy': npy('<i4', '4,', Int32Array.of(3, 12, 5, 3)),
    'params.py': "dat_path = r'D:\\raw.bin'\r\n# sample_rate = 1\r\nsample_rate = 20000.  # Hz\r\n",
  };

  it('gives times in seconds', async () => {
    expect(await spikesIn(scratch(files))).toEqual([
      [0.005, '3'],
      [0.01, '12'],
      [0.015, '5'],
      [250_000, '3'],
    ]);
  });

  it("leaves out noise, and lets Phy's labels overrule the sorter's", async () => {
    const folder = scratch({
      ...files,
      'cluster_KSLabel.tsv': 'cluster_id\tKSLabel\n3\tgood\n5\tnoise\n12\tnoise\n',
      'cluster_group.tsv': 'cluster_id\tgroup\r\n3\tnoise\r\n12\tmua\r\n',
    });
    expect(await readSpikes(join(folder, 'params.py'))).toMatchObject({ unitNames: ['12'], clustersLeftOut: 2 });
  });

  it('keeps the clusters whose last label is in Labels, and names every file that it opens', async () => {
    const labels = {
      'cluster_KSLabel.tsv': 'cluster_id\tKSLabel\n3\tgood\n5\tgood\n12\tmua\n',
      'cluster_group.tsv': 'cluster_id\tgroup\n3\tmua\n12\tgood\n',
    };
    const [folder, opened] = [scratch({ ...files, ...labels }), new Set()];
    const { unitNames } = await readSpikes(folder, { labels: ['good'], opening: (file) => opened.add(file) });
    expect(unitNames).toEqual(['5', '12']);
    expect(opened).toEqual(new Set(Object.keys({ ...files, ...labels }).map((name) => join(folder, name))));
  });

  it('reads params.py in any code page', async () => {
    const params = Buffer.from("dat_path = 'D:/Données/raw.bin'\r\nsample_rate = 100.\r\n", 'latin1');
    expect((await spikesIn(scratch({ ...files, 'params.py': params })))[0]).toEqual([1, '3']);
  });

  it.each([
    [{ 'params.py': 'offset = 0\n' }, 'sample_rate is not set'],
    [{ 'params.py': 'sample_rate = rate()\n' }, 'not a number above 0'],
    [{ 'spike_times.npy': files['spike_times.npy'].subarray(0, -3) }, 'holds 3 of its 4 values'],
    [{ 'spike_times.npy': 'time,unit\n1,2\n' }, 'not a NumPy file'],
    [{ 'spike_times.npy': npy('<f8', '4,', Float64Array.of(0.5, 1, 2, 3)) }, 'whole number of samples'],
    [{ 'spike_clusters.npy': npy('|O', '4,', Int32Array.of()) }, 'not numbers'],
    [{ 'spike_clusters.npy': npy('<i4', '1,', Int32Array.of(1)) }, 'spike_clusters.npy has 1'],
    [{ 'cluster_group.tsv': 'cluster_id\tgroup\n3\tnoise\n5\tnoise\n12\tnoise\n' }, 'every cluster'],
  ])('refuses damage %#', async (changes, cause) => {
    await expect(readSpikes(scratch({ ...files, ...changes }))).rejects.toThrow(cause);
  });

  it('names the file that is missing', async () => {
    await expect(readSpikes(scratch())).rejects.toThrow('the folder has no spike_times.npy');
  });
});
