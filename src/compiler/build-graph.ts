import { Chain } from '../runtime/chain.js';
import type { Step } from '../runtime/plan.js';
import { mappedStep, outputStep } from '../runtime/steps.js';
import { ShohinError } from '../support/errors.js';
import { attachTo } from './attachments.js';
import { Branches } from './branches.js';
import { buildNode, unknownStep, type Input } from './build-node.js';
import { targetsOf } from './externalized.js';
import type { Graph, Link, Node } from './node.js';
import { orderNodes } from './order.js';
import type { Report } from './report.js';
import type { Scope } from './scope.js';
import type { SubjectLinks } from './subject-links.js';

/** What all the workflows of one compilation share. */
export interface Build {
  readonly report: Report;
  readonly subjectLinks: SubjectLinks;
  /** What operators keep for the whole build, each under a key of its own. */
  readonly shared: Map<object, unknown>;
  /** Builds a workflow whose input nodes give `inputs`, in the order of their names. */
  graph(graph: Graph, inputs: readonly (Step | undefined)[], scope: Scope): Step;
}

/** Steps waiting at a node, by the edge's label. A disabled node can hand on several over one edge. */
type Arrivals = Map<Node, Map<number, Input[]>>;

export function inputNodesOf(graph: Graph): Node[] {
  const position = (node: Node): number => Number(/\d+$/.exec(node.namedSubject)?.[0] ?? 1);
  return graph.nodes.filter((node) => node.role?.kind === 'input').sort((a, b) => position(a) - position(b));
}

/** Turns one workflow's nodes and edges into a step. */
export class GraphBuilder {
  private readonly inputs: Arrivals = new Map();
  private readonly mappings: Arrivals = new Map();
  private readonly given: ReadonlyMap<Node, Step | undefined>;
  private readonly exposedNames = new Set<string>();
  private readonly pruned = new Set<Node>();
  private outputNode: Node | undefined;

  // Of the connected part that is being built.
  private branches!: Branches;
  private loose: Step[] = [];
  private output: Step | undefined;

  constructor(
    private readonly build: Build,
    private readonly graph: Graph,
    given: readonly (Step | undefined)[],
    private readonly scope: Scope,
  ) {
    this.given = new Map(inputNodesOf(graph).map((node, position) => [node, given[position]]));
  }

  finish(): Step {
    let output: Step | undefined;
    const sideParts: Step[] = [];
    for (const component of this.order()) {
      for (const node of component.toReversed()) {
        if (node.disabled && node.successors.every(({ target }) => this.pruned.has(target))) this.pruned.add(node);
      }
      this.branches = new Branches(component, (node) => this.onwardLinks(node).map(({ target }) => target));
      [this.loose, this.output] = [[], undefined];
      for (const node of component) this.add(node);
      const stranded: Node | undefined = this.inputs.keys().next().value ?? this.mappings.keys().next().value;
      if (stranded !== undefined && this.branches.areOpen) this.build.report.error(stranded.place, builtTwice());
      if (this.output === undefined && this.loose.length === 0) continue;
      const part =
        this.output === undefined && this.loose.length === 1 ? this.loose[0] : outputStep(this.output, this.loose);
      if (this.output === undefined) sideParts.push(this.branches.closeAll(part));
      else output = this.branches.closeAll(part);
    }
    return outputStep(output, sideParts);
  }

  private order(): Node[][] {
    const { subjectLinks, report } = this.build;
    const order = orderNodes(this.graph.nodes, (node) => [...node.successors, ...(subjectLinks.get(node) ?? [])]);
    if ('components' in order) return this.warnIfBuiltTwice(order.components);
    const { cycle } = order;
    const culprit = cycle.find((node) => node.role?.kind === 'uses-subject') ?? cycle[0];
    const way = [...cycle, cycle[0]].map((node) => node.label).join(' → ');
    const hint = 'declare the subject with a type and no input, and write to it with MulticastSubject';
    report.error(
      culprit.place,
      new ShohinError('subject-cycle', `a subject is defined in terms of itself: ${way}`, { hint }),
    );
    this.scope.isOpen = true;
    return [this.graph.nodes];
  }

  private warnIfBuiltTwice(components: Node[][]): Node[][] {
    const seen = new Set<Node>();
    const twice = components.flat().find((node) => seen.size === seen.add(node).size);
    if (twice !== undefined) this.build.report.warning(twice.place, builtTwice());
    return components;
  }

  /** The links that carry a node's sequence on. A disabled mapping leaves its input running by itself. */
  private onwardLinks(node: Node): Link[] {
    if (actsOnSuccessors(node)) return node.disabled ? [] : node.successors.filter(({ target }) => !target.disabled);
    return node.successors.filter(({ target }) => !this.pruned.has(target));
  }

