import { property } from '../../src/compiler/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { comparerOf, Types, type Comparer, type Type } from '../../src/dotnet/index.js';

export const KEYED = {
  KeySelector: property(Types.String, null, 'The members that make the key; by default, the whole element.'),
};

export const KEYED_AND_SELECTED = {
  ...KEYED,
  ElementSelector: property(Types.String, null, 'The members to keep; by default, the whole element.'),
};

/** .NET finds out that a type has no order only when it compares two values. */
export function requireComparer(type: Type): Comparer {
  return (
    comparerOf(type) ??
    ((a, b) => {
      if (a === b) return 0;
      throw new ShohinError('not-comparable', `values of type ${type.name} have no order`);
    })
  );
}
