import { ShohinError } from '../support/errors.js';

/** A property that takes one value, or one for each axis. Undefined if it is not set. */
export function perAxis(
  name: string,
  given: readonly number[] | undefined,
  axes: readonly string[],
): number[] | undefined {
  if (given === undefined || given.length === 0) return undefined;
  if (given.length === 1 || given.length === axes.length) return axes.map((_, axis) => given[axis] ?? given[0]);
  const message = `${name} has ${given.length} values, but the positions have ${axes.length} (${axes.join(', ')})`;
  throw new ShohinError('bad-setting', message, { hint: 'give one value, or one for each axis' });
}
