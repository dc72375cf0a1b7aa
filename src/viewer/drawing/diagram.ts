// This folder runs in Node and in the page alike, so it imports nothing from the rest of the project.

export type NodeKind = 'source' | 'transform' | 'combinator' | 'sink' | 'property' | 'nested';
export type Change = 'added' | 'removed' | 'changed';

/** One workflow as plain data: all that is needed to draw it. */
export interface Diagram {
  readonly nodes: readonly DiagramNode[];
  readonly edges: readonly DiagramEdge[];
  /** That of its file, if it is the whole of one. */
  readonly description?: string;
}

export interface DiagramNode {
  /** Its position in each enclosing workflow, such as `3/0/12`. */
  readonly id: string;
  readonly label: string;
  /** Shown under the label: its value, or its operator if it has a name of its own. */
  readonly caption: string;
  readonly typeName: string;
  /** The operator's full name, with any type arguments. */
  readonly operator: string;
  readonly kind: NodeKind;
  readonly disabled: boolean;
  /** Whether nothing here provides its operator, or the file that it includes. */
  readonly missing: boolean;
  readonly summary?: string;
  readonly outputType?: string;
  /** `file:line` */
  readonly place: string;
  /** As the file has them. */
  readonly properties: readonly NamedValue[];
  /** The values that an include or the user has put in place of the file's. Undefined if nothing can. */
  readonly given?: readonly NamedValue[];
  readonly subject?: SubjectUse;
  readonly include?: Inclusion;
  readonly inside?: Diagram;
  readonly change?: Change;
  /** What differs, a line each, in a node that has changed. */
  readonly differences?: readonly string[];
  /** Why the workflow that it includes was not compared with the older version's. */
  readonly whyUncompared?: string;
}

export type NamedValue = readonly [name: string, value: string];

export interface SubjectUse {
  readonly name: string;
  readonly part: 'declares' | 'writes' | 'reads';
  /** The id of the node that declares it in this one's scope, if one does. */
  readonly declaration?: string;
}

export interface Inclusion {
  /** As it is written. */
  readonly path: string;
  readonly state: 'read' | 'unread' | 'disabled';
  /** The same for two that were read from one file on disk. A package's own workflows have none. */
  readonly fileKey?: string;
}

export interface Difference {
  readonly change: Change | 'not compared';
  /** One line: the node's path, and what differs. */
  readonly text: string;
  /** The id of the node that shows it, if one does. */
  readonly node?: string;
}

export const lineOf = ({ change, text }: Difference): string => `${change.padEnd(7)} ${text}`;

/** What to say of a list in which nothing has changed. */
export function verdictOn(differences: readonly Difference[]): string | undefined {
  if (differences.some(({ change }) => change !== 'not compared')) return undefined;
  return differences.length === 0 ? 'no differences' : 'no differences in what was compared';
}

export interface DiagramEdge {
  /** Positions in `nodes`. */
  readonly from: number;
  readonly to: number;
  /** Which input of the target it is, from 0. */
  readonly input: number;
  /** Whether it sets properties of its target, and gives it no elements. */
  readonly isMapping: boolean;
  readonly change?: Change;
}

/** The nodes that lead to the one with this id, outermost first and ending with it. Empty if there is none. */
export function trailTo(diagram: Diagram | undefined, id: string): DiagramNode[] {
  const node = diagram?.nodes.find((each) => each.id === id || id.startsWith(`${each.id}/`));
  if (node === undefined) return [];
  if (node.id === id) return [node];
  const rest = trailTo(node.inside, id);
  return rest.length === 0 ? [] : [node, ...rest];
}

/** Every node at every depth, each with the groups around it, outermost first. */
export function* everyNode(
  { nodes }: Diagram,
  around: readonly DiagramNode[] = [],
): Generator<{ node: DiagramNode; around: readonly DiagramNode[] }> {
  for (const node of nodes) {
    yield { node, around };
    if (node.inside !== undefined) yield* everyNode(node.inside, [...around, node]);
  }
}
