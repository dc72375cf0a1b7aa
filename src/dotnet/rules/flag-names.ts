// A value of an enum that is not here is its name, and a set of flags is their names: `DIPort0, DIPort1`.
import type { BinaryName } from '../model/type.js';

// A file has spaces between flags, and .NET prints commas.
const NAMES = /^[A-Za-z_]\w*(?:(?:, ?| )[A-Za-z_]\w*)*$/;

function flagsOf(value: unknown): string[] | undefined {
  if (value === 0) return [];
  if (typeof value !== 'string' || !NAMES.test(value)) return undefined;
  return value.split(/[, ]+/).filter((name) => name !== 'None');
}

/** Undefined unless both are names or 0, and the operation has a meaning without their numbers. No flags are 0. */
export function applyToFlagNames(name: BinaryName, left: unknown, right: unknown): unknown {
  const [first, second] = [flagsOf(left), flagsOf(right)];
  if (first === undefined || second === undefined) return undefined;
  const all = [...new Set([...first, ...second])];
  const inBoth = all.filter((flag) => first.includes(flag) && second.includes(flag));
  const written = (flags: string[]): unknown => flags.join(', ') || 0;
  switch (name) {
    case 'And':
      return written(inBoth);
    case 'Or':
      return written(all);
    case 'ExclusiveOr':
      return written(all.filter((flag) => !inBoth.includes(flag)));
    case 'Equal':
    case 'NotEqual':
      return (inBoth.length === all.length) === (name === 'Equal');
    case 'GreaterThan':
      return second.length === 0 ? first.length > 0 : undefined;
    default:
      return undefined;
  }
}
