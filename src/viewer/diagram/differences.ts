import { everyNode, type Diagram, type DiagramNode, type Difference } from '../drawing/diagram.js';
import { compare, describedDifferently } from './compare.js';
import { distinctNames, findGroup } from './find-group.js';

const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ');

export interface Comparison {
  /** The newer version, with each difference marked. */
  readonly diagram: Diagram;
  /** What differs, at every depth, and then the includes that were not compared. */
  readonly differences: readonly Difference[];
}

/** With `group`, the list is only of that group itself and what is in it. */
export function compareVersions(older: Diagram, newer: Diagram, group?: string): Comparison {
  const diagram = compare(older, newer);
  const chosen = group === undefined ? undefined : findGroup(diagram, group).at(-1)!;
  const described = describedDifferently(older, newer);
  const own: Difference[] = [];
  if (chosen !== undefined) own.push(...ownDifferences(chosen, oneLine(chosen.label)));
  else if (described !== undefined) own.push({ change: 'changed', text: `the workflow's description: ${described}` });
  const uncompared = listUncompared(chosen === undefined ? diagram : { nodes: [chosen], edges: [] });
  return { diagram, differences: [...own, ...listDifferences(chosen?.inside ?? diagram), ...uncompared] };
}

function ownDifferences(node: DiagramNode, path: string): Difference[] {
  const { id, change, differences = [], typeName, label, place } = node;
  if (change === undefined) return [];
  const heading = `${path} (${label === typeName ? '' : `${typeName}, `}${place})`;
  const texts = change === 'changed' ? differences.map((difference) => `${heading}: ${difference}`) : [heading];
  return texts.map((text) => ({ change, text, node: id }));
}

function listDifferences({ nodes, edges }: Diagram, prefix = ''): Difference[] {
  const names = distinctNames(nodes).map(oneLine);
  const ofNodes = nodes.flatMap((node, position) => {
    const path = prefix + names[position];
    // A file that has gone is one difference, whatever was in it.
    const isOpened = node.change === 'changed' && node.include?.state !== 'unread';
    const within = isOpened && node.inside ? listDifferences(node.inside, `${path} > `) : [];
    return [...ownDifferences(node, path), ...within];
  });
  const ofEdges = edges.flatMap(({ change, from, to, input }) => {
    const text = `edge ${prefix}${names[from]} → ${names[to]} (Source${input + 1})`;
    return change === undefined ? [] : [{ change, text, node: nodes[to].id }];
  });
  return [...ofNodes, ...ofEdges];
}

/** Each path is named once, however often it is included. */
function listUncompared(diagram: Diagram): Difference[] {
  const firstUses = new Map<string, string>();
  for (const { node } of everyNode(diagram)) {
    const text = node.whyUncompared && oneLine(`${node.include!.path}: ${node.whyUncompared}`);
    if (text && !firstUses.has(text)) firstUses.set(text, node.id);
  }
  return [...firstUses].map(([text, node]) => ({ change: 'not compared', text, node }));
}
