import { ShohinError } from '../../support/errors.js';
import { sameType } from '../../types/index.js';
import type { MemberDefinition } from '../../types/index.js';
import type { DerivedClass, Instance } from './derived-class.js';

/**
 * The properties that every class of a union has, as members of the union itself. Sgen's base is empty, so labs add
 * these in a partial class, and their workflows then use them.
 */
export function sharedMembersOf(union: DerivedClass): MemberDefinition<Instance>[] {
  if (!union.model.isUnion) return [];
  const [first, ...others] = [...union.classesByTag().values()].map((member) => member.baseFirst());
  const shared = (first ?? []).filter(({ name, type }) =>
    others.every((properties) => properties.some((other) => other.name === name && sameType(other.type, type))),
  );
  return shared.map(({ name, type }) => ({
    name,
    type,
    get(instance) {
      if (name in instance) return instance[name];
      throw new ShohinError(
        'null-value',
        `cannot read ${name}: this ${union.model.name} has no tag, so it has no members`,
      );
    },
  }));
}
