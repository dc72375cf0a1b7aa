import { badText, divideByZero, overflow } from '../faults.js';
import { compareNumbers, type Long } from './long.js';

/** In the order of .NET's MidpointRounding. */
export const ROUNDINGS = ['ToEven', 'AwayFromZero', 'ToZero', 'ToNegativeInfinity', 'ToPositiveInfinity'] as const;
export type Rounding = (typeof ROUNDINGS)[number];

const MOST_SCALE = 28;
const MOST_UNITS = (1n << 96n) - 1n;
const MOST_EXPONENT = 1000;

const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);
const tenTo = (power: number): bigint => 10n ** BigInt(power);

function divide(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  const quotient = dividend / divisor;
  const excess = magnitude(dividend % divisor) * 2n;
  if (excess === 0n) return quotient;
  const negative = dividend < 0n !== divisor < 0n;
  const half = compareNumbers(excess, magnitude(divisor));
  const away = {
    ToEven: half > 0 || (half === 0 && quotient % 2n !== 0n),
    AwayFromZero: half >= 0,
    ToZero: false,
    ToNegativeInfinity: negative,
    ToPositiveInfinity: !negative,
  }[rounding];
  return away ? quotient + (negative ? -1n : 1n) : quotient;
}

/** .NET's Decimal: `units` × 10^-`scale`, exactly, with 96 bits of units. It keeps its scale, so 1.50 prints as such. */
export class Decimal {
  static readonly zero = new Decimal(0n, 0);
  static readonly maxValue = new Decimal(MOST_UNITS, 0);

  /** A zero has a sign too, which shows only when it becomes a Double. */
  readonly #isNegative: boolean;

  private constructor(
    readonly units: bigint,
    readonly scale: number,
    isNegative = units < 0n,
  ) {
    this.#isNegative = isNegative;
  }

  private withSignOfZero(isNegative: boolean): Decimal {
    return this.units === 0n ? new Decimal(0n, this.scale, isNegative) : this;
  }

  /** Rounds away the decimals that do not fit. */
  static of(units: Long, scale = 0): Decimal {
    const exact = scale < 0 ? BigInt(units) * tenTo(-scale) : BigInt(units);
    const given = Math.max(scale, 0);
    for (let kept = Math.min(given, MOST_SCALE); kept >= 0; kept--) {
      const rounded = kept === given ? exact : divide(exact, tenTo(given - kept), 'ToEven');
      if (magnitude(rounded) <= MOST_UNITS) return new Decimal(rounded, kept);
    }
    return overflow('Decimal');
  }

  static parse(text: string): Decimal {
    const [, sign, whole, fraction = '', exponent = '0'] =
      /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text.trim()) ?? badText(text, 'Decimal');
    const power = Math.max(-MOST_EXPONENT, Math.min(MOST_EXPONENT, Number(exponent)));
    return Decimal.of(BigInt(sign + whole + fraction), fraction.length - power);
  }

  /** As a cast does: to 15 significant digits from a Double, and 7 from a Single. */
  static fromNumber(value: number, digits = 15): Decimal {
    if (!Number.isFinite(value)) overflow('Decimal', String(value));
    return Decimal.parse(value.toExponential(digits - 1)).trimmed();
  }

  private unitsAt(scale: number): bigint {
    return this.units * tenTo(scale - this.scale);
  }

  private aligned(other: Decimal, combine: (a: bigint, b: bigint) => bigint): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return Decimal.of(combine(this.unitsAt(scale), other.unitsAt(scale)), scale).withSignOfZero(this.#isNegative);
  }

  /** The same number without trailing zeros, down to `leastScale` decimals. */
  trimmed(leastScale = 0): Decimal {
    let { units, scale } = this;
    for (; scale > leastScale && units % 10n === 0n; scale--) units /= 10n;
    return new Decimal(units, scale);
  }

  add(other: Decimal): Decimal {
    return this.aligned(other, (a, b) => a + b);
  }

  subtract(other: Decimal): Decimal {
    return this.aligned(other, (a, b) => a - b);
  }

  multiply(other: Decimal): Decimal {
    const product = Decimal.of(this.units * other.units, this.scale + other.scale);
    // .NET has a short way for factors of 32 bits. The long way gives a plain zero.
    const isShort = [this, other].every(({ units }) => magnitude(units) < 1n << 32n);
    if (!isShort && (this.units === 0n || other.units === 0n)) return Decimal.zero;
    return product.withSignOfZero(this.#isNegative !== other.#isNegative);
  }

  divide(other: Decimal): Decimal {
    if (other.units === 0n) divideByZero();
    for (let scale = MOST_SCALE; scale >= 0; scale--) {
      const [dividend, divisor] = [this.units * tenTo(scale + other.scale), other.units * tenTo(this.scale)];
      const units = divide(dividend, divisor, 'ToEven');
      if (magnitude(units) > MOST_UNITS) continue;
      const exact = (this.units * tenTo(Math.max(0, other.scale - this.scale))) % other.units === 0n;
      const quotient = new Decimal(units, scale).trimmed(exact ? Math.max(0, this.scale - other.scale) : 0);
      return quotient.withSignOfZero(this.#isNegative !== other.#isNegative);
    }
    return overflow('Decimal');
  }

  remainder(other: Decimal): Decimal {
    if (other.units === 0n) divideByZero();
    return this.abs().compare(other.abs()) < 0 ? this : this.aligned(other, (a, b) => a % b);
  }

  negate(): Decimal {
    return new Decimal(-this.units, this.scale, !this.#isNegative);
  }

  abs(): Decimal {
    return new Decimal(magnitude(this.units), this.scale);
  }

  round(decimals = 0, rounding: Rounding = 'ToEven'): Decimal {
    if (decimals >= this.scale) return this;
    return new Decimal(divide(this.units, tenTo(this.scale - decimals), rounding), decimals);
  }

  compare(other: Decimal): number {
    const scale = Math.max(this.scale, other.scale);
    return compareNumbers(this.unitsAt(scale), other.unitsAt(scale));
  }

  /** @internal As .NET's cast does it, which rounds twice. */
  toDouble(): number {
    const size = magnitude(this.units);
    const double = (Number(BigInt.asUintN(64, size)) + Number(size >> 64n) * 2 ** 64) / Number(`1e${this.scale}`);
    return this.#isNegative ? -double : double;
  }

  toNumber(): number {
    return Number(this.toString());
  }

  toString(): string {
    const digits = String(magnitude(this.units)).padStart(this.scale + 1, '0');
    const point = digits.length - this.scale;
    return `${this.units < 0n ? '-' : ''}${digits.slice(0, point)}${this.scale > 0 ? '.' : ''}${digits.slice(point)}`;
  }

  toJSON(): string {
    return this.toString();
  }
}
