import { resolve } from 'node:path';
import { descendants, type Graph, type Node } from '../compiler/node.js';
import { placePrefix } from '../support/errors.js';

export interface CoveredNode {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The nodes that lead to it, outermost first. */
  readonly path: readonly string[];
  /** How many elements it gave, in all the tests. */
  readonly count: number;
  /** If it never fired: the nearest stand-in upstream that the test left silent. */
  readonly starvedBy?: string;
}

type Counter = Omit<CoveredNode, 'count' | 'starvedBy'> & { count: number };

/** Tells, when it is asked, which stand-in keeps each node of one test from firing. */
type Starvation = () => ReadonlyMap<Node, Node>;

/** Whether it is the workflow's own, and could give an element. */
function canFire({ outputType, replacedLabel, graph, sharesScope }: Node): boolean {
  const isSilentGroup = sharesScope && graph?.nodes.every(({ role }) => role?.kind !== 'output') === true;
  return outputType !== undefined && replacedLabel === undefined && !isSilentGroup;
}

/** Which nodes gave an element. Give one to several tests to add them up. A file's nodes count once, however often it is included. */
export class Coverage {
  private readonly counters = new Map<string, Counter>();
  private readonly starvations: (() => Iterable<readonly [Counter | undefined, string]>)[] = [];

  /** Every node that was under test. It is plain data, which `add` takes from another test file or process. */
  get nodes(): CoveredNode[] {
    const inOrder = [...this.counters.values()].sort(
      (a, b) => a.file.localeCompare(b.file) || a.line - b.line || a.column - b.column,
    );
    const starved = new Map(this.starvations.flatMap((starvation) => [...starvation()]));
    return inOrder.map((node) => ({
      ...node,
      ...(node.count === 0 && starved.has(node) && { starvedBy: starved.get(node) }),
    }));
  }

  get neverFired(): CoveredNode[] {
    return this.nodes.filter(({ count }) => count === 0);
  }

  add(nodes: readonly CoveredNode[]): this {
    for (const node of nodes) this.counterAt(node).count += node.count;
    const starved = nodes.flatMap((node) => (node.starvedBy ? [[this.counterAt(node), node.starvedBy] as const] : []));
    this.starvations.push(() => starved);
    return this;
  }

  report(): string {
    const { neverFired } = this;
    const { size } = this.counters;
    const others = neverFired.filter(({ starvedBy }) => starvedBy === undefined);
    const heading = `${size - neverFired.length} of ${size} nodes fired${others.length > 0 ? '. These never did:' : ''}`;
    const starved = [...new Set(neverFired.flatMap(({ starvedBy }) => starvedBy ?? []))].flatMap((standIn) => [
      `Starved by the stand-in for ${standIn}:`,
      ...neverFired.filter(({ starvedBy }) => starvedBy === standIn).map(lineFor),
    ]);
    return [heading, ...others.map(lineFor), ...starved].join('\n');
  }

  /** @internal */
  countersFor(graph: Graph, starvation?: Starvation): Map<Node, { count: number }> {
    const counters = new Map([...descendants(graph)].filter(canFire).map((node) => [node, this.counterAt(node.place)]));
    if (starvation !== undefined) {
      this.starvations.push(() => Array.from(starvation(), ([node, by]) => [counters.get(node), by.path.join(' > ')]));
    }
    return counters;
  }

  private counterAt({ file, line, column, path }: Omit<CoveredNode, 'count'>): Counter {
    const key = placePrefix({ file: resolve(file), line, column });
    if (!this.counters.has(key)) this.counters.set(key, { file, line, column, path, count: 0 });
    return this.counters.get(key)!;
  }
}

const lineFor = (node: CoveredNode): string => `  ${placePrefix(node)}${node.path.join(' > ')}`;
