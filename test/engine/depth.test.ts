import { describe, expect, it } from 'vitest';
import {
  type Edge,
  input,
  nested,
  node,
  op,
  output,
  play,
  range,
  withOperand,
  workflow,
  writeLine,
} from '../support/workflows.js';

const times = <Item>(count: number, ...items: Item[]) => Array.from({ length: count }, () => items).flat();
const addOne = withOperand('Add', 'IntProperty', 1);
const passAll = op('rx:Skip', { Count: 0 });

describe('the stack', () => {
  it('holds a chain of 5,000 transforms', async () => {
    expect((await play(workflow([range(0, 2), ...times(5000, addOne), output]))).values).toEqual([5000, 5001]);
  });

  it('holds a chain of 5,000 nodes that cannot be fused', async () => {
    const { values, outcome } = await play(
      workflow([range(0, 3), ...times(2500, passAll, addOne), op('rx:Take', { Count: 2 }), output]),
    );
    expect([outcome, values]).toEqual(['completed', [2500, 2501]]);
  });

  it('holds 5,000 branch points in a row, and loses no synchronous value', async () => {
    const edges = times(5000, 0).flatMap((_, at): Edge[] => [
      [2 * at, 2 * at + 1],
      [2 * at, 2 * at + 2],
    ]);
    const nodes = [op('IntProperty', { Value: 0 }), ...times(5000, passAll, addOne), writeLine];
    expect((await play(workflow(nodes, [...edges, [10_000, 10_001]]))).lines).toEqual(['5000']);
  });

  it('gives a long branch and a short one the order of two short ones', async () => {
    const merged = (length: number) => {
      const nodes = [range(0, 3), ...times(length, passAll), addOne, op('rx:Merge'), output];
      const chain = nodes.slice(1).map((_, at): Edge => [at, at + 1]);
      return play(workflow(nodes, [...chain, [0, length + 2, 2]]));
    };
    expect((await merged(1000)).values).toEqual([1, 0, 2, 1, 3, 2]);
    expect((await merged(1)).values).toEqual([1, 0, 2, 1, 3, 2]);
  });

  it('carries an error along a long chain, with the node that it came from', async () => {
    const failing = workflow([range(0, 0), op('rx:First'), ...times(2000, passAll)]);
    await expect(play(failing)).rejects.toMatchObject({ code: 'no-elements', path: ['First'], line: 3 });
  });

  it.each([
    ['a single value', node('Unit')],
    ['a range', range(0, 1)],
  ])('repeats %s a million times', async (_, source) => {
    const { values } = await play(workflow([source, op('rx:RepeatCount', { Count: 1e6 }), op('rx:Count'), output]));
    expect(values).toEqual([1e6]);
  });

  it('stops an endless synchronous repeat that nobody hears any more', async () => {
    const { values } = await play(
      workflow([node('Unit'), op('rx:Repeat'), op('rx:Take', { Count: 1e6 }), op('rx:Count'), output]),
    );
    expect(values).toEqual([1e6]);
  });

  it.each(['GroupWorkflow', 'rx:SelectMany', 'rx:Defer'])('holds %s nested 200 deep, and refuses 201', async (type) => {
    const nest = (depth: number) =>
      workflow([range(0, 2), times(depth, 0).reduce((inner) => nested(type, [input, inner, output]), addOne), output]);
    expect((await play(nest(200))).values).toEqual([1, 2]);
    await expect(play(nest(201))).rejects.toThrow(/limit of 200 deep/);
  });

  it('names an endless feedback loop', async () => {
    const name = { Name: 'Loop' };
    const nodes = [
      node('rx:PublishSubject<sys:Int32>', name),
      node('MulticastSubject', name),
      range(0, 1),
      node('MulticastSubject', name),
    ];
    await expect(
      play(
        workflow(nodes, [
          [0, 1],
          [2, 3],
        ]),
      ),
    ).rejects.toMatchObject({ code: 'stack-overflow' });
  });
});

it('runs a chain in which each of 2,000 nodes has a side branch', async () => {
  const [nodes, edges]: [string[], Edge[]] = [[range(0, 1)], []];
  for (let last = 0; nodes.length < 4000; last = nodes.length - 1) {
    edges.push([last, nodes.length], [last, nodes.length + 1]);
    nodes.push(op('rx:Count'), withOperand('Add', 'IntProperty', 1));
  }
  const { values } = await play(workflow([...nodes, output], [...edges, [nodes.length - 1, nodes.length]]));
  expect(values).toEqual([2000]);
});
