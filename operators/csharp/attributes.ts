import { constantOf } from '../../src/csharp/binding/constants.js';
import { orFault } from '../../src/csharp/fault.js';
import type { Where } from '../../src/csharp/symbols/type-names.js';
import type { Attribute, Expression } from '../../src/csharp/syntax/tree.js';
import { Types } from '../../src/dotnet/index.js';

/** An attribute's first argument that has no name, or else the one that sets `property`. */
export function argumentOf(attributes: readonly Attribute[], name: string, property?: string): Expression | undefined {
  const values = attributes.find((each) => each.name === name)?.args.map(({ value }) => value) ?? [];
  const named = values.find(
    (value) => value.kind === 'assign' && value.target.kind === 'name' && value.target.name === property,
  );
  return named?.kind === 'assign' ? named.value : values.find(({ kind }) => kind !== 'assign');
}

export function textOf(where: Where, value: Expression | undefined): string | undefined {
  const text = value?.kind === 'literal' ? value.value : value && orFault(() => constantOf(where, value, Types.String));
  return typeof text === 'string' ? text : undefined;
}

/** The last word of `ElementCategory.Sink`, `typeof(A.B)` or `"A.B, Assembly"`. */
export function lastNameIn(value: Expression | undefined): string | undefined {
  if (value?.kind === 'typeof') return value.type.kind === 'named' ? value.type.parts.at(-1)!.name : undefined;
  if (value?.kind === 'literal') return /(\w+)(,|$)/.exec(String(value.value))?.[1];
  return value?.kind === 'member' ? value.name : undefined;
}
