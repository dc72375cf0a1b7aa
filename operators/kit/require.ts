import { ShohinError } from '../../src/support/errors.js';
import type { TimeSpan } from '../../src/dotnet/index.js';

/** A count from a property. Bonsai checks these when the node starts, since a mapping may set them. */
export function atLeast(least: number, name: string, value: number): number {
  if (value >= least) return value;
  throw new ShohinError('bad-value', `${name} must be at least ${least}, but is ${value}`);
}

/** A span from a property, in ticks. */
export function notNegative(name: string, span: TimeSpan): number {
  if (span.ticks >= 0) return Number(span.ticks);
  throw new ShohinError('bad-value', `${name} cannot be negative, but is ${span.toString()}`);
}
