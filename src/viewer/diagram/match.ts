import { createHash } from 'node:crypto';
import type { Diagram, DiagramNode } from '../drawing/diagram.js';

/** Ways in which two nodes can be alike, the strictest first. */
type Likeness = 'surroundings' | 'content' | 'name' | 'operator';

const digest = (parts: unknown): string => createHash('sha1').update(JSON.stringify(parts)).digest('base64');

/** It leaves out the order of what is inside, since the editor renumbers nodes as it saves. */
function contentOf({ operator, disabled, properties, inside }: DiagramNode): string {
  return digest([operator, disabled, properties.toSorted(), inside?.nodes.map(contentOf).sort()]);
}

/** One version of a workflow, while its nodes are being paired with those of the other. */
class Side {
  readonly unpaired: Set<number>;
  readonly inputs: number[][];
  readonly outputs: number[][];
  private readonly keys: Readonly<Record<Likeness, readonly string[]>>;

  constructor({ nodes, edges }: Diagram) {
    this.unpaired = new Set(nodes.keys());
    [this.inputs, this.outputs] = [nodes.map(() => []), nodes.map(() => [])];
    for (const { from, to } of edges.toSorted((a, b) => a.input - b.input)) {
      this.inputs[to].push(from);
      this.outputs[from].push(to);
    }
    const content = nodes.map(contentOf);
    const widen = (keys: readonly string[]): string[] =>
      keys.map((key, node) => {
        const [before, after] = [this.inputs, this.outputs].map((links) => links[node].map((other) => keys[other]));
        return digest([key, before, after.sort()]);
      });
    this.keys = {
      surroundings: widen(widen(widen(content))),
      content,
      name: nodes.map(({ operator, label }) => `${operator} ${label}`),
      operator: nodes.map(({ operator }) => operator),
    };
  }

  /** Those of `nodes` that are unpaired, with the alike ones together. */
  grouped(likeness: Likeness, nodes: Iterable<number> = this.unpaired): Map<string, number[]> {
    const groups = new Map<string, number[]>();
    for (const node of new Set(nodes)) {
      const key = this.keys[likeness][node];
      if (!this.unpaired.has(node)) continue;
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)!.push(node);
    }
    return groups;
  }
}

/**
 * For each node of `older` that is still in `newer`, its position there. Files give nodes no identity, so those that
 * are alike beyond doubt are paired first, and each pair then vouches for its neighbours.
 */
export function matchNodes(older: Diagram, newer: Diagram): Map<number, number> {
  const [before, after] = [new Side(older), new Side(newer)];
  const pairs = new Map<number, number>();

  function* candidates(likeness: Likeness, olds?: number[], news?: number[]): Generator<[number[], number[]]> {
    const groups = after.grouped(likeness, news);
    for (const [key, alike] of before.grouped(likeness, olds)) if (groups.has(key)) yield [alike, groups.get(key)!];
  }

  /** Pairs the nodes that are still free, in order, and gives the new pairs. */
  function* pair(olds: readonly number[], news: readonly number[]): Generator<[number, number]> {
    let next = 0;
    for (const old of olds) {
      while (next < news.length && !after.unpaired.has(news[next])) next += 1;
      if (next === news.length) return;
      if (!before.unpaired.delete(old)) continue;
      after.unpaired.delete(news[next]);
      pairs.set(old, news[next]);
      yield [old, news[next]];
    }
  }

  function spread(from: Iterable<[number, number]>, ...likenesses: Likeness[]): void {
    const queue = [...from];
    for (const [old, now] of queue) {
      for (const way of ['inputs', 'outputs'] as const) {
        for (const likeness of likenesses) {
          for (const alike of candidates(likeness, before[way][old], after[way][now])) {
            for (const made of pair(...alike)) queue.push(made);
          }
        }
      }
    }
  }

  for (const likeness of ['surroundings', 'content', 'name'] as const) {
    const certain = [...candidates(likeness)].filter(([olds, news]) => olds.length === 1 && news.length === 1);
    spread(
      certain.flatMap((alike) => [...pair(...alike)]),
      'surroundings',
      'content',
    );
  }
  for (const likeness of ['surroundings', 'content', 'name'] as const) {
    spread(pairs, 'surroundings', 'content', 'name');
    for (const alike of candidates(likeness))
      for (const made of pair(...alike)) spread([made], 'surroundings', 'content');
  }
  spread(pairs, 'name', 'operator');
  return pairs;
}
