import { descendants, type Node } from '../../../compiler/node.js';
import type { Reading } from './reads.js';

/** Either when a new value would apply, or why it never would. */
export type Prospect = { readonly when: string } | { readonly never: string };

/** The nearest node around it that starts its workflow anew, as a group does not. */
function starterOf({ parent }: Node): Node | undefined {
  return parent?.sharesScope ? starterOf(parent) : parent;
}

const restartsInput = (node: Node): boolean => !node.disabled && node.definition?.restartsInput === true;

/** Says whether a node will read a property again, from when it has read it and from what can start it again. */
export class Prospects {
  private readonly repeated = new Map<Node, boolean>();

  constructor(private readonly hasEnded: (node: Node) => boolean) {}

  of(node: Node, { moment, isFollowed }: Reading): Prospect {
    const { label } = node;
    if (this.isOver(node)) return { never: `${label} has finished` };
    if (isFollowed || moment === 'running') return { when: `${label} next reads it` };
    if (moment === undefined) return { when: `${label} first reads it` };
    if (moment === 'subscribed' && this.isRepeated(node)) return { when: `${label} starts again` };
    const starter = starterOf(node);
    if (starter !== undefined) return { when: `${starter.label} starts its workflow again` };
    return { never: `${label} read it when it started, and will not again` };
  }

  private isOver(node: Node): boolean {
    const starter = starterOf(node);
    return this.hasEnded(node) && !this.isRepeated(node) && (starter === undefined || this.isOver(starter));
  }

  /** Whether a node after it, or after a workflow around it, may subscribe to it again. */
  private isRepeated(node: Node): boolean {
    if (!this.repeated.has(node)) {
      const reached = new Set([node]);
      let isFound = false;
      for (const { successors, parent } of reached) {
        if (parent !== undefined) reached.add(parent);
        for (const { target } of successors) {
          isFound ||= [target, ...descendants(target.graph)].some(restartsInput);
          reached.add(target);
        }
      }
      this.repeated.set(node, isFound);
    }
    return this.repeated.get(node)!;
  }
}
