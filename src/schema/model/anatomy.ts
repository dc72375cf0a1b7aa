import { isNull } from '../data/document.js';
import type { SchemaNode } from '../source/schema-node.js';
import { checkKeyword, checkTypeNames, TYPE_NAMES } from '../validation/check-keyword.js';

const WRAPPING_KEYWORDS = ['$ref', 'oneOf', 'anyOf', 'allOf'];

/** The names under `type`. */
export function typesOf(schema: SchemaNode): readonly string[] {
  const single = schema.text('type');
  if (single !== undefined && TYPE_NAMES.includes(single)) return [single];
  const type = schema.child('type');
  if (!type) return [];
  checkTypeNames(type);
  return (type.data.kind === 'list' ? type.value : [type.value]) as string[];
}

export function propertiesOf(schema: SchemaNode): readonly SchemaNode[] {
  const properties = schema.child('properties');
  if (properties) checkKeyword(properties);
  return properties?.children ?? [];
}

export function isEnumeration(schema: SchemaNode): boolean {
  return schema.childrenOf('enum').length > 0;
}

/** A title that can name a type. */
export function plainTitleOf(schema: SchemaNode): string | undefined {
  return schema.text('title')?.match(/^\w+$/)?.[0];
}

export function tagKeyOf(schema: SchemaNode): string | undefined {
  return schema.text('discriminator') ?? schema.child('discriminator')?.text('propertyName');
}

function branchesOf(schema: SchemaNode): readonly SchemaNode[] {
  return schema.childrenOf(schema.has('oneOf') ? 'oneOf' : 'anyOf');
}

function isOnlyNull(schema: SchemaNode): boolean {
  return schema.text('type') === 'null' || schema.scalar('const') === null;
}

/** The branches of `oneOf` or `anyOf`, but for null. */
export function optionsOf(schema: SchemaNode): SchemaNode[] {
  return branchesOf(schema).filter((branch) => !isOnlyNull(branch));
}

/** The schemas that this one is made of: those under `allOf`, and a `$ref` that has properties beside it. */
export function partsOf(schema: SchemaNode): SchemaNode[] {
  return [...(schema.target ? [schema.target] : []), ...schema.childrenOf('allOf')];
}

/** Whether it says what kind of value there is, and does not only constrain one. */
function givesType(schema: SchemaNode): boolean {
  return ['type', '$ref', 'properties', 'enum', 'allOf'].some((keyword) => schema.has(keyword));
}

/** Whether it only adds constraints, such as a maximum, to a type that another part of an `allOf` gives. */
export function isRefinement(schema: SchemaNode): boolean {
  return !givesType(schema) && !optionsOf(schema).some(givesType);
}

/** The one schema that this one only stands for, if it does. */
function wrappedBy(schema: SchemaNode): SchemaNode | undefined {
  const hasProperties = propertiesOf(schema).length > 0;
  if (schema.target) return hasProperties && !schema.isBareReference ? undefined : schema.target;
  if (hasProperties || isEnumeration(schema) || tagKeyOf(schema) !== undefined) return undefined;
  const options = optionsOf(schema);
  if (options.length === 1 && (givesType(options[0]) || !schema.has('type'))) return options[0];
  const [part, ...others] = schema.childrenOf('allOf');
  return part && others.length === 0 && options.length === 0 && !schema.has('type') ? part : undefined;
}

/** The schema, then each that it stands for through references and wrappers. */
export function chainOf(schema: SchemaNode): readonly SchemaNode[] {
  return WRAPPING_KEYWORDS.some((keyword) => schema.has(keyword)) ? schema.remember(followChain) : [schema];
}

function followChain(schema: SchemaNode): SchemaNode[] {
  const chain = new Set<SchemaNode>();
  for (let link: SchemaNode | undefined = schema; link; link = wrappedBy(link)) {
    if (chain.has(link)) throw link.error('the references go round in a circle');
    chain.add(link);
  }
  return [...chain];
}

/** The schema that says what the values are. */
export function essenceOf(schema: SchemaNode): SchemaNode {
  return chainOf(schema).at(-1)!;
}

function allowsNull(schema: SchemaNode): boolean {
  const listed = schema.child('enum')?.data;
  return (
    schema.isMarkedNullable ||
    typesOf(schema).includes('null') ||
    (listed?.kind === 'list' && listed.items.some(isNull)) ||
    branchesOf(schema).some(isOnlyNull)
  );
}

export function isNullable(schema: SchemaNode): boolean {
  return chainOf(schema).some(allowsNull);
}

/** Whether values may be objects, going by `type` and `enum` alone. */
export function mayBeObject(schema: SchemaNode): boolean {
  return !isEnumeration(schema) && typesOf(schema).every((type) => type === 'object' || type === 'null');
}

/** The schemas of a dictionary's values, if that is what the schema describes. */
export function dictionaryValuesOf(schema: SchemaNode): readonly SchemaNode[] {
  if (!mayBeObject(schema) || propertiesOf(schema).length > 0 || partsOf(schema).length > 0) return [];
  const additional = schema.child('additionalProperties');
  return additional?.data.kind === 'map' ? [additional] : schema.childrenOf('patternProperties');
}

/** Whether an `allOf` part or a union's member can be a class. */
export function canBeClass(schema: SchemaNode): boolean {
  const isPlainUnion = optionsOf(schema).length > 0 && tagKeyOf(schema) === undefined && !schema.has('properties');
  return schema.data.kind === 'map' && mayBeObject(schema) && dictionaryValuesOf(schema).length === 0 && !isPlainUnion;
}

export function isDefinition(schema: SchemaNode): boolean {
  const { parent } = schema;
  if (!parent?.parent || parent.parent.key === 'properties') return false;
  return (
    ['definitions', '$defs'].includes(parent.key) || (parent.key === 'schemas' && parent.parent.key === 'components')
  );
}
