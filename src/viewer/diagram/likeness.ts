import { createHash } from 'node:crypto';
import { everyNode, type DiagramNode } from '../drawing/diagram.js';

export const digest = (parts: unknown): string => createHash('sha1').update(JSON.stringify(parts)).digest('base64');

const ownContentOf = ({ operator, disabled, properties }: DiagramNode): string =>
  JSON.stringify([operator, disabled, properties.toSorted()]);

/** Being equal counts for more than the last of many properties would. */
const UNEQUAL_SHARE = 0.6;

type Bag = ReadonlyMap<string, number>;

function bagOf(items: readonly string[]): Bag {
  const bag = new Map<string, number>();
  for (const item of items) bag.set(item, (bag.get(item) ?? 0) + 1);
  return bag;
}

/** The share of their items that two bags have in common, from 0 to 1. */
function overlap(a: Bag, b: Bag): number {
  let [common, all] = [0, 0];
  for (const [item, count] of a) [common, all] = [common + Math.min(count, b.get(item) ?? 0), all + count];
  for (const count of b.values()) all += count;
  return all === 0 ? 1 : (2 * common) / all;
}

/** Says how alike nodes are in themselves, whatever their edges. It remembers what it has worked out. */
export class Likeness {
  private readonly contents = new Map<DiagramNode, string>();
  private readonly features = new Map<DiagramNode, Bag>();

  /** The same for equal nodes. It leaves out the order of what is inside, since the editor renumbers as it saves. */
  contentOf(node: DiagramNode): string {
    if (!this.contents.has(node)) {
      // What an include holds is in another file, which only one version may find.
      const { nodes = [], edges = [] } = (node.include === undefined && node.inside) || {};
      const inner = nodes.map((each) => this.contentOf(each));
      const links = edges.map(({ from, to, input }) => `${inner[from]} ${inner[to]} ${input}`);
      this.contents.set(node, digest([ownContentOf(node), inner.sort(), links.sort()]));
    }
    return this.contents.get(node)!;
  }

  /** From 0 to 1: the share of their properties, and of the nodes inside them, that they have in common. */
  between(a: DiagramNode, b: DiagramNode): number {
    return this.contentOf(a) === this.contentOf(b)
      ? 1
      : UNEQUAL_SHARE * overlap(this.featuresOf(a), this.featuresOf(b));
  }

  private featuresOf(node: DiagramNode): Bag {
    if (!this.features.has(node)) {
      const inner = node.inside === undefined ? [] : [...everyNode(node.inside)].map((each) => each.node);
      const own = node.properties.map((property) => property.join('='));
      this.features.set(node, bagOf([...own, ...inner.flatMap((each) => [each.operator, ownContentOf(each)])]));
    }
    return this.features.get(node)!;
  }
}
