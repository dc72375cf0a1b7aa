import { nodesInScope, type Graph, type Link, type Node } from './node.js';

/** Links that put each subject's declaration before its uses, by the node that they start from. */
export type SubjectLinks = Map<Node, Link[]>;

export function linkSubjects(graph: Graph): SubjectLinks {
  const links: SubjectLinks = new Map();
  linkScope(graph, links);
  return links;
}

/** Returns the names that the scope uses and does not declare, once for each use. */
function linkScope(graph: Graph, links: SubjectLinks): string[] {
  const subjects = new Map<string, { declaration?: Node; earlierUses: Node[] }>();
  const subjectCalled = (name: string): { declaration?: Node; earlierUses: Node[] } => {
    if (!subjects.has(name)) subjects.set(name, { earlierUses: [] });
    return subjects.get(name)!;
  };
  const use = (name: string, user: Node): void => {
    const { declaration, earlierUses } = subjectCalled(name);
    if (declaration === undefined) earlierUses.push(user);
    else link(declaration, user, links);
  };

  for (const node of nodesInScope(graph)) {
    const name = node.namedSubject;
    if (name !== '' && node.role?.kind === 'declares-subject') {
      const subject = subjectCalled(name);
      subject.declaration ??= node;
      for (const user of subject.earlierUses.splice(0)) link(node, user, links);
    } else if (name !== '' && node.role?.kind === 'uses-subject') {
      use(name, node);
    } else if (node.graph !== undefined) {
      for (const outerName of linkScope(node.graph, links)) use(outerName, node);
    }
  }
  return [...subjects].flatMap(([name, { earlierUses }]) => earlierUses.map(() => name));
}

function ancestry(node: Node): Node[] {
  return node.parent === undefined ? [node] : [...ancestry(node.parent), node];
}

/** Joins the two in the innermost workflow that holds them both. */
function link(declaration: Node, user: Node, links: SubjectLinks): void {
  const [above, aboveUser] = [ancestry(declaration), ancestry(user)];
  const level = above.findIndex((node, depth) => node !== aboveUser[depth]);
  if (!links.has(above[level])) links.set(above[level], []);
  links.get(above[level])!.push({ target: aboveUser[level], index: undefined });
}
