import type { SchemaNode } from '../source/schema-node.js';
import { chainOf, isDefinition, plainTitleOf } from './anatomy.js';
import type { Naming } from './model.js';
import { NamePool, raiseFirst, stemOf, typeNameOf } from './names.js';

/** What the place of an inline schema suggests for its name. */
export interface Hint {
  readonly name?: string;
  /** The namespace of the class that holds it, when that is another's. */
  readonly foreignNamespace?: string;
}

/** The operators that every schema's namespace has. */
export const SERIALIZER_NAMES = ['SerializeToJson', 'SerializeToYaml', 'DeserializeFromJson', 'DeserializeFromYaml'];

/** A definition's key, or the name of a file that is referred to whole. */
export function givenNameOf(schema: SchemaNode): string | undefined {
  if (isDefinition(schema)) return schema.key;
  return schema.parent ? undefined : stemOf(schema.document.source.file ?? '');
}

/** An enum written in a property is named after the class too, unless the property's name says it already. */
export function inlineEnumNameOf(className: string, propertyName: string): string {
  const isEnough = className.includes('Anonymous') || propertyName.toLowerCase().startsWith(className.toLowerCase());
  return isEnough ? propertyName : className + raiseFirst(propertyName);
}

/** Names types in the order that they are asked for. */
export class TypeNames {
  readonly #pools = new Map<string | undefined, NamePool>();

  /** With `honoursForeign`, `x-sgen-typename` puts a type in another namespace. */
  constructor(private readonly honoursForeign: boolean) {}

  namingOf(schema: SchemaNode, hint: Hint): Naming {
    const description = chainOf(schema)
      .map((link) => link.text('description'))
      .find(Boolean);
    const full = this.honoursForeign ? schema.text('x-sgen-typename') : undefined;
    if (full !== undefined) {
      const dot = full.lastIndexOf('.');
      return { name: full.slice(dot + 1), foreignNamespace: full.slice(0, Math.max(dot, 0)), schema, description };
    }
    const { foreignNamespace, name = plainTitleOf(schema) ?? '' } = hint;
    const pool = this.#pools.get(foreignNamespace) ?? new NamePool(SERIALIZER_NAMES);
    this.#pools.set(foreignNamespace, pool);
    return { name: pool.take(typeNameOf(name)), foreignNamespace, schema, description };
  }
}
