import { descendants, nodesInScope, type Graph, type Node } from '../compiler/node.js';
import type { NodeWatcher } from '../runtime/execution.js';
import { Subject, type SubjectLike } from '../runtime/subjects.js';
import { ShohinError } from '../support/errors.js';
import { hintForName } from '../support/nearest.js';
import { sameType, Types, type Type } from '../dotnet/index.js';
import { Channel, type Inlet } from './channel.js';
import { refusal } from './refusal.js';
import { ambiguous, matcher, noSuchNode, outermost, selectorFor, subjectMatcher } from './selector.js';

/** All that one test can push into or read, by name. */
export class Channels {
  /** The time on the test's clock, in ticks. */
  now = (): number => 0;
  private readonly output = this.create();
  /** Stand-ins and recorded nodes. Their names come before the workflow's own. */
  private readonly given = new Map<string, Channel>();
  private readonly sources = new Map<string, Subject>();
  /** Inputs, and the subjects that are made around the workflow. */
  private readonly around = new Map<string, Channel>();
  private readonly declared = new Map<Node, Channel>();
  private readonly recorded = new Map<Node, Channel[]>();
  private readonly found = new Map<string, Channel>();
  private graph: Graph = { nodes: [] };

  named(name: string): Channel {
    if (!this.given.has(name)) this.given.set(name, this.create());
    return this.given.get(name)!;
  }

  /** What is pushed into `name`, for every node that it stands in for. */
  source(name: string, type: Type): Subject {
    const channel = this.named(name);
    if (channel.inlet === undefined) {
      this.sources.set(name, new Subject());
      channel.open(type).attach(this.sources.get(name)!);
    } else if (!sameType(channel.inlet.type, type)) {
      throw new ShohinError('type-mismatch', `${name} is given as both ${channel.inlet.type.name} and ${type.name}`);
    }
    return this.sources.get(name)!;
  }

  addAround(name: string, subject: SubjectLike, type: Type): void {
    this.around.set(name, this.create().open(type).attach(subject));
  }

  /** Takes in the subjects of the built `graph`, and the nodes that are to be recorded. */
  cover(graph: Graph, record: readonly string[]): void {
    this.graph = graph;
    const nodes = this.nodes;
    for (const node of nodes) {
      if (node.role?.kind !== 'declares-subject' || node.namedSubject === '') continue;
      this.declared.set(node, this.create().open(node.outputType ?? Types.Dynamic));
    }
    const output = graph.nodes.find((node) => node.role?.kind === 'output');
    if (output !== undefined) this.recorded.set(output, [this.output]);
    for (const selector of new Set(record)) {
      const found = outermost(nodes.filter(({ outputType }) => outputType !== undefined).filter(matcher(selector)));
      if (found.length === 0) throw noSuchNode('record', selector, nodes);
      for (const node of found) this.recorded.set(node, [...(this.recorded.get(node) ?? []), this.named(selector)]);
    }
  }

  subjectMade(declaration: Node, subject: SubjectLike): void {
    this.declared.get(declaration)?.attach(subject);
  }

  /** Records the node's output if the test asked for that. */
  watcherOf(node: Node): Required<NodeWatcher> | undefined {
    const recorders = this.recorded.get(node)?.map((channel) => channel.recorder(node.outputType!));
    return (
      recorders && {
        next: (value) => recorders.forEach((recorder) => recorder.next(value)),
        state: (state): void => {
          if (state === 'completed') recorders.forEach((recorder) => recorder.complete());
          if (state === 'failed') recorders.forEach((recorder) => recorder.error(new Error(`${node.label} failed`)));
        },
      }
    );
  }

  /** With no name, the workflow's output. */
  find(name: string | undefined): Channel {
    if (name !== undefined) return this.given.get(name) ?? this.subject(name) ?? this.refuseUnknown(name);
    if (this.graph.nodes.some((node) => node.role?.kind === 'output')) return this.output;
    throw refusal('unknown-name', 'the workflow has no WorkflowOutput', hintForName('', this.names));
  }

  inlet(name: string): Inlet {
    const inlet = this.given.get(name)?.inlet ?? this.subject(name)?.inlet;
    if (inlet !== undefined) return inlet;
    if (!this.given.has(name)) this.refuseUnknown(name);
    const hint = `to push in the place of a node that has an input, replace it with { source: '${name}' }`;
    throw refusal('not-a-source', `${name} only records what goes through it`, hint);
  }

  private get names(): string[] {
    const declared = [...this.declared.keys()].map((node) => node.namedSubject);
    return [...new Set([...this.given.keys(), ...this.around.keys(), ...declared])];
  }

  private get nodes(): Node[] {
    return [...descendants(this.graph)].filter((node) => !node.disabled);
  }

  private create(): Channel {
    return new Channel(() => this.now());
  }

  /** As for a node of the top level, a subject of that level hides those of the same name further in. */
  private subject(name: string): Channel | undefined {
    const known = this.around.get(name) ?? this.found.get(name);
    if (known !== undefined) return known;
    const all = [...this.declared.keys()].filter(subjectMatcher(name));
    const topLevel = nodesInScope(this.graph).filter((node) => all.includes(node));
    const nodes = topLevel.length > 0 ? topLevel : all;
    if (nodes.length > 1) throw ambiguous(`'${name}'`, nodes.map(this.subjectSelector));
    if (nodes.length === 1) this.found.set(name, this.declared.get(nodes[0])!);
    return this.found.get(name);
  }

  private readonly subjectSelector = (node: Node): string => {
    const path = node.path.with(-1, node.namedSubject).join(' > ');
    const isShared = [...this.declared.keys()].filter(subjectMatcher(path)).length > 1;
    return isShared ? selectorFor(node, this.nodes) : path;
  };

  private refuseUnknown(name: string): never {
    const hint = this.nodes.some(matcher(name))
      ? `it is a node: to read its output, give testWorkflow record: ['${name}']`
      : hintForName(name, this.names);
    throw refusal('unknown-name', `no subject, input or replacement is named ${name}`, hint);
  }
}
