import { property, readValue, type NodeXml, type Properties, type Property } from '../../src/compiler/index.js';
import { typeNameOf, type TypeName } from '../../src/document/type-name.js';
import { childOf, type XmlElement } from '../../src/document/xml.js';
import { Types } from '../../src/dotnet/index.js';
import { causeOf, ShohinError } from '../../src/support/errors.js';

// Harp's nodes hold an object, such as <Payload xsi:type="…">, and show its properties as their own.

/** The class of the object that a node holds in `child`. */
export function heldType({ element }: NodeXml, child: string): TypeName | undefined {
  const held = childOf(element, child);
  return held && typeNameOf(held);
}

/** Lets the file have the child, and shows which class it chose. */
export function heldClassProperty(fallback: string, description: string): Property {
  return property(Types.String, fallback, description, {
    read: (element) => typeNameOf(element)?.name ?? fallback,
    parse: () => {
      throw new ShohinError('bad-value', 'only the file can choose this');
    },
  });
}

function readHeld({ type, read }: Property, element: XmlElement): unknown {
  try {
    return read === undefined ? readValue(type, element) : read(element);
  } catch (cause) {
    const hint = cause instanceof ShohinError ? cause.hint : undefined;
    throw new ShohinError('bad-value', `cannot read ${element.name} (line ${element.line}): ${causeOf(cause)}`, {
      hint,
    });
  }
}

/** `properties`, starting at the values that the held object has in the file. */
export function withHeldValues({ element }: NodeXml, child: string, properties: Properties): Properties {
  const held = childOf(element, child);
  return Object.fromEntries(
    Object.entries(properties).map(([name, each]) => {
      const given = childOf(held, name);
      return [name, given === undefined ? each : { ...each, default: readHeld(each, given) }];
    }),
  );
}

/** What the held object has in the file beyond `known`. Bonsai drops those in silence. */
export function strayChildren({ element }: NodeXml, child: string, known: Properties): string[] {
  const names = childOf(element, child)?.children.map(({ name }) => name) ?? [];
  return names.filter((name) => !Object.hasOwn(known, name));
}

/** Reports the class in `child` as missing, as the compiler does for any that no package has. */
export function reportHeldMissing(xml: NodeXml, child: string): void {
  xml.heldProperty(child, child);
}
