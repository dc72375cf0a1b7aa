import { ShohinError } from '../support/errors.js';

const LONGEST_QUOTE = 60;

/** Users' text as it stands in a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

export function overflow(typeName: string, what = 'the result'): never {
  throw new ShohinError('overflow', `${what} overflows the range of ${typeName}`);
}

export function divideByZero(): never {
  throw new ShohinError('divide-by-zero', 'cannot divide by zero');
}

export function outOfRange(message: string): never {
  throw new ShohinError('out-of-range', message);
}

export function badText(text: string, typeName: string, hint?: string): never {
  throw new ShohinError('bad-value', `${quote(text)} is not a valid ${typeName}`, { hint });
}

export function badFormat(format: string, cause: string): never {
  throw new ShohinError('bad-format', `the format ${quote(format)} ${cause}`);
}

export function nullValue(action: string): never {
  throw new ShohinError('null-value', `cannot ${action}: the value is null`);
}
