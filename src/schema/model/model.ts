import type { ScalarNode } from '../data/document.js';
import type { SchemaNode } from '../source/schema-node.js';

/**
 * `operators` follows Bonsai.Sgen, faults included, so that a workflow means what it means on the rig. `code` has the
 * same names but keeps what Sgen cannot express, such as the alternatives of a plain union.
 */
export type Purpose = 'operators' | 'code';

export type JsonScalar = ScalarNode['value'];

export type ScalarName =
  | 'Boolean'
  | 'Byte'
  | 'Int32'
  | 'Int64'
  | 'Single'
  | 'Double'
  | 'Decimal'
  | 'String'
  | 'DateTimeOffset'
  | 'TimeSpan'
  | 'Uri'
  | 'Guid';

export interface ScalarShape {
  readonly kind: 'scalar';
  readonly name: ScalarName;
  readonly format?: string;
  /** The only values that the schema allows. */
  readonly literals?: readonly JsonScalar[];
  /** Only for an integer: its least and greatest value, which may be infinite. */
  readonly bounds?: readonly [number, number];
}

/** The type of a property, an item or a dictionary's value. */
export type Shape =
  | ScalarShape
  | { readonly kind: 'any'; readonly alternatives: readonly Shape[] }
  | { readonly kind: 'nullable'; readonly inner: Shape }
  | { readonly kind: 'list'; readonly item: Shape }
  | { readonly kind: 'tuple'; readonly items: readonly Shape[] }
  | {
      readonly kind: 'dictionary';
      readonly key: Shape;
      readonly value: Shape;
      /** Whether the schema allows, for some keys, values of another shape. */
      readonly allowsOthers?: boolean;
    }
  | NamedModel;

export type NamedModel = ClassModel | EnumModel;

export interface Naming {
  readonly name: string;
  /** Set by `x-sgen-typename`: the type belongs to that namespace and not to this schema's. */
  readonly foreignNamespace?: string;
  readonly schema: SchemaNode;
  readonly description?: string;
}

export interface EnumMember {
  readonly name: string;
  /** The name that its value gives, where `x-enum-names` gave it another. */
  readonly otherName?: string;
  readonly number: number;
  /** As the schema lists it. */
  readonly json: JsonScalar;
}

export interface EnumModel extends Naming {
  readonly kind: 'enum';
  readonly members: readonly EnumMember[];
  /** Whether documents hold a member's text, and not its number. */
  readonly isText: boolean;
  readonly isFlags: boolean;
}

/** What a property holds in a new object, where that is not its type's zero. */
export type Initial =
  | { readonly kind: 'scalar'; readonly node: ScalarNode }
  | { readonly kind: 'new'; readonly values: ReadonlyMap<string, Initial> };

export interface PropertyModel {
  /** As in documents. */
  readonly key: string;
  readonly name: string;
  readonly shape: Shape;
  readonly isRequired: boolean;
  readonly schema: SchemaNode;
  readonly description?: string;
  /** Often not the schema's default, which Sgen loses in many places. */
  readonly initial: () => Initial | undefined;
}

export interface ClassModel extends Naming {
  readonly kind: 'class';
  readonly isAbstract: boolean;
  /** Made for a `oneOf`, so that its members have a base. */
  readonly isUnion: boolean;
  /** Whether the schema says in so many words that other keys may be there. */
  readonly isOpen: boolean;
  /** The key whose value says which of this class's descendants an object is. */
  readonly tagKey?: string;
  /** For this class and its descendants, the values of that key. The first is the one to write. */
  readonly tags: Map<ClassModel, readonly JsonScalar[]>;
  base?: ClassModel;
  /** Its own, without its base's. */
  readonly properties: PropertyModel[];
}

export interface SchemaModel {
  readonly schema: SchemaNode;
  readonly root: Shape;
  readonly types: readonly NamedModel[];
  /** Only for code: the definitions, and the root, that are no class or enum. */
  readonly aliases: readonly (Naming & { readonly shape: Shape })[];
}

export const ANY: Shape = { kind: 'any', alternatives: [] };

export function withoutNull(shape: Shape): Exclude<Shape, { kind: 'nullable' }> {
  return shape.kind === 'nullable' ? withoutNull(shape.inner) : shape;
}

/** The class, then its bases. */
export function lineageOfModel(model: ClassModel): ClassModel[] {
  return model.base ? [model, ...lineageOfModel(model.base)] : [model];
}

/** The class's own properties, then those that it inherits and does not redefine. */
export function allPropertiesOf(model: ClassModel): PropertyModel[] {
  const inherited = model.base ? allPropertiesOf(model.base) : [];
  return [...model.properties, ...inherited.filter(({ key }) => !model.properties.some((own) => own.key === key))];
}

/** The tags that an object of this class carries, by key. There are several where a union is a member of another. */
export function tagsOf(model: ClassModel): Map<string, readonly JsonScalar[]> {
  const tags = new Map<string, readonly JsonScalar[]>();
  for (const { tagKey, tags: known } of lineageOfModel(model)) {
    if (tagKey === undefined || tags.has(tagKey)) continue;
    const values = lineageOfModel(model).map((ancestor) => known.get(ancestor));
    const nearest = values.find((candidate) => candidate !== undefined);
    if (nearest) tags.set(tagKey, nearest);
  }
  return tags;
}

/** The classes and enums that a shape mentions. */
export function namedModelsIn(shape: Shape): NamedModel[] {
  switch (shape.kind) {
    case 'scalar':
      return [];
    case 'any':
      return shape.alternatives.flatMap(namedModelsIn);
    case 'nullable':
      return namedModelsIn(shape.inner);
    case 'list':
      return namedModelsIn(shape.item);
    case 'tuple':
      return shape.items.flatMap(namedModelsIn);
    case 'dictionary':
      return [shape.key, shape.value].flatMap(namedModelsIn);
    default:
      return [shape];
  }
}

/** Every class that a value of this shape may be or hold. */
export function classesWithin(shape: Shape): Set<ClassModel> {
  const isClass = (model: NamedModel): model is ClassModel => model.kind === 'class';
  const found = new Set(namedModelsIn(shape).filter(isClass));
  for (const model of found) {
    const held = allPropertiesOf(model).flatMap((property) => namedModelsIn(property.shape));
    for (const inner of [...model.tags.keys(), ...held.filter(isClass)]) found.add(inner);
  }
  return found;
}

/** The scalars that a shape is or holds, other than inside a class. */
export function scalarsIn(shape: Shape): ScalarShape[] {
  if (shape.kind === 'nullable') return scalarsIn(shape.inner);
  if (shape.kind === 'list') return scalarsIn(shape.item);
  if (shape.kind === 'dictionary') return scalarsIn(shape.value);
  return shape.kind === 'scalar' ? [shape] : [];
}

/** Whether a workflow file holds the property. Sgen marks all others XmlIgnore. */
export function isSavedInXml({ shape }: PropertyModel): boolean {
  const inner = withoutNull(shape);
  if (inner.kind !== 'scalar') return inner.kind === 'enum';
  const needsFormat = ['DateTimeOffset', 'TimeSpan', 'Uri', 'Guid'].includes(inner.name);
  return !needsFormat || inner.format === 'date-time' || inner.format === 'duration';
}
