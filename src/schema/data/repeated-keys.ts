import type { DataNode } from './document.js';

export interface RepeatedKey {
  readonly keys: readonly string[];
  /** The offset of the later key. */
  readonly at: number;
}

/** Each key that its object has had already. Overriding one that came from `<<` is no repeat. */
export function repeatedKeysIn(root: DataNode): RepeatedKey[] {
  const found: RepeatedKey[] = [];
  const anchored = new Set<DataNode>();
  const keys: string[] = [];
  const visitChild = (key: string | number, node: DataNode): void => {
    if (node.kind === 'scalar' || anchored.has(node)) return;
    if (node.isAnchored) anchored.add(node);
    keys.push(String(key));
    visit(node);
    keys.pop();
  };
  const visit = (node: DataNode): void => {
    if (node.kind === 'list') node.items.forEach((item, index) => visitChild(index, item));
    if (node.kind !== 'map') return;
    for (const { key, at } of node.repeats ?? []) found.push({ keys: [...keys, key], at });
    node.entries.forEach((entry, key) => visitChild(key, entry.node));
  };
  visit(root);
  return found;
}
