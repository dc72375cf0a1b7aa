import type { Step } from '../runtime/plan.js';
import { branchStep, Parameter, withinStack } from '../runtime/steps.js';
import { meetingPoints } from './meeting-points.js';
import type { Node } from './node.js';

interface Branch {
  readonly source: Step;
  readonly shared: Parameter;
  readonly replaysLatest: boolean;
  /** Later branches lie inside earlier ones. */
  readonly number: number;
}

/**
 * The branch points that are still open in one connected part. Each is shared up to the node where all its paths meet,
 * or else to the end of the part. That decides what Repeat restarts, and when a source is connected.
 */
export class Branches {
  private readonly meetings: ReadonlyMap<Node, Node | undefined>;
  /** By the node where they close; those that never meet are under undefined. */
  private readonly open = new Map<Node | undefined, Branch[]>();
  private count = 0;

  constructor(part: readonly Node[], successorsOf: (node: Node) => readonly Node[]) {
    this.meetings = meetingPoints(part, successorsOf);
  }

  get areOpen(): boolean {
    return this.open.size > 0;
  }

  begin(node: Node, output: Step, replaysLatest: boolean): Step {
    const source = withinStack(output);
    const shared = new Parameter(source.type, source.depth);
    this.openAfter(node, { source, shared, replaysLatest, number: this.count++ });
    return shared;
  }

  /** Closes the branches that meet at `node` around its step. If it has none, they stay open for longer. */
  pass(node: Node, step: Step | undefined): Step | undefined {
    const meeting = this.open.get(node) ?? [];
    this.open.delete(node);
    if (step !== undefined) return close(meeting, step);
    for (const branch of meeting) this.openAfter(node, branch);
    return undefined;
  }

  closeAll(step: Step): Step {
    return close([...this.open.values()].flat(), step);
  }

  private openAfter(node: Node, branch: Branch): void {
    const end = this.meetings.get(node);
    if (!this.open.has(end)) this.open.set(end, []);
    this.open.get(end)!.push(branch);
  }
}

function close(branches: Branch[], step: Step): Step {
  return branches
    .sort((a, b) => b.number - a.number)
    .reduce((body, { source, shared, replaysLatest }) => branchStep(source, shared, body, replaysLatest), step);
}
