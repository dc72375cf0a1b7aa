import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  arange,
  argmax,
  argmin,
  concat,
  convert,
  index,
  item,
  linspace,
  mean,
  ones,
  parseIndices,
  parseTensor,
  permute,
  reshape,
  scalarTypeOf,
  sum,
  zeros,
} from '../../src/tensor/index.js';

const plain = (tensor) => [scalarTypeOf(tensor), tensor.shape, Array.from(tensor.data, Number)];
const block = reshape(arange(0, 24, 1, 'Int32'), [2, 3, 4]);
const floats = (text) => parseTensor(text, 'Float32');

describe('making tensors', () => {
  it("uses Torch's default types", () => {
    expect(plain(zeros([2]))).toEqual(['Float32', [2], [0, 0]]);
    expect(plain(ones([1, 2], 'Bool'))).toEqual(['Bool', [1, 2], [1, 1]]);
    expect(plain(arange(5, 0, -2))).toEqual(['Int64', [3], [5, 3, 1]]);
    expect(plain(linspace(0, 1, 5))).toEqual(['Float32', [5], [0, 0.25, 0.5, 0.75, 1]]);
    expect(plain(linspace(3, 9, 1))).toEqual(['Float32', [1], [3]]);
  });

  it('reads nested lists', () => {
    expect(plain(floats('[[1, 2.5], [nan, -3e1]]'))).toEqual(['Float32', [2, 2], [1, 2.5, NaN, -30]]);
    expect(plain(parseTensor('True', 'Bool'))).toEqual(['Bool', [], [1]]);
    expect(parseTensor('[9007199254740993]', 'Int64').data[0]).toBe(9007199254740993n);
  });

  it.each([
    ['[[1], [2, 3]]', 'differ in length'],
    ['[1, 2', 'closing bracket'],
    ['[1, a]', '"a" is not a number'],
    ['[1] 2', 'follows their end'],
    ['['.repeat(1000), 'limit of 64'],
  ])('refuses values %#', (text, cause) => expect(() => floats(text)).toThrow(cause));

  it('refuses shapes that cannot be', () => {
    expect(() => zeros([-1])).toThrow('not a shape');
    expect(() => ones([1e6, 1e6])).toThrow('limit');
    expect(() => arange(0, 5, -1)).toThrow('do not lead');
  });

  it('casts by dropping fractions and wrapping', () => {
    const values = floats('[-1.9, 0.5, 300]');
    expect(plain(convert(values, 'Int64'))[2]).toEqual([-1, 0, 300]);
    expect(plain(convert(values, 'Byte'))[2]).toEqual([255, 0, 44]);
    expect(plain(convert(values, 'Bool'))[2]).toEqual([1, 1, 1]);
  });
});

describe('rearranging', () => {
  it('reshapes, with one free length', () => {
    expect(reshape(block, [-1, 6]).shape).toEqual([4, 6]);
    expect(() => reshape(block, [5, -1])).toThrow('cannot reshape [2, 3, 4] to [5, -1]');
    expect(() => reshape(block, [-1, -1])).toThrow('cannot reshape');
  });

  it('permutes', () => {
    expect(plain(permute(floats('[[1, 2, 3], [4, 5, 6]]'), [-1, 0]))).toEqual(['Float32', [3, 2], [1, 4, 2, 5, 3, 6]]);
    expect(() => permute(block, [0, 0, 1])).toThrow('each axis');
  });

  it('joins what a slice cut, along any axis', () => {
    const joinsBack = fc.property(fc.nat(2), fc.integer({ min: -5, max: 5 }), (axis, cut) => {
      const part = (slice) => index(block, parseIndices(':,'.repeat(axis) + slice));
      expect(concat([part(`:${cut}`), part(`${cut}:`)], axis)).toEqual(block);
    });
    fc.assert(joinsBack, { seed: 1 });
  });

  it('joins in the wider type, and names shapes that do not fit', () => {
    expect(plain(concat([arange(0, 1, 1), floats('[0.5]'), zeros([0])], 0))).toEqual(['Float32', [2], [0, 0.5]]);
    expect(() => concat([zeros([1, 2]), zeros([1, 3])], 0)).toThrow('cannot join [1, 2] and [1, 3] on axis 0');
  });

  it.each([
    ['-1, 0', [4], [12, 13, 14, 15]],
    ['..., 1', [2, 3], [1, 5, 9, 13, 17, 21]],
    ['0, None, ::2, -2:', [1, 2, 2], [2, 3, 10, 11]],
    ['1, 2, 3', [], [23]],
    ['0, 0, 9:', [0], []],
  ])('indexes with %s', (text, shape, values) => {
    expect(plain(index(block, parseIndices(text)))).toEqual(['Int32', shape, values]);
  });

  it.each([
    ['2', 'outside axis 0'],
    ['0,0,0,0', 'too many indices'],
    ['::-1', 'above 0'],
    ['x', 'not an index'],
  ])('refuses the index %s', (text, cause) => expect(() => index(block, parseIndices(text))).toThrow(cause));
});

describe('reducing', () => {
  it('sums integers to Int64', () => {
    expect(plain(sum(block, { axes: [0, -1], keepAxes: true }))).toEqual(['Int64', [1, 3, 1], [60, 92, 124]]);
    expect(item(sum(block))).toBe(276);
  });

  it('takes the mean of floats only', () => {
    expect(plain(mean(floats('[[1, 2], [3, 6]]'), { axes: [0] }))).toEqual(['Float32', [2], [2, 4]]);
    expect(() => mean(block)).toThrow('not Int32');
    expect(plain(mean(block, { type: 'Float64' }))).toEqual(['Float64', [], [11.5]]);
  });

  it('finds the first extreme', () => {
    expect(plain(argmax(floats('[[1, 7], [7, 0]]')))).toEqual(['Int64', [], [1]]);
    expect(plain(argmin(floats('[[1, 7], [7, 0]]'), 1))).toEqual(['Int64', [2], [0, 1]]);
  });
});
