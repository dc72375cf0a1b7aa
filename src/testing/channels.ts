import { descendants, nodesInScope, type Graph, type Node } from '../compiler/node.js';
import type { TestWire } from '../compiler/test-wire.js';
import type { NodeWatcher } from '../runtime/execution.js';
import { Subject, type SubjectLike } from '../runtime/subjects.js';
import { ShohinError } from '../support/errors.js';
import { hintForName } from '../support/nearest.js';
import { sameType, Types, type Type } from '../dotnet/index.js';
import { Channel, inOrder, type Inlet, type Log, type Notice } from './channel.js';
import { refusal } from './refusal.js';
import { ambiguous, matcher, noSuchNode, outermost, selectorFor, subjectMatcher } from './selector.js';
import type { Stub } from './stubs/stubs.js';

interface StubChannels {
  readonly stub: Stub;
  readonly pushed: Channel;
  readonly read: Channel;
}

/** All that one test can push into or read, by name. */
export class Channels {
  readonly log: Log;
  private readonly output: Channel;
  /** Stand-ins and recorded nodes. Their names come before the workflow's own. */
  private readonly given = new Map<string, Channel>();
  private readonly sources = new Map<string, Subject>();
  /** Inputs, and the subjects that are made around the workflow. */
  private readonly around = new Map<string, Channel>();
  private readonly declared = new Map<Node, Channel>();
  private readonly recorded = new Map<Node, Channel[]>();
  private readonly found = new Map<string, Channel>();
  /** What is pushed in the place of each node that `stubMissing` took, and what the test reads by its key. */
  private readonly stubbed = new Map<Node, StubChannels>();
  private readonly stubbedByKey = new Map<string, Node[]>();
  private graph: Graph = { nodes: [] };

  constructor(keep: number) {
    this.log = { now: (): number => 0, count: 0, keep };
    this.output = this.create();
  }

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

  /** @internal Joins the test to a stand-in. `received` is the type of its input, if it has one. */
  addStub(node: Node, stub: Stub, wire: TestWire, pushedType: Type | undefined, received: Type | undefined): void {
    const pushed = pushedType === undefined ? this.create() : this.create().open(pushedType).attach(wire.pushed);
    const read = received === undefined ? pushed : this.create();
    if (received !== undefined) wire.recorder = read.recorder(received);
    this.stubbed.set(node, { stub, pushed, read });
  }

  hasPushedInto(node: Node): boolean {
    return this.stubbed.get(node)?.pushed.last.value !== undefined;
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

  /** All that has gone through a name, or with none the workflow's output. */
  notices(name: string | undefined): readonly Notice[] {
    const all = this.find(name).map(({ notices }) => notices);
    if (all.every((each) => each !== undefined)) return all.length === 1 ? all[0] : inOrder(all.flat());
    const message = `${name ?? 'the output'} has had more than the ${this.log.keep} values that are kept`;
    throw refusal('too-many-values', message, 'read latest(…), or give testWorkflow a larger keep');
  }

  /** The last notice of a kind, or of any. */
  last(name: string | undefined, kind?: Notice['kind']): Notice | undefined {
    const all = this.find(name).flatMap(({ last }) => Object.values(last));
    return inOrder(all).findLast((notice) => kind === undefined || notice.kind === kind);
  }

  /** Several only where the name is a key for several stand-ins. */
  inlets(name: string): Inlet[] {
    const inlet = this.given.get(name)?.inlet ?? this.subject(name)?.inlet;
    if (inlet !== undefined) return [inlet];
    const stubbed = this.stubbedFor(name);
    const inlets = stubbed.flatMap(({ pushed }) => pushed.inlet ?? []);
    if (inlets.length > 0) return inlets;
    if (!this.given.has(name) && stubbed.length === 0) this.refuseUnknown(name);
    const hint = `to push in the place of a node that has an input, replace it with { source: '${name}' }`;
    throw refusal('not-a-source', `${name} only records what goes through it`, hint);
  }

  private find(name: string | undefined): Channel[] {
    if (name === undefined) {
      if (this.graph.nodes.some((node) => node.role?.kind === 'output')) return [this.output];
      throw refusal('unknown-name', 'the workflow has no WorkflowOutput', hintForName('', this.names));
    }
    const named = this.given.get(name) ?? this.subject(name);
    const found = named === undefined ? this.stubbedFor(name).map(({ read }) => read) : [named];
    return found.length > 0 ? found : this.refuseUnknown(name);
  }

  private stubbedFor(key: string): StubChannels[] {
    if (!this.stubbedByKey.has(key)) this.stubbedByKey.set(key, [...this.stubbed.keys()].filter(matcher(key)));
    return this.stubbedByKey
      .get(key)!
      .map((node) => this.stubbed.get(node)!)
      .filter(({ stub }) => !stub.isUnused);
  }

  private get names(): string[] {
    const declared = [...this.declared.keys()].map((node) => node.namedSubject);
    const stubbed = [...this.stubbed].flatMap(([{ label }, { stub }]) => (stub.isUnused ? [] : [label]));
    return [...new Set([...this.given.keys(), ...this.around.keys(), ...declared, ...stubbed])];
  }

  private get nodes(): Node[] {
    return [...descendants(this.graph)].filter((node) => !node.disabled);
  }

  private create(): Channel {
    return new Channel(this.log);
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
