import type { Step } from '../runtime/plan.js';
import { branchStep, Parameter } from '../runtime/steps.js';
import type { Node } from './node.js';

interface Branch {
  readonly source: Step;
  readonly shared: Parameter;
  readonly replaysLatest: boolean;
  /** The nodes that its sequence has flowed to so far. */
  readonly reaching: Set<Node>;
  /** Whether some of it ends elsewhere, so that no one node joins it all. */
  escapes: boolean;
}

/**
 * The branch points that are still open in one connected part. Each is shared up to the node where all its paths meet,
 * or else to the end of the part. That decides what Repeat restarts, and when a source is connected.
 */
export class Branches {
  /** Innermost first. */
  private open: Branch[] = [];

  get areOpen(): boolean {
    return this.open.length > 0;
  }

  begin(source: Step, successors: readonly Node[], replaysLatest: boolean): Step {
    const shared = new Parameter(source.type, source.depth);
    this.open.unshift({ source, shared, replaysLatest, reaching: new Set(successors), escapes: false });
    return shared;
  }

  /** Moves every branch that reaches `node` on to `successors`. Those that meet there close around `step`. */
  pass(node: Node, step: Step | undefined, successors: readonly Node[]): Step | undefined {
    let result = step;
    this.open = this.open.filter((branch) => {
      if (!branch.reaching.delete(node)) return true;
      if (result !== undefined && branch.reaching.size === 0 && !branch.escapes) {
        result = close(branch, result);
        return false;
      }
      branch.escapes ||= successors.length === 0;
      for (const successor of successors) branch.reaching.add(successor);
      return true;
    });
    return result;
  }

  closeAll(step: Step): Step {
    return this.open.reduce((body, branch) => close(branch, body), step);
  }
}

function close({ source, shared, replaysLatest }: Branch, body: Step): Step {
  return branchStep(source, shared, body, replaysLatest);
}
