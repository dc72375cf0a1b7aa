import fc from 'fast-check';
import { expect, it } from 'vitest';
import { meetingPoints } from '../../src/compiler/meeting-points.js';

/** Follows all paths from a node, a step at a time, until they are one or one of them ends. */
function byWalking(successors: number[][], from: number) {
  const reached = new Set(successors[from]);
  for (let node = from + 1; node < successors.length; node++) {
    if (!reached.delete(node)) continue;
    if (reached.size === 0) return node;
    if (successors[node].length === 0 || successors[node].some((next) => next <= node)) return undefined;
    for (const next of successors[node]) reached.add(next);
  }
  return undefined;
}

it('finds where all the paths from a node meet', () => {
  const steps = fc.array(fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 3 }), {
    maxLength: 60,
    size: 'max',
  });
  fc.assert(
    fc.property(steps, (lists) => {
      const successors = lists.map((list, node) =>
        list.map((step) => node + step).filter((next) => next < lists.length),
      );
      const nodes = [...successors.keys()];
      const found = meetingPoints(nodes, (node) => successors[node]);
      expect(nodes.map((node) => found.get(node))).toEqual(nodes.map((node) => byWalking(successors, node)));
    }),
    { seed: 1, numRuns: 200 },
  );
});
