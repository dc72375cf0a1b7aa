import type { Format, FuncKeywordDefinition } from 'ajv';

/** Text that is the same for equal JSON values. */
function canonical(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonical).join()}]`;
  if (typeof value !== 'object' || value === null)
    return typeof value === 'string' ? JSON.stringify(value) : String(value);
  const entries = Object.entries(value).map(([key, inner]) => `${JSON.stringify(key)}:${canonical(inner)}`);
  return `{${entries.sort().join()}}`;
}

function decimalOf(value: number): { digits: bigint; exponent: number } {
  const [mantissa, exponent] = value.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}

function isMultipleOf(step: number, value: number): boolean {
  if (!Number.isFinite(value)) return false;
  const [dividend, divisor] = [decimalOf(value), decimalOf(step)];
  const least = Math.min(dividend.exponent, divisor.exponent);
  const scaled = ({ digits, exponent }: typeof dividend): bigint => digits * 10n ** BigInt(exponent - least);
  return scaled(dividend) % scaled(divisor) === 0n;
}

function isOneOf(values: unknown[]): (data: unknown) => boolean {
  const allowed = new Set(values.map(canonical));
  return (data) => allowed.has(canonical(data));
}

/**
 * These replace Ajv's own. Its comparison throws on an object with a key named `valueOf` and is quadratic over a list,
 * and its division finds that 0.07 is no multiple of 0.01.
 */
export const EXACT_KEYWORDS: readonly (FuncKeywordDefinition & { keyword: string })[] = [
  { keyword: 'enum', errors: false, compile: isOneOf },
  { keyword: 'const', errors: false, compile: (value: unknown) => isOneOf([value]) },
  { keyword: 'multipleOf', type: 'number', errors: false, validate: isMultipleOf },
  {
    keyword: 'uniqueItems',
    type: 'array',
    errors: false,
    validate: (unique: boolean, items: unknown[]) => !unique || new Set(items.map(canonical)).size === items.length,
  },
];

const NET_TIME_SPAN = String.raw`-?(\d+\.)?([01]?\d|2[0-3]):[0-5]?\d(:[0-5]?\d(\.\d{1,7})?)?`;
const ISO_DURATION = String.raw`-?P(?=.)(\d+Y)?(\d+M)?(\d+W)?(\d+D)?(T(?=.)(\d+H)?(\d+M)?(\d+(\.\d+)?S)?)?`;
const DURATION = new RegExp(`^(${NET_TIME_SPAN}|${ISO_DURATION})$`);

/** NJsonSchema's own formats, and those where it, pydantic or Sgen writes more than RFC 3339 allows. */
export function labFormats(
  standard: (name: 'iso-date-time' | 'iso-time' | 'uuid' | 'byte') => Format,
): Record<string, Format> {
  return {
    'date-time': standard('iso-date-time'),
    time: standard('iso-time'),
    guid: standard('uuid'),
    base64: standard('byte'),
    duration: DURATION,
    'time-span': DURATION,
  };
}
