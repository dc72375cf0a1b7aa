import {
  canBeNull,
  explicitConverter,
  identity,
  implicitConverter,
  isAssignable,
  mentionsDynamic,
  nonNullable,
  sameType,
  widens,
  type Type,
} from '../../dotnet/index.js';
import { bestOf } from '../../dotnet/rules/better-conversion.js';
import { rereadLiteral } from './literals.js';
import { constant, mapped, NULL, type Term, type Warn } from './term.js';

/** The language's implicit conversions. Unlike C#, an enum is a signed integer to it, and a Char is no number. */
function isCompatible(from: Type, to: Type): boolean {
  if (!to.valueType) return to.kind === 'object' || isAssignable(from, to);
  if (from.kind === 'nullable' && to.kind !== 'nullable') return false;
  const [source, target] = [nonNullable(from), nonNullable(to)];
  const { range } = target.traits;
  if (source.kind === 'enum' && range !== undefined) return range.signed && range.bits > 8;
  return sameType(source, target) || (source.kind !== 'char' && widens(source, target));
}

/** The term as a value of `type`, if it converts without a cast. */
export function promote(term: Term, type: Type): Term | undefined {
  if (sameType(term.type, type)) return term;
  if (term === NULL) return canBeNull(type) ? constant(type, null) : undefined;
  const reread = rereadLiteral(term, type);
  if (reread !== undefined) return constant(type, reread);
  const unsettled = mentionsDynamic(term.type) || mentionsDynamic(type);
  const convert = unsettled
    ? implicitConverter(term.type, type)
    : isCompatible(term.type, type)
      ? explicitConverter(term.type, type)
      : undefined;
  if (convert === undefined) return undefined;
  return convert === identity && term.constant ? constant(type, term.constant.value) : mapped(term, type, convert);
}

function compareParameters(argument: Type, first: Type, second: Type): number {
  if (sameType(first, second)) return 0;
  if (sameType(argument, first)) return -1;
  if (sameType(argument, second)) return 1;
  const sign = (type: Type): number => {
    const { range } = nonNullable(type).traits;
    return range === undefined ? NaN : Number(range.signed);
  };
  return Number(isCompatible(second, first)) - Number(isCompatible(first, second)) || sign(second) - sign(first) || 0;
}

export interface Signature {
  readonly parameters: readonly Type[];
}

export interface Match<Candidate> {
  readonly candidate: Candidate;
  readonly args: readonly Term[];
}

export const isIntegerLiteral = (term: Term): boolean => term.literal !== undefined && term.type.kind === 'integer';

export function applicable<Candidate extends Signature>(
  candidates: readonly Candidate[],
  args: readonly Term[],
  warn?: Warn,
): Match<Candidate>[] {
  return candidates.flatMap((candidate) => {
    if (candidate.parameters.length !== args.length) return [];
    const promoted: Term[] = [];
    for (const [index, parameter] of candidate.parameters.entries()) {
      // Bonsai's parser breaks down as soon as it tries a whole number for an enum, even in an overload that would lose.
      if (parameter.kind === 'enum' && isIntegerLiteral(args[index])) {
        warn?.(`a plain number where another overload takes ${parameter.name}`, `write ${args[index].literal} + 0`);
      }
      const term = promote(args[index], parameter);
      if (term === undefined) return [];
      promoted.push(term);
    }
    return [{ candidate, args: promoted }];
  });
}

/** The one overload that suits the arguments best. */
export function resolve<Candidate extends Signature>(
  candidates: readonly Candidate[],
  args: readonly Term[],
  warn?: Warn,
): Match<Candidate> | undefined {
  return bestOf(applicable(candidates, args, warn), (a, b) =>
    args.map(({ type }, index) =>
      compareParameters(type, a.candidate.parameters[index], b.candidate.parameters[index]),
    ),
  );
}
