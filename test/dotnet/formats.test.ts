import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ShohinError } from '../../src/support/errors.js';
import {
  arrayOf,
  compositeFormatter,
  DateTime,
  DateTimeOffset,
  Decimal,
  defineEnum,
  formatterOf,
  nullableOf,
  parseText,
  recordOf,
  TimeSpan,
  tupleOf,
  Types,
} from '../../src/dotnet/index.js';

const { Double, Int32, Single } = Types;
const seeded = { seed: 1, numRuns: 500 };
const instant = parseText(Types.DateTimeOffset, '2021-06-01T01:30:00.25-02:30');
const Colours = defineEnum({
  name: 'Colours',
  namespace: 'Lab',
  members: { None: 0, Red: 1, Green: 2, Blue: 4 },
  flags: true,
});

describe('numbers print as in .NET', () => {
  it.each([
    [Double, 1e-5, '', '1E-05'],
    [Double, 1e16, '', '10000000000000000'],
    [Double, 1e17, '', '1E+17'],
    [Double, -0, '', '-0'],
    [Double, 0.1, 'G17', '0.10000000000000001'],
    [Double, 99.995, 'G3', '100'],
    [Double, 0.125, 'F2', '0.12'],
    [Double, 2 ** 1023, 'F1', `${2n ** 1023n}.0`],
    [Double, 1.005, 'F2', '1.00'],
    [Double, 1.005, '0.00', '1.01'],
    [Double, -1234567.891, 'N1', '-1,234,567.9'],
    [Double, 0.5, 'P0', '50 %'],
    [Double, 1234.5, 'e2', '1.23e+003'],
    [Double, -2.5, '0.0;(0.0)', '(2.5)'],
    [Double, 1234567, '#,##0,.0', '1,234.6'],
    [Double, -Infinity, 'F2', '-Infinity'],
    [Single, Math.fround(0.1), '', '0.1'],
    [Single, Math.fround(0.1), 'G9', '0.100000001'],
    [Single, 1e9, '', '1E+09'],
    [Single, 199.953125, '', '199.95312'],
    [Int32, -5, 'D3', '-005'],
    [Int32, -1, 'X', 'FFFFFFFF'],
    [Int32, 25, 'G1', '3E+01'],
    [Types.Byte, 5, 'B8', '00000101'],
    [Types.Int64, -(2n ** 63n), 'N0', '-9,223,372,036,854,775,808'],
    [Types.Decimal, Decimal.parse('1.50'), '', '1.50'],
  ])('%#', (type, value, format, text) => {
    expect(formatterOf(type, format)(value)).toBe(text);
  });

  it('reads back every Double and Single that it prints', () => {
    const roundTrips = (type, formats) => (value) =>
      formats.every((format) => Object.is(parseText(type, formatterOf(type, format)(value)), value));
    fc.assert(fc.property(fc.double(), roundTrips(Double, ['', 'G17', 'E16'])), seeded);
    fc.assert(fc.property(fc.float(), roundTrips(Single, ['', 'G9'])), seeded);
  });
});

describe('other values print as in .NET', () => {
  it.each([
    [Types.DateTimeOffset, instant, '', '06/01/2021 01:30:00 -02:30'],
    [Types.DateTimeOffset, instant, 'u', '2021-06-01 04:00:00Z'],
    [Types.DateTimeOffset, instant, 'ddd d MMM yy h:mm tt ss.FFF', 'Tue 1 Jun 21 1:30 AM 00.25'],
    [Types.DateTime, DateTime.minValue, 'ss.FFF', '00'],
    [Types.TimeSpan, TimeSpan.fromSeconds(-93784.5), '', '-1.02:03:04.5000000'],
    [Types.TimeSpan, TimeSpan.fromSeconds(93784.5), 'hh\\:mm\\:ss\\.f', '02:03:04.5'],
    [Colours, 5, '', 'Red, Blue'],
    [Colours, 9, '', '9'],
    [tupleOf([Types.Boolean, nullableOf(Int32), Types.Unit]), [true, null, {}], '', '(True, , ())'],
    [recordOf({ A: Int32, B: arrayOf(Double) }), { A: 1, B: [] }, '', '{A=1, B=System.Double[]}'],
  ])('%#', (type, value, format, text) => {
    expect(formatterOf(type, format)(value)).toBe(text);
  });

  it('aligns and formats the items of a composite format', () => {
    expect(compositeFormatter('{{{0,5:F1}}}{1,-3}|', [Double, Types.String])([2, 'a'])).toBe('{  2.0}a  |');
  });

  it.each(['{0', '}', '{1}'])('refuses the composite format %s', (format) => {
    expect(() => compositeFormatter(format, [Int32])).toThrow(ShohinError);
  });

  it('fails on a bad format only when it is used', () => {
    const write = formatterOf(Types.TimeSpan, 'hh:mm');
    expect(() => write(TimeSpan.zero)).toThrow(/needs a backslash/);
  });
});

it('gives text or one of our errors for any format', () => {
  const format = fc.string({
    unit: fc.constantFrom(...'0#.,;%‰Ee+-\\\'"dDfFgGhHKmMnNpPrRstTuxXyz129:/{} '),
    maxLength: 10,
  });
  const value = fc.oneof(
    fc.double().map((number) => [Double, number]),
    fc.integer().map((number) => [Int32, number]),
    fc.integer().map((number) => [Colours, number]),
    fc.bigInt(-(10n ** 28n), 10n ** 28n).map((units) => [Types.Decimal, Decimal.of(units, 9)]),
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map((ticks) => [Types.TimeSpan, TimeSpan.fromTicks(ticks)]),
    fc.bigInt(0n, 3n * 10n ** 18n).map((ticks) => [Types.DateTimeOffset, DateTimeOffset.fromUtcTicks(ticks)]),
  );
  const check = ([type, given], text, composite) => {
    let result;
    try {
      result = composite ? compositeFormatter(`{0${text}}`, [type])([given]) : formatterOf(type, text)(given);
    } catch (error) {
      return error instanceof ShohinError;
    }
    return !result.includes('undefined');
  };
  fc.assert(fc.property(value, format, fc.boolean(), check), { ...seeded, numRuns: 4000 });
});
