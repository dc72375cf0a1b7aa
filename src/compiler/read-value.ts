import { childOf, instanceAttribute, type XmlElement } from '../document/xml.js';
import { ShohinError } from '../support/errors.js';
import {
  canBeNull,
  defaultOf,
  membersOf,
  storedMembersOf,
  nonNullable,
  parseXmlValue,
  type Type,
} from '../dotnet/index.js';
import { asHeld, type Property } from './property.js';

export function readProperty(property: Property, element: XmlElement): unknown {
  return asHeld(property, property.read === undefined ? readValue(property.type, element) : property.read(element));
}

/** A value as .NET's XmlSerializer saves it. */
export function readValue(type: Type, element: XmlElement): unknown {
  const isNil = ['true', '1'].includes(instanceAttribute(element, 'nil') ?? '');
  if (isNil && canBeNull(type)) return null;
  const { children, text } = element;
  const plain = nonNullable(type);
  if (plain !== type && children.length === 0 && text === '') return null;
  if (plain.kind === 'dynamic') return readUntyped(element);
  if ((plain.kind === 'array' || plain.kind === 'list') && text === '') {
    return children.map((child) => readValue(plain.args[0], child));
  }
  if (plain.kind === 'class' && text === '' && (children.length > 0 || plain.traits.parse === undefined)) {
    return readMembers(plain, element);
  }
  if (children.length > 0)
    throw new ShohinError('bad-value', `expected a ${plain.name}, not the element ${children[0].name}`);
  return parseXmlValue(plain, text);
}

function readMembers(type: Type, element: XmlElement): unknown {
  // A type that makes its own values gives its own defaults too.
  const wanted =
    type.traits.from === undefined
      ? storedMembersOf(type)
      : membersOf(type).filter(({ name }) => childOf(element, name));
  const members = wanted.map(({ name, type: memberType }): [string, unknown] => {
    const child = childOf(element, name);
    return [name, child === undefined ? defaultOf(memberType) : readValue(memberType, child)];
  });
  const value = Object.fromEntries(members);
  return type.traits.from?.(value) ?? value;
}

/** For a type from a package that is not here: an enum's member stays its name. */
function readUntyped({ children, text }: XmlElement): unknown {
  if (children.length > 0) return Object.fromEntries(children.map((child) => [child.name, readUntyped(child)]));
  if (text === 'true' || text === 'false') return text === 'true';
  return /^-?\d+(\.\d+)?(E[+-]?\d+)?$/i.test(text) ? Number(text) : text;
}
