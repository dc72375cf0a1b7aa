import { Decimal, Types, type Type } from '../../dotnet/index.js';
import { narrow } from '../../dotnet/values/long.js';
import { refuse } from '../fault.js';

export interface Literal {
  readonly type: Type;
  readonly value: unknown;
}

const { Int32, UInt32, Int64, UInt64 } = Types;
const ESCAPES = new Map(Object.entries({ 0: '\0', a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }));

export function unescape(text: string, line: number): string {
  return text.replace(/\\(u[\da-fA-F]{4}|U[\da-fA-F]{8}|x[\da-fA-F]{1,4}|.)/gs, (whole, escape: string) => {
    const code = escape.length > 1 ? parseInt(escape.slice(1), 16) : Infinity;
    if (code <= 0x10ffff) return String.fromCodePoint(code);
    return '\\\'"'.includes(escape) ? escape : (ESCAPES.get(escape) ?? refuse({ line }, `${whole} is no escape`));
  });
}

function realLiteral(digits: string, suffix: string, line: number): Literal {
  const type = suffix === 'm' ? Types.Decimal : suffix === 'f' ? Types.Single : Types.Double;
  const value = suffix === 'm' ? Decimal.parse(digits) : suffix === 'f' ? Math.fround(Number(digits)) : Number(digits);
  return value === undefined || value === Infinity
    ? refuse({ line }, `${digits} is too large for ${type.name}`)
    : { type, value };
}

export function numberLiteral(written: string, line: number): Literal {
  const text = written.toLowerCase().replaceAll('_', '');
  const [, digits, suffix] = (/^0[xb]/.test(text) ? /^(.*?)([ul]*)$/ : /^(.*?)([ulfdm]*)$/).exec(text)!;
  if (!/^0[xb]/.test(text) && /[.efdm]/.test(text)) return realLiteral(digits, suffix, line);
  const value = BigInt(digits);
  const type = [Int32, UInt32, Int64, UInt64].find(({ traits }) => {
    const { signed, bits, max } = traits.range!;
    return value <= max && !(signed && suffix.includes('u')) && !(bits === 32 && suffix.includes('l'));
  });
  return { type: type ?? refuse({ line }, `${written} is too large for a whole number`), value: narrow(value) };
}
