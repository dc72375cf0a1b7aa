import type { DataNode, MapNode } from '../data/document.js';
import type { SchemaNode } from '../source/schema-node.js';
import { chainOf, essenceOf, optionsOf, typesOf } from './anatomy.js';
import type { Declaration, Hierarchy } from './hierarchy.js';
import { withoutNull } from './model.js';
import type { Initial, Shape } from './model.js';

const EMPTY: Initial = { kind: 'new', values: new Map() };

export function isRequiredBy(owner: SchemaNode, key: string): boolean {
  return owner.childrenOf('required').some(({ value }) => value === key);
}

function keepsScalarDefault(property: SchemaNode, shape: Shape): boolean {
  const inner = withoutNull(shape);
  if (inner.kind === 'enum') return typesOf(inner.schema).length > 0;
  if (inner.kind !== 'scalar' || inner.name === 'DateTimeOffset' || inner.name === 'TimeSpan') return false;
  if (inner.name === 'Uri' || inner.name === 'Guid') return inner.name === 'Uri' || shape === inner;
  return essenceOf(property) === property || (shape !== inner && inner.name !== 'String');
}

/** The values of an object default that Sgen applies: none behind a plain `$ref` or a `oneOf`. */
function objectInitial(property: SchemaNode, given: MapNode, hierarchy: Hierarchy): Initial {
  const isHidden = property.target !== undefined || optionsOf(property).length > 0;
  const declarations = isHidden ? [] : hierarchy.declarationsOf(essenceOf(property));
  const values = declarations.flatMap(({ property: inner }): [string, Initial][] => {
    const node = given.entries.get(inner.key)?.node;
    if (!node || node.kind === 'list') return [];
    return [[inner.key, node.kind === 'map' ? objectInitial(inner, node, hierarchy) : { kind: 'scalar', node }]];
  });
  return { kind: 'new', values: new Map(values) };
}

function isMadeInAdvance({ property, owner }: Declaration, shape: Shape): boolean {
  const types = typesOf(essenceOf(property));
  const isComposite = types.includes('object') || types.includes('array');
  return isComposite && shape.kind !== 'nullable' && shape.kind !== 'tuple' && isRequiredBy(owner, property.key);
}

/** What Sgen's constructor puts in a property. */
export function initialOf(declaration: Declaration, shape: Shape, hierarchy: Hierarchy): Initial | undefined {
  const { property } = declaration;
  const given = property.child('default')?.data;
  if (given?.kind === 'scalar' && given.value !== null && keepsScalarDefault(declaration.typed ?? property, shape)) {
    return { kind: 'scalar', node: given };
  }
  if (isMadeInAdvance(declaration, shape)) return EMPTY;
  if (given?.kind === 'map') return objectInitial(property, given, hierarchy);
  const isList = withoutNull(shape).kind === 'list';
  return isList && (shape.kind === 'list' || typesOf(property).includes('array')) ? EMPTY : undefined;
}

/** The default beside a property, or else in what it refers to. */
export function declaredDefaultOf(property: SchemaNode): DataNode | undefined {
  return chainOf(property)
    .find((link) => link.has('default'))
    ?.child('default')!.data;
}
