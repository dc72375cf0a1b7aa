/** A place in the tree of meeting points. `jump` is an ancestor so spaced that any other is a few steps away. */
interface Point<Item> {
  readonly item: Item | undefined;
  readonly depth: number;
  parent: Point<Item>;
  jump: Point<Item>;
}

/**
 * For each item, the first one through which all paths from it go (its immediate post-dominator), or undefined.
 * A path that leads to no later item of the list has ended, and meets nothing.
 */
export function meetingPoints<Item>(
  items: readonly Item[],
  successorsOf: (item: Item) => readonly Item[],
): Map<Item, Item | undefined> {
  const end = { item: undefined, depth: 0 } as Point<Item>;
  end.parent = end.jump = end;
  const points = new Map<Item, Point<Item>>();
  for (const item of items.toReversed()) {
    const next = successorsOf(item).map((successor) => points.get(successor) ?? end);
    const parent = next.length === 0 ? end : next.reduce(commonAncestor);
    const { jump } = parent;
    const isEven = parent.depth - jump.depth === jump.depth - jump.jump.depth;
    points.set(item, { item, depth: parent.depth + 1, parent, jump: isEven ? jump.jump : parent });
  }
  return new Map(Array.from(points, ([item, { parent }]) => [item, parent.item]));
}

function commonAncestor<Item>(first: Point<Item>, second: Point<Item>): Point<Item> {
  let [deep, other] = first.depth > second.depth ? [first, second] : [second, first];
  while (deep.depth > other.depth) deep = deep.jump.depth >= other.depth ? deep.jump : deep.parent;
  while (deep !== other)
    [deep, other] = deep.jump === other.jump ? [deep.parent, other.parent] : [deep.jump, other.jump];
  return deep;
}
