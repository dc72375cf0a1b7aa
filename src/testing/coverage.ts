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
}

type Counter = Omit<CoveredNode, 'count'> & { count: number };

/** Whether it is the workflow's own, and could give an element. */
function canFire({ outputType, replacedLabel, graph, sharesScope }: Node): boolean {
  const isSilentGroup = sharesScope && graph?.nodes.every(({ role }) => role?.kind !== 'output') === true;
  return outputType !== undefined && replacedLabel === undefined && !isSilentGroup;
}

/** Which nodes gave an element. Give one to several tests to add them up. A file's nodes count once, however often it is included. */
export class Coverage {
  private readonly counters = new Map<string, Counter>();

  /** Every node that was under test. It is plain data, which `add` takes from another test file or process. */
  get nodes(): CoveredNode[] {
    const inOrder = [...this.counters.values()].sort(
      (a, b) => a.file.localeCompare(b.file) || a.line - b.line || a.column - b.column,
    );
    return inOrder.map((node) => ({ ...node }));
  }

  get neverFired(): CoveredNode[] {
    return this.nodes.filter(({ count }) => count === 0);
  }

  add(nodes: readonly CoveredNode[]): this {
    for (const node of nodes) this.counterAt(node).count += node.count;
    return this;
  }

  report(): string {
    const { neverFired } = this;
    const { size } = this.counters;
    const heading = `${size - neverFired.length} of ${size} nodes fired${neverFired.length > 0 ? '. These never did:' : ''}`;
    return [heading, ...neverFired.map((node) => `  ${placePrefix(node)}${node.path.join(' > ')}`)].join('\n');
  }

  /** @internal */
  countersFor(graph: Graph): Map<Node, { count: number }> {
    return new Map([...descendants(graph)].filter(canFire).map((node) => [node, this.counterAt(node.place)]));
  }

  private counterAt({ file, line, column, path }: Omit<CoveredNode, 'count'>): Counter {
    const key = placePrefix({ file: resolve(file), line, column });
    if (!this.counters.has(key)) this.counters.set(key, { file, line, column, path, count: 0 });
    return this.counters.get(key)!;
  }
}
