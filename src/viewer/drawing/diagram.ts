// This folder runs in Node and in the page alike, so it imports nothing from the rest of the project.

export type NodeKind = 'source' | 'transform' | 'combinator' | 'sink' | 'property' | 'nested';
export type Change = 'added' | 'removed' | 'changed';

/** One workflow as plain data: all that is needed to draw it. */
export interface Diagram {
  readonly nodes: readonly DiagramNode[];
  readonly edges: readonly DiagramEdge[];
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
  readonly properties: readonly (readonly [name: string, value: string])[];
  readonly inside?: Diagram;
  readonly change?: Change;
  /** What differs, a line each, in a node that has changed. */
  readonly differences?: readonly string[];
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
