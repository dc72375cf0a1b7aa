import { isAssignable } from '../model/queries.js';
import { sameType, type Type } from '../model/type.js';
import { widens } from './numeric-conversion.js';

const beatsUnsigned = (a: Type, b: Type): boolean =>
  a.traits.range?.signed === true && b.traits.range?.signed === false && a.traits.range.bits <= b.traits.range.bits;

/** Which of two parameter types suits an argument better, as Bonsai's builders decide: below zero for the first. */
export function compareConversions(first: Type, second: Type, argument?: Type): number {
  if (sameType(first, second)) return 0;
  if (argument !== undefined && sameType(argument, first)) return -1;
  if (argument !== undefined && sameType(argument, second)) return 1;
  const converts = (from: Type, to: Type): number =>
    Number(widens(from, to) || isAssignable(from, to) || to.kind === 'object');
  return (
    converts(second, first) - converts(first, second) ||
    Number(beatsUnsigned(second, first)) - Number(beatsUnsigned(first, second))
  );
}

/** The candidate that is better than each other one for some argument, and worse for none. */
export function bestOf<Candidate>(
  candidates: readonly Candidate[],
  compare: (a: Candidate, b: Candidate) => number[],
): Candidate | undefined {
  const beats = (orders: number[]): boolean => orders.some((order) => order < 0) && orders.every((order) => order <= 0);
  return candidates.find((candidate) =>
    candidates.every((other) => other === candidate || beats(compare(candidate, other))),
  );
}
