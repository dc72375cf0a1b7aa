import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/scratch.js';
import { node, op, output, play, range, withOperand, workflow } from '../support/workflows.js';
import { expression } from '../testing/rig.js';

const NAMESPACES = { dsp: 'Bonsai.Dsp;assembly=Bonsai.Dsp', cv: 'Bonsai.Vision;assembly=Bonsai.Vision' };
const valuesOf = async (...nodes: string[]) => (await play(workflow([...nodes, output], undefined, NAMESPACES))).values;
const matsOf = async (...nodes: string[]) => (await valuesOf(...nodes)).map(({ shape, data }) => [shape[0], ...data]);
const squares = [range(1, 4), expression('it * it')];
const point = op('cv:CreatePoint2f', { X: 3, Y: -4 });

describe('Bonsai.Dsp on numbers and points', () => {
  it.each([
    ['Rescale', [...squares, op('dsp:Rescale', { Min: 1, Max: 5, RangeMin: 0, RangeMax: 2 })], [0, 1.5, 4, 7.5]],
    [
      'a clamped Rescale that falls',
      [...squares, op('dsp:Rescale', { Max: 8, RangeMin: 8, RangeMax: 0, RescaleType: 'Clamp' })],
      [7, 4, 0, 0],
    ],
    ['Difference, which starts from 0', [...squares, op('dsp:Difference')], [0, 3, 5, 7]],
    ['a second Difference', [...squares, op('dsp:Difference', { Order: 2 })], [0, 3, 2, 2]],
    [
      'Difference of points',
      [range(0, 2), point, op('dsp:Difference')],
      [
        { X: 0, Y: 0 },
        { X: 0, Y: 0 },
      ],
    ],
    ['FirFilter', [...squares, op('dsp:FirFilter', { Kernel: '0.25,0.75' })], [1, 3.25, 7.75, 14.25]],
    ['Abs, which keeps integers', [range(-3, 2), op('dsp:Abs'), withOperand('Divide', 'IntProperty', 2)], [1, 1]],
    ['Pow', [...squares, op('dsp:Pow', { Power: 0.5 })], [1, 2, 3, 4]],
    ['Exp and Log', [range(0, 1), op('dsp:Exp'), op('dsp:Log')], [0]],
    ['Norm', [point, op('dsp:Norm')], [5]],
    ['the squared Norm', [point, op('dsp:Norm', { NormType: 'L2Sqr' })], [25]],
    ['Pow of 1 and NaN', [range(1, 1), op('dsp:Pow', { Power: 'NaN' })], [1]],
    ['Log of 0 and below', [range(-1, 2), op('dsp:Log')], [NaN, -Infinity]],
    [
      "a point's arithmetic",
      [point, expression('new(it as A, it as B)'), node('MemberSelector', { Selector: 'A,B' }), node('Add')],
      [{ X: 6, Y: -8 }],
    ],
  ])('%s', async (_, nodes, values) => expect(await valuesOf(...nodes)).toEqual(values));

  it('refuses the absolute value of the least integer', async () => {
    await expect(valuesOf(range(-(2 ** 31), 1), op('dsp:Abs'))).rejects.toThrow('overflows Int32');
  });
});

describe('Bonsai.Dsp on matrices', () => {
  const row = [...squares, op('dsp:Buffer', { Count: 4 })];

  it.each([
    [
      'overlapping buffers',
      [...squares, op('dsp:Buffer', { Count: 3, Skip: 2 })],
      [
        [1, 1, 4, 9],
        [1, 9, 16],
      ],
    ],
    [
      'buffers that skip',
      [...squares, op('dsp:Buffer', { Count: 1, Skip: 3 })],
      [
        [1, 1],
        [1, 16],
      ],
    ],
    [
      'Difference across matrices',
      [...squares, op('dsp:Buffer', { Count: 2 }), op('dsp:Difference')],
      [
        [1, 0, 3],
        [1, 5, 7],
      ],
    ],
    [
      'rounding to even, and saturation',
      [...row, op('dsp:ConvertScale', { Depth: 'U8', Scale: 20.5 })],
      [[1, 20, 82, 184, 255]],
    ],
    ['Transpose', [...squares, op('rx:ToArray'), op('dsp:ConvertFromArray'), op('dsp:Transpose')], [[4, 1, 4, 9, 16]]],
  ])('%s', async (_, nodes, mats) => expect(await matsOf(...nodes)).toEqual(mats));

  it('measures within a mask, and between two', async () => {
    const pair = [expression('new(it as A, it as B)'), node('MemberSelector', { Selector: 'A,B' })];
    expect(
      await valuesOf(range(0, 3), op('dsp:Buffer', { Count: 3 }), ...pair, op('dsp:Average'), expression('Val0')),
    ).toEqual([1.5]);
    expect(await valuesOf(...row, ...pair, op('dsp:Norm'))).toEqual([0]);
  });

  it('measures, indexes and lists', async () => {
    expect(await valuesOf(...row, withOperand('Index', 'IntProperty', 2))).toEqual([
      { Val0: 9, Val1: 0, Val2: 0, Val3: 0 },
    ]);
    expect(await valuesOf(...row, op('dsp:Average'), expression('Val0'))).toEqual([7.5]);
    expect(await valuesOf(...row, node('dsp:ConvertToArray', { Depth: 'F64' }))).toEqual([[1, 4, 9, 16]]);
  });
});

