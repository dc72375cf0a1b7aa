import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ShohinError } from '../../src/support/errors.js';
import {
  arrayOf,
  createDictionary,
  defineClass,
  defineEnum,
  dictionaryOf,
  fromJavaScript,
  nullableOf,
  parseDuration,
  parseText,
  parseXmlValue,
  resolveSystemType,
  sameType,
  TimeSpan,
  toJavaScript,
  tupleOf,
  Types,
} from '../../src/dotnet/index.js';

const { Double, Int32 } = Types;
const Side = defineEnum({ name: 'Side', namespace: 'Lab', members: { Left: 1, Right: 2 }, flags: true });
const Trial = defineClass({
  name: 'Trial',
  namespace: 'Lab',
  members: () => ({ Side, Delay: Types.TimeSpan, Next: Trial }),
});

describe('text', () => {
  it.each([
    [Types.TimeSpan, 'P1DT0.25S', TimeSpan.fromSeconds(86400.25)],
    [Double, '-INF', -Infinity],
    [Types.Boolean, '1', true],
    [Types.Char, '65', 'A'],
    [Side, 'Left Right', 3],
    [Types.Int64, '9007199254740993', 9007199254740993n],
  ])('in a file: %#', (type, text, value) => {
    expect(parseXmlValue(type, text)).toEqual(value);
  });

  it.each([
    [Types.TimeSpan, '2', TimeSpan.fromSeconds(2 * 86400)],
    [Types.TimeSpan, '1.5s', TimeSpan.fromSeconds(1.5)],
    [Int32, '0x10', 16],
    [arrayOf(Double), '1, 2.5', [1, 2.5]],
    [nullableOf(Int32), '', null],
    [Side, 'left, right', 3],
    [Types.Single, '11.771002292633057', Math.fround(11.771003)],
  ])('on the command line: %#', (type, text, value) => {
    expect(parseText(type, text)).toEqual(value);
  });

  it.each([
    [Double, '1,5'],
    [Types.Byte, '256'],
    [Int32, '1.0'],
    [Side, 'Up'],
    [Types.DateTime, '2020-02-30'],
  ])('is refused: %#', (type, text) => {
    expect(() => parseText(type, text)).toThrow(ShohinError);
  });

  it.each([
    ['500ms', 0.5],
    ['1h30m', 5400],
    ['00:00:02', 2],
    ['PT2S', 2],
  ])('%s is a duration', (text, seconds) => {
    expect(parseDuration(text).totalSeconds).toBe(seconds);
  });

  it('gives a value or one of our errors, whatever it is', () => {
    const text = fc.string({
      unit: fc.constantFrom(...'0129:.-+/, eEPTDSZms#', '2020', 'Jan', 'PM', '99999999999'),
      maxLength: 12,
    });
    const check = (type, given, parse) => {
      try {
        return parse(type, given) !== undefined;
      } catch (error) {
        return error instanceof ShohinError;
      }
    };
    fc.assert(
      fc.property(
        fc.constantFrom(...Object.values(Types), Side),
        text,
        fc.constantFrom(parseText, parseXmlValue),
        check,
      ),
      { seed: 1, numRuns: 4000 },
    );
  });
});

describe("a program's values", () => {
  it('are converted at every depth', () => {
    expect(fromJavaScript(arrayOf(Trial), [{ Side: 'Left', Delay: '2s' }])).toEqual([
      { Side: 1, Delay: TimeSpan.fromSeconds(2), Next: null },
    ]);
    expect(fromJavaScript(dictionaryOf(Int32, Types.Single), { 1: 0.1 })).toEqual(new Map([[1, Math.fround(0.1)]]));
    expect(String(fromJavaScript(Types.DateTimeOffset, new Date(0)))).toBe('1970-01-01T00:00:00.0000000+00:00');
  });

  it('are refused with the place of the fault', () => {
    expect(() => fromJavaScript(arrayOf(tupleOf([Int32, Int32])), [[1, 2.5]])).toThrow(
      'at [0].Item2: expected Int32, but got 2.5',
    );
    expect(() => fromJavaScript(Trial, { Side: 1, Dealy: '2s' })).toThrow('Trial has no member Dealy');
  });

  it('may not hold themselves', () => {
    const trial = { Side: 1, Delay: '1s', Next: {} };
    trial.Next = trial;
    expect(() => fromJavaScript(Trial, trial)).toThrow(/nested more than 200 deep/);
  });

  it('come back from Object without their boxes', () => {
    const type = arrayOf(Types.Object);
    expect(toJavaScript(type)(fromJavaScript(type, [1, 'a', null]))).toEqual([1, 'a', null]);
  });
});

it('keys a dictionary by value', () => {
  const dictionary = createDictionary(tupleOf([Int32, Types.String]));
  dictionary.set([1, 'a'], 1).set([1, 'a'], 2).set([1, 'b'], 3);
  expect([...dictionary]).toEqual([
    [[1, 'a'], 2],
    [[1, 'b'], 3],
  ]);
  expect(dictionary.get([1, 'b'])).toBe(3);
});

it('resolves the names in TypeArguments', () => {
  expect(sameType(resolveSystemType('System', 'Tuple[]', [Int32, Double])!, arrayOf(tupleOf([Int32, Double])))).toBe(
    true,
  );
  expect(resolveSystemType('System', 'Nothing')).toBeUndefined();
});
