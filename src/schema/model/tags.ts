import type { SchemaNode } from '../source/schema-node.js';
import { essenceOf, isDefinition, tagKeyOf } from './anatomy.js';
import { mappingOf } from './hierarchy.js';
import type { Hierarchy } from './hierarchy.js';
import type { ClassModel, JsonScalar } from './model.js';
import { literalsOf } from './scalars.js';

/** The values that a class's own schema allows for the tag. */
function declaredTagsOf(schema: SchemaNode, key: string, hierarchy: Hierarchy): JsonScalar[] | undefined {
  const declaration = hierarchy.declarationsOf(schema).find(({ property }) => property.key === key);
  return declaration && literalsOf(essenceOf(declaration.property));
}

/** Gives a class with a discriminator the tag of each class that derives from it. */
export function assignTags(
  model: ClassModel,
  hierarchy: Hierarchy,
  forCode: boolean,
  classOf: (schema: SchemaNode) => ClassModel,
): void {
  const { schema, tagKey } = model;
  if (tagKey === undefined) return;
  const mapping = mappingOf(schema);
  // The members of a nested union with a key of its own all carry that union's tag.
  const isInMappedUnion = (member: SchemaNode): boolean =>
    mapping.some(
      ([, target]) => (tagKeyOf(target) ?? tagKey) !== tagKey && hierarchy.lineageOf(member).includes(target),
    );
  for (const member of hierarchy.familyOf(schema)) {
    const mapped = mapping.filter(([, target]) => target === member).map(([tag]) => tag);
    const declared = member === schema ? undefined : declaredTagsOf(member, tagKey, hierarchy);
    // Sgen knows only the mapping and the class's name.
    const knowsDeclared = forCode || !isDefinition(member);
    if (mapped.length > 0) {
      const typed = mapped.map((tag) => declared?.find((literal) => String(literal) === tag) ?? tag);
      model.tags.set(classOf(member), forCode ? [...new Set([...typed, ...(declared ?? [])])] : typed);
    } else if (member !== schema && !hierarchy.isUnionBase(member) && !isInMappedUnion(member)) {
      const name = forCode && isDefinition(member) ? member.key : classOf(member).name;
      model.tags.set(classOf(member), (knowsDeclared && declared) || [name]);
    }
  }
}