  private add(node: Node): void {
    const inputs = take(this.inputs, node);
    const mappings = take(this.mappings, node).map(({ step }) => step);
    const links = this.onwardLinks(node);
    const successors = links.map(({ target }) => target);
    if (node.disabled) return this.bypass(node, inputs, links);

    let step = buildNode(this.build, node, inputs, this.scope, this.given.get(node));
    this.externalize(node, step === undefined ? successors : []);
    if (step !== undefined) {
      if (mappings.length > 0) step = mappedStep(step, mappings);
      step = new Chain(step, { node });
      node.outputType = step.type;
    }
    step = this.branches.pass(node, step);
    if (step === undefined) return;
    if (node.role?.kind === 'output') this.setOutput(node, step, successors);
    else this.send(node, step, links, actsOnSuccessors(node));
  }

  /** A disabled node hands its inputs to its successors. */
  private bypass(node: Node, inputs: readonly Input[], links: readonly Link[]): void {
    const sequences = inputs.map(({ step }) => Chain.unwatched(step));
    const distinct = inputs.filter((_, at) => sequences.indexOf(sequences[at]) === at);
    if (distinct.length === 1 && !actsOnSuccessors(node)) {
      return this.send(distinct[0].from, this.branches.pass(node, distinct[0].step)!, links, false, node);
    }
    this.branches.pass(node, undefined);
    if (links.length === 0) this.loose.push(...distinct.map(({ step }) => step));
    else if (distinct.length > 0) for (const link of links) this.arrive(this.inputs, link, distinct);
  }

  private send(from: Node, step: Step, links: readonly Link[], acts: boolean, through: Node = from): void {
    if (links.length === 0) this.loose.push(step);
    const shared = links.length > 1 ? this.branches.begin(through, step, acts) : step;
    const { role } = through;
    for (const link of links) {
      let sent = shared;
      try {
        if (role?.kind === 'attachment') sent = attachTo(link.target, from, role, shared);
      } catch (error) {
        this.build.report.error(from.place, error);
        sent = unknownStep();
      }
      this.arrive(acts ? this.mappings : this.inputs, link, [{ from, step: sent }]);
    }
  }

  private arrive(arrivals: Arrivals, { target, index = 0 }: Link, inputs: Input[]): void {
    if (!arrivals.has(target)) arrivals.set(target, new Map());
    const arrived = arrivals.get(target)!;
    if (!arrived.has(index)) return void arrived.set(index, inputs);
    this.build.report.error(target.place, new ShohinError('bad-edge', `two edges arrive as Source${index + 1}`));
  }

  private setOutput(node: Node, step: Step, successors: readonly Node[]): void {
    const refuse = (message: string, hint?: string): void =>
      this.build.report.error(node.place, new ShohinError('bad-output', message, { hint }));
    if (successors.length > 0) refuse("a workflow's output cannot lead to another node");
    if (this.outputNode !== undefined) {
      refuse('a workflow can have only one output', `the first is on line ${this.outputNode.source.line}`);
    }
    this.outputNode ??= node;
    this.output = step;
    for (const link of node.successors) this.arrive(this.inputs, link, [{ from: node, step }]);
  }

  private externalize(node: Node, successors: readonly Node[]): void {
    if (node.role?.kind !== 'attachment') return;
    for (const { name, exposedAs } of node.role.externalizes?.(node.source.element) ?? []) {
      try {
        if (this.exposedNames.has(exposedAs)) {
          throw new ShohinError('duplicate-property', `this workflow already has a property named ${exposedAs}`, {
            hint: 'give one of them a DisplayName, or connect one mapping to both nodes',
          });
        }
        this.exposedNames.add(exposedAs);
        for (const successor of successors) targetsOf(successor, name);
      } catch (error) {
        this.build.report.error(node.place, error);
      }
    }
  }
}

function actsOnSuccessors({ definition }: Node): boolean {
  return definition?.role?.kind === 'attachment' && definition.role.passes === undefined;
}

function builtTwice(): ShohinError {
  return new ShohinError(
    'node-order',
    'with the nodes in this order, Bonsai builds this one twice, so it may run twice or lack an input',
    {
      hint: "it is a fault in Bonsai's sorting, which is kept here; moving the branch up or down in the editor avoids it",
    },
  );
}

function take(arrivals: Arrivals, node: Node): Input[] {
  const arrived = arrivals.get(node);
  arrivals.delete(node);
  return arrived === undefined ? [] : [...arrived].sort(([a], [b]) => a - b).flatMap(([, inputs]) => inputs);
}
