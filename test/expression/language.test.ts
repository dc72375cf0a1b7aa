import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compileExpression } from '../../src/expression/language/index.js';
import { staticsOf } from '../../src/dotnet/library/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { arrayOf, DateTimeOffset, dictionaryOf, formatterOf, recordOf, Types } from '../../src/dotnet/index.js';

const Input = recordOf({
  N: Types.Int32,
  Name: Types.String,
  Rows: arrayOf(arrayOf(Types.Int32)),
  Counts: dictionaryOf(Types.String, Types.Int32),
  Any: Types.Dynamic,
});
const input = {
  N: 7,
  Counts: new Map([['left', 1]]),
  Name: 'left',
  Rows: [[1, 2], [3]],
  Any: { Centroid: { X: 3, Y: 4 }, Tags: ['a', 'b'], Label: 'go' },
};
const scope = { now: () => DateTimeOffset.fromDate(new Date('2020-01-01T12:00:00Z')) };

function run(text) {
  const { type, evaluate } = compileExpression(text, Input);
  return `${type.name} ${formatterOf(type)(evaluate(input, scope))}`;
}

it.each([
  ['n / 2', 'Int32 3'],
  ['4294967295 + 1', 'UInt32 0'],
  ['Byte(200) + Byte(100)', 'Int32 300'],
  ['UInt32(1) - N', 'Int64 -6'],
  ['0.1f * 3', 'Single 0.3'],
  ['Decimal(1) * 0.10', 'Decimal 0.10'],
  ['N > 5 ? null : Int32?(N)', 'Int32? '],
  ['N = 7 or 1 / (N - 7) > 0', 'Boolean True'],
  ['"say ""hi""" & Name', 'String say "hi"left'],
  ['new(N, Name.Length)', '{N:Int32,Length:Int32} {N=7, Length=4}'],
  ['new(N as __proto__, Name).__proto__', 'Int32 7'],
  ['Math.Round(2.5)', 'Double 2'],
  ['Math.Round(2.5, "AwayFromZero")', 'Double 3'],
  ['Convert.ToInt32(3.5)', 'Int32 4'],
  ['Math.Sin(2.5)', 'Double 0.5984721441039565'],
  ['Math.Tan(1.005)', 'Double 1.5746698837098227'],
  ['Math.Pow(10, -5)', 'Double 1E-05'],
  ['"a,,b".Split(",", "RemoveEmptyEntries")[1]', 'String b'],
  ['"straße".ToUpper()', 'String STRAßE'],
  ['DateTime.UtcNow.AddMonths(1).DayOfWeek == "saturday"', 'Boolean True'],
  ['TimeSpan.FromSeconds(1.5).ToString("s\\.f")', 'String 1.5'],
  ['Rows.Sum(it.Sum(it * outerIt.Length))', 'Int32 9'],
  ['Rows[0].Where(it < outerIt.N).Average(it)', 'Double 1.5'],
])('%s gives %s', (text, result) => {
  expect(run(text)).toBe(result);
});

describe('on Dynamic', () => {
  it.each([
    ['Any.Centroid.X / 2', 'Dynamic 1.5'],
    ['Math.Sqrt(Any.Centroid.Y)', 'Double 2'],
    ['Math.Max(Any.Centroid.X, 1)', 'Dynamic 3'],
    ['Name.Substring(Any.Centroid.X)', 'String t'],
    ['Any.Label.ToUpper() + "!"', 'String GO!'],
    ['Any.Tags.Count(it != "a")', 'Int32 1'],
    ['Any.Tags.Contains("b") && Any.Label.Contains("o")', 'Boolean True'],
    ['Int32(Any.Centroid.X / 2)', 'Int32 1'],
    ['Any.Centroid.X.ToString("D2")', 'String 03'],
    ['N > 0 ? new(Any.Label as A) : new("" as A)', '{A:Dynamic} {A=go}'],
    ['TimeSpan.FromSeconds(Any.Centroid.X)', 'TimeSpan 00:00:03'],
    ['String.Join("-", Any.Tags)', 'String a-b'],
  ])('%s gives %s', (text, result) => {
    expect(run(text)).toBe(result);
  });
});

describe('what Bonsai refuses', () => {
  it.each([
    ['Name + N', 'String left7'],
    ['Counts.ContainsKey(Name)', 'Boolean True'],
    ['Math.Round(2.567, 2)', 'Double 2.57'],
    ['String.Format("{0:F1}", N)', 'String 7.0'],
    ['DateTime(2020, 1, 1).DayOfWeek == 3', 'Boolean True'],
  ])('%s works, with a warning', (text, result) => {
    expect(run(text)).toBe(result);
    expect(compileExpression(text, Input).warnings).toEqual([
      { message: expect.stringMatching(/^Bonsai refuses/), hint: expect.any(String) },
    ]);
  });

  it.each([
    ['N & 1', /cannot join/],
    ['N | 1', /no meaning, at `\| 1`/],
    ['Math.Floor(N)', /ambiguous/],
    ['Nmae', /no member Nmae/],
    ['(N + 1', /expected \), at the end/],
    ['new(N + 1)', /needs a name/],
    ['Rows.Select(it)', /not one of the methods/],
    ['Rows[Int64(0)]', /cannot index/],
    ['N > 0 ? N : null', /no one type/],
  ])('%s is refused', (text, message) => {
    expect(() => compileExpression(text, Input)).toThrow(message);
  });
});

