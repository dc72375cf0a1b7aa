import { partsOf } from '../drawing/cells.js';
import type { Diagram, DiagramNode } from '../drawing/diagram.js';
import { digest, type Likeness } from './likeness.js';

/** How many edges away a node's surroundings are looked at. */
export const FARTHEST = 8;

/** An edge, as one of its ends sees it. */
export interface Link {
  readonly other: number;
  /** Which way it goes, and which input it is. */
  readonly way: string;
  /** Which branch of its source it is. */
  readonly branch: number;
}

/** One version of a workflow, while its nodes are being paired with those of the other. */
export class Side {
  readonly nodes: readonly DiagramNode[];
  readonly links: Link[][];
  /** Each node's partner in the other version. */
  readonly partners = new Map<number, number>();
  /** For each distance, a key that nodes share if all that is so near to them is equal. */
  readonly surroundings: (readonly string[])[];
  /** A key that nodes share if they have the same place in connected parts that are equal throughout. */
  readonly places: string[] = [];

  constructor(diagram: Diagram, likeness: Likeness) {
    this.nodes = diagram.nodes;
    this.links = this.nodes.map(() => []);
    const branchCounts = this.nodes.map(() => 0);
    for (const { from, to, input } of diagram.edges) {
      const branch = branchCounts[from]++;
      this.links[from].push({ other: to, way: `to ${input}`, branch });
      this.links[to].push({ other: from, way: `from ${input}`, branch });
    }
    this.surroundings = [this.nodes.map((node) => likeness.contentOf(node))];
    for (let distance = 1; distance <= FARTHEST; distance++) {
      const keys = this.surroundings[distance - 1];
      const around = (node: number): string[] =>
        this.links[node].map(({ other, way, branch }) => `${way} ${branch} ${keys[other]}`);
      this.surroundings.push(keys.map((key, node) => digest([key, around(node).sort()])));
    }
    const widest = this.surroundings[FARTHEST];
    for (const { nodes } of partsOf(diagram)) {
      const part = digest(nodes.map((node) => widest[node]).sort());
      for (const node of nodes) this.places[node] = `${part} ${widest[node]}`;
    }
  }

  get unpaired(): number[] {
    return [...this.nodes.keys()].filter((node) => !this.partners.has(node));
  }
}
