import { describe, expect, it } from 'vitest';
import { node, op, output, play, range, withOperand, workflow } from '../support/workflows.js';
import { expression } from '../testing/rig.js';

// A chain runs as generated code from its 2,000th element on. All of these go past that.
const add = (value: number) => withOperand('Add', 'IntProperty', value);
const counting = (from: number, count: number) => Array.from({ length: count }, (_, at) => from + at);

describe('a busy chain', () => {
  it('loses and repeats nothing as it changes over', async () => {
    const even = node('scr:ExpressionCondition', { Expression: 'it % 2 == 0' });
    const { values } = await play(workflow([range(0, 6000), add(2), even, op('rx:Skip', { Count: 1 }), output]));
    expect(values).toEqual(counting(2, 2999).map((half) => 2 * half));
  });

  it('stops when the node after it has had enough', async () => {
    const { values } = await play(workflow([range(0, 9000), add(1), op('rx:Take', { Count: 5000 }), output]));
    expect(values).toEqual(counting(1, 5000));
  });

  it('keeps the order of elements while the run pauses for the event loop', async () => {
    const nodes = [range(0, 300_000), add(1), op('rx:Skip', { Count: 1 }), add(1), op('rx:Merge'), output];
    const chain = nodes.slice(1).map((_, at): [number, number] => [at, at + 1]);
    const { values } = await play(workflow(nodes, [...chain, [0, 4, 2]]));
    const expected = [0, ...counting(1, 299_999).flatMap((value) => [value + 2, value])];
    expect(values.findIndex((value, at) => value !== expected[at])).toBe(-1);
    expect(values).toHaveLength(expected.length);
  });

  it('blames its own node for its error', async () => {
    const nodes = [range(0, 9000), add(1), expression('1 / (5000 - it)'), add(1), op('rx:Sum'), output];
    await expect(play(workflow(nodes))).rejects.toMatchObject({ line: 4 });
  });

  it('leaves the error of the node after it to that node', async () => {
    const nodes = [range(0, 9000), add(500_000), op('rx:Sum'), output];
    await expect(play(workflow(nodes))).rejects.toMatchObject({ line: 4, message: expect.stringMatching(/overflow/) });
  });
});
