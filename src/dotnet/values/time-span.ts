import { overflow } from '../faults.js';
import { toLong, type Long } from './long.js';

/** How many ticks of 100 ns there are in each unit. */
export const TICKS = Object.freeze({
  microsecond: 10,
  millisecond: 10_000,
  second: 10_000_000,
  minute: 600_000_000,
  hour: 36_000_000_000,
  day: 864_000_000_000,
});

const LIMIT = 1n << 63n;
const MOST_MILLISECONDS = 922_337_203_685_477;

export const pad = (value: Long, digits: number): string => String(value).padStart(digits, '0');

/** A length of time, exact to 100 ns. */
export class TimeSpan {
  static readonly zero = new TimeSpan(0);

  /** `ticks` is a number up to 28 years, and a bigint beyond. */
  private constructor(readonly ticks: Long) {}

  /** Drops any fraction of a tick. */
  static fromTicks(ticks: Long): TimeSpan {
    if (Number.isSafeInteger(ticks)) return new TimeSpan((ticks as number) + 0);
    if (!(ticks >= -LIMIT && ticks < LIMIT)) overflow('TimeSpan');
    return new TimeSpan(toLong(typeof ticks === 'number' ? Math.trunc(ticks) : ticks));
  }

  /** To the nearest tick. */
  static fromMilliseconds(milliseconds: number): TimeSpan {
    return TimeSpan.fromTicks(Math.round(milliseconds * TICKS.millisecond));
  }

  /** To the nearest tick. */
  static fromSeconds(seconds: number): TimeSpan {
    return TimeSpan.fromTicks(Math.round(seconds * TICKS.second));
  }

  get totalMilliseconds(): number {
    return Math.max(-MOST_MILLISECONDS, Math.min(MOST_MILLISECONDS, Number(this.ticks) / TICKS.millisecond));
  }

  get totalSeconds(): number {
    return Number(this.ticks) / TICKS.second;
  }

  add(other: TimeSpan): TimeSpan {
    const sum = Number(this.ticks) + Number(other.ticks);
    const exact = typeof this.ticks === 'number' && typeof other.ticks === 'number' && Number.isSafeInteger(sum);
    return TimeSpan.fromTicks(exact ? sum : BigInt(this.ticks) + BigInt(other.ticks));
  }

  subtract(other: TimeSpan): TimeSpan {
    return TimeSpan.fromTicks(BigInt(this.ticks) - BigInt(other.ticks));
  }

  negate(): TimeSpan {
    return TimeSpan.fromTicks(-this.ticks);
  }

  /** @internal Whole units of `unit` ticks, modulo `modulus`, with the span's sign. */
  part(unit: number, modulus: number): number {
    const { ticks } = this;
    const units =
      typeof ticks === 'number' ? (ticks - (ticks % unit)) / unit : Number((ticks / BigInt(unit)) % BigInt(modulus));
    return (units % modulus) + 0;
  }

  /** `[-][d.]hh:mm:ss[.fffffff]` */
  toString(): string {
    const { negative, days, hours, minutes, seconds, fraction } = partsOfSpan(this);
    const clock = `${pad(hours, 2)}:${pad(minutes, 2)}:${pad(seconds, 2)}`;
    return `${negative ? '-' : ''}${days ? `${days}.` : ''}${clock}${fraction ? `.${pad(fraction, 7)}` : ''}`;
  }

  toJSON(): string {
    return this.toString();
  }
}

export interface SpanParts {
  readonly negative: boolean;
  readonly days: number;
  readonly hours: number;
  readonly minutes: number;
  readonly seconds: number;
  /** Ticks past the second. */
  readonly fraction: number;
}

export function partsOfSpan(span: TimeSpan): SpanParts {
  return {
    negative: span.ticks < 0,
    days: Math.abs(span.part(TICKS.day, 2 ** 31)),
    hours: Math.abs(span.part(TICKS.hour, 24)),
    minutes: Math.abs(span.part(TICKS.minute, 60)),
    seconds: Math.abs(span.part(TICKS.second, 60)),
    fraction: Math.abs(span.part(1, TICKS.second)),
  };
}
