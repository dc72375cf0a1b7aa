import { typeNameOf, type TypeName } from '../document/type-name.js';
import { childOf, type XmlElement } from '../document/xml.js';
import { ShohinError } from '../support/errors.js';
import { arrayOf, resolveSystemType, Types, type Type } from '../dotnet/index.js';
import type { Catalog } from './catalog.js';
import type { NodeXml, OperatorDefinition } from './define-operator.js';
import type { Properties, Property } from './property.js';
import { readProperty } from './read-value.js';

export function propertiesOf({ properties = {} }: OperatorDefinition, xml: NodeXml): Properties {
  return typeof properties === 'function' ? properties(xml) : properties;
}

/** Reads the types that an element names. */
export class ElementTypes implements NodeXml {
  /** The children that an operator has asked about, which are therefore not unknown properties. */
  readonly consulted = new Set<string>();

  constructor(
    readonly element: XmlElement,
    private readonly args: readonly TypeName[],
    private readonly catalog: Catalog,
    private readonly onMissing: (kind: 'operator' | 'type', name: TypeName) => void,
  ) {}

  get typeArgumentCount(): number {
    return this.args.length;
  }

  typeArgument(index: number): Type | undefined {
    return index < this.args.length ? this.resolve(this.args[index]) : undefined;
  }

  mappedType(child: string): Type | undefined {
    const name = this.typedChild(child)?.name.args[0];
    return name && this.resolve(name);
  }

  heldProperty(child: string, name: string): Property | undefined {
    const held = this.typedChild(child);
    if (held === undefined) return undefined;
    const operator = this.catalog.findOperator(held.name);
    if (operator === undefined) this.onMissing('operator', held.name);
    const xml = new ElementTypes(held.element, held.name.args, this.catalog, this.onMissing);
    const property = operator
      ? propertiesOf(operator, xml)[name]
      : { type: Types.Dynamic, default: null, description: '' };
    if (property === undefined) throw new ShohinError('bad-value', `${held.name.name} cannot be the ${child}`);
    const value = childOf(held.element, name);
    return value === undefined ? property : { ...property, default: readProperty(property, value) };
  }

  private typedChild(child: string): { element: XmlElement; name: TypeName } | undefined {
    this.consulted.add(child);
    const element = childOf(this.element, child);
    const name = element && typeNameOf(element);
    return element && name && { element, name };
  }

  private resolve(name: TypeName): Type {
    const args = name.args.map((arg) => this.resolve(arg));
    let type = this.catalog.findType(name)?.(args) ?? resolveSystemType(name.namespace, name.name, args);
    if (type === undefined) this.onMissing('type', name);
    type ??= Types.Dynamic;
    for (let depth = 0; depth < name.arrayDepth; depth++) type = arrayOf(type);
    return type;
  }
}
