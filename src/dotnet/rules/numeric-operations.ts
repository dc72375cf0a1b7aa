import { divideByZero, overflow } from '../faults.js';
import { Double, Int32, Single } from '../model/primitives.js';
import type { ArithmeticName, BinaryName, ComparisonName, Type } from '../model/type.js';
import { narrow, type Long } from '../values/long.js';
import { checkerOf, wrapperOf } from './numeric-conversion.js';

export type Apply = (a: unknown, b: unknown) => unknown;
type Table<Operand, Name extends BinaryName = BinaryName> = Partial<Record<Name, (a: Operand, b: Operand) => unknown>>;

export const COMPARISONS: Record<ComparisonName, (a: Long, b: Long) => boolean> = {
  Equal: (a, b) => a === b,
  NotEqual: (a, b) => a !== b,
  LessThan: (a, b) => a < b,
  LessThanOrEqual: (a, b) => a <= b,
  GreaterThan: (a, b) => a > b,
  GreaterThanOrEqual: (a, b) => a >= b,
};

export const isComparison = (name: BinaryName): name is ComparisonName => name in COMPARISONS;

const DOUBLE: Table<number> = {
  Add: (a, b) => a + b,
  Subtract: (a, b) => a - b,
  Multiply: (a, b) => a * b,
  Divide: (a, b) => a / b,
  Modulo: (a, b) => a % b,
};

const SINGLE: Table<number> = {
  Add: (a, b) => Math.fround(a + b),
  Subtract: (a, b) => Math.fround(a - b),
  Multiply: (a, b) => Math.fround(a * b),
  Divide: (a, b) => Math.fround(a / b),
  Modulo: (a, b) => a % b,
};

function divisor32(a: number, b: number): number {
  return b === 0 ? divideByZero() : b === -1 && a === -0x80000000 ? overflow('Int32') : b;
}

const INT32: Table<number> = {
  Add: (a, b) => (a + b) | 0,
  Subtract: (a, b) => (a - b) | 0,
  Multiply: (a, b) => Math.imul(a, b),
  Divide: (a, b) => (a / divisor32(a, b)) | 0,
  Modulo: (a, b) => (a % divisor32(a, b)) | 0,
  And: (a, b) => a & b,
  Or: (a, b) => a | b,
  ExclusiveOr: (a, b) => a ^ b,
  LeftShift: (a, b) => a << b,
  RightShift: (a, b) => a >> b,
};

function divisor64(a: bigint, b: bigint): bigint {
  return b === 0n ? divideByZero() : b === -1n && a === -(1n << 63n) ? overflow('Int64') : b;
}

const EXACT: Record<Exclude<BinaryName, ComparisonName>, (a: bigint, b: bigint) => bigint> = {
  Add: (a, b) => a + b,
  Subtract: (a, b) => a - b,
  Multiply: (a, b) => a * b,
  Divide: (a, b) => a / divisor64(a, b),
  Modulo: (a, b) => a % divisor64(a, b),
  And: (a, b) => a & b,
  Or: (a, b) => a | b,
  ExclusiveOr: (a, b) => a ^ b,
  LeftShift: (a, b) => a << (b & 63n),
  RightShift: (a, b) => a >> (b & 63n),
};

const MOST = Number.MAX_SAFE_INTEGER;

/** Works in doubles while the result lies within `least` and `most`, where they are exact, and else calls `slow`. */
function quickly(
  name: BinaryName,
  least: number,
  most: number,
  slow: (a: Long, b: Long) => Long,
): (a: Long, b: Long) => Long {
  switch (name) {
    case 'Add':
      return (a, b) => {
        const sum = typeof a === 'number' && typeof b === 'number' ? a + b : NaN;
        return sum >= least && sum <= most ? sum : slow(a, b);
      };
    case 'Subtract':
      return (a, b) => {
        const difference = typeof a === 'number' && typeof b === 'number' ? a - b : NaN;
        return difference >= least && difference <= most ? difference : slow(a, b);
      };
    case 'Multiply':
      return (a, b) => {
        const product = typeof a === 'number' && typeof b === 'number' ? a * b + 0 : NaN;
        return product >= least && product <= most ? product : slow(a, b);
      };
    case 'Divide':
      return (a, b) => (typeof a === 'number' && typeof b === 'number' && b > 0 ? (a - (a % b)) / b + 0 : slow(a, b));
    case 'Modulo':
      return (a, b) => (typeof a === 'number' && typeof b === 'number' && b > 0 ? (a % b) + 0 : slow(a, b));
    default:
      return slow;
  }
}

function integerOperation(name: Exclude<BinaryName, ComparisonName>, type: Type, checked: boolean): Apply | undefined {
  const range = type.traits.range!;
  const arithmetic = name in DOUBLE;
  // System.Linq.Expressions has no arithmetic on Byte and SByte.
  if (arithmetic && range.bits === 8) return undefined;
  if (type === Int32 && !(checked && arithmetic)) return INT32[name] as Apply;
  const wrap = wrapperOf(range);
  if (!arithmetic && range.bits < 64) {
    const apply = name === 'RightShift' && !range.signed ? (a: number, b: number) => a >>> b : INT32[name]!;
    return (a, b) => wrap(apply(a as number, b as number) as number);
  }
  const fit = checked && arithmetic ? checkerOf(type) : wrap;
  const exact = EXACT[name];
  const slow = (a: Long, b: Long): Long => fit(narrow(exact(BigInt(a), BigInt(b))));
  return quickly(name, Math.max(Number(range.min), -MOST), Math.min(Number(range.max), MOST), slow) as Apply;
}

/** Arithmetic and bit operations on two values of one primitive numeric type. */
export function numericOperation(
  name: Exclude<BinaryName, ComparisonName>,
  type: Type,
  checked: boolean,
): Apply | undefined {
  if (type === Double) return DOUBLE[name as ArithmeticName] as Apply | undefined;
  if (type === Single) return SINGLE[name as ArithmeticName] as Apply | undefined;
  return type.kind === 'integer' ? integerOperation(name, type, checked) : undefined;
}
