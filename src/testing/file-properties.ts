import type { NodeXml } from '../compiler/define-operator.js';
import { property, type Properties } from '../compiler/property.js';
import { readValue } from '../compiler/read-value.js';
import { instanceAttribute, type XmlElement } from '../document/xml.js';
import { Types } from '../dotnet/index.js';

// The properties of a node whose operator is not known, as a stand-in sees them.

/** A node's properties as they are now: from the file, or from a mapping. */
export type Values = Readonly<Record<string, unknown>>;

/** @internal Every property that the file gives the node, read without a type. */
export function propertiesInFile({ element }: NodeXml): Properties {
  const names = element.children.map(({ name }) => name).filter((name) => name !== 'Workflow');
  return Object.fromEntries(names.map((name) => [name, property(Types.Dynamic, null, '', { read: withTypeName })]));
}

/** A property such as a Harp register is told by its type alone. */
function withTypeName(element: XmlElement): unknown {
  const value = readValue(Types.Dynamic, element);
  const $type = instanceAttribute(element, 'type')?.replace(/^.*:/, '');
  if ($type === undefined) return value;
  return value === '' ? $type : isRecord(value) ? { $type, ...value } : value;
}

/** Bonsai shows the members of an operand or a payload as the node's own properties, so a mapping sets those. */
export function currentValues(properties: Values): Values {
  const updated = (value: unknown): unknown => {
    if (!isRecord(value) || !('$type' in value)) return value;
    const mapped = Object.keys(value).filter((name) => Object.hasOwn(properties, name) && properties[name] !== value);
    return { ...value, ...Object.fromEntries(mapped.map((name) => [name, properties[name]])) };
  };
  return Object.fromEntries(Object.entries(properties).map(([name, value]) => [name, updated(value)]));
}

const isRecord = (value: unknown): value is Values => typeof value === 'object' && value !== null;
