import { ShohinError } from '../support/errors.js';
import {
  chain,
  explicitConverter,
  implicitConverter,
  isAssignable,
  lackOfOperator,
  nonNullable,
  type Converter,
  type Type,
} from '../dotnet/index.js';
import { bestOf, compareConversions } from '../dotnet/rules/better-conversion.js';
import { constructorsOf } from '../dotnet/members/constructors.js';
import { compileSelector, selectMembers, type Selection } from './selector.js';

/** The casts that a mapping makes: unchecked, and neither from Boolean to a number nor down to a derived class. */
export function mappingConverter(from: Type, to: Type): Converter | undefined {
  const [source, target] = [nonNullable(from), nonNullable(to)];
  const downcast = source.kind !== 'object' && !source.valueType && isAssignable(target, source);
  const fromBoolean = source.kind === 'boolean' && target.kind !== 'boolean';
  return downcast || fromBoolean ? implicitConverter(from, to) : explicitConverter(from, to);
}

function construction(members: readonly Selection[], target: Type): Converter | undefined {
  const candidates = constructorsOf(target).flatMap(({ parameters, create }) => {
    if (parameters.length !== members.length) return [];
    const converters = members.map(({ type }, index) => mappingConverter(type, parameters[index]));
    return converters.includes(undefined) ? [] : [{ parameters, create, converters }];
  });
  const best = bestOf(candidates, (a, b) =>
    members.map(({ type }, index) => compareConversions(a.parameters[index], b.parameters[index], type)),
  );
  if (best === undefined) return undefined;
  const args = members.map(({ select }, index) => chain(select, best.converters[index]!));
  return (value) => best.create(...(args.map((arg) => arg(value)) as never[]));
}

/** Makes a `target` from the selected members, by a cast or else by a constructor, if there is either. */
export function findMapping(selector: string | null | undefined, source: Type, target: Type): Converter | undefined {
  const { type, select } = compileSelector(selector, source);
  const convert = mappingConverter(type, target);
  return convert ? chain(select, convert) : construction(selectMembers(selector, source), nonNullable(target));
}

export function compileMapping(selector: string | null | undefined, source: Type, target: Type): Converter {
  const mapping = findMapping(selector, source, target);
  if (mapping !== undefined) return mapping;
  const { type } = compileSelector(selector, source);
  const hint = target.kind === 'string' ? 'a Format operator makes text from any value' : undefined;
  // A class may have casts of its own, which are operators.
  const lack = target.kind === 'string' ? undefined : lackOfOperator('Convert', type, target);
  throw lack ?? new ShohinError('type-mismatch', `cannot convert ${type.name} to ${target.name}`, { hint });
}
