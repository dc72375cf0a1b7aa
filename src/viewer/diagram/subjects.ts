import { nodesInScope, type Graph, type Node } from '../../compiler/node.js';
import type { SubjectUse } from '../drawing/diagram.js';

/** What each node does with a subject, and which declaration it means: the nearest, going outwards. */
export function subjectUses(
  graph: Graph,
  outer: ReadonlyMap<string, Node> = new Map(),
  uses: Map<Node, SubjectUse> = new Map(),
): Map<Node, SubjectUse> {
  const nodes = nodesInScope(graph);
  const own = nodes.filter((node) => node.role?.kind === 'declares-subject');
  const declared = new Map([...outer, ...own.toReversed().map((node) => [node.namedSubject, node] as const)]);
  for (const node of nodes) {
    const { role, namedSubject: name } = node;
    if (name !== '' && role?.kind === 'declares-subject') {
      uses.set(node, { name, part: 'declares', declaration: node.id });
    } else if (name !== '' && role?.kind === 'uses-subject') {
      const part = node.definition!.inputs[1] > 0 ? 'writes' : 'reads';
      uses.set(node, { name, part, declaration: declared.get(name)?.id });
    }
    if (node.graph !== undefined) subjectUses(node.graph, declared, uses);
  }
  return uses;
}
