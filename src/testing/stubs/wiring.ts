import type { Node } from '../../compiler/node.js';
import type { TestControl } from '../../compiler/for-tools.js';
import { TestWire } from '../../compiler/test-wire.js';
import { Types } from '../../dotnet/index.js';
import type { Execution } from '../../runtime/execution.js';
import type { Channels } from '../channels.js';
import { refusal } from '../refusal.js';
import { ambiguous, ancestorsOf, matcher, selectorFor } from '../selector.js';
import { inputsAmong } from '../suggestions.js';
import type { Stub } from './stubs.js';

/** Lets the test push into each stand-in, and read what it was given, by the node's key. */
export function wireStubs(
  stubs: ReadonlyMap<Node, Stub>,
  nodes: readonly Node[],
  execution: Execution,
  channels: Channels,
): void {
  const inputs = inputsAmong(nodes.filter((node) => !node.disabled));
  for (const [node, stub] of stubs) {
    const { as, simulation } = stub;
    if (as === 'subject' || simulation?.handle !== undefined || node.outputType === undefined) continue;
    const from = inputs.get(node) ?? [];
    const isTyped = simulation === undefined && from.length === 1 && from[0].role?.kind !== 'attachment';
    const received = from.length === 0 ? undefined : ((isTyped ? from[0].outputType : undefined) ?? Types.Dynamic);
    const passesOn = node.definition?.kind === 'sink' || as === 'sink';
    const pushed = passesOn && from.length > 0 ? undefined : simulation ? Types.Dynamic : node.outputType;
    channels.addStub(node, stub, TestWire.of(execution.nodeRun(node)), pushed, received);
  }
}

/** The simulated devices of one test. */
export class Devices {
  private readonly nodes: Node[];
  private readonly handles = new Map<Node, unknown>();

  constructor(
    private readonly stubs: ReadonlyMap<Node, Stub>,
    private readonly execution: Execution,
    private readonly control: TestControl,
  ) {
    this.nodes = [...stubs.keys()].filter((node) => stubs.get(node)!.simulation?.handle !== undefined);
  }

  /** With no key, the only one. */
  find(key: string | undefined): unknown {
    const { nodes } = this;
    const found = key === undefined ? nodes : this.matching(key);
    const keysOf = (some: readonly Node[]): string[] => some.map((node) => selectorFor(node, nodes));
    if (found.length > 1) throw ambiguous(key === undefined ? 'device()' : `'${key}'`, keysOf(found));
    if (found.length === 0) {
      const hint =
        nodes.length === 0
          ? 'a device is simulated under stubMissing: true, unless replace takes it'
          : `there is ${keysOf(nodes)
              .map((each) => `'${each}'`)
              .join(', ')}`;
      throw refusal('not-a-device', `no simulated device${key === undefined ? '' : ` matches '${key}'`}`, hint);
    }
    const [node] = found;
    const run = this.execution.nodeRun(node);
    if (!this.handles.has(node)) {
      this.handles.set(node, this.stubs.get(node)!.simulation!.handle!(run, this.control, run.properties));
    }
    return this.handles.get(node);
  }

  /** The key of a group or an include does too, for the device inside it. */
  private matching(key: string): Node[] {
    const own = this.nodes.filter(matcher(key));
    return own.length > 0 ? own : this.nodes.filter((node) => ancestorsOf(node).some(matcher(key)));
  }
}
