import fc from 'fast-check';
import { expect, it } from 'vitest';
import { TerminalParts } from '../../src/compiler/terminal-parts.js';

const TERMINALS = [0, 1, 2, 3, 4, 5, 6, 7];

it('puts each terminal where copying every member at each merge would', () => {
  const terminal = fc.constantFrom(...TERMINALS);
  const check = (merges: [number, number][]) => {
    const quick = new TerminalParts<number>();
    const parts = TERMINALS.map((each) => (quick.add(each), quick.partOf(each)));
    const members = TERMINALS.map((each) => new Set([each]));
    const homes = [...TERMINALS];
    for (const [from, into] of merges.filter(([a, b]) => a !== b)) {
      quick.merge(parts[from], parts[into]);
      for (const member of members[from]) {
        members[into].add(member);
        homes[member] = into;
      }
      expect(TERMINALS.map((each) => quick.partOf(each).earliest)).toEqual(homes);
    }
  };
  fc.assert(fc.property(fc.array(fc.tuple(terminal, terminal), { maxLength: 20, size: 'max' }), check), {
    seed: 1,
    numRuns: 300,
  });
});
