import { descendants, nodesInScope, type Graph, type Node } from '../../compiler/node.js';
import { ancestorsOf } from '../selector.js';
import type { Stub } from './stubs.js';

/** For each node downstream of a stand-in that the test has pushed nothing into, the nearest such stand-in. */
export function starvedNodes(
  graph: Graph,
  stubs: ReadonlyMap<Node, Stub>,
  wasPushedInto: (node: Node) => boolean,
): Map<Node, Node> {
  const isSource = ({ as, operator, isUnused }: Stub): boolean =>
    !isUnused && (as === 'silent' || (as === 'simulated' && operator.kind !== 'sink'));
  const sources = [...stubs.keys()].filter((node) => isSource(stubs.get(node)!) && !wasPushedInto(node));
  // A part takes subjects from around it, but in a whole file an undeclared one must be a missing include's.
  const isWhole = graph.nodes.every(({ parent }) => parent === undefined);
  const onward = waysOnward(graph, (node) => isWhole && stubs.get(node)?.mayDeclare === true);
  const nearest = new Map(sources.map((source) => [source, source]));
  for (const [node, source] of nearest) {
    for (const next of onward(node)) if (!nearest.has(next)) nearest.set(next, source);
  }
  return nearest;
}

/** Along edges, into and out of nested workflows, and through subjects. */
function waysOnward(graph: Graph, mayDeclare: (node: Node) => boolean): (node: Node) => Node[] {
  const declarationOf = declarations(graph);
  const fed = new Set([...descendants(graph)].flatMap(({ successors }) => successors.map(({ target }) => target)));
  const writes = (node: Node): boolean => node.definition?.kind === 'sink' && fed.has(node);
  const readers = new Map<Node | undefined, Node[]>();
  for (const node of descendants(graph)) {
    if (node.role?.kind !== 'uses-subject' || writes(node)) continue;
    const declaration = declarationOf(node);
    (readers.get(declaration) ?? readers.set(declaration, []).get(declaration)!).push(node);
  }
  const after = (node: Node | undefined): Node[] => node?.successors.map(({ target }) => target) ?? [];
  return (node) => {
    const { role, parent } = node;
    if (mayDeclare(node)) {
      const scope = ancestorsOf(node).findLast(({ sharesScope }) => !sharesScope);
      const sees = (reader: Node): boolean => scope === undefined || ancestorsOf(reader).includes(scope);
      return [...after(node), ...(readers.get(undefined) ?? []).filter(sees)];
    }
    if (role?.kind === 'output') return parent === undefined ? [] : [parent, ...after(parent)];
    if (role?.kind === 'declares-subject') return [...after(node), ...(readers.get(node) ?? [])];
    if (role?.kind === 'uses-subject' && writes(node)) return [...after(node), ...[declarationOf(node) ?? []].flat()];
    if (node.graph === undefined) return after(node);
    // A group's nodes run without its input; those of any other nested workflow wait for it.
    const inside = node.sharesScope
      ? node.graph.nodes.filter((inner) => inner.role?.kind === 'input')
      : descendants(node.graph);
    return [...after(node), ...inside];
  };
}

function declarations(whole: Graph): (user: Node) => Node | undefined {
  const scopes = new Map<Graph, Map<string, Node>>();
  const declaredIn = (graph: Graph): Map<string, Node> => {
    if (!scopes.has(graph)) {
      const declared = nodesInScope(graph).filter(({ role }) => role?.kind === 'declares-subject');
      scopes.set(graph, new Map(declared.map((node) => [node.namedSubject, node])));
    }
    return scopes.get(graph)!;
  };
  return (user) => {
    const around = ancestorsOf(user).filter(({ sharesScope }) => !sharesScope);
    const graphs = [whole, ...around.map(({ graph }) => graph!)];
    return graphs.map((graph) => declaredIn(graph).get(user.namedSubject)).findLast(Boolean);
  };
}
