import { ShohinError } from '../../src/support/errors.js';

/** The value of a property that the operator cannot do without. */
export function required(value: string | null, property: string): string {
  if (value) return value;
  throw new ShohinError('missing-property', `${property} is not set`);
}