it.each(['Byte(N * 100)', 'N / 0', 'Name.Substring(5)', 'Rows[2]', 'Int32.Parse(Name)', 'Any.Missing'])(
  '%s fails when it runs',
  (text) => {
    const { evaluate } = compileExpression(text, Input);
    expect(() => evaluate(input, scope)).toThrow(ShohinError);
  },
);

it('names the cause of a Guid of null', () => {
  expect(() => run('Guid(N < 0 ? Name : null)')).toThrow('cannot make a Guid');
});

it('names the cause of a rounding mode that does not exist', () => {
  const { call } = staticsOf(Types.Double).methods.find(
    ({ name, parameters }) => name === 'Round' && parameters.length === 3,
  )!;
  expect(() => call(scope, 1.5, 0, 99)).toThrow('99 is not a MidpointRounding');
});

describe('limits', () => {
  const nested = (depth) => `${'('.repeat(depth)}N${')'.repeat(depth)}`;

  it('allow 200 levels, and a long sum', () => {
    expect(run(nested(200))).toBe('Int32 7');
    expect(run(`N${' + 1'.repeat(900)}`)).toBe('Int32 907');
  });

  it.each([
    nested(201),
    nested(100_000),
    `${'-'.repeat(5000)}N`,
    `N${' + 1'.repeat(5000)}`,
    `N${'.ToString()'.repeat(5000)}`,
  ])('refuse more: %#', (text) => {
    expect(() => compileExpression(text, Input)).toThrow(expect.objectContaining({ code: 'too-deep' }));
  });
});

describe('any expression gives a result or one of our errors', () => {
  const isHandled = (text) => {
    try {
      return !run(text).includes('undefined');
    } catch (error) {
      if (error instanceof ShohinError) return true;
      throw error;
    }
  };
  const atoms = [
    'it',
    'N',
    'Name',
    'Rows',
    'Rows[0]',
    'Any',
    'Any.Tags',
    'Any.Label',
    'Any.Centroid.X',
    'null',
    'true',
    '0',
    '-1',
    '2.5',
    '1e400',
    '0.1f',
    '9223372036854775807',
    '"a"',
    "'c'",
    'DateTime.MaxValue',
    'TimeSpan.Zero',
    'Decimal.One',
    'Double.NaN',
  ];
  const symbols = ['+', '-', '*', '/', '%', '&', '&&', '||', '==', '!=', '<', '>='];
  const functions = [
    '-',
    '!',
    'Int32',
    'Byte?',
    'Decimal',
    'Object',
    'String',
    'Char',
    'TimeSpan',
    'DateTime',
    'Math.Abs',
    'Math.Round',
    'Math.Max',
    'Convert.ToInt64',
    'Convert.ToString',
    'String.Format',
    'String.Join',
    'TimeSpan.FromDays',
    'Double.Parse',
  ];
  const methods = [
    'ToString',
    'Equals',
    'CompareTo',
    'Sum',
    'Max',
    'Where',
    'Contains',
    'Substring',
    'PadLeft',
    'Split',
    'AddDays',
    'AddYears',
    'GetType',
    'GetValueOrDefault',
  ];

  it('when it is a jumble of tokens', () => {
    const token = fc.oneof(
      fc.constantFrom(...atoms, ...symbols, ...functions, ...'()[].,?:"@', 'new', 'as', 'iif', 'outerIt'),
      fc.string({ unit: 'binary', maxLength: 2 }),
    );
    fc.assert(
      fc.property(fc.array(token, { maxLength: 8 }), (tokens) => isHandled(tokens.join(' '))),
      { seed: 1, numRuns: 1500 },
    );
  });

  it('when it is well formed', () => {
    const { expression } = fc.letrec((tie) => {
      const inner = tie('expression');
      const args = fc.array(inner, { maxLength: 2 });
      return {
        expression: fc.oneof(
          { maxDepth: 2 },
          { arbitrary: fc.constantFrom(...atoms), weight: 3 },
          fc.tuple(inner, fc.constantFrom(...symbols), inner).map((parts) => `(${parts.join(' ')})`),
          fc.tuple(fc.constantFrom(...functions), args).map(([name, list]) => `${name}(${list})`),
          fc
            .tuple(inner, fc.constantFrom(...methods), args)
            .map(([owner, name, list]) => `(${owner}).${name}(${list})`),
          fc.tuple(inner, inner).map(([a, b]) => `(N > 0 ? ${a} : ${b})`),
          fc.tuple(inner, inner).map(([a, b]) => `(${a})[${b}]`),
        ),
      };
    });
    fc.assert(fc.property(expression, isHandled), { seed: 1, numRuns: 3000 });
  });
});
