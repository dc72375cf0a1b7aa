import { membersOf, type Member, type Type } from '../../src/dotnet/index.js';

/** In the order in which Bonsai writes a value out: fields, then properties. */
export function dataMembersOf(type: Type): Member[] {
  return (type.traits.dataMembers?.() ?? membersOf(type).filter(({ unlisted }) => !unlisted)).toSorted(
    (a, b) => Number(b.field ?? false) - Number(a.field ?? false),
  );
}
