import { MAX_DEPTH } from '../data/document.js';
import { reachableFrom } from '../source/schema-node.js';
import type { SchemaNode } from '../source/schema-node.js';
import {
  canBeClass,
  essenceOf,
  isDefinition,
  isRefinement,
  optionsOf,
  partsOf,
  propertiesOf,
  tagKeyOf,
} from './anatomy.js';

/** A property, with the schema that lists it: only that one's `required` counts for Sgen. */
export interface Declaration {
  readonly property: SchemaNode;
  readonly owner: SchemaNode;
  /** The declaration that gives the type, where `property` only refines that. */
  readonly typed?: SchemaNode;
}

/** The schemas that a discriminator's `mapping` names, by tag. */
export function mappingOf(schema: SchemaNode): [tag: string, member: SchemaNode][] {
  return (schema.child('discriminator')?.childrenOf('mapping') ?? []).flatMap((entry): [string, SchemaNode][] => {
    const { value } = entry;
    // pydantic writes a nested union out in place of a reference.
    if (typeof value !== 'string') return optionsOf(entry).map((option) => [entry.key, essenceOf(option)]);
    return [[entry.key, essenceOf(schema.root.definitions.find(({ key }) => key === value) ?? entry.resolve(value))]];
  });
}

/** Its target, then what is inside it, with definitions last. */
function followersOf(schema: SchemaNode): SchemaNode[] {
  const { target, subschemas } = schema;
  if (schema.has('$defs') || schema.has('definitions'))
    subschemas.sort((a, b) => Number(isDefinition(a)) - Number(isDefinition(b)));
  if (target) subschemas.unshift(target);
  return schema.has('discriminator') ? subschemas.concat(mappingOf(schema).map(([, member]) => member)) : subschemas;
}

function classPartsOf(schema: SchemaNode): SchemaNode[] {
  return partsOf(schema).filter((part) => canBeClass(essenceOf(part)));
}

function declaredBaseOf(schema: SchemaNode): SchemaNode | undefined {
  const parts = classPartsOf(schema);
  const base =
    parts.find((part) => part === schema.target || essenceOf(part) !== part) ??
    parts.find((part) => propertiesOf(part).length > 0);
  return base && essenceOf(base);
}

/** Which class derives from which. A member of a tagged union gets the union as its base, unless it has one already. */
export class Hierarchy {
  /** Every schema that the root leads to, in the order that Sgen meets them. */
  readonly schemas: readonly SchemaNode[];
  readonly #bases = new Map<SchemaNode, SchemaNode | undefined>();
  readonly #unions = new Set<SchemaNode>();
  #derived?: readonly SchemaNode[];

  constructor(root: SchemaNode) {
    this.schemas = [...reachableFrom(root, followersOf)];
    for (const schema of this.schemas) if (schema.has('discriminator') && tagKeyOf(schema)) this.#adoptMembers(schema);
  }

  #adoptMembers(union: SchemaNode): void {
    const members = optionsOf(union).map(essenceOf);
    if (!members.every(canBeClass)) return;
    for (const member of members) {
      if (!this.baseOf(member) && !this.lineageOf(union).includes(member)) this.#bases.set(member, union);
      if (this.baseOf(member) === union) this.#unions.add(union);
    }
  }

  /** Whether it is a tagged union that some of its members derive from. */
  isUnionBase(schema: SchemaNode): boolean {
    return this.#unions.has(schema);
  }

  baseOf(schema: SchemaNode): SchemaNode | undefined {
    if (!this.#bases.has(schema)) this.#bases.set(schema, declaredBaseOf(schema));
    return this.#bases.get(schema);
  }

  lineageOf(schema: SchemaNode): SchemaNode[] {
    const lineage = [schema];
    for (let base = this.baseOf(schema); base; base = this.baseOf(base)) {
      if (lineage.includes(base)) throw base.error('the schema derives from itself');
      if (lineage.push(base) > MAX_DEPTH)
        throw schema.error(`it has more than the limit of ${MAX_DEPTH} bases`, undefined, 'limit');
    }
    return lineage;
  }

  /** The schema, and the classes that derive from it. */
  familyOf(schema: SchemaNode): SchemaNode[] {
    this.#derived ??= this.schemas.filter(
      (other) =>
        (other.has('allOf') || other.has('properties') || this.#bases.has(other)) &&
        this.baseOf(other) &&
        essenceOf(other) === other,
    );
    return [schema, ...this.#derived.filter((other) => this.lineageOf(other).indexOf(schema) > 0)];
  }

  /** The nearest class that all the members of a union derive from. */
  commonBaseOf(union: SchemaNode): SchemaNode | undefined {
    const members = optionsOf(union).map(essenceOf);
    if (!members.every(canBeClass)) return undefined;
    const lineages = members.map((member) => this.lineageOf(member));
    if (lineages.every((lineage) => lineage.includes(union))) return union;
    return lineages[0].find((base) => lineages.every((lineage) => lineage.includes(base)));
  }

  /** The schema, and the parts whose properties are copied into its class: all that it does not inherit. */
  piecesOf(schema: SchemaNode): SchemaNode[] {
    if (partsOf(schema).length === 0) return [schema];
    const inherited = this.lineageOf(schema).slice(1);
    const next = (piece: SchemaNode): SchemaNode[] =>
      classPartsOf(piece)
        .map(essenceOf)
        .filter((part) => !inherited.includes(part));
    return [...reachableFrom(schema, next)];
  }

  /** A class's own properties. Of two with one key, the later counts, unless it only refines the other. */
  declarationsOf(schema: SchemaNode): Declaration[] {
    const all = this.piecesOf(schema).flatMap((owner) => propertiesOf(owner).map((property) => ({ property, owner })));
    const byKey = new Map<string, Declaration>();
    for (const declaration of all) {
      const { property } = declaration;
      const earlier = byKey.get(property.key);
      if (!earlier || !isRefinement(property)) byKey.set(property.key, declaration);
      else if (property.has('default'))
        byKey.set(property.key, { ...declaration, typed: earlier.typed ?? earlier.property });
    }
    return [...byKey.values()];
  }
}