describe('raw files', () => {
  const shorts = new Uint8Array(Int16Array.of(99, 1, 2, 3, 4, 5, 6, 7, 8, 9).buffer);
  const reader = (properties) =>
    op('dsp:MatrixReader', {
      Path: join(scratch({ 'a.bin': shorts }), 'a.bin'),
      Offset: 2,
      ChannelCount: 2,
      BufferLength: 2,
      Depth: 'S16',
      ...properties,
    });

  it('are read in either layout, leaving out a last part of a matrix', async () => {
    expect(await matsOf(reader({}))).toEqual([
      [2, 1, 2, 3, 4],
      [2, 5, 6, 7, 8],
    ]);
    expect(await matsOf(reader({ Layout: 'ColumnMajor', BufferLength: 0 }))).toEqual([[2, 1, 3, 5, 7, 2, 4, 6, 8]]);
  });

  it('give a cell by row and column, or by its place', async () => {
    expect(await valuesOf(reader({}), expression('it[1, 0].Val0'))).toEqual([3, 7]);
    expect(await valuesOf(reader({}), expression('it[1].Val0'))).toEqual([2, 6]);
    await expect(valuesOf(reader({}), expression('it[0, 2].Val0'))).rejects.toThrow('outside a matrix of 2 × 2');
  });

  it('are played at their sample rate, or on demand', async () => {
    const times = await valuesOf(reader({ SampleRate: 8 }), op('rx:Timestamp'), expression('Timestamp.Millisecond'));
    expect(times).toEqual([0, 250]);
    expect(await matsOf(range(0, 1), reader({}))).toEqual([[2, 1, 2, 3, 4]]);
  });

  it('are written by column, and never over a file unless that is allowed', async () => {
    const Path = join(scratch(), 'out', 'b.bin');
    await valuesOf(reader({}), op('dsp:MatrixWriter', { Path }));
    expect([...new Int16Array(Uint8Array.from(readFileSync(Path)).buffer)]).toEqual([1, 3, 2, 4, 5, 7, 6, 8]);
    await expect(valuesOf(point, op('dsp:MatrixWriter', { Path }))).rejects.toThrow('already exists');
    await valuesOf(point, op('dsp:MatrixWriter', { Path, Overwrite: true }));
    expect(readFileSync(Path)).toEqual(Buffer.from(Float32Array.of(3, -4).buffer));
  });

  it('are named when they are missing', async () => {
    await expect(valuesOf(reader({ Path: 'absent.bin' }))).rejects.toThrow(/absent\.bin: there is no such file/);
  });
});

describe("the edges of OpenCV's arithmetic", () => {
  // A row of -2, 0, 2 and 100.
  const rowIn = (Depth: string) => [
    ...[range(0, 4), expression('it == 3 ? 100 : 2 * it - 2'), op('rx:ToArray'), op('dsp:ConvertFromArray')],
    op('dsp:ConvertScale', { Depth }),
  ];
  const about = (values: number[]) => values.map((value) => (Number.isNaN(value) ? value : expect.closeTo(value, 4)));

  it.each([
    ['Log', {}, 'F32', [Math.LN2, -88.0297, Math.LN2, Math.log(100)]],
    ['Log', {}, 'F64', [Math.LN2, -709.0896, Math.LN2, Math.log(100)]],
    ['Pow', { Power: 1.5 }, 'F64', [2 * Math.SQRT2, 0, 2 * Math.SQRT2, 1000]],
    ['Pow', { Power: 0.5 }, 'F64', [NaN, 0, Math.SQRT2, 10]],
    ['Pow', { Power: -1 }, 'F64', [-0.5, 0, 0.5, 0.01]],
    ['Pow', { Power: 3 }, 'S16', [-8, 0, 8, 32767]],
    ['Pow', { Power: 6 }, 'S32', [64, 0, 64, -727379968]],
  ])('%s %o of %s', async (name, properties, depth, expected) => {
    expect(await matsOf(...rowIn(depth), op(`dsp:${name}`, properties))).toEqual([[1, ...about(expected)]]);
  });

  it.each([
    ['Log', {}],
    ['Exp', {}],
    ['Pow', { Power: 0.5 }],
  ])('%s %o refuses integers', async (name, properties) => {
    await expect(matsOf(...rowIn('S32'), op(`dsp:${name}`, properties))).rejects.toThrow('depth F32 or F64');
  });

  it('gives the squared norm of a matrix', async () => {
    expect(await valuesOf(...rowIn('S32'), op('dsp:Norm', { NormType: 'L2Sqr' }))).toEqual([10_008]);
  });
});
