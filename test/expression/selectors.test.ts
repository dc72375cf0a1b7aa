import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compileMapping, compileParsePattern, compileSelector } from '../../src/expression/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { arrayOf, dictionaryOf, formatterOf, recordOf, TimeSpan, tupleOf, Types } from '../../src/dotnet/index.js';

const { Double, Dynamic, Int32 } = Types;
const Frame = recordOf({ Points: arrayOf(tupleOf([Int32, Double])), Counts: dictionaryOf(Types.String, Int32) });
const frame = { Points: [[1, 2.5]], Counts: new Map([['left', 4]]) };

describe('a selector', () => {
  it('follows members and indexers, in any letter case', () => {
    const { type, select } = compileSelector('points[0].Item2, Counts[left]', Frame);
    expect([type.name, select(frame)]).toEqual(['Tuple<Double,Int32>', [2.5, 4]]);
  });

  it('nests past seven members, and prints them flat', () => {
    const { type, select } = compileSelector('it,it,it,it,it,it,it,it,it', Int32);
    expect(compileSelector('Rest.Item2', type).select(select(1))).toBe(1);
    expect(formatterOf(type)(select(1))).toBe('(1, 1, 1, 1, 1, 1, 1, 1, 1)');
  });

  it('suggests the nearest name', () => {
    expect(() => compileSelector('Pionts', Frame)).toThrow(expect.objectContaining({ hint: 'did you mean Points?' }));
  });

  it.each(['Points,', 'Points..Length', '[0]', 'Points[0', 'Points[a]'])('%s is refused', (selector) => {
    expect(() => compileSelector(selector, Frame)).toThrow(ShohinError);
  });

  it('finds the members of Dynamic at run time', () => {
    expect(compileSelector('Points[0].Item2,Points.Length', Dynamic).select(frame)).toEqual([2.5, 1]);
    expect(() => compileSelector('constructor', Dynamic).select(frame)).toThrow(/has no member constructor/);
  });
});

describe('a mapping', () => {
  it('casts without a check, or else calls a constructor', () => {
    expect(compileMapping('', Int32, Types.Byte)(257)).toBe(1);
    expect(compileMapping('', Double, Types.TimeSpan)(15.9)).toEqual(TimeSpan.fromTicks(15));
    expect(compileMapping('it,it,it', Int32, Types.TimeSpan)(1)).toEqual(TimeSpan.fromSeconds(3661));
  });

  it.each([
    [Int32, Types.String],
    [Types.Boolean, Int32],
  ])('is refused: %#', (from, to) => {
    expect(() => compileMapping('', from, to)).toThrow(/cannot convert/);
  });
});

describe('a parse pattern', () => {
  it.each([
    ['%s,%s', null, 'a,b,c', ['a,b', 'c']],
    ['^\\w+ [\\w]+ \\d%s', null, 'é ü 12', '2'],
    ['x=%i%%', null, 'at x=50% now', 50],
    ['^%i\\s+%b$', null, '1 true', [1, true]],
    ['%d', '\\t', '1\t\t2.5', [1, 2.5]],
  ])('%s reads its text', (pattern, separator, text, value) => {
    expect(compileParsePattern(pattern, separator).parse(text)).toEqual(value);
  });

  it.each(['%q', '[a-z-[e]]%i', '%i(', '%', '\\q%i'])('%s is refused', (pattern) => {
    expect(() => compileParsePattern(pattern)).toThrow(ShohinError);
  });

  it.each([
    ['(%s)+;', 'a'.repeat(60)],
    ['%s{999999999999};', 'abcdef'],
  ])('gives up on %s, which would never end', (pattern, text) => {
    expect(() => compileParsePattern(pattern).parse(text)).toThrow('within the limit of 2 s');
  });

  it('splits plain text just as its regular expression would', () => {
    const text = (maxLength) => fc.string({ unit: fc.constantFrom('a', ','), maxLength });
    const check = (pieces, input) => {
      const { parse } = compileParsePattern(pieces.join('%s'));
      const match = new RegExp(pieces.join('(.*)')).exec(input);
      if (match === null) expect(() => parse(input)).toThrow(/does not match/);
      else expect(parse(input)).toEqual(match.slice(1));
    };
    fc.assert(fc.property(fc.array(text(2), { minLength: 3, maxLength: 4 }), text(10), check), {
      seed: 1,
      numRuns: 1000,
    });
  });
});
