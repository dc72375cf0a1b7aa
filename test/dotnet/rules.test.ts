import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  binaryOperation,
  comparerOf,
  Decimal,
  equalityOf,
  explicitConverter,
  identity,
  implicitConverter,
  keyOf,
  nullableOf,
  tupleOf,
  Types,
} from '../../src/dotnet/index.js';

const { Byte, Double, Dynamic, Int16, Int32, Int64, Single, UInt16, UInt32, UInt64 } = Types;
const apply = (name, type, a, b, options = {}) => binaryOperation(name, type, type, options)!.apply(a, b);
const asLong = (value) => (Number.isSafeInteger(Number(value)) ? Number(value) : value);

describe('integer operations', () => {
  const exact = {
    Add: (a, b) => a + b,
    Subtract: (a, b) => a - b,
    Multiply: (a, b) => a * b,
    Divide: (a, b) => a / b,
    Modulo: (a, b) => a % b,
    And: (a, b) => a & b,
    Or: (a, b) => a | b,
    ExclusiveOr: (a, b) => a ^ b,
  };

  it.each([Int16, UInt16, Int32, UInt32, Int64, UInt64])('wrap as exact arithmetic would on $name', (type) => {
    const { min, max, bits, signed } = type.traits.range!;
    const value = fc
      .tuple(fc.bigInt(BigInt(min), BigInt(max)), fc.nat(bits - 1))
      .map(([whole, shift]) => whole >> BigInt(shift));
    const check = (name, a, b) => {
      fc.pre(b !== 0n && b !== -1n);
      const wrapped = (signed ? BigInt.asIntN : BigInt.asUintN)(bits, exact[name](a, b));
      expect(apply(name, type, asLong(a), asLong(b))).toBe(asLong(wrapped));
    };
    fc.assert(fc.property(fc.constantFrom(...Object.keys(exact)), value, value, check), { seed: 1, numRuns: 500 });
  });

  it('fail when checked, and on a division by zero', () => {
    expect(() => apply('Add', Int32, 2 ** 31 - 1, 1, { checked: true })).toThrow(/overflows/);
    expect(() => apply('Divide', Int64, 1, 0)).toThrow(/divide by zero/);
  });

  it('do not exist on Byte, nor between two types', () => {
    expect(binaryOperation('Add', Byte, Byte)).toBeUndefined();
    expect(binaryOperation('Add', Int32, Double)).toBeUndefined();
  });
});

it('lifts operations over null', () => {
  expect(apply('Add', nullableOf(Int32), null, 1)).toBeNull();
  expect(apply('LessThan', nullableOf(Int32), null, 1)).toBe(false);
  expect(apply('And', nullableOf(Types.Boolean), null, false)).toBe(false);
});

it('resolves operations on Dynamic from the values', () => {
  expect(binaryOperation('Divide', Dynamic, Int32)!.apply(1, 2)).toBe(0.5);
  expect(() => apply('Subtract', Dynamic, 'a', 1)).toThrow('cannot subtract Double from String');
});

it('keeps the scale of a Decimal', () => {
  const result = (name, a, b) => String(apply(name, Types.Decimal, Decimal.parse(a), Decimal.parse(b)));
  expect(result('Multiply', '1.50', '2.0')).toBe('3.000');
  expect(result('Divide', '6.00', '2')).toBe('3.00');
  expect(result('Divide', '2', '3')).toBe('0.6666666666666666666666666667');
});

describe('conversions', () => {
  it('widen implicitly, and narrow only by a cast', () => {
    expect(implicitConverter(Int32, Double)).toBe(identity);
    expect(implicitConverter(Double, Single)).toBeUndefined();
    expect(explicitConverter(Int32, Byte)!(257)).toBe(1);
    expect(explicitConverter(Double, Int32)!(1e20)).toBe(2 ** 31 - 1);
    expect(() => explicitConverter(Double, Int32, { checked: true })!(NaN)).toThrow(/overflows/);
  });

  it('unbox only to the type that was boxed', () => {
    const boxed = implicitConverter(Int32, Types.Object)!(2);
    expect(explicitConverter(Types.Object, Int32)!(boxed)).toBe(2);
    expect(() => explicitConverter(Types.Object, Double)!(boxed)).toThrow(/cannot cast/);
  });
});

describe('equality and order', () => {
  it('compare tuples by value, and keep their items apart', () => {
    const type = tupleOf([Types.String, Types.String]);
    const key = keyOf(type);
    expect(equalityOf(type)(['a', null], ['a', null])).toBe(true);
    expect(key(['a', 'b'])).toBe(key(['a', 'b']));
    expect(key(['a,b', 'c'])).not.toBe(key(['a', 'b,c']));
  });

  it('keep a boxed 2 and 2.0 apart', () => {
    const [whole, real] = [Int32, Double].map((type) => implicitConverter(type, Types.Object)!(2));
    expect(equalityOf(Types.Object)(whole, real)).toBe(false);
  });

  it('put null and NaN first, and text in the order of a dictionary', () => {
    expect([1, NaN, -1].sort(comparerOf(Double))).toEqual([NaN, -1, 1]);
    expect(['b', 'A', null, 'a'].sort(comparerOf(Types.String))).toEqual([null, 'a', 'A', 'b']);
  });
});
