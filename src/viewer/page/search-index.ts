import { everyNode, type Diagram, type DiagramNode, type NamedValue } from '../drawing/diagram.js';

export interface Hit {
  readonly node: DiagramNode;
  readonly around: readonly DiagramNode[];
  /** The property in which it was found, if not in its name or its operator. */
  readonly property?: NamedValue;
}

/** All in lower case. */
interface Entry extends Hit {
  readonly name: string;
  readonly typeName: string;
  readonly properties: readonly { readonly text: string; readonly property: NamedValue }[];
  readonly all: string;
}

/** Finds nodes at any depth by their name, their operator or their properties. */
export class SearchIndex {
  private readonly entries: readonly Entry[];

  constructor(diagram: Diagram) {
    this.entries = [...everyNode(diagram)].map(({ node, around }) => {
      const properties = [...(node.given ?? []), ...node.properties].map((property) => ({
        text: property.join('=').toLowerCase(),
        property,
      }));
      const [name, typeName, operator] = [node.label, node.typeName, node.operator].map((text) => text.toLowerCase());
      const all = [name, operator, ...properties.map(({ text }) => text)].join('\n');
      return { node, around, name, typeName, properties, all };
    });
  }

  /** The nodes that have every word, in any letter case. Names come before operators, and those before properties. */
  find(query: string): Hit[] {
    const words = query.toLowerCase().match(/\S+/g);
    if (words === null) return [];
    const whole = words.join(' ');
    const ranked = this.entries
      .filter(({ all }) => words.every((word) => all.includes(word)))
      .map(({ node, around, name, typeName, properties }) => {
        const elsewhere = words.find((word) => !name.includes(word) && !typeName.includes(word));
        const property = elsewhere ? properties.find(({ text }) => text.includes(elsewhere))?.property : undefined;
        const fits = [
          name === whole,
          typeName === whole,
          name.startsWith(whole),
          name.includes(whole),
          !elsewhere,
          true,
        ];
        return { node, around, property, rank: fits.indexOf(true) };
      });
    return ranked.sort((a, b) => a.rank - b.rank);
  }
}
